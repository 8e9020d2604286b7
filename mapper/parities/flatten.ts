// A CRC or a scrambler that is written as a loop over its bits is a deep network of XORs. Yet each of its results is
// just the parity of some of its inputs, which takes a few levels, and with sharing often fewer gates.
import { Aig, type Literal, nodeOf } from "../../core/aig/aig.js";
import { xorAt } from "../../core/aig/xors.js";
import { findXorNetworks, type XorNetwork } from "./networks.js";
import { shareTerms, type Term } from "./sharing.js";
import { buildParity, type TimedLiteral } from "./tree.js";

/** A node as a parity of the inputs of its network, or as the inverse of that. */
interface Expansion {
  /** In rising order. */
  readonly terms: readonly number[];
  readonly inversion: number;
  /** Of the XORs that make it now. */
  readonly depth: number;
}

interface FlatParity {
  readonly terms: Set<Term>;
  readonly inversion: number;
}

/** The levels of XORs that some result must stand to lose. */
const LEAST_WASTED_LEVELS = 4;
/** A tree fills its LUTs better than a tangle does, so it may have a few more gates. */
const MOST_GROWTH = 1.2;
/** Sharing cannot win back more. */
const MOST_TERMS_PER_XOR = 4;
/** Over a network's results, and over all its XORs. These bound its time and memory, which are quadratic. */
const MOST_TERMS = { results: 20_000, xors: 4_000_000 };

/** The graph with its deep networks of XORs rebuilt, where that makes them no larger. It has dangling nodes. */
export function flattenParities(aig: Aig, lutSize: number): Aig {
  const parities = new Map(findXorNetworks(aig).flatMap((network) => flatten(aig, network, lutSize)));
  if (parities.size === 0) return aig;
  const flat = new Aig(aig.nodeCount);
  const images = new Int32Array(aig.nodeCount);
  // Hashing makes the copies of a shared term one.
  const build = (term: Term): TimedLiteral =>
    typeof term === "number"
      ? { literal: images[term], time: 0 }
      : buildParity(flat, term.map(build), lutSize);
  for (let node = 1; node < aig.nodeCount; node++) {
    const parity = parities.get(node);
    images[node] = parity
      ? build([...parity.terms]).literal ^ parity.inversion
      : flat.copyNode(aig, node, images);
  }
  flat.copyOutputs(aig, images);
  return flat;
}

/** Each result with its new form, or none if the network is best left as it is. */
function flatten(aig: Aig, { xors, results }: XorNetwork, lutSize: number): [number, FlatParity][] {
  const expansions = xors.length > LEAST_WASTED_LEVELS ? expandResults(aig, xors, results) : [];
  if (!expansions.some(({ terms, depth }) => depth - Math.log2(terms.length) >= LEAST_WASTED_LEVELS))
    return [];
  const termCount = expansions.reduce((count, { terms }) => count + terms.length, 0);
  if (termCount > Math.min(MOST_TERMS.results, MOST_TERMS_PER_XOR * xors.length)) return [];
  const rows = expansions.map(({ terms }) => new Set<Term>(terms));
  const sums = [...shareTerms(rows, lutSize), ...rows.map((row) => [...row])];
  const xorCount = sums.reduce((count, terms) => count + terms.length - 1, 0);
  if (xorCount > MOST_GROWTH * xors.length) return [];
  return results.map((node, at) => [node, { terms: rows[at], inversion: expansions[at].inversion }]);
}

/** None if the network is too large. */
function expandResults(aig: Aig, xors: readonly number[], results: readonly number[]): Expansion[] {
  const expansions = new Map<number, Expansion>();
  const expand = (node: number): Expansion =>
    expansions.get(node) ?? { terms: [node], inversion: 0, depth: 0 };
  let termCount = 0;
  for (const node of xors) {
    const [left, right] = xorAt(aig, node) as [Literal, Literal];
    const [a, b] = [expand(nodeOf(left)), expand(nodeOf(right))];
    const terms = inJustOne(a.terms, b.terms);
    termCount += terms.length;
    if (termCount > MOST_TERMS.xors) return [];
    const inversion = a.inversion ^ b.inversion ^ ((left ^ right) & 1);
    expansions.set(node, { terms, inversion, depth: 1 + Math.max(a.depth, b.depth) });
  }
  return results.map(expand);
}

/** Merges two rising lists, without the entries that they share. */
function inJustOne(a: readonly number[], b: readonly number[]): number[] {
  const merged: number[] = [];
  let [left, right] = [0, 0];
  while (left < a.length && right < b.length) {
    const order = a[left] - b[right];
    if (order !== 0) merged.push(Math.min(a[left], b[right]));
    if (order <= 0) left++;
    if (order >= 0) right++;
  }
  return merged.concat(a.slice(left), b.slice(right));
}
