import { inversionMask, type Literal, nodeOf } from "../core/aig/aig.js";
import {
  copyTable,
  dropUnusedVariables,
  swapVariables,
  wordsFor,
  writeVariable,
} from "../core/aig/truth-table.js";
import type { Library } from "./library.js";
import { Shortlist } from "./shortlist.js";

/** A cut is an offset into `CutStore.data`. It holds its size, its leaves in order, and its table. */
export type Cut = number;

export const LEAVES = 1;
export const NO_CUT: Cut = -1;

/**
 * A few good cuts of every node (Mishchenko et al., "Combinational and Sequential Mapping with Priority Cuts").
 * To renew a node's cuts: `shortlist.begin`, offer some, then `finish`. A node's trivial cut follows its others.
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
  readonly shortlist: Shortlist;
  private readonly nodeStride: number;
  /** Per part of the shortlist: its cut times two, plus 1 if its function is to be inverted. */
  private readonly sources: Int32Array;
  /** The parts of the first fanin start at 0, and those of the second here. */
  private readonly secondParts: number;
  private readonly scratch: Int32Array;

  constructor(nodeCount: number, limit: number, library: Library, arrivals: Int32Array) {
    this.words = wordsFor(library.lutSize);
    this.tableOffset = LEAVES + library.lutSize;
    this.stride = this.tableOffset + this.words;
    // Beyond the limit: the cut in use, and the trivial cut.
    this.secondParts = limit + 2;
    this.nodeStride = this.secondParts * this.stride;
    this.spare = nodeCount * this.nodeStride;
    this.data = new Int32Array(this.spare + this.stride);
    this.counts = new Uint8Array(nodeCount);
    this.sources = new Int32Array(2 * this.secondParts);
    this.shortlist = new Shortlist(limit, this.sources.length, library, arrivals);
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

  /** Offers each union of a cut of `a` and a cut of `b`. */
  offerUnions(a: Literal, b: Literal): void {
    const { secondParts, counts } = this;
    const countA = counts[nodeOf(a)];
    const countB = counts[nodeOf(b)];
    let endA = this.loadPart(0, a, countA);
    let endB = this.loadPart(secondParts, b, countB);
    for (let index = 0; index < countA || index < countB; index++) {
      if (index < countA) endA = this.loadPart(endA, a, index);
      if (index < countB) endB = this.loadPart(endB, b, index);
    }
    // The trivial cuts make the worst unions, which a full list turns away soonest.
    for (let part = 1; part <= endA; part++) this.shortlist.offerUnions(part % endA, secondParts, endB);
  }

  /** Offers the cuts of two literals that equal the node. */
  offerChoices(a: Literal, b: Literal): void {
    const { counts } = this;
    let end = 0;
    for (let index = 0; index < counts[nodeOf(a)] || index < counts[nodeOf(b)]; index++) {
      if (index < counts[nodeOf(a)]) end = this.loadPart(end, a, index);
      if (index < counts[nodeOf(b)]) end = this.loadPart(end, b, index);
    }
    this.offerParts(end);
  }

  /** Offers the cuts of a literal that equals the node, and the literal itself. */
  offerCopy(literal: Literal): void {
    const count = this.counts[nodeOf(literal)];
    let end = this.loadPart(0, literal, count);
    for (let index = 0; index < count; index++) end = this.loadPart(end, literal, index);
    this.offerParts(end);
  }

  /** Stores the best candidates as the node's cuts. `kept` stays among them, or a subset of it does. */
  finish(node: number, kept: Cut): void {
    const { data, stride, spare, shortlist, sources } = this;
    let isCovered = kept === NO_CUT;
    if (!isCovered) copyTable(data, spare, data, kept, stride, 0);
    let cut = this.firstCut(node);
    for (let index = 0; index < shortlist.count; index++, cut += stride) {
      this.complete(cut, sources[shortlist.firsts[index]], sources[shortlist.seconds[index]]);
      isCovered ||= this.isSubset(cut, spare);
    }
    if (!isCovered) copyTable(data, cut, data, spare, stride, 0);
    this.counts[node] = shortlist.count + (isCovered ? 0 : 1);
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
    return cut;
  }

  writeTrivialCut(node: number): void {
    const cut = this.trivialCut(node);
    this.data[cut] = 1;
    this.data[cut + LEAVES] = node;
    writeVariable(this.data, cut + this.tableOffset, this.words, 0);
  }

  /** Makes a literal's cut of that index a part, if there is room for its leaves. Returns the next free part. */
  private loadPart(part: number, literal: Literal, index: number): number {
    const cut = this.firstCut(nodeOf(literal)) + index * this.stride;
    this.sources[part] = 2 * cut + (literal & 1);
    return this.shortlist.load(part, this.data, cut + LEAVES, this.data[cut]) ? part + 1 : part;
  }

  private offerParts(count: number): void {
    for (let part = 0; part < count; part++) this.shortlist.offerUnions(part, part, part + 1);
  }

  private unite(cut: Cut, cutA: Cut, cutB: Cut): void {
    const data = this.data;
    let a = cutA + LEAVES;
    let b = cutB + LEAVES;
    let to = cut + LEAVES;
    const endA = a + data[cutA];
    const endB = b + data[cutB];
    while (a < endA && b < endB) {
      const leafA = data[a];
      const leafB = data[b];
      data[to++] = Math.min(leafA, leafB);
      if (leafA <= leafB) a++;
      if (leafB <= leafA) b++;
    }
    while (a < endA) data[to++] = data[a++];
    while (b < endB) data[to++] = data[b++];
    data[cut] = to - cut - LEAVES;
  }

  private isSubset(small: Cut, large: Cut): boolean {
    const data = this.data;
    if (data[small] > data[large]) return false;
    let at = small + LEAVES;
    const end = at + data[small];
    for (let leaf = 0; leaf < data[large] && at < end; leaf++) {
      if (data[large + LEAVES + leaf] === data[at]) at++;
    }
    return at === end;
  }

  /** Writes the AND of two sources to `cut`, without the leaves that it ignores. */
  private complete(cut: Cut, sourceA: number, sourceB: number): void {
    const { data, words, scratch } = this;
    const table = cut + this.tableOffset;
    if (sourceA === sourceB) {
      copyTable(data, cut, data, sourceA >> 1, this.tableOffset, 0);
      copyTable(data, table, data, (sourceA >> 1) + this.tableOffset, words, inversionMask(sourceA));
      return;
    }
    this.unite(cut, sourceA >> 1, sourceB >> 1);
    this.widenTable(data, table, sourceA, cut);
    this.widenTable(scratch, 0, sourceB, cut);
    for (let word = 0; word < words; word++) data[table + word] &= scratch[word];
    // The AND of two functions of different leaves depends on them all, unless one is a constant.
    const sizeA = data[sourceA >> 1];
    const sizeB = data[sourceB >> 1];
    if (sizeA > 0 && sizeB > 0 && data[cut] === sizeA + sizeB) return;
    data[cut] = dropUnusedVariables(data, table, words, data, cut + LEAVES, data[cut]);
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
