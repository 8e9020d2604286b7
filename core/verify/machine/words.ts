// Words as lists of literals. Synthesis has circuits for all of these, which a proof must not share.
import { type Aig, FALSE, type Literal, negate, TRUE } from "../../aig/aig.js";
import type { Divide } from "../../netlist/cell.js";
import { resize, trimSign } from "../../netlist/value.js";
import { reduceBalanced } from "../../passes/gates/gates.js";

export type Word = readonly Literal[];

export const every = (aig: Aig, bits: Word): Literal => reduceBalanced(bits, (a, b) => aig.and(a, b), TRUE);
export const some = (aig: Aig, bits: Word): Literal => reduceBalanced(bits, (a, b) => aig.or(a, b), FALSE);

export function literalsOfNumber(number: number, width: number): Literal[] {
  return Array.from({ length: width }, (_, bit) => Math.floor(number / 2 ** bit) % 2);
}

export function areEqual(aig: Aig, a: Word, b: Word): Literal {
  if (a.some((bit, at) => bit === negate(b[at]))) return FALSE;
  return every(
    aig,
    a.map((bit, at) => negate(aig.xor(bit, b[at]))),
  );
}

export function isLess(aig: Aig, a: Word, b: Word): Literal {
  return a.reduce((lower, bit, at) => aig.mux(aig.xor(bit, b[at]), b[at], lower), FALSE);
}

export function isBelow(aig: Aig, a: Word, limit: number): Literal {
  return limit >= 2 ** a.length ? TRUE : isLess(aig, a, literalsOfNumber(limit, a.length));
}

/** The entry that `address` numbers, of `count`. Past the last there is any of them. */
export function lookUp(aig: Aig, address: Word, count: number, entry: (index: number) => Literal): Literal {
  const from = (first: number, bits: number): Literal => {
    if (bits === 0) return entry(first);
    const [select, middle] = [address[bits - 1], first + 2 ** (bits - 1)];
    if (select === FALSE || middle >= count) return from(first, bits - 1);
    return select === TRUE
      ? from(middle, bits - 1)
      : aig.mux(select, from(middle, bits - 1), from(first, bits - 1));
  };
  return from(0, address.length);
}

/** The sum, and then the carry. */
function addBits(aig: Aig, a: Literal, b: Literal, carry: Literal): [Literal, Literal] {
  const differ = aig.xor(a, b);
  return [aig.xor(differ, carry), aig.or(aig.and(a, b), aig.and(differ, carry))];
}

/** One bit wider than its operands. */
function add(aig: Aig, a: Word, b: Word, carryIn: Literal): Literal[] {
  const sum = [carryIn];
  for (const [at, bit] of a.entries()) sum.splice(at, 1, ...addBits(aig, bit, b[at], sum[at]));
  return sum;
}

/** Bits beyond those that the operands can fill are written as the extension that they are. */
export function multiply(aig: Aig, a: Word, b: Word): Word {
  const isSigned = a.at(-1) !== FALSE || b.at(-1) !== FALSE;
  const [widthA, widthB] = [a, b].map((word) => trimSign(word).length - (word.at(-1) === FALSE ? 1 : 0));
  const width = Math.min(a.length, widthA + widthB);
  return resize(sumOfProducts(aig, a.slice(0, width), b.slice(0, width)), a.length, isSigned);
}

/**
 * Adds up the partial products column by column, each first with its mirror image. So the gates are the same if
 * the operands are swapped or widened, as they may be on a multiplier block.
 */
function sumOfProducts(aig: Aig, a: Word, b: Word): Literal[] {
  let carries: Literal[] = [];
  return a.map((_, place) => {
    const column: Literal[] = [];
    const next: Literal[] = [];
    const gather = ([sum, carry]: readonly Literal[]): void => {
      column.push(sum);
      next.push(carry);
    };
    for (let low = 0, high = place; low < high; low++, high--)
      gather(addBits(aig, aig.and(a[low], b[high]), aig.and(a[high], b[low]), FALSE));
    if (place % 2 === 0) column.push(aig.and(a[place / 2], b[place / 2]));
    column.push(...carries);
    while (column.length > 1) {
      const [first, second, third = FALSE] = column.splice(0, 3);
      gather(addBits(aig, first, second, third));
    }
    carries = next;
    return column[0];
  });
}

/** For a divisor other than 0. */
export function divide(aig: Aig, { result, rounding }: Divide, a: Word, b: Word): Word {
  const [signA, signB] = [a, b].map((word) => (rounding === "unsigned" ? FALSE : word[word.length - 1]));
  const sum = (left: Word, right: Word, carry: Literal): Word => add(aig, left, right, carry).slice(0, -1);
  const zero = a.map(() => FALSE);
  const negateIf = (sign: Literal, word: Word): Word =>
    sum(
      word.map((bit) => aig.xor(bit, sign)),
      zero,
      sign,
    );
  const { quotient, remainder } = divideMagnitudes(aig, negateIf(signA, a), negateIf(signB, b));
  const signsDiffer = aig.xor(signA, signB);
  const truncated = result === "quotient" ? negateIf(signsDiffer, quotient) : negateIf(signA, remainder);
  if (rounding !== "flooring") return truncated;
  const isRoundedUp = aig.and(signsDiffer, some(aig, remainder));
  const correction = b.map((bit) => (result === "quotient" ? isRoundedUp : aig.and(bit, isRoundedUp)));
  return sum(truncated, correction, FALSE);
}

function divideMagnitudes(aig: Aig, dividend: Word, divisor: Word): Record<Divide["result"], Word> {
  const quotient: Literal[] = [];
  let remainder: Word = [];
  for (const bit of dividend.toReversed()) {
    const partial = [bit, ...remainder];
    const difference = add(aig, partial, divisor.slice(0, partial.length).map(negate), TRUE);
    const fits = aig.and(difference[partial.length], negate(some(aig, divisor.slice(partial.length))));
    quotient.unshift(fits);
    remainder = partial.map((kept, at) => aig.mux(fits, difference[at], kept));
  }
  return { quotient, remainder };
}
