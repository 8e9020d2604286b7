import type { Builder } from "../../../netlist/builder.js";
import { type Net, ONE, repeat, resize, type Value, ZERO } from "../../../netlist/value.js";
import type { Digit } from "./digits.js";
import { type Linear, rangeOf, scale, total, widthFor } from "./linear.js";

/** A leaf, a constant, or the output of an adder. */
export interface Word {
  readonly bits: Value;
  readonly signed: boolean;
  readonly value: Linear;
  /** When its low bits are ready, in LUT levels. Carries of adders in a row ripple together, so each adds one. */
  readonly arrival: number;
  readonly isAdded: boolean;
}

/** `±(word << place)` */
export interface Term extends Digit {
  readonly word: Word;
}

export const topOf = ({ word, place }: Term): number => place + word.bits.length;

/** The bits from `low` up to `high`, without the term's sign. */
export function bitsOf({ word, place }: Term, low: number, high: number): Value {
  return resize([...repeat(ZERO, place - low), ...word.bits], high - low, word.signed);
}

/** Where the carry chain for `first ± second` starts. Below it the bits of one term pass through. */
export function chainStart(first: Term, second: Term): number {
  return first.isNegative === second.isNegative ? Math.max(first.place, second.place) : second.place;
}

/**
 * One adder, whose result has the sign of `first` and is right below the bit `limit`. `carry` is a term of one
 * bit, at the start of the chain and with the sign of `second`.
 */
export function addTerms(builder: Builder, first: Term, second: Term, limit: number, carry?: Term): Term {
  const parts = carry ? [first, second, carry] : [first, second];
  const place = Math.min(first.place, second.place);
  const weightOf = (term: Term): bigint =>
    (term.isNegative === first.isNegative ? 1n : -1n) << BigInt(term.place - place);
  const value = total(parts.map((term) => scale(term.word.value, weightOf(term))));
  const range = rangeOf(value);
  const top = Math.min(limit, place + Math.max(1, widthFor(range)));
  const start = Math.min(top, chainStart(first, second));
  const [a, b] = [first, second].map((term) => bitsOf(term, place, top));
  const [highA, highB] = [a, b].map((operand) => operand.slice(start - place));
  const bit: Net = carry?.word.bits[0] ?? ZERO;
  const high =
    first.isNegative === second.isNegative
      ? builder.add(highA, highB, bit)
      : builder.add(highA, builder.not(highB), builder.xorBits(bit, ONE));
  const bits = [...(first.place === place ? a : b).slice(0, start - place), ...high];
  const arrival = Math.max(...parts.map(({ word }) => word.arrival)) + 1;
  const word = { bits, signed: range.least < 0n, value, arrival, isAdded: true };
  return { word, place, isNegative: first.isNegative };
}
