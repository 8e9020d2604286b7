import { nodeOf } from "../../core/aig/aig.js";
import type { FunctionCatalogue, SmallFunction } from "../../core/aig/functions.js";
import type { Boundary } from "../boundary.js";
import type { Library } from "../library.js";
import { INPUT, type LutGraph } from "../lut-graph.js";

/** How many LUTs deep the savings of an edit are counted. */
const SAVINGS_DEPTH = 6;

/**
 * Edits a LUT graph in place without lengthening its period. LUTs are visited once each, in timing order: the
 * arrival times behind the pivot are then final, and the required times ahead of it still hold.
 */
export class Editor {
  /** The LUT being visited. */
  pivot = 0;
  /** The LUTs that read each node. */
  readonly fanouts: number[][];
  /** How many LUTs and outputs read each node. */
  readonly readers: Int32Array;
  readonly arrivals: Int32Array;
  readonly required: Int32Array;
  /** 1 for a LUT ahead of the pivot that a visited LUT has come to read. Its arrival time must not rise. */
  private readonly isPromised: Uint8Array;
  private readonly functions: (SmallFunction | undefined)[];
  private readonly originalCount: number;
  private readonly trail: number[] = [];
  private readonly literals: Int32Array;

  constructor(
    readonly graph: LutGraph,
    readonly library: Library,
    private readonly boundary: Boundary,
    readonly catalogue: FunctionCatalogue,
    period: number,
  ) {
    this.originalCount = graph.nodeCount;
    // A visit adds at most two LUTs.
    const capacity = 3 * graph.nodeCount;
    const arrivals = graph.arrivalTimes(library, boundary);
    this.arrivals = new Int32Array(capacity);
    this.arrivals.set(arrivals);
    this.required = graph.requiredTimes(library, boundary, arrivals, period);
    this.readers = new Int32Array(capacity);
    this.isPromised = new Uint8Array(capacity);
    this.fanouts = Array.from({ length: graph.nodeCount }, () => []);
    this.functions = new Array(graph.nodeCount).fill(undefined);
    this.literals = new Int32Array(graph.lutSize);
    for (const output of graph.outputs) this.readers[nodeOf(output)]++;
    for (let node = 1; node < graph.nodeCount; node++) this.connect(node);
  }

  get capacity(): number {
    return this.readers.length;
  }

  /** The pivot must settle by then. */
  get deadline(): number {
    return Math.max(this.required[this.pivot], this.arrivals[this.pivot]);
  }

  /** Moves the pivot to the next LUT that is read, if there is one. */
  advance(): boolean {
    while (++this.pivot < this.originalCount) {
      if (this.readers[this.pivot] === 0) continue;
      this.retime(this.pivot);
      if (this.graph.sizes[this.pivot] > 0) return true;
    }
    return false;
  }

  retime(node: number): void {
    this.arrivals[node] = this.graph.arrivalOf(node, this.library, this.boundary, this.arrivals);
  }

  faninOf(node: number, pin: number): number {
    return this.graph.faninOf(node, pin);
  }

  faninsOf(node: number): number[] {
    const fanins: number[] = [];
    for (let pin = 0; pin < this.graph.sizes[node]; pin++) fanins.push(this.faninOf(node, pin));
    return fanins;
  }

  functionOf(node: number): SmallFunction {
    const { graph } = this;
    this.functions[node] ??= this.catalogue.find(graph.tables, node * graph.words, graph.sizes[node]);
    return this.functions[node];
  }

  /** Whether a node is known, by its place alone, to have a final arrival time and not to depend on the pivot. */
  isBehindPivot(node: number): boolean {
    if (this.graph.sizes[node] === INPUT) {
      const input = this.faninOf(node, 0);
      if (this.boundary.firstArc[input] === this.boundary.firstArc[input + 1]) return true;
    }
    return !this.isPromised[this.pivot] && (node < this.pivot || node >= this.originalCount);
  }

  /** The cost of the pivot, and of all that only it needs, if `kept` stay. */
  savings(kept: readonly number[]): number {
    const { readers, trail } = this;
    for (const node of kept) readers[node]++;
    const cost = this.release(this.pivot, SAVINGS_DEPTH);
    while (trail.length > 0) readers[trail.pop() as number]++;
    for (const node of kept) readers[node]--;
    return cost;
  }

  /** When a LUT with these fanins would settle. */
  arrivalWith(fanins: readonly number[]): number {
    for (let pin = 0; pin < fanins.length; pin++) this.literals[pin] = fanins[pin];
    return this.library.arrivalOf(this.literals, 0, fanins.length, this.arrivals);
  }

  /** What the pivot would cost with `size` inputs. */
  pivotCost(size: number): number {
    return this.graph.isPrivate[this.pivot] ? this.library.rootCost(size) : this.library.costs[size];
  }

  /** Adds a LUT for the pivot to read. */
  addLut(fanins: readonly number[], table: Int32Array): number {
    const node = this.graph.addNode();
    this.fanouts.push([]);
    this.functions.push(undefined);
    this.define(node, fanins, table);
    return node;
  }

  replacePivot(fanins: readonly number[], table: Int32Array): void {
    const old = this.faninsOf(this.pivot);
    this.define(this.pivot, fanins, table);
    const pending = old.map((fanin) => [fanin, this.pivot]);
    for (let edge = pending.pop(); edge; edge = pending.pop()) {
      const [node, reader] = edge;
      const fanouts = this.fanouts[node];
      fanouts[fanouts.indexOf(reader)] = fanouts[fanouts.length - 1];
      fanouts.pop();
      if (--this.readers[node] === 0) for (const fanin of this.faninsOf(node)) pending.push([fanin, node]);
    }
  }

  private define(node: number, fanins: readonly number[], table: Int32Array): void {
    for (let pin = 0; pin < fanins.length; pin++) this.literals[pin] = 2 * fanins[pin];
    this.graph.setFunction(node, this.literals, fanins.length, table, 0);
    this.functions[node] = undefined;
    this.connect(node);
    this.retime(node);
    for (const fanin of fanins) this.promise(fanin);
  }

  private connect(node: number): void {
    for (let pin = 0; pin < this.graph.sizes[node]; pin++) {
      this.fanouts[this.faninOf(node, pin)].push(node);
      this.readers[this.faninOf(node, pin)]++;
    }
  }

  /** The recursion stays within one window. */
  private promise(node: number): void {
    if (node < this.pivot || node >= this.originalCount || this.isPromised[node]) return;
    this.isPromised[node] = 1;
    this.required[node] = this.arrivals[node];
    for (let pin = 0; pin < this.graph.sizes[node]; pin++) this.promise(this.faninOf(node, pin));
  }

  private release(node: number, depth: number): number {
    let cost = this.graph.costOf(node, this.library);
    for (let pin = 0; pin < this.graph.sizes[node]; pin++) {
      const fanin = this.faninOf(node, pin);
      this.trail.push(fanin);
      if (--this.readers[fanin] === 0 && depth > 0) cost += this.release(fanin, depth - 1);
    }
    return cost;
  }
}
