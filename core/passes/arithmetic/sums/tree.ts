// A carry chain takes one LUT to remove a bit from a column, and a full adder in logic takes two. So words are
// added in a tree of chains, and only single bits are compressed.
import type { Builder } from "../../../netlist/builder.js";
import { constant, isKnown, repeat, type Value, ZERO } from "../../../netlist/value.js";
import { countBits } from "./count.js";
import { bitLength, fixed } from "./linear.js";
import { addTerms, bitsOf, chainStart, type Term, topOf } from "./terms.js";

/** Bounds the search for a partner, which would otherwise be quadratic. */
const MOST_PARTNERS = 12;
const FEWEST_COUNTED = 4;

const isBit = ({ word }: Term): boolean => word.bits.length === 1 && !word.signed;
const byReadiness = (a: Term, b: Term): number => a.word.arrival - b.word.arrival || topOf(a) - topOf(b);

/** `offset` plus the terms, in `width` bits. The earliest are added first, as in a Huffman code. */
export function addUp(builder: Builder, terms: readonly Term[], offset: bigint, width: number): Value {
  const all = withBitsCounted(builder, [...terms, ...constantTerms(offset, width)], width).sort(byReadiness);
  const bits = all.filter(isBit);
  const words = all.filter((term) => !isBit(term));
  const takeBit = (place: number, isNegative: boolean): Term | undefined => {
    const at = bits.findIndex((bit) => bit.place === place && bit.isNegative === isNegative);
    return at < 0 ? undefined : bits.splice(at, 1)[0];
  };
  // Each adder takes a bit as its carry. The bits beyond that start as full adders.
  while (bits.length > 0 && (bits.length >= words.length || !bits.every((bit) => mayBeCarry(bit, words)))) {
    const [first] = bits.splice(
      Math.max(
        0,
        bits.findIndex((bit) => !mayBeCarry(bit, words)),
      ),
      1,
    );
    const [second, third] = [0, 1].map(() => takeBit(first.place, first.isNegative));
    words.push(second ? addTerms(builder, first, second, width, third) : first);
  }
  words.sort(byReadiness);
  while (words.length > 1 || bits.length > 0) {
    if (words.length === 1) words.push(...bits.splice(0, 1));
    const [first, second] = takePair(words);
    const sum = addTerms(
      builder,
      first,
      second,
      width,
      takeBit(chainStart(first, second), second.isNegative),
    );
    words.splice(words.findLastIndex((other) => byReadiness(other, sum) <= 0) + 1, 0, sum);
  }
  if (words.length === 0) return repeat(ZERO, width);
  const value = bitsOf(words[0], 0, width);
  return words[0].isNegative ? builder.negate(value) : value;
}

/** Where there are far more single bits than carries to take them, they become one word. */
function withBitsCounted(builder: Builder, terms: Term[], width: number): Term[] {
  const isCounted = (term: Term): boolean => isBit(term) && !term.isNegative && !isKnown(term.word.bits);
  const [bits, others] = [terms.filter(isCounted), terms.filter((term) => !isCounted(term))];
  return bits.length - others.length >= FEWEST_COUNTED ? [...others, countBits(builder, bits, width)] : terms;
}

/** A chain starts at the higher place of its two words. */
function mayBeCarry(bit: Term, words: readonly Term[]): boolean {
  const starts = words.filter(({ place }) => place <= bit.place);
  return (
    starts.length > 1 && starts.some((word) => word.place === bit.place && word.isNegative === bit.isNegative)
  );
}

function constantTerms(offset: bigint, width: number): Term[] {
  const number = BigInt.asIntN(width, offset);
  if (number === 0n) return [];
  const place = bitLength(number & -number) - 1;
  const odd = number >> BigInt(place);
  const signed = odd < 0n;
  const bits = constant(odd, signed ? bitLength(-odd) + 1 : bitLength(odd));
  return [{ word: { bits, signed, value: fixed(odd), arrival: 0, isAdded: true }, place, isNegative: false }];
}

/** Takes out the earliest word and its cheapest partner that delays nothing, in the order in which to add them. */
function takePair(words: Term[]): [Term, Term] {
  const [first] = words.splice(0, 1);
  const costs = words
    .slice(0, MOST_PARTNERS)
    .filter(({ word }) => word.arrival <= words[0].word.arrival)
    .map((other) => waste(first, other));
  const [second] = words.splice(costs.indexOf(Math.min(...costs)), 1);
  if (first.isNegative === second.isNegative) return [first, second];
  const [positive, negative] = first.isNegative ? [second, first] : [first, second];
  // The chain is shorter if the lower word is not the one subtracted, but some word must stay positive.
  const mayFlip = negative.place < positive.place && words.some(({ isNegative }) => !isNegative);
  return mayFlip ? [negative, positive] : [positive, negative];
}

/** The LUTs that remove no bit from a column: those above the overlap, and the inverters of a difference. */
function waste(a: Term, b: Term): number {
  const needsInverters = a.isNegative !== b.isNegative && !a.word.isAdded && !b.word.isAdded;
  const inverters = needsInverters ? Math.min(a.word.bits.length, b.word.bits.length) : 0;
  return Math.abs(topOf(a) - topOf(b)) + inverters;
}
