import { inversionMask, type Literal, nodeOf } from "../core/aig/aig.js";
import {
  copyTable,
  dropUnusedVariables,
  popCount,
  swapVariables,
  wordsFor,
  writeVariable,
} from "../core/aig/truth-table.js";
import { type Library, NEVER } from "./library.js";

/** A cut is an offset into `CutStore.data`. It holds its size, a signature, its leaves in order, and its table. */
export type Cut = number;

const SIGNATURE = 1;
export const LEAVES = 2;
export const NO_CUT: Cut = -1;

/** Makes a cut that misses its deadline rank behind all that meet it. */
const LATE = 1e9;
/** Makes time outweigh area in a rank. */
const TIME_FIRST = 1e5;
/** Makes time decide only between equal areas. */
const TIME_LAST = 1e-7;

/**
 * A few good cuts of every node (Mishchenko et al., "Combinational and Sequential Mapping with Priority Cuts").
 * To renew a node's cuts: `begin`, offer some, then `finish`. A node's trivial cut follows its others.
 */
export class CutStore {
  readonly data: Int32Array;
  readonly counts: Uint8Array;
  readonly stride: number;
  /** Where a cut's table starts. */
  readonly tableOffset: number;
  readonly words: number;
  /** Room for one cut outside any node's list. */
  readonly spare: Cut;
  private readonly lutSize: number;
  private readonly nodeStride: number;

  /** The candidates, best first. The entry after the last is where the next is built. */
  private readonly candidates: Int32Array;
  private readonly ranks: Float64Array;
  private readonly partRanks: Float64Array;
  private candidateCount = 0;
  private deadline = 0;
  private timeWeight = 0;
  private leafWeights: Float64Array = new Float64Array(0);
  private readonly scratch: Int32Array;

  constructor(
    nodeCount: number,
    private readonly limit: number,
    private readonly library: Library,
    private readonly arrivals: Int32Array,
  ) {
    this.lutSize = library.lutSize;
    this.words = wordsFor(this.lutSize);
    this.tableOffset = LEAVES + this.lutSize;
    this.stride = this.tableOffset + this.words;
    // Beyond the limit: the cut in use, and the trivial cut.
    this.nodeStride = (limit + 2) * this.stride;
    this.spare = nodeCount * this.nodeStride;
    // A candidate also holds the two cuts that it came from, and a table only once it is kept.
    const candidateStride = this.stride + 2;
    this.candidates = Int32Array.from(
      { length: limit + 1 },
      (_, index) => this.spare + this.stride + index * candidateStride,
    );
    this.data = new Int32Array(this.spare + this.stride + (limit + 1) * candidateStride);
    this.counts = new Uint8Array(nodeCount);
    this.ranks = new Float64Array(limit + 1);
    this.partRanks = new Float64Array(limit + 2);
    this.scratch = new Int32Array(this.words);
  }

  firstCut(node: number): Cut {
    return node * this.nodeStride;
  }

  /** The trivial cut, which is also where the others end. */
  trivialCut(node: number): Cut {
    return node * this.nodeStride + this.counts[node] * this.stride;
  }

  /** The sum of the weights of a cut's leaves. */
  weigh(cut: Cut, weights: Float64Array): number {
    const data = this.data;
    let sum = 0;
    for (let at = cut + LEAVES + data[cut] - 1; at >= cut + LEAVES; at--) sum += weights[data[at]];
    return sum;
  }

  /** Cuts will rank by time if `forSpeed`, and otherwise by cost and leaf weight, those that meet `deadline` first. */
  begin(deadline: number, forSpeed: boolean, leafWeights: Float64Array): void {
    this.leafWeights = leafWeights;
    this.candidateCount = 0;
    this.deadline = deadline;
    this.timeWeight = forSpeed ? TIME_FIRST : TIME_LAST;
  }

  /** Offers each union of a cut of `a` and a cut of `b`. A union ranks no better than either, which rules many out. */
  offerUnions(a: Literal, b: Literal): void {
    const { data, stride, lutSize, partRanks } = this;
    const lastA = this.trivialCut(nodeOf(a));
    const lastB = this.trivialCut(nodeOf(b));
    const firstB = this.firstCut(nodeOf(b));
    for (let cutB = firstB, index = 0; cutB <= lastB; cutB += stride) partRanks[index++] = this.rankOf(cutB);
    for (let cutA = this.firstCut(nodeOf(a)); cutA <= lastA; cutA += stride) {
      if (!this.admits(this.rankOf(cutA))) continue;
      for (let cutB = firstB, index = 0; cutB <= lastB; cutB += stride, index++) {
        if (popCount(data[cutA + SIGNATURE] | data[cutB + SIGNATURE]) > lutSize) continue;
        if (this.admits(partRanks[index])) this.offer(cutA * 2 + (a & 1), cutB * 2 + (b & 1));
      }
    }
  }

  /** Offers the cuts of a literal that equals the node. */
  offerCutsOf(literal: Literal, withTrivial: boolean): void {
    const end = this.trivialCut(nodeOf(literal)) + (withTrivial ? this.stride : 0);
    for (let cut = this.firstCut(nodeOf(literal)); cut < end; cut += this.stride) {
      this.offer(cut * 2 + (literal & 1), cut * 2 + (literal & 1));
    }
  }

  /** Stores the best candidates as the node's cuts. `kept` stays among them, or a subset of it does. */
  finish(node: number, kept: Cut): void {
    const { data, stride, spare } = this;
    let isCovered = kept === NO_CUT;
    if (!isCovered) copyTable(data, spare, data, kept, stride, 0);
    let cut = this.firstCut(node);
    for (let index = 0; index < this.candidateCount; index++, cut += stride) {
      this.complete(cut, this.candidates[index]);
      isCovered ||= this.isSubset(cut, spare);
    }
    if (!isCovered) copyTable(data, cut, data, spare, stride, 0);
    this.counts[node] = this.candidateCount + (isCovered ? 0 : 1);
    this.writeTrivialCut(node);
  }

  /** Gives a node one cut: the function at `table[at]` of `leaves`, which are in rising order. */
  seed(node: number, leaves: readonly number[], table: Int32Array, at: number): Cut {
    const { data, words } = this;
    const cut = this.firstCut(node);
    const to = cut + this.tableOffset;
    data.set(leaves, cut + LEAVES);
    for (let word = 0; word < words; word++) data[to + word] = table[at + (word % wordsFor(leaves.length))];
    data[cut] = dropUnusedVariables(data, to, words, data, cut + LEAVES, leaves.length);
    this.sign(cut);
    return cut;
  }

  writeTrivialCut(node: number): void {
    const cut = this.trivialCut(node);
    this.data[cut] = 1;
    this.data[cut + LEAVES] = node;
    this.sign(cut);
    writeVariable(this.data, cut + this.tableOffset, this.words, 0);
  }

  private sign(cut: Cut): void {
    const data = this.data;
    let signature = 0;
    for (let leaf = 0; leaf < data[cut]; leaf++) signature |= 1 << (data[cut + LEAVES + leaf] & 31);
    data[cut + SIGNATURE] = signature;
  }

  /** Each source is a cut times two, plus 1 if its function is to be inverted. */
  private offer(sourceA: number, sourceB: number): void {
    const cut = this.candidates[this.candidateCount];
    if (!this.unite(cut, sourceA >> 1, sourceB >> 1)) return;
    const rank = this.rankOf(cut);
    if (!this.admits(rank)) return;
    this.data[cut + this.stride] = sourceA;
    this.data[cut + this.stride + 1] = sourceB;
    this.insert(cut, rank);
  }

  /** Lower is better. Pin delays are too fine to matter here, so the slowest stands for all. */
  private rankOf(cut: Cut): number {
    const { data, arrivals, leafWeights } = this;
    const size = data[cut];
    let weight = this.library.costs[size];
    let latest = -NEVER;
    for (let at = cut + LEAVES, end = at + size; at < end; at++) {
      const leaf = data[at];
      weight += leafWeights[leaf];
      if (arrivals[leaf] > latest) latest = arrivals[leaf];
    }
    const arrival = latest + this.library.delays[size];
    return weight + arrival * this.timeWeight + (arrival > this.deadline ? LATE : 0);
  }

  private admits(rank: number): boolean {
    return this.candidateCount < this.limit || rank < this.ranks[this.limit - 1];
  }

  private unite(cut: Cut, cutA: Cut, cutB: Cut): boolean {
    const data = this.data;
    let a = cutA + LEAVES;
    let b = cutB + LEAVES;
    let to = cut + LEAVES;
    const endA = a + data[cutA];
    const endB = b + data[cutB];
    const end = to + this.lutSize;
    while (a < endA && b < endB) {
      if (to === end) return false;
      const leafA = data[a];
      const leafB = data[b];
      data[to++] = Math.min(leafA, leafB);
      if (leafA <= leafB) a++;
      if (leafB <= leafA) b++;
    }
    if (to + (endA - a) + (endB - b) > end) return false;
    while (a < endA) data[to++] = data[a++];
    while (b < endB) data[to++] = data[b++];
    data[cut] = to - cut - LEAVES;
    data[cut + SIGNATURE] = data[cutA + SIGNATURE] | data[cutB + SIGNATURE];
    return true;
  }

  /** Keeps the list sorted, and free of cuts that contain another. */
  private insert(cut: Cut, rank: number): void {
    const { candidates, ranks } = this;
    const count = this.candidateCount;
    for (let index = 0; index < count; index++) if (this.isSubset(candidates[index], cut)) return;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const other = candidates[index];
      if (this.isSubset(cut, other)) continue;
      candidates[index] = candidates[kept];
      candidates[kept] = other;
      ranks[kept++] = ranks[index];
    }
    candidates[count] = candidates[kept];
    let place = kept;
    for (; place > 0 && ranks[place - 1] > rank; place--) {
      candidates[place] = candidates[place - 1];
      ranks[place] = ranks[place - 1];
    }
    candidates[place] = cut;
    ranks[place] = rank;
    this.candidateCount = Math.min(kept + 1, this.limit);
  }

  private isSubset(small: Cut, large: Cut): boolean {
    const data = this.data;
    if (data[small + SIGNATURE] & ~data[large + SIGNATURE]) return false;
    let at = small + LEAVES;
    const end = at + data[small];
    for (let leaf = 0; leaf < data[large] && at < end; leaf++) {
      if (data[large + LEAVES + leaf] === data[at]) at++;
    }
    return at === end;
  }

  /** Copies a candidate to `cut` with its table, and without the leaves that the table ignores. */
  private complete(cut: Cut, candidate: Cut): void {
    const { data, words, scratch } = this;
    const size = data[candidate];
    const table = cut + this.tableOffset;
    copyTable(data, cut, data, candidate, LEAVES + size, 0);
    const sourceA = data[candidate + this.stride];
    const sourceB = data[candidate + this.stride + 1];
    this.widenTable(data, table, sourceA, cut);
    if (sourceA === sourceB) return;
    this.widenTable(scratch, 0, sourceB, cut);
    for (let word = 0; word < words; word++) data[table + word] &= scratch[word];
    data[cut] = dropUnusedVariables(data, table, words, data, cut + LEAVES, size);
    if (data[cut] < size) this.sign(cut);
  }

  /** Writes a source's function as a table over the leaves of `wider`. */
  private widenTable(table: Int32Array, at: number, source: number, wider: Cut): void {
    const { data, words } = this;
    const cut = source >> 1;
    copyTable(table, at, data, cut + this.tableOffset, words, inversionMask(source));
    let position = data[wider] - 1;
    for (let leaf = data[cut] - 1; leaf >= 0; leaf--) {
      while (data[wider + LEAVES + position] !== data[cut + LEAVES + leaf]) position--;
      if (position === leaf) return;
      swapVariables(table, at, words, leaf, position);
    }
  }
}
