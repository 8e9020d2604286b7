// Signals as commands name them: `a`, `a[3]`, `a[7:4]`, a number, or several of those joined by commas.
import { fail } from "../../core/diagnostics/diagnostic.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import { declaredIndex } from "../../core/formats/naming.js";
import type { Declaration, Netlist } from "../../core/netlist/netlist.js";
import { type Net, ONE, repeat, resize, sameValue, type Value, X, ZERO } from "../../core/netlist/value.js";
import { tryLiteral } from "../script/literals.js";
import { unquote } from "../script/statements.js";
import { isPort, type Wire, wiresOf } from "../selection/objects.js";

export interface NamedValue {
  readonly name: string;
  readonly value: Value;
}

/** A part of a wire. */
export interface Slice extends NamedValue {
  /** Tells each bit from those of all other wires, even where they share a net. */
  readonly keys: readonly string[];
}

/** What a wire carries. For an inout port that is the level on its pad. */
export function carriedBy(wire: Wire): Value {
  if (!isPort(wire)) return wire.value;
  return wire.direction === "output" ? wire.output : wire.input;
}

export const namedValue = (wire: Wire): NamedValue => ({ name: wire.name, value: carriedBy(wire) });

/** Whether a wire has a name from the source, and has not been optimised away. */
export function isPublic(wire: Wire): boolean {
  return isPort(wire) || (!/(^|\.)\$/.test(wire.name) && wire.value.some((net) => net !== X));
}

export class Signals {
  private readonly wires: ReadonlyMap<string, Wire>;

  /** With `mayHaveLostBits`, an x in a wire is what optimisation has left of it, and nothing to ask about. */
  constructor(
    private readonly netlist: Netlist,
    private readonly mayHaveLostBits: boolean,
  ) {
    this.wires = new Map(wiresOf(netlist).map((wire) => [wire.name, wire]));
  }

  /** The parts that a text names, most significant first. */
  slices(text: string): Slice[] {
    return unquote(text)
      .split(",")
      .map((part) => this.slice(part.trim()));
  }

  value(text: string): Value {
    return this.slices(text)
      .reverse()
      .flatMap(({ value }) => value);
  }

  /** A signal and what it is compared with. A number without a size takes the signal's width. */
  pair(signal: string, other: string): [Value, Value] {
    const a = this.value(signal);
    if (other === "~0") return [a, repeat(ONE, a.length)];
    const b = this.value(other);
    const isUnsized = /^(-?\d[\d_]*|'.*)$/.test(unquote(other));
    const fitted = resize(b, a.length, b.at(-1) !== ZERO && !/^'s?[bodh]?[\da-f_]+$/i.test(other));
    const fits = [true, false].some((signed) => sameValue(resize(fitted, b.length, signed), b));
    if (a.length === b.length || (isUnsized && fits)) return [a, fitted];
    const fault = isUnsized ? `cannot hold ${other}` : `'${other}' has ${b.length}`;
    return fail("bad-value", `'${signal}' has ${a.length} bits, and ${fault}`);
  }

  private slice(text: string): Slice {
    const name = text.replace(/^\\/, "");
    const whole = this.wires.get(name);
    if (whole) return this.bitsOf(whole, name, [...carriedBy(whole).keys()]);
    const literal = tryLiteral(text);
    if (literal?.kind === "bits")
      return { name: "", value: literal.bits, keys: literal.bits.map((_, bit) => `${text} ${bit}`) };
    const [, stem = name, left, right = left] = /^(.*?) ?\[(-?\d+)(?::(-?\d+))?\]$/.exec(name) ?? [];
    const wire = this.wires.get(stem) ?? this.noSuchSignal(stem);
    const [low, high] = [right, left]
      .map((index) => bitAt(wire, carriedBy(wire).length, Number(index)))
      .sort((a, b) => a - b);
    const bits = Array.from({ length: high - low + 1 }, (_, place) => low + place);
    return this.bitsOf(wire, `${stem} [${left === right ? left : `${left}:${right}`}]`, bits);
  }

  private bitsOf(wire: Wire, name: string, bits: readonly number[]): Slice {
    const all = carriedBy(wire);
    const value = bits.map((bit): Net => all[bit]);
    if (this.mayHaveLostBits && !isPort(wire) && value.includes(X)) {
      fail("lost-signal", `bits of '${wire.name}' have been optimised away`, wire.origin.range, [
        { message: "give it the attribute keep, or read it with -formal and do not optimise" },
      ]);
    }
    return { name, value, keys: bits.map((bit) => `${wire.name} ${bit}`) };
  }

  private noSuchSignal(name: string): never {
    return fail(
      "unknown-name",
      `'${this.netlist.name}' has no signal '${name}'`,
      undefined,
      didYouMean(name, this.wires.keys()),
    );
  }
}

function bitAt(wire: Declaration, width: number, index: number): number {
  const bit = Math.abs(index - declaredIndex(wire, width, 0));
  if (bit < width && declaredIndex(wire, width, bit) === index) return bit;
  return fail("bad-select", `'${wire.name}' has no bit ${index}`);
}
