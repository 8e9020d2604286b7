import { grown } from "../../core/aig/aig.js";
import type { SmallFunction } from "../../core/aig/functions.js";
import { runRecipe } from "../../core/aig/recipe.js";
import { dropUnusedVariables, popCount, wordsFor, writeVariable } from "../../core/aig/truth-table.js";
import { NEVER } from "../library.js";
import type { Editor } from "./editor.js";
import { type Split, Splitter } from "./split.js";

const MAX_LEAVES = 9;
const MAX_CONES = 24;
/** How many LUTs of a cone may have readers outside it. */
const MAX_SHARED = 1;
const LEAST_GAIN = 1e-6;
/** Makes time decide only between equal areas. */
const TIME_WORTH = 1e-5;

/** The pivot as one function of some leaves. */
interface Collapsed {
  readonly leaves: readonly number[];
  readonly logic: SmallFunction;
}

const pick = (leaves: readonly number[], mask: number): number[] =>
  leaves.filter((_, index) => (mask >> index) & 1);

/** Collapses small cones of LUTs under the pivot, and rebuilds the best as one or two ordinary LUTs. */
export class Repacker {
  private readonly lutSize: number;
  private readonly maxLeaves: number;
  private readonly splitter: Splitter;
  /** The LUTs of the cone being weighed. */
  private readonly cone: number[] = [];
  private conesLeft = 0;
  /** The nodes that have a truth table in `rows`. */
  private readonly placed: number[] = [];
  private rows = new Int32Array(1024);
  private readonly operands: number[] = [0];
  private readonly support = new Int32Array(MAX_LEAVES);
  private best: Collapsed | undefined;
  private bestSplit: Split | undefined;
  private bestGain = 0;

  constructor(private readonly editor: Editor) {
    this.lutSize = editor.library.ordinarySize;
    this.maxLeaves = Math.min(2 * this.lutSize - 1, MAX_LEAVES);
    this.splitter = new Splitter(this.lutSize, this.maxLeaves);
  }

  improvePivot(): void {
    const { editor } = this;
    this.best = undefined;
    this.bestGain = LEAST_GAIN;
    this.conesLeft = MAX_CONES;
    this.cone[0] = editor.pivot;
    this.explore(editor.faninsOf(editor.pivot), 0, MAX_SHARED);
    if (this.best) this.apply(this.best, this.bestSplit);
  }

  /** Weighs the cone, and then each that also holds a leaf from `first` on. */
  private explore(leaves: readonly number[], first: number, sharedLeft: number): void {
    const { editor, cone } = this;
    if (leaves.length <= this.maxLeaves) this.weigh(leaves);
    for (let index = first; index < leaves.length && this.conesLeft > 0; index++) {
      const leaf = leaves[index];
      if (editor.graph.sizes[leaf] < 0) continue;
      const shared = this.isReadOutside(leaf) ? 1 : 0;
      if (shared > sharedLeft) continue;
      const wider = leaves.toSpliced(index, 1);
      for (let pin = 0; pin < editor.graph.sizes[leaf]; pin++) {
        const fanin = editor.faninOf(leaf, pin);
        if (!wider.includes(fanin) && !cone.includes(fanin)) wider.push(fanin);
      }
      if (wider.length > this.maxLeaves + 1) continue;
      this.conesLeft--;
      cone.push(leaf);
      this.explore(wider, index, sharedLeft - shared);
      cone.pop();
    }
  }

  private isReadOutside(node: number): boolean {
    const { editor, cone } = this;
    if (editor.readers[node] > Math.min(cone.length, editor.fanouts[node].length)) return true;
    return editor.fanouts[node].some((reader) => !cone.includes(reader));
  }

  private weigh(allLeaves: readonly number[]): void {
    const { editor, lutSize } = this;
    const { costs, delays } = editor.library;
    const spilled = allLeaves.length - lutSize;
    const leastCost =
      spilled <= 0 ? editor.pivotCost(allLeaves.length) : editor.pivotCost(spilled + 1) + costs[lutSize];
    if (editor.savings(allLeaves) - leastCost <= this.bestGain) return;
    const collapsed = this.collapse(allLeaves);
    const { leaves, logic } = collapsed;
    const savings = editor.savings(leaves);
    if (leaves.length <= lutSize) {
      this.consider(
        collapsed,
        undefined,
        savings - editor.pivotCost(leaves.length),
        editor.arrivalWith(leaves),
      );
      return;
    }
    for (const split of this.splitter.splitsOf(logic)) {
      const lowerSize = popCount(split.lower);
      const upperSize = popCount(split.upper) + 1;
      const lowerArrival = this.latestOf(leaves, split.lower) + delays[lowerSize];
      const arrival = Math.max(lowerArrival, this.latestOf(leaves, split.upper)) + delays[upperSize];
      this.consider(collapsed, split, savings - costs[lowerSize] - editor.pivotCost(upperSize), arrival);
    }
  }

  private latestOf(leaves: readonly number[], mask: number): number {
    let latest = -NEVER;
    for (let index = 0; index < leaves.length; index++) {
      if ((mask >> index) & 1) latest = Math.max(latest, this.editor.arrivals[leaves[index]]);
    }
    return latest;
  }

  private consider(collapsed: Collapsed, split: Split | undefined, saved: number, arrival: number): void {
    const { editor } = this;
    const gain = saved + (editor.arrivals[editor.pivot] - arrival) * TIME_WORTH;
    if (arrival > editor.deadline || gain <= this.bestGain) return;
    this.best = collapsed;
    this.bestSplit = split;
    this.bestGain = gain;
  }

  /** Leaves that the pivot turns out to ignore are dropped. */
  private collapse(leaves: readonly number[]): Collapsed {
    const { placed, support } = this;
    const words = wordsFor(leaves.length);
    placed.length = 0;
    for (let leaf = 0; leaf < leaves.length; leaf++) {
      writeVariable(this.rows, leaf * words, words, leaf);
      placed.push(leaves[leaf]);
      support[leaf] = leaves[leaf];
    }
    this.place(this.editor.pivot, words);
    const row = (placed.length - 1) * words;
    const count = dropUnusedVariables(this.rows, row, words, support, 0, leaves.length);
    const used = count === leaves.length ? leaves : [...support.subarray(0, count)];
    return { leaves: used, logic: this.editor.catalogue.find(this.rows, row, count) };
  }

  /** The recursion stays within the cone. */
  private place(node: number, words: number): void {
    const { editor, placed, operands } = this;
    if (placed.includes(node)) return;
    const recipe = editor.functionOf(node).recipes[0];
    for (let pin = 0; pin < recipe.variables; pin++) this.place(editor.faninOf(node, pin), words);
    for (let pin = 0; pin < recipe.variables; pin++)
      operands[pin + 1] = placed.indexOf(editor.faninOf(node, pin)) * words;
    const scratch = placed.push(node) * words;
    const end = scratch + recipe.size * words;
    if (end > this.rows.length) this.rows = grown(this.rows, 2 * end);
    runRecipe(recipe, this.rows, words, operands, scratch, scratch - words);
  }

  private apply({ leaves, logic }: Collapsed, split: Split | undefined): void {
    const { editor } = this;
    const words = editor.graph.words;
    if (split === undefined) {
      const table = new Int32Array(words).map((_, word) => logic.table[word % logic.table.length]);
      editor.replacePivot(leaves, table);
      return;
    }
    const [lowerTable, upperTable] = this.splitter.tablesOf(logic, split, words);
    const lower = editor.addLut(pick(leaves, split.lower), lowerTable);
    editor.replacePivot([...pick(leaves, split.upper), lower], upperTable);
  }
}
