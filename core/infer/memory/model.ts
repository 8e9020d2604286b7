import type { SourceRange } from "../../diagnostics/source.js";
import type { FlipFlop, Memory } from "../../netlist/cell.js";
import type { Node, Origin } from "../../netlist/netlist.js";
import { bitsFor, constant, type Net, repeat, resize, type Value, X } from "../../netlist/value.js";
import type { Readers } from "../../passes/readers.js";
import type { Clocking, Glue } from "../glue.js";
import type { Prover } from "../prover.js";
import type { Visibility } from "./visibility.js";

export type Contents = Pick<Memory, "width" | "depth" | "init">;

/** A read as the netlist has it: `node` gives the word at `address`, without a clock. */
export interface Lookup {
  readonly node: Node;
  readonly address: Value;
}

/** A memory cell with its reads, or a `case` that could be a ROM. */
export interface Candidate extends Omit<Memory, "kind"> {
  readonly origin: Origin;
  readonly lookups: readonly Lookup[];
}

/** What every step of one memory's mapping works with. */
export interface Context {
  readonly memory: Candidate;
  readonly glue: Glue;
  readonly prover: Prover;
  readonly readers: Readers;
  readonly visibility: Visibility;
  /** Whether a registered read that meets a write must give the old word. */
  readonly checksCollisions: boolean;
}

/** A port reaches `2 ** ratio` neighbouring words at once, and its `address` leaves out that many low bits. */
export interface Port {
  readonly address: Value;
  readonly ratio: number;
  readonly range: SourceRange | undefined;
}

/** Ports of this form need no order: where two may write one bit at one edge, it is undefined. */
export interface Write extends Port, Clocking {
  readonly data: Value;
  readonly mask: Value;
}

/** A net of the design that the RAM's output is to take over. */
export interface Sink {
  readonly output: Net;
  /** The one-bit register that `output` behaves as. Its `data` is what it takes when it takes no tap. */
  readonly register?: FlipFlop;
  readonly tapCount: number;
  /** While `select` is high, `output` is `value` instead. */
  readonly override?: { readonly select: Net; readonly value: Net };
}

/** One bit of a read port's data, on its way to a sink. */
export interface Tap {
  /** Counted through all of the port's words. */
  readonly column: number;
  readonly sink: Sink;
  /** Whether the muxes before the sink's register pass this bit. */
  readonly when: Net;
}

export interface Read extends Port {
  readonly taps: readonly Tap[];
  /** Absent if the data follows the address at once. */
  readonly clocking?: Clocking;
  /** High at least whenever a sink's register is enabled. */
  readonly enable: Net;
  /** Whether it gives the new word, not the old, when it meets a write. */
  readonly transparent: boolean;
}

/** One way to see a memory's accesses as ports. */
export interface View {
  readonly writes: readonly Write[];
  readonly reads: readonly Read[];
  /** Of the logic that seeing them so adds, in LUTs and flip-flops. */
  readonly cost: number;
}

export function initialWord({ width, depth, init }: Contents, index: number): Value {
  return init && index < depth ? [...init.subarray(index * width, (index + 1) * width)] : repeat(X, width);
}

/** The whole address of one of a port's words. */
export const wordAddress = (port: Port, word: number): Value => [
  ...constant(word, port.ratio),
  ...port.address,
];

/** A port's address without the bits that are low for every word of the memory. */
export const addressInRange = (port: Port, { depth }: Contents): Value =>
  resize(port.address, bitsFor(depth) - port.ratio);

/** A write port as one port for each of its words. */
export function wordsOf(write: Write): Write[] {
  const width = write.data.length >> write.ratio;
  return Array.from({ length: 1 << write.ratio }, (_, word) => ({
    ...write,
    address: wordAddress(write, word),
    ratio: 0,
    data: write.data.slice(word * width, (word + 1) * width),
    mask: write.mask.slice(word * width, (word + 1) * width),
  }));
}

/** Whether a register takes its data at this edge. */
export function isLoading(glue: Glue, { enable, reset, clear, load }: FlipFlop): Net {
  return glue.and(enable, glue.not(glue.any([reset, clear, load])));
}

/** Whether a tap's sink takes the bit at this edge. */
export function isNeeded(glue: Glue, { sink, when }: Tap): Net {
  return sink.register ? glue.and(isLoading(glue, sink.register), when) : when;
}

export const isReading = (glue: Glue, read: Read): Net =>
  glue.any(read.taps.map((tap) => isNeeded(glue, tap)));

export const isWriting = (glue: Glue, write: Write): Net => glue.any(write.mask);
