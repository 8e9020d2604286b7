import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import type { Netlist } from "../../netlist/netlist.js";
import type { Properties } from "../../netlist/property.js";
import { isConstantNet, type Net, repeat, type Value, X, ZERO } from "../../netlist/value.js";
import { netKindOf, type Variable } from "../symbols/symbol.js";
import { isUnpackedArray, type Type, wordType } from "../symbols/type.js";
import { ArrayUse } from "./array-use.js";

export const UNDRIVEN: Net = -1;

/** A word of an array, or the whole of any other signal. */
export interface Word {
  /** Placeholders for its value, which readers use until all drivers are known. */
  readonly wires: Value;
  /** The first driver of each bit, or `UNDRIVEN`. */
  readonly drivers: Net[];
  /** 1 for each bit that something reads. */
  readonly reads: Net[];
}

/** A bit that is part of a wider net outside: it takes its level from there, and sends its drivers there. */
export interface Passage {
  readonly level: Net;
  /** A placeholder for what the drivers on this side come to. */
  readonly sent: Net;
}

/** A net or a static variable: who reads it, who drives it and what it starts as. Bits count as in `Type`. */
export class Signal {
  readonly type: Type;
  readonly wordWidth: number;
  /** The words that are read or driven, by the offset of their first bit. */
  readonly words = new Map<number, Word>();
  /** For an array of variables, which may become a memory. */
  readonly array: ArrayUse | undefined;
  furtherDrivers: Map<number, Net[]> | undefined;
  passages: Map<number, Passage> | undefined;
  /** The level that a `pullup` or `pulldown` gives a bit. */
  pulls: Map<number, Net> | undefined;
  /** `ZERO`, `ONE` or `X` for each bit. Absent while all are `X`. */
  init: Uint8Array | undefined;
  /** Initial values that come from wires, and so are not known to be constant until those are connected. */
  lateInit: Map<number, { readonly net: Net; readonly range: SourceRange }> | undefined;
  /** The assignment that its flip-flops are charged to. */
  storedAt: { readonly range: SourceRange; readonly isConstant: boolean } | undefined;

  constructor(
    readonly variable: Variable,
    readonly attributes: Properties,
    private readonly netlist: Netlist,
  ) {
    this.type = variable.type.value;
    this.wordWidth = Math.max(wordType(this.type).width, 1);
    const isStorage = isUnpackedArray(this.type) && !this.isNet && !variable.port;
    this.array = isStorage && this.type.width > this.wordWidth ? new ArrayUse(this) : undefined;
  }

  get name(): string {
    return this.variable.scope.prefix + this.variable.name;
  }

  get isNet(): boolean {
    return netKindOf(this.variable) !== undefined;
  }

  word(start: number): Word {
    let word = this.words.get(start);
    if (!word) {
      const width = this.wordWidth;
      word = {
        wires: this.netlist.placeholder(width),
        drivers: repeat(UNDRIVEN, width),
        reads: repeat(ZERO, width),
      };
      this.words.set(start, word);
    }
    return word;
  }

  read(offset: number, width: number): Net[] {
    const value: Net[] = [];
    const end = offset + width;
    for (let start = offset - (offset % this.wordWidth); start < end; start += this.wordWidth) {
      const { wires, reads } = this.word(start);
      const high = Math.min(this.wordWidth, end - start);
      for (let bit = Math.max(0, offset - start); bit < high; bit++) {
        value.push(wires[bit]);
        reads[bit] = 1;
      }
    }
    return value;
  }

  drive(offset: number, value: Value): void {
    let word: Word | undefined;
    for (let place = 0; place < value.length; place++) {
      const bit = (offset + place) % this.wordWidth;
      if (!word || bit === 0) word = this.word(offset + place - bit);
      if (word.drivers[bit] === UNDRIVEN) word.drivers[bit] = value[place];
      else {
        this.furtherDrivers ??= new Map();
        const further = this.furtherDrivers.get(offset + place);
        if (further) further.push(value[place]);
        else this.furtherDrivers.set(offset + place, [value[place]]);
      }
    }
  }

  isDriven(offset: number): boolean {
    const bit = offset % this.wordWidth;
    return (this.words.get(offset - bit)?.drivers[bit] ?? UNDRIVEN) !== UNDRIVEN;
  }

  /** Joins bits to a net outside whose level is `levels`, and returns what they send to it. */
  openPassage(offset: number, levels: Value, range: SourceRange): Value {
    const sent = this.netlist.placeholder(levels.length);
    this.passages ??= new Map();
    for (const [place, level] of levels.entries()) {
      if (this.passages.has(offset + place)) {
        fail("unsupported", `'${this.name}' is joined to two ports or nets`, range);
      }
      this.passages.set(offset + place, { level, sent: sent[place] });
      this.word(offset + place - ((offset + place) % this.wordWidth));
    }
    return sent;
  }

  /** The initial values, to write into. */
  initialBits(): Uint8Array {
    this.init ??= new Uint8Array(this.type.width).fill(X);
    return this.init;
  }

  initialize(offset: number, value: Value, range: SourceRange): void {
    const init = this.initialBits();
    for (let bit = 0; bit < value.length; bit++) {
      const net = value[bit];
      init[offset + bit] = isConstantNet(net) ? net : X;
      if (isConstantNet(net)) this.lateInit?.delete(offset + bit);
      else {
        this.lateInit ??= new Map();
        this.lateInit.set(offset + bit, { net, range });
      }
    }
  }

  initialNet(bit: number): Net {
    return this.lateInit?.get(bit)?.net ?? this.init?.[bit] ?? X;
  }
}
