import type { Cell, Divide, Pin } from "./cell.js";
import { evaluate, shiftByConstant } from "./evaluate.js";
import { type Netlist, NO_ORIGIN, type Origin } from "./netlist.js";
import { operandsOf, outputWidth, pinOutputs } from "./operands.js";
import { NO_PROPERTIES, type Property } from "./property.js";
import {
  isConstant,
  isKnown,
  isKnownNet,
  type Net,
  ONE,
  repeat,
  sameValue,
  type Value,
  ZERO,
} from "./value.js";

/** A primitive to place: its input pins' values, and its output pins' widths. */
export interface Placement {
  readonly parameters?: Readonly<Record<string, Property>>;
  readonly inputs: Readonly<Record<string, Value>>;
  readonly outputs: Readonly<Record<string, number>>;
}

/** Adds cells to a netlist. It folds what is plainly constant, and leaves the rest to `simplify`. */
export class Builder {
  constructor(
    readonly netlist: Netlist,
    /** Given to every cell added from now on. */
    public origin: Origin = NO_ORIGIN,
  ) {}

  emit(cell: Cell): Value {
    if (cell.kind !== "instance" && outputWidth(cell) === 0) return [];
    const folded = operandsOf(cell).every(isConstant) ? evaluate(cell) : undefined;
    return folded ?? this.netlist.add(cell, this.origin).output;
  }

  not(a: Value): Value {
    return this.emit({ kind: "not", a });
  }

  and(a: Value, b: Value): Value {
    return this.emit({ kind: "and", a, b });
  }

  or(a: Value, b: Value): Value {
    return this.emit({ kind: "or", a, b });
  }

  xor(a: Value, b: Value): Value {
    return this.emit({ kind: "xor", a, b });
  }

  mux(select: Net, ifTrue: Value, ifFalse: Value): Value {
    if (select === ONE || sameValue(ifTrue, ifFalse)) return ifTrue;
    return select === ZERO ? ifFalse : this.emit({ kind: "mux", select, ifTrue, ifFalse });
  }

  select(selects: Value, arms: readonly Value[], otherwise: Value): Value {
    if (arms.every((arm) => sameValue(arm, otherwise))) return otherwise;
    return this.emit({ kind: "select", selects, arms, otherwise });
  }

  match(a: Value, patterns: readonly (readonly Value[])[]): Value {
    return this.emit({ kind: "match", a, patterns });
  }

  add(a: Value, b: Value, carryIn: Net = ZERO): Value {
    return this.emit({ kind: "add", a, b, carryIn });
  }

  subtract(a: Value, b: Value): Value {
    return this.add(a, this.not(b), ONE);
  }

  negate(a: Value): Value {
    return this.subtract(repeat(ZERO, a.length), a);
  }

  multiply(a: Value, b: Value): Value {
    return this.emit({ kind: "multiply", a, b });
  }

  divide(result: Divide["result"], rounding: Divide["rounding"], a: Value, b: Value): Value {
    return this.emit({ kind: "divide", result, rounding, a, b });
  }

  equal(a: Value, b: Value): Net {
    return this.emit({ kind: "equal", a, b })[0];
  }

  less(a: Value, b: Value, signed: boolean): Net {
    return this.emit({ kind: "less", a, b, signed })[0];
  }

  shift(
    direction: "left" | "right",
    a: Value,
    amount: Value,
    fill: Net,
    width = a.length,
    stride = 1,
  ): Value {
    const cell: Cell = { kind: "shift", direction, a, amount, stride, fill, width };
    return isKnown(amount) ? shiftByConstant(cell) : this.emit(cell);
  }

  notBit(a: Net): Net {
    const driver = this.netlist.driver(a);
    if (driver?.cell.kind === "not") return driver.cell.a[a - driver.output[0]];
    return this.not([a])[0];
  }

  andBits(a: Net, b: Net): Net {
    if (a === ZERO || b === ONE || a === b) return a;
    return isKnownNet(a) || b === ZERO ? b : this.and([a], [b])[0];
  }

  orBits(a: Net, b: Net): Net {
    if (a === ONE || b === ZERO || a === b) return a;
    return isKnownNet(a) || b === ONE ? b : this.or([a], [b])[0];
  }

  xorBits(a: Net, b: Net): Net {
    if (isKnownNet(a)) return a === ONE ? this.notBit(b) : b;
    return isKnownNet(b) ? this.xorBits(b, a) : this.xor([a], [b])[0];
  }

  muxBit(select: Net, ifTrue: Net, ifFalse: Net): Net {
    return this.mux(select, [ifTrue], [ifFalse])[0];
  }

  /** Whether every bit is high. */
  all(bits: Value): Net {
    if (bits.length <= 2) return bits.reduce((all, bit) => this.andBits(all, bit), ONE);
    return this.equal(bits, repeat(ONE, bits.length));
  }

  /** Whether some bit is high. */
  any(bits: Value): Net {
    if (bits.length <= 2) return bits.reduce((any, bit) => this.orBits(any, bit), ZERO);
    return this.notBit(this.equal(bits, repeat(ZERO, bits.length)));
  }

  parity(bits: Value): Net {
    return bits.length === 1 ? bits[0] : this.emit({ kind: "parity", a: bits })[0];
  }

  /** Places a primitive that lives only while something reads it, and returns its output pins' values. */
  primitive(type: string, { parameters = {}, inputs, outputs }: Placement): Record<string, Value> {
    const pins: Pin[] = [];
    for (const [name, width] of Object.entries(outputs))
      pins.push({ name, direction: "output", width, input: [] });
    for (const [name, input] of Object.entries(inputs)) {
      pins.push({ name, direction: "input", width: input.length, input });
    }
    const settings = new Map(Object.entries(parameters));
    const cell: Cell = {
      kind: "instance",
      type,
      name: "",
      parameters: settings,
      attributes: NO_PROPERTIES,
      pins,
    };
    const values = pinOutputs(cell, this.emit(cell));
    return Object.fromEntries(Object.keys(outputs).map((name, pin) => [name, values[pin]]));
  }
}
