// Common subexpressions of two terms, after Hosangadi, Fallah and Kastner, "Reducing Hardware Complexity of Linear
// DSP Systems by Iteratively Eliminating Two-Term Common Subexpressions". They give the factors of a constant, the
// multiples that several constants share, and the adders before the taps of a symmetric filter.
import type { Builder } from "../../../netlist/builder.js";
import type { Origin } from "../../../netlist/netlist.js";
import { addTerms, type Term, topOf, type Word } from "./terms.js";

export interface TermSet {
  readonly terms: Set<Term>;
  readonly origin: Origin;
}

/** Two terms of one sum. `low` has the lower place. */
interface Pair {
  readonly sum: TermSet;
  readonly low: Term;
  readonly high: Term;
}

const MOST_ROUNDS = 8;
/** Bounds the search, which would otherwise be quadratic. */
const MOST_PARTNERS = 256;

/** Replaces each pair of terms that recurs, at any place and with either sign, by the output of one adder. */
export function shareCommonPairs(builder: Builder, sums: readonly TermSet[]): void {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const patterns = recurringPairs(sums);
    if (patterns.length === 0) return;
    // The rarer patterns wait, since the new words may form better ones.
    const fewest = Math.max(2, apart(patterns[0]).length / 2 + 1);
    for (const pattern of patterns) {
      const pairs = apart(pattern);
      if (pairs.length >= Math.floor(fewest)) replacePairs(builder, pairs);
    }
  }
}

/** The pairs of each pattern: the most frequent first, and then those with the narrowest adder. */
function recurringPairs(sums: readonly TermSet[]): Pair[][] {
  const uses = new Map<Word, number>();
  for (const { terms } of sums) for (const { word } of terms) uses.set(word, (uses.get(word) ?? 0) + 1);
  const numbers = new Map(Array.from(uses.keys(), (word, index) => [word, index]));
  const mayRecur = ({ word }: Term): boolean => uses.get(word) !== 1 && word.bits.length > 1;
  const patterns = new Map<number, Pair[]>();
  for (const sum of sums) {
    const terms = [...sum.terms].filter(mayRecur).map((term) => ({ term, id: numbers.get(term.word) ?? 0 }));
    terms.sort((a, b) => a.term.place - b.term.place || a.id - b.id);
    for (const [at, { term: low, id: lowId }] of terms.entries()) {
      for (const { term: high, id: highId } of terms.slice(at + 1, at + 1 + MOST_PARTNERS)) {
        // Terms that hardly overlap cost little to add, and an early one should not wait for a late one.
        if (2 * (high.place - low.place) > low.word.bits.length) break;
        if (Math.abs(low.word.arrival - high.word.arrival) > 1) continue;
        const relation = 2 * (high.place - low.place) + Number(low.isNegative !== high.isNegative);
        const key = (relation * uses.size + lowId) * uses.size + highId;
        const pairs = patterns.get(key);
        if (pairs) pairs.push({ sum, low, high });
        else patterns.set(key, [{ sum, low, high }]);
      }
    }
  }
  const cost = ([{ low, high }]: readonly Pair[]): number =>
    (topOf(high) - low.place) * (low.isNegative === high.isNegative ? 1 : 2);
  return [...patterns.values()]
    .filter((pairs) => pairs.length > 1 && apart(pairs).length > 1)
    .sort((a, b) => b.length - a.length || cost(a) - cost(b));
}

/** Pairs whose terms are still there, and in no other of them. */
function apart(pairs: readonly Pair[]): Pair[] {
  const taken = new Set<Term>();
  return pairs.filter(({ sum, low, high }) => {
    const isFree = [low, high].every((term) => sum.terms.has(term) && !taken.has(term));
    if (isFree) taken.add(low).add(high);
    return isFree;
  });
}

function replacePairs(builder: Builder, pairs: readonly Pair[]): void {
  const [model] = pairs;
  builder.origin = model.sum.origin;
  // A sum with no positive term would need a negation.
  const followsLow = !model.low.isNegative || model.high.isNegative;
  const [first, second] = followsLow ? [model.low, model.high] : [model.high, model.low];
  const { word } = addTerms(builder, first, second, Number.POSITIVE_INFINITY);
  for (const { sum, low, high } of pairs) {
    sum.terms.delete(low);
    sum.terms.delete(high);
    sum.terms.add({ word, place: low.place, isNegative: (followsLow ? low : high).isNegative });
  }
}
