import { grown } from "../../core/aig/aig.js";
import type { SmallFunction } from "../../core/aig/functions.js";
import { runRecipe } from "../../core/aig/recipe.js";
import { dropUnusedVariables, popCount, wordsFor, writeVariable } from "../../core/aig/truth-table.js";
import type { Editor } from "./editor.js";
import { MAX_FREE_VARIABLES, type Split, Splitter } from "./split.js";

const MAX_LEAVES = 9;
const MAX_CONES = 24;
/** How many LUTs of a cone may have readers outside it. */
const MAX_SHARED = 1;
const LEAST_GAIN = 1e-6;
/** Makes time decide only between equal areas. */
const TIME_WORTH = 1e-5;

interface Packing {
  readonly leaves: readonly number[];
  readonly cone: SmallFunction;
  /** Absent if one LUT holds the function. */
  readonly split?: Split;
}

const pick = (leaves: readonly number[], mask: number): number[] =>
  leaves.filter((_, index) => (mask >> index) & 1);

/** Collapses small cones of LUTs under the pivot, and rebuilds the best as one or two LUTs. */
export class Repacker {
  private readonly lutSize: number;
  private readonly maxLeaves: number;
  private readonly splitter: Splitter;
  private readonly knownSplits = new Map<SmallFunction, Split[]>();
  private rows = new Int32Array(0);
  private readonly operands: number[] = [];
  private best: Packing | undefined;
  private bestGain = 0;
  private conesLeft = 0;

  constructor(private readonly editor: Editor) {
    this.lutSize = editor.library.ordinarySize;
    this.maxLeaves = Math.min(2 * this.lutSize - 1, this.lutSize + MAX_FREE_VARIABLES, MAX_LEAVES);
    this.splitter = new Splitter(this.lutSize, this.maxLeaves);
  }

  improvePivot(): boolean {
    const { editor } = this;
    this.best = undefined;
    this.bestGain = LEAST_GAIN;
    this.conesLeft = MAX_CONES;
    this.explore([editor.pivot], editor.faninsOf(editor.pivot), 0, MAX_SHARED);
    if (this.best === undefined) return false;
    this.apply(this.best);
    return true;
  }

  /** Weighs a cone, then each that also holds a leaf from `first` on. `sharedLeft` of those may have other readers. */
  private explore(
    cone: readonly number[],
    leaves: readonly number[],
    first: number,
    sharedLeft: number,
  ): void {
    const { editor } = this;
    if (leaves.length <= this.maxLeaves) this.weigh(cone, leaves);
    for (let index = first; index < leaves.length && this.conesLeft > 0; index++) {
      const leaf = leaves[index];
      if (editor.graph.sizes[leaf] < 0) continue;
      const isShared =
        editor.readers[leaf] > cone.length ||
        editor.readers[leaf] > editor.fanouts[leaf].filter((reader) => cone.includes(reader)).length;
      if (isShared && sharedLeft === 0) continue;
      const wider = leaves.toSpliced(index, 1);
      for (const fanin of editor.faninsOf(leaf))
        if (!wider.includes(fanin) && !cone.includes(fanin)) wider.push(fanin);
      if (wider.length > this.maxLeaves + 1) continue;
      this.conesLeft--;
      this.explore([...cone, leaf], wider, index, sharedLeft - (isShared ? 1 : 0));
    }
  }

  private weigh(cone: readonly number[], allLeaves: readonly number[]): void {
    const { editor, lutSize } = this;
    const { costs, delays } = editor.library;
    const leastCost =
      allLeaves.length <= lutSize
        ? editor.pivotCost(allLeaves.length)
        : editor.pivotCost(allLeaves.length + 1 - lutSize) + costs[lutSize];
    if (editor.savings(allLeaves) - leastCost <= this.bestGain) return;
    const [collapsed, leaves] = this.collapse(cone, allLeaves);
    const savings = editor.savings(leaves);
    const latestOf = (mask: number): number =>
      Math.max(...pick(leaves, mask).map((leaf) => editor.arrivals[leaf]));
    if (leaves.length <= lutSize) {
      this.consider(
        { leaves, cone: collapsed },
        savings - editor.pivotCost(leaves.length),
        latestOf(-1) + delays[leaves.length],
      );
      return;
    }
    for (const split of this.splitsOf(collapsed)) {
      const lowerSize = popCount(split.lower);
      const upperSize = popCount(split.upper) + 1;
      const arrival =
        Math.max(latestOf(split.lower) + delays[lowerSize], latestOf(split.upper)) + delays[upperSize];
      const gain = savings - costs[lowerSize] - editor.pivotCost(upperSize);
      this.consider({ leaves, cone: collapsed, split }, gain, arrival);
    }
  }

  private consider(packing: Packing, gain: number, arrival: number): void {
    const { editor } = this;
    const worth = gain + (editor.arrivals[editor.pivot] - arrival) * TIME_WORTH;
    if (arrival > editor.deadline || worth <= this.bestGain) return;
    this.best = packing;
    this.bestGain = worth;
  }

  private splitsOf(cone: SmallFunction): Split[] {
    let splits = this.knownSplits.get(cone);
    if (splits === undefined) {
      splits = this.splitter.findAll(cone.table, cone.variables);
      this.knownSplits.set(cone, splits);
    }
    return splits;
  }

  /** The pivot's function of the leaves, and the leaves that it depends on. */
  private collapse(cone: readonly number[], leaves: readonly number[]): [SmallFunction, number[]] {
    const { editor, operands } = this;
    const words = wordsFor(leaves.length);
    const placed = [...leaves];
    const scratch = leaves.length + cone.length;
    const gates = Math.max(...cone.map((node) => editor.functionOf(node).recipes[0].size));
    if (this.rows.length < (scratch + gates) * words)
      this.rows = grown(this.rows, 2 * (scratch + gates) * words);
    const rows = this.rows;
    for (let leaf = 0; leaf < leaves.length; leaf++) writeVariable(rows, leaf * words, words, leaf);
    const rowOf = (node: number): number => {
      if (placed.includes(node)) return placed.indexOf(node) * words;
      editor
        .faninsOf(node)
        .map(rowOf)
        .forEach((row, pin) => {
          operands[pin + 1] = row;
        });
      const row = (placed.push(node) - 1) * words;
      runRecipe(editor.functionOf(node).recipes[0], rows, words, operands, scratch * words, row);
      return row;
    };
    operands[0] = 0;
    const row = rowOf(editor.pivot);
    const used = Int32Array.from(leaves);
    const count = dropUnusedVariables(rows, row, words, used, 0, leaves.length);
    return [editor.catalogue.find(rows, row, count), [...used.subarray(0, count)]];
  }

  private apply({ leaves, cone, split }: Packing): void {
    const { editor } = this;
    const words = editor.graph.words;
    if (split === undefined) {
      editor.replacePivot(
        leaves,
        new Int32Array(words).map((_, word) => cone.table[word % cone.table.length]),
      );
      return;
    }
    const [lower, upper] = this.splitter.tablesOf(cone.table, cone.variables, split, words);
    editor.replacePivot(
      [...pick(leaves, split.upper), editor.addLut(pick(leaves, split.lower), lower)],
      upper,
    );
  }
}
