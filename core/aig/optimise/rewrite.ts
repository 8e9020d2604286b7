import { type Literal, literalOf, NO_LITERAL, nodeOf } from "../aig.js";
import { ConeTables } from "../cone.js";
import type { EditableAig } from "../editable.js";
import type { FunctionCatalogue } from "../functions.js";
import type { Recipe } from "../recipe.js";

const CUT_SIZE = 4;
const REFACTOR_SIZE = 6;
const MAX_CUTS = 16;

/**
 * Rebuilds the logic between a node and one of its cuts from the catalogue's recipes, where that takes fewer
 * new nodes than it frees (Mishchenko et al., "DAG-Aware AIG Rewriting"). It tries every cut of four leaves,
 * and refactors the one wider cut that bounds the logic which only this node needs.
 */
export class Rewriter {
  private readonly tables: ConeTables;
  private readonly leaves: number[] = [];
  private readonly cone: number[] = [];
  private readonly images: Literal[] = [];
  private readonly levels: number[] = [];
  private root = 0;
  private maxLevel = 0;
  private cutsLeft = 0;
  private best: Recipe | undefined;
  private bestLeaves: number[] = [];
  private bestGain = 0;
  private bestLevel = 0;

  constructor(
    private readonly aig: EditableAig,
    private readonly catalogue: FunctionCatalogue,
    /** 0 also accepts a rewrite that saves nothing, which may open the way for others. */
    private readonly leastGain: number,
  ) {
    this.tables = new ConeTables(aig);
  }

  improve(node: number, maxLevel: number): boolean {
    const { aig, leaves, cone } = this;
    this.root = node;
    this.maxLevel = maxLevel;
    this.best = undefined;
    this.bestGain = this.leastGain;
    this.bestLevel = maxLevel + 1;
    this.cutsLeft = MAX_CUTS;
    leaves.length = 0;
    cone.length = 0;
    leaves.push(nodeOf(aig.left(node)), nodeOf(aig.right(node)));
    if (aig.readers[leaves[0]] > 1 && aig.readers[leaves[1]] > 1) return false;
    this.explore(0);
    this.refactor();
    return this.apply();
  }

  private apply(): boolean {
    if (this.best === undefined) return false;
    this.aig.replace(this.root, this.best.build(this.aig, [0, ...this.bestLeaves.map(literalOf)]));
    return true;
  }

  /** Weighs every cut that moves past a leaf from `first` on. */
  private explore(first: number): void {
    const { aig, leaves, cone } = this;
    for (let index = first; index < leaves.length && this.cutsLeft > 0; index++) {
      const leaf = leaves[index];
      const count = leaves.length;
      if (!aig.isAnd(leaf)) continue;
      this.expand(index);
      if (leaves.length <= CUT_SIZE) this.weigh();
      if (leaves.length <= CUT_SIZE) this.explore(index);
      cone.pop();
      while (leaves.length >= count) leaves.pop();
      leaves.push(index === count - 1 ? leaf : leaves[index]);
      leaves[index] = leaf;
    }
  }

  /** Swaps a leaf for its fanins. The last leaf takes its place. */
  private expand(index: number): void {
    const { aig, leaves, cone } = this;
    const leaf = leaves[index];
    leaves[index] = leaves[leaves.length - 1];
    leaves.pop();
    cone.push(leaf);
    for (let side = 0; side < 2; side++) {
      const fanin = nodeOf(side === 0 ? aig.left(leaf) : aig.right(leaf));
      if (!leaves.includes(fanin) && !cone.includes(fanin)) leaves.push(fanin);
    }
  }

  private refactor(): void {
    const { aig, leaves, cone } = this;
    for (let index = 0; index < leaves.length && leaves.length < REFACTOR_SIZE; index++) {
      if (aig.readers[leaves[index]] === 1 && aig.isAnd(leaves[index])) this.expand(index--);
    }
    if (leaves.length > CUT_SIZE && cone.length + 1 >= leaves.length) this.weigh();
  }

  private weigh(): void {
    const { aig, leaves, tables } = this;
    this.cutsLeft--;
    const freed = aig.release(this.root, leaves);
    tables.start(leaves);
    const row = tables.rowOf(this.root);
    for (const recipe of this.catalogue.find(tables.rows, row, leaves.length).recipes)
      this.consider(recipe, freed);
    aig.restore(leaves);
  }

  /** Counts the nodes that a recipe would add or keep alive. */
  private consider(recipe: Recipe, freed: number): void {
    const { aig, images, levels, leaves } = this;
    const gates = recipe.gates;
    images[0] = 0;
    levels[0] = 0;
    for (let leaf = 0; leaf < leaves.length; leaf++) {
      images[leaf + 1] = literalOf(leaves[leaf]);
      levels[leaf + 1] = aig.levels[leaves[leaf]];
    }
    let gain = freed;
    for (let at = 0, gate = leaves.length + 1; at < gates.length; at += 2, gate++) {
      const a = images[gates[at] >> 1];
      const b = images[gates[at + 1] >> 1];
      const known = a < 0 || b < 0 ? NO_LITERAL : aig.findAnd(a ^ (gates[at] & 1), b ^ (gates[at + 1] & 1));
      if (nodeOf(known) === this.root) return;
      if ((known === NO_LITERAL || aig.readers[nodeOf(known)] === 0) && --gain < this.bestGain) return;
      images[gate] = known;
      levels[gate] = 1 + Math.max(levels[gates[at] >> 1], levels[gates[at + 1] >> 1]);
    }
    const level = levels[recipe.output >> 1];
    if (gain < this.bestGain || level > this.maxLevel || (gain === this.bestGain && level >= this.bestLevel))
      return;
    this.best = recipe;
    this.bestLeaves = leaves.slice();
    this.bestGain = gain;
    this.bestLevel = level;
  }
}
