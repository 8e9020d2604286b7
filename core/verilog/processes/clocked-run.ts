import type { SourceRange } from "../../diagnostics/source.js";
import { isConstant, isConstantNet, type Net, type Value } from "../../netlist/value.js";
import type { Circuit } from "../circuit/circuit.js";
import type { Signal } from "../circuit/signal.js";
import type { Write } from "../evaluation/assign.js";
import type { Check } from "../procedures/run.js";
import { Slot, UNSET } from "../procedures/slot.js";
import type { Variable } from "../symbols/symbol.js";
import { ProcessRun } from "./process-run.js";

/** For each signal and the offset of each piece of it, the bits after the block has run; `UNSET` if unwritten. */
export type NextState = Map<Signal, Map<number, Net[]>>;

/** A register that is yet to be built, with placeholders for its output. */
export interface Delay {
  readonly data: Value;
  readonly init: Value;
  readonly output: Value;
}

/** A read of more bits than this is not searched for the block's clock and resets. */
const WIDEST_CONTROL = 64;
/** Wires may copy each other in a ring. */
const LONGEST_TRACE = 16;

/** The net that another copies or inverts, through wires. */
export function traceBack(circuit: Circuit, start: Net): { root: Net; inversion: number } {
  let root = start;
  let inversion = 0;
  for (let step = 0; step < LONGEST_TRACE; step++) {
    const node = circuit.netlist.driver(root);
    const source = node?.cell.kind === "not" ? node.cell.a[root - node.output[0]] : circuit.sourceOf(root);
    if (source === undefined || isConstantNet(source)) break;
    if (node) inversion ^= 1;
    root = source;
  }
  return { root, inversion };
}

/** One pass through a clocked block, with some of the signals in its event list held at given levels. */
export class ClockedRun extends ProcessRun {
  /** Those of the held nets that the block has read, in order. */
  readonly consulted = new Set<Net>();
  readonly checks: Check[] = [];

  constructor(
    circuit: Circuit,
    private readonly levels: ReadonlyMap<Net, Net>,
    /** Gets the past values that it asks for. The clock is not known yet. */
    private readonly delays: Delay[],
  ) {
    super(circuit);
  }

  override delay(data: Value, init: Value): Value {
    const output = this.circuit.netlist.placeholder(data.length);
    this.delays.push({ data, init, output });
    return output;
  }

  override check(check: Check): void {
    this.checks.push(check);
  }

  /** Ends the pass. */
  nextState(): NextState {
    const state: NextState = new Map();
    for (const [signal, { slots }] of this.blocking) {
      state.set(signal, new Map([...slots].map(([start, slot]) => [start, slot.copy(slot.contents).bits])));
    }
    for (const [signal, { slots }] of this.nonblocking) {
      const pieces = state.get(signal) ?? new Map<number, Net[]>();
      state.set(signal, pieces);
      for (const [start, slot] of slots) {
        const blocking = pieces.get(start);
        const present = signal.read(start, slot.width);
        this.circuit.netlist.replace(slot.held ?? [], blocking ? orElse(blocking, present) : present);
        const { bits } = slot.copy(slot.contents);
        pieces.set(start, blocking ? orElse(bits, blocking) : bits);
      }
    }
    return state;
  }

  /** Where no `<=` is reached, a variable ends up with what `=` left in it, which is known only at the end. */
  protected override createSlot(signal: Signal, offset: number, width: number, blocking: boolean): Slot {
    return new Slot(
      width,
      blocking ? signal.read(offset, width) : this.circuit.netlist.placeholder(width),
      false,
    );
  }

  protected override readStatic(
    variable: Variable,
    offset: number,
    width: number,
    range: SourceRange,
  ): Value {
    const signal = this.circuit.signalOf(variable);
    const written = this.blocking.get(signal)?.bits(offset, width);
    if (written && !written.includes(UNSET)) return written;
    const wires = this.readWires(signal, offset, width, range);
    const isSearched = width === 1 || (this.levels.size > 1 && width <= WIDEST_CONTROL);
    const present = isSearched && !this.isSampling ? wires.map((net) => this.assume(net)) : wires;
    return written ? orElse(written, present) : present;
  }

  protected override writeStatic(write: Write, blocking: boolean, range: SourceRange): void {
    const signal = this.circuit.signalOf(write.variable);
    if (signal.array && this.memories.write(write, blocking, this.paths, range)) return;
    // The first assignment of something other than a constant says more about a register than its reset does.
    if (signal.storedAt?.isConstant ?? true) {
      const isPlain = isConstant(write.data);
      if (!isPlain || !signal.storedAt) signal.storedAt = { range, isConstant: isPlain };
    }
    this.record(signal, write, blocking, range);
  }

  private assume(net: Net): Net {
    const { root, inversion } = traceBack(this.circuit, net);
    const level = this.levels.get(root);
    if (level === undefined) return net;
    this.consulted.add(root);
    return level ^ inversion;
  }
}

export function orElse(bits: Value, fallback: Value): Net[] {
  return bits.map((net, bit) => (net === UNSET ? fallback[bit] : net));
}
