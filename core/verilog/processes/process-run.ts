import type { SourceRange } from "../../diagnostics/source.js";
import type { Value } from "../../netlist/value.js";
import type { Circuit } from "../circuit/circuit.js";
import { MemoryPorts } from "../circuit/memory-ports.js";
import type { Signal } from "../circuit/signal.js";
import { patchesFor, type Write } from "../evaluation/assign.js";
import { checkLimit } from "../limits.js";
import { type Check, Run } from "../procedures/run.js";
import type { Slot } from "../procedures/slot.js";
import { Storage } from "../procedures/storage.js";

/** A pass through code that becomes hardware. It keeps `=` and `<=` apart, as only the first can be read back. */
export abstract class ProcessRun extends Run {
  override readonly memories: MemoryPorts;
  protected readonly blocking = new Map<Signal, Storage>();
  protected readonly nonblocking = new Map<Signal, Storage>();

  constructor(readonly circuit: Circuit) {
    super(circuit.logic, circuit.diagnostics);
    this.memories = new MemoryPorts(circuit);
  }

  override get runsOnce(): boolean {
    return false;
  }

  override check(check: Check): void {
    this.circuit.addCheck(check);
  }

  protected abstract createSlot(signal: Signal, offset: number, width: number, blocking: boolean): Slot;

  /** The signal's value as the other processes see it. */
  protected readWires(signal: Signal, offset: number, width: number, range: SourceRange): Value {
    if (width > signal.wordWidth) {
      checkLimit("vectorWidth", width, range);
      signal.array?.preclude("several of its words are read at once", range);
    }
    return signal.read(offset, width);
  }

  protected storageOf(signal: Signal, blocking: boolean): Storage {
    const table = blocking ? this.blocking : this.nonblocking;
    let storage = table.get(signal);
    if (!storage) {
      storage = new Storage(signal.type, (offset, width) => this.createSlot(signal, offset, width, blocking));
      table.set(signal, storage);
    }
    return storage;
  }

  protected record(signal: Signal, { steps, data }: Write, blocking: boolean, range: SourceRange): void {
    if (steps.some((step) => step.kind === "moving")) checkLimit("vectorWidth", signal.type.width, range);
    const storage = this.storageOf(signal, blocking);
    for (const patch of patchesFor(this.logic, steps, data)) storage.write(this.paths, patch);
  }
}
