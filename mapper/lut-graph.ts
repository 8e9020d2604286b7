import { grown, type Literal, literalOf, NO_LITERAL, nodeOf, translate } from "../core/aig/aig.js";
import { placeDepthFirst } from "../core/aig/analysis.js";
import {
  cofactorWord,
  copyTable,
  dropUnusedVariables,
  flipVariable,
  variableWord,
  wordsFor,
} from "../core/aig/truth-table.js";
import {
  type Boundary,
  inputArrival,
  periodOf,
  requireOutputs,
  requireThroughArcs,
  unplacedArcDriver,
} from "./boundary.js";
import { type Library, MAX_LUT_SIZE } from "./library.js";

/** In `sizes`: the node is an input, whose number is its first fanin. */
export const INPUT = -1;

/**
 * The mapper's working form of a LUT network. Node 0 is the constant false, a LUT without fanins. Fanins are
 * plain nodes, and only outputs may be inverted. It is in timing order, unless it has been edited in place.
 */
export class LutGraph {
  nodeCount = 1;
  readonly words: number;
  sizes = new Int32Array(64);
  /** `lutSize` entries per node. */
  fanins: Int32Array;
  /** `words` entries per node. */
  tables: Int32Array;
  /** 1 for the private LUT of a free root. No other LUT reads one. */
  isPrivate = new Int32Array(64);
  readonly inputs: number[] = [];
  readonly outputs: Literal[] = [];
  private readonly literals = new Int32Array(MAX_LUT_SIZE);

  constructor(readonly lutSize: number) {
    this.words = wordsFor(lutSize);
    this.fanins = new Int32Array(64 * lutSize);
    this.tables = new Int32Array(64 * this.words);
  }

  addInput(index: number): Literal {
    const node = this.addNode();
    this.sizes[node] = INPUT;
    this.fanins[node * this.lutSize] = index;
    while (this.inputs.length < index) this.inputs.push(0);
    this.inputs[index] = node;
    return literalOf(node);
  }

  /** Adds a function of `size` literals. One that is only a wire or a constant takes no node, unless private. */
  addLut(literals: Int32Array, size: number, table: Int32Array, at: number, isPrivate: boolean): Literal {
    const node = this.addNode();
    this.isPrivate[node] = isPrivate ? 1 : 0;
    this.setFunction(node, literals, size, table, at);
    const used = this.sizes[node];
    if (used > 1 || (used === 1 && isPrivate)) return literalOf(node);
    this.nodeCount--;
    const inversion = this.tables[node * this.words] & 1;
    return used === 0 ? inversion : literalOf(this.fanins[node * this.lutSize]) ^ inversion;
  }

  /** Folds inverted, constant, repeated and ignored literals into the table. */
  setFunction(node: number, literals: Int32Array, size: number, table: Int32Array, at: number): void {
    const { fanins, tables, words } = this;
    const first = node * this.lutSize;
    const to = node * words;
    copyTable(tables, to, table, at, words, 0);
    for (let pin = 0; pin < size; pin++) {
      const fanin = nodeOf(literals[pin]);
      fanins[first + pin] = fanin;
      if (literals[pin] & 1) flipVariable(tables, to, words, pin);
      let twin = 0;
      while (fanins[first + twin] !== fanin) twin++;
      if (fanin === 0 || twin < pin) this.tiePin(node, pin, fanin === 0 ? -1 : twin);
    }
    this.sizes[node] = dropUnusedVariables(tables, to, words, fanins, first, size);
  }

  /** How many LUTs and outputs read each node. */
  countReaders(): Int32Array {
    const readers = new Int32Array(this.nodeCount);
    for (const output of this.outputs) readers[nodeOf(output)]++;
    for (let node = 1; node < this.nodeCount; node++) {
      for (let pin = 0; pin < this.sizes[node]; pin++) readers[this.faninOf(node, pin)]++;
    }
    return readers;
  }

  faninOf(node: number, pin: number): number {
    return this.fanins[node * this.lutSize + pin];
  }

  /** Adds a node of another graph, whose fanins already have their images here. */
  copyNode(source: LutGraph, node: number, images: Int32Array): Literal {
    const size = source.sizes[node];
    if (size === INPUT) return this.addInput(source.faninOf(node, 0));
    for (let pin = 0; pin < size; pin++) this.literals[pin] = images[source.faninOf(node, pin)];
    return this.addLut(this.literals, size, source.tables, node * source.words, source.isPrivate[node] === 1);
  }

  period(library: Library, boundary: Boundary): number {
    return periodOf(boundary, this.outputs, this.arrivalTimes(library, boundary));
  }

  costOf(node: number, library: Library): number {
    const size = this.sizes[node];
    if (size === INPUT) return 0;
    return this.isPrivate[node] ? library.rootCost(size) : library.costs[size];
  }

  area(library: Library): number {
    let area = 0;
    for (let node = 1; node < this.nodeCount; node++) area += this.costOf(node, library);
    return area;
  }

  arrivalOf(node: number, library: Library, boundary: Boundary, arrivals: Int32Array): number {
    const first = node * this.lutSize;
    if (this.sizes[node] === INPUT) return inputArrival(boundary, this.fanins[first], this.outputs, arrivals);
    return library.arrivalOf(this.fanins, first, this.sizes[node], arrivals);
  }

  arrivalTimes(library: Library, boundary: Boundary): Int32Array {
    const arrivals = new Int32Array(this.nodeCount);
    for (let node = 1; node < this.nodeCount; node++) {
      arrivals[node] = this.arrivalOf(node, library, boundary, arrivals);
    }
    return arrivals;
  }

  requiredTimes(library: Library, boundary: Boundary, arrivals: Int32Array, period: number): Int32Array {
    const { fanins, sizes, outputs } = this;
    const required = new Int32Array(this.nodeCount);
    requireOutputs(boundary, period, outputs, required);
    for (let node = this.nodeCount - 1; node > 0; node--) {
      const first = node * this.lutSize;
      if (sizes[node] === INPUT)
        requireThroughArcs(boundary, fanins[first], required[node], outputs, required);
      else library.require(fanins, first, sizes[node], required[node], arrivals, required);
    }
    return required;
  }

  /** A copy in timing order, without wires and unread LUTs. */
  sorted(boundary: Boundary): LutGraph {
    const { fanins, sizes, lutSize } = this;
    const copy = new LutGraph(lutSize);
    const images = new Int32Array(this.nodeCount).fill(NO_LITERAL, 1);
    const unplacedFanin = (node: number): number => {
      const first = node * lutSize;
      if (sizes[node] === INPUT) return unplacedArcDriver(boundary, fanins[first], this.outputs, images);
      for (let at = first; at < first + sizes[node]; at++)
        if (images[fanins[at]] === NO_LITERAL) return fanins[at];
      return 0;
    };
    const place = (node: number): Literal => copy.copyNode(this, node, images);
    placeDepthFirst(this.outputs.map(nodeOf).concat(this.inputs), images, unplacedFanin, place);
    for (const output of this.outputs) copy.outputs.push(translate(images, output));
    return copy;
  }

  /** Restores a graph that lost its methods on the way between threads. */
  static revive(data: LutGraph): LutGraph {
    return Object.assign(new LutGraph(data.lutSize), data);
  }

  addNode(): number {
    if (this.nodeCount === this.sizes.length) {
      this.sizes = grown(this.sizes, 2 * this.sizes.length);
      this.isPrivate = grown(this.isPrivate, 2 * this.isPrivate.length);
      this.fanins = grown(this.fanins, 2 * this.fanins.length);
      this.tables = grown(this.tables, 2 * this.tables.length);
    }
    this.isPrivate[this.nodeCount] = 0;
    return this.nodeCount++;
  }

  /** Makes a table ignore `pin`, given that it equals the pin `twin`, or is low if `twin` is -1. */
  private tiePin(node: number, pin: number, twin: number): void {
    const { tables, words } = this;
    const old = tables.slice(node * words, (node + 1) * words);
    for (let word = 0; word < words; word++) {
      const high = twin < 0 ? 0 : variableWord(twin, word);
      tables[node * words + word] =
        (cofactorWord(old, 0, word, pin, 1) & high) | (cofactorWord(old, 0, word, pin, 0) & ~high);
    }
  }
}
