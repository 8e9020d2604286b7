import { inversionMask, type Literal, nodeOf, TRUE } from "../core/aig/aig.js";
import { copyTable, flipVariable, swapVariables, tableToBigInt } from "../core/aig/truth-table.js";
import type { Boundary } from "./boundary.js";
import { type Library, LUT_DELAY } from "./library.js";
import { INPUT, type LutGraph } from "./lut-graph.js";

export interface MappedLut {
  /**
   * Signals; the first is the least significant index bit of the table. The table depends on each. Unless the
   * library has delays for each pin, they are in the order in which they arrive.
   */
  readonly inputs: readonly number[];
  readonly table: bigint;
}

/** Signal 0 is false, 1 is true, `2 + i` is input `i`, and `2 + inputCount + j` is LUT `j`. */
export interface LutNetwork {
  readonly inputCount: number;
  /** In topological order. Two may be equal, where one is the private LUT of a free root. */
  readonly luts: readonly MappedLut[];
  readonly outputs: readonly number[];
}

export const FIRST_INPUT = 2;
const INVERTER = 1n;
/** What a net's route takes more each time that its loads double. */
const DELAY_PER_DOUBLING = LUT_DELAY / 16;

/** The most LUTs on any path, inverters aside. */
export function depthOf(network: LutNetwork): number {
  const levels = new Array<number>(FIRST_INPUT + network.inputCount).fill(0);
  for (const { inputs } of network.luts) {
    levels.push(Math.max(...inputs.map((input) => levels[input])) + (inputs.length > 1 ? 1 : 0));
  }
  return network.outputs.reduce((depth, output) => Math.max(depth, levels[output]), 0);
}

/** Moves the outputs' inversions into the tables, and puts late signals on fast inputs. */
export function toLutNetwork(graph: LutGraph, library: Library, boundary: Boundary): LutNetwork {
  return new NetworkWriter(graph, library, loadedArrivals(graph, library, boundary)).write();
}

/** Most inputs of a LUT tie in levels of logic. Of those, the one behind the larger nets is the later. */
function loadedArrivals(graph: LutGraph, library: Library, boundary: Boundary): Int32Array {
  const readers = graph.countReaders();
  const arrivals = new Int32Array(graph.nodeCount);
  for (let node = 1; node < graph.nodeCount; node++) {
    const route = Math.round(DELAY_PER_DOUBLING * Math.log2(Math.max(1, readers[node])));
    arrivals[node] = graph.arrivalOf(node, library, boundary, arrivals) + route;
  }
  return arrivals;
}

class NetworkWriter {
  private readonly luts: MappedLut[] = [];
  /** The signal that carries each literal, or 0. */
  private readonly signals: Int32Array;
  /** The literal of each node that other LUTs read. */
  private readonly shared: Int32Array;
  private readonly table: Int32Array;

  constructor(
    private readonly graph: LutGraph,
    private readonly library: Library,
    private readonly arrivals: Int32Array,
  ) {
    this.signals = new Int32Array(2 * graph.nodeCount);
    this.shared = new Int32Array(graph.nodeCount);
    this.table = new Int32Array(graph.words);
  }

  write(): LutNetwork {
    const { graph, signals, shared } = this;
    for (const output of graph.outputs) shared[nodeOf(output)] = output;
    for (let node = 1; node < graph.nodeCount; node++) {
      if (graph.sizes[node] === INPUT) {
        shared[node] = 2 * node;
        signals[2 * node] = FIRST_INPUT + graph.fanins[node * graph.lutSize];
      } else {
        shared[node] ||= 2 * node;
        this.signalOf(shared[node]);
      }
    }
    const outputs = graph.outputs.map((output) => this.signalOf(output));
    return { inputCount: graph.inputs.length, luts: this.luts, outputs };
  }

  private signalOf(literal: Literal): number {
    if (literal <= TRUE) return literal;
    this.signals[literal] ||= this.build(literal);
    return this.signals[literal];
  }

  private build(literal: Literal): number {
    const { graph, table, shared } = this;
    const node = nodeOf(literal);
    const size = graph.sizes[node];
    if (size === INPUT) return this.add([this.signals[2 * node]], INVERTER);
    const fanins: number[] = [];
    copyTable(table, 0, graph.tables, node * graph.words, graph.words, inversionMask(literal));
    for (let pin = 0; pin < size; pin++) {
      fanins.push(graph.fanins[node * graph.lutSize + pin]);
      if (shared[fanins[pin]] & 1) flipVariable(table, 0, graph.words, pin);
    }
    this.assignPins(fanins);
    const inputs = fanins.map((fanin) => this.signals[shared[fanin]]);
    const isBuffer = size === 1 && (table[0] & 1) === 0;
    return isBuffer ? inputs[0] : this.add(inputs, tableToBigInt(table, 0, size));
  }

  private assignPins(fanins: number[]): void {
    const delays = this.library.pinDelays[fanins.length];
    const latestFirst = fanins.toSorted((a, b) => this.arrivals[b] - this.arrivals[a]);
    const fastestFirst = [...fanins.keys()].sort((a, b) => (delays ? delays[a] - delays[b] : b - a));
    fastestFirst.forEach((pin, rank) => {
      const from = fanins.indexOf(latestFirst[rank]);
      if (from === pin) return;
      swapVariables(this.table, 0, this.graph.words, Math.min(from, pin), Math.max(from, pin));
      [fanins[from], fanins[pin]] = [fanins[pin], fanins[from]];
    });
  }

  private add(inputs: number[], table: bigint): number {
    return FIRST_INPUT + this.graph.inputs.length + this.luts.push({ inputs, table }) - 1;
  }
}
