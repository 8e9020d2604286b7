import type { SourceRange } from "../../diagnostics/source.js";
import { type Net, ONE, repeat, type Value, X, ZERO } from "../../netlist/value.js";
import { isAlwaysHigh } from "../circuit/probe.js";
import type { Signal } from "../circuit/signal.js";
import type { Write } from "../evaluation/assign.js";
import { joinValues, runsOf } from "../evaluation/numbers.js";
import { Slot } from "../procedures/slot.js";
import type { Variable } from "../symbols/symbol.js";
import { ProcessRun } from "./process-run.js";

/** A block without a clock, or a continuous assignment. A bit that some path leaves unwritten is a latch. */
export class CombinationalRun extends ProcessRun {
  /** The signals whose outside value it depends on. */
  readonly inputs = new Set<Signal>();
  private readonly certainties = new Map<Net, boolean>();

  /** Drives the variables that it has written. */
  commit(range: SourceRange, intendsLatches = false): void {
    for (const [signal, storage] of this.nonblocking) {
      for (const [start, { contents }] of storage.slots) {
        for (const { key: condition, low, high } of runsOf(contents?.written ?? [])) {
          const patch = { offset: start + low, data: contents?.bits.slice(low, high) ?? [], condition };
          if (condition !== ZERO) this.storageOf(signal, true).write(this.paths, patch);
        }
      }
    }
    for (const [signal, storage] of this.blocking) {
      for (const [start, { contents }] of storage.slots) {
        for (const { key: enable, low, high } of runsOf(contents?.written ?? [])) {
          if (!contents || enable === ZERO) continue;
          const data = contents.bits.slice(low, high);
          const value = this.isCertain(enable)
            ? data
            : this.latch(signal, start + low, data, enable, intendsLatches);
          this.circuit.drive(signal, start + low, value, range);
        }
      }
    }
  }

  protected override createSlot(_signal: Signal, _offset: number, width: number): Slot {
    return new Slot(width, undefined, true);
  }

  protected override readStatic(
    variable: Variable,
    offset: number,
    width: number,
    range: SourceRange,
  ): Value {
    const signal = this.circuit.signalOf(variable);
    const storage = this.blocking.get(signal);
    if (!storage) {
      this.inputs.add(signal);
      return this.readWires(signal, offset, width, range);
    }
    const bits = storage.bits(offset, width);
    const pieces = runsOf(storage.written(offset, width)).map(({ key: written, low, high }) => {
      if (this.isCertainHere(written)) return bits.slice(low, high);
      return this.logic.mux(
        written,
        bits.slice(low, high),
        this.readWires(signal, offset + low, high - low, range),
      );
    });
    return pieces.length === 1 ? pieces[0] : joinValues(pieces);
  }

  protected override writeStatic(write: Write, blocking: boolean, range: SourceRange): void {
    const signal = this.circuit.signalOf(write.variable);
    signal.array?.preclude("it is written outside a clocked block", range);
    this.record(signal, write, blocking, range);
  }

  private isCertain(condition: Net): boolean {
    if (condition === ONE || condition === ZERO) return condition === ONE;
    const isCertain = this.certainties.get(condition) ?? isAlwaysHigh(this.circuit, condition);
    this.certainties.set(condition, isCertain);
    return isCertain;
  }

  /** In `if (a) t = b; if (a) y = t;` the read never sees an old value, so `t` needs no latch. */
  private isCertainHere(written: Net): boolean {
    if (written === ONE || written === ZERO) return written === ONE;
    return this.isCertain(this.logic.orBits(written, this.logic.notBit(this.paths.condition())));
  }

  private latch(signal: Signal, offset: number, data: Value, enable: Net, isIntended: boolean): Value {
    const node = this.circuit.netlist.add(
      { kind: "latch", data, enable, init: repeat(X, data.length) },
      this.logic.origin,
    );
    this.circuit.stateElements.push({ node, signal, bits: data.map((_, bit) => offset + bit), isIntended });
    return node.output;
  }
}
