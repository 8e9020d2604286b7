import type { Problem } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import type { WritePort } from "../../netlist/cell.js";
import type { Origin } from "../../netlist/netlist.js";
import { isSet } from "../../netlist/property.js";
import type { Value } from "../../netlist/value.js";
import type { Step } from "../evaluation/selection.js";
import { AddressMap } from "./address-map.js";
import type { Signal } from "./signal.js";

/** A read at a variable index, which becomes a port or a mux once the array's fate is known. */
export interface PendingRead {
  readonly address: Value;
  readonly steps: readonly Step[];
  /** Placeholders for the word. */
  readonly data: Value;
  readonly origin: Origin;
}

/** With this many words written at constant indices, an array is a shift register or is being cleared. */
const MANY_WORDS = 5;

/** How a module uses an array of variables, which decides whether that is a memory or separate registers. */
export class ArrayUse {
  readonly addresses: AddressMap;
  readonly reads: PendingRead[] = [];
  readonly writes: WritePort[] = [];
  /** Why it cannot be a memory, once that is known. */
  obstacle: Pick<Problem, "message" | "range"> | undefined;
  hasVariableIndex = false;
  private readonly fixedWords = new Set<number>();

  constructor(readonly signal: Signal) {
    this.addresses = new AddressMap(signal.type);
    if (isSet(signal.attributes, "mem2reg")) this.obstacle = { message: "" };
  }

  preclude(message: string, range: SourceRange): void {
    this.obstacle ??= { message, range };
  }

  noteFixedWrite(address: number, range: SourceRange): void {
    if (this.fixedWords.add(address).size < Math.min(MANY_WORDS, this.addresses.words)) return;
    this.preclude("many of its words are written at once, at constant indices", range);
  }

  /** To be called when every process has been run. */
  settle(): void {
    // An array that is read only at constant indices, and at most of them, is a bank of registers.
    const isBank = this.reads.length === 0 && 2 * this.signal.words.size >= this.addresses.words;
    if (!this.hasVariableIndex || isBank) this.obstacle ??= { message: "" };
  }
}
