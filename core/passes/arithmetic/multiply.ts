import type { Builder } from "../../netlist/builder.js";
import type { Multiply } from "../../netlist/cell.js";
import {
  isKnown,
  type Net,
  ONE,
  repeat,
  resize,
  toBigInt,
  trimSign,
  trimZeros,
  type Value,
  ZERO,
} from "../../netlist/value.js";
import { reduceBalanced } from "../gates/gates.js";
import { type Digit, signedDigits } from "./sums/digits.js";

/** Where a family's adder can take one more input for free: to bypass the sum, or to mask an operand. */
export type Gating = "sum" | "operand";

/** Rows in a chain cost one adder each and no more; between chains a tree keeps the delay logarithmic. */
const ROWS_PER_CHAIN = 4;

/** `±(multiplicand << place)`, counted while `gate` is high. */
interface Row extends Digit {
  readonly gate: Net;
}

/** The bits of an operand that are not just its extension. */
export function significantBits(operand: Value): { readonly bits: Value; readonly signed: boolean } {
  const [unsigned, signed] = [trimZeros(operand), trimSign(operand)];
  return signed.length < unsigned.length ? { bits: signed, signed: true } : { bits: unsigned, signed: false };
}

/** A product as adders. They are built at full width: `builder` must narrow them, as a `Rewriter` does. */
export function expandMultiply(builder: Builder, cell: Multiply, gating: Gating): Value {
  const [rowsOfA, rowsOfB] = [rowsOf(cell.a), rowsOf(cell.b)];
  const byA = isKnown(cell.a) || (!isKnown(cell.b) && rowsOfA.length < rowsOfB.length);
  const [multiplicand, rows] = byA ? [cell.b, rowsOfA] : [cell.a, rowsOfB];
  const zero = repeat(ZERO, multiplicand.length);
  const chains: Value[] = [];
  for (let first = 0; first < rows.length; first += ROWS_PER_CHAIN) {
    // Starting with a positive row saves a negation.
    const chain = rows.slice(first, first + ROWS_PER_CHAIN).sort((a, b) => +a.isNegative - +b.isNegative);
    chains.push(chain.reduce((sum: Value, row) => addRow(builder, sum, multiplicand, row, gating), zero));
  }
  return reduceBalanced(chains, (a, b) => builder.add(a, b), zero);
}

function addRow(builder: Builder, sum: Value, multiplicand: Value, row: Row, gating: Gating): Value {
  const high = sum.slice(row.place);
  const whole = resize(multiplicand, high.length);
  const addend = gating === "operand" ? builder.and(whole, repeat(row.gate, whole.length)) : whole;
  const total = row.isNegative ? builder.subtract(high, addend) : builder.add(high, addend);
  return [...sum.slice(0, row.place), ...(gating === "sum" ? builder.mux(row.gate, total, high) : total)];
}

function rowsOf(multiplier: Value): Row[] {
  if (isKnown(multiplier)) {
    return signedDigits(toBigInt(multiplier), multiplier.length).map((digit) => ({ ...digit, gate: ONE }));
  }
  const { bits, signed } = significantBits(multiplier);
  return bits
    .map((gate, place): Row => ({ gate, place, isNegative: signed && place === bits.length - 1 }))
    .filter((row) => row.gate !== ZERO);
}
