import type { Problem } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import type { WritePort } from "../../netlist/cell.js";
import type { Origin } from "../../netlist/netlist.js";
import { isSet } from "../../netlist/property.js";
import type { Value } from "../../netlist/value.js";
import type { Step } from "../evaluation/selection.js";
import { unpackedDimensions } from "../symbols/type.js";
import { AddressMap } from "./address-map.js";
import type { Signal } from "./signal.js";

/** A read at a variable index, which becomes a port or a mux once the array's fate is known. */
export interface PendingRead {
  readonly steps: readonly Step[];
  /** Placeholders for the word. */
  readonly data: Value;
  readonly origin: Origin;
}

/** An assignment to a word, in a clocked block. */
export interface WordWrite {
  readonly steps: readonly Step[];
  readonly data: Value;
  readonly mask: Value;
  readonly blocking: boolean;
  readonly range: SourceRange;
}

export interface PendingWrite extends WordWrite {
  /** One object for all the writes of a block. */
  readonly block: Pick<WritePort, "clock" | "fallingEdge">;
}

/** With this many words written at constant indices, an array is a shift register or is being cleared. */
const MANY_WORDS = 5;

/** How a module uses an array of variables, which decides whether that is a memory or separate registers. */
export class ArrayUse {
  readonly addresses: AddressMap;
  readonly reads: PendingRead[] = [];
  readonly writes: PendingWrite[] = [];
  /** Whether it is known to be separate registers or wires. */
  isSplit: boolean;
  /** The first thing that kept it from being a memory. */
  obstacle: Pick<Problem, "message" | "range"> | undefined;

  /** Whether a signal indexes it anywhere. */
  hasVariableIndex = false;
  private readonly fixedWords = new Set<number>();

  constructor(readonly signal: Signal) {
    this.addresses = new AddressMap(unpackedDimensions(signal.type));
    this.isSplit = isSet(signal.attributes, "mem2reg");
  }

  preclude(message: string, range: SourceRange): void {
    if (!this.isSplit) this.obstacle = { message, range };
    this.isSplit = true;
  }

  noteFixedWrite(offset: number, range: SourceRange): void {
    if (this.fixedWords.add(offset).size < Math.min(MANY_WORDS, this.addresses.words)) return;
    this.preclude("many of its words are written at once, at constant indices", range);
  }

  /** To be called when every process has been run. */
  settle(): void {
    // An array that is read only at constant indices, and at most of them, is a bank of registers.
    const isBank = this.reads.length === 0 && 2 * this.signal.words.size >= this.addresses.words;
    this.isSplit ||= !this.hasVariableIndex || isBank;
  }
}
