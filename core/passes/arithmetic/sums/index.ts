import { isKind, type Netlist } from "../../../netlist/netlist.js";
import { TimingEstimate } from "../../../timing/estimate.js";
import { Rewriter } from "../../simplify/rewriter.js";
import { shareCommonPairs } from "./common-pairs.js";
import { signedDigits } from "./digits.js";
import { gatherSums, type Sum } from "./gather.js";
import { type Leaf, multipleOf } from "./linear.js";
import type { Term, Word } from "./terms.js";
import { addUp } from "./tree.js";

/** Two adders are in a row however their terms are grouped. */
const FEWEST_ADDERS = 3;
/** About how late the output of a DSP block or a RAM is, in LUT levels. */
const BLOCK_LEVELS = 3;

/**
 * Rebuilds each long sum as a tree, and leaves its products for the DSP blocks to take. It sees furthest while
 * the adders are as wide as the source wrote them, so it runs before `simplify`.
 */
export function balanceSums(netlist: Netlist): void {
  const long = gatherSums(netlist, false).filter(({ adders }) => adders >= FEWEST_ADDERS);
  rebuild(netlist, long);
}

/** Turns the products with constants into adders, together with the sums that they are part of. */
export function expandConstantProducts(netlist: Netlist): void {
  const scaled = gatherSums(netlist, true).filter(({ products }) => products > 0);
  rebuild(netlist, scaled);
}

/** Saves the adders that only add a second constant, or a single bit that another could take as its carry. */
export function shortenSums(netlist: Netlist): void {
  const wasteful = gatherSums(netlist, false).filter(
    (sum) => sum.adders > 1 && addersNeeded(sum) < sum.adders,
  );
  rebuild(netlist, wasteful);
}

function addersNeeded({ value, width }: Sum): number {
  let terms = value.offset === 0n ? 0 : 1;
  let carries = 0;
  for (const [leaf, weight] of value.weights) {
    terms += signedDigits(weight, width).length;
    if (leaf.bits.length === 1 && !leaf.signed && (weight === 1n || weight === -1n)) carries++;
  }
  return Math.max(terms - carries - 1, Math.floor(terms / 2));
}

function rebuild(netlist: Netlist, sums: readonly Sum[]): void {
  if (sums.length === 0) return;
  const timing = new TimingEstimate(netlist);
  const builder = new Rewriter(netlist);
  const words = new Map<Leaf, Word>();
  const termsOf = (leaf: Leaf, weight: bigint, width: number): Term[] => {
    const isFromBlock = isKind(netlist.driver(leaf.bits[0]), "instance");
    const arrival = isFromBlock ? BLOCK_LEVELS : Math.round(timing.arrivalOf(leaf.bits));
    const word = words.get(leaf) ?? { ...leaf, value: multipleOf(leaf, 1n), arrival, isAdded: false };
    words.set(leaf, word);
    return signedDigits(weight, width).map((digit) => ({ ...digit, word }));
  };
  const sets = sums.map(({ root, value, width }) => ({
    origin: root.origin,
    terms: new Set([...value.weights].flatMap(([leaf, weight]) => termsOf(leaf, weight, width))),
  }));
  shareCommonPairs(builder, sets);
  for (const [index, { root, value, width }] of sums.entries()) {
    builder.origin = root.origin;
    netlist.replace(root.output.slice(0, width), addUp(builder, [...sets[index].terms], value.offset, width));
    netlist.remove(root);
  }
  netlist.sweep();
}
