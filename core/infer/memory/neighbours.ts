import { bitsFor, isKnownNet, toBigInt, trimZeros } from "../../netlist/value.js";
import { distinct, groupBy } from "../glue.js";
import type { Port } from "./model.js";

/** No RAM cell has shapes that differ by more than this many address bits. */
const MAX_RATIO = 6;

/** Ports of one word each that together make one port of `2 ** ratio` words. */
export interface Neighbours<Member> {
  readonly ratio: number;
  readonly members: readonly { readonly port: Member; readonly word: number }[];
}

/** Gathers ports of the same `kind` whose addresses are the same, or differ only in constant low bits. */
export function findNeighbours<Member extends Port>(
  ports: readonly Member[],
  depth: number,
  kindOf: (port: Member) => string,
): Neighbours<Member>[] {
  const limit = Math.min(MAX_RATIO, bitsFor(depth));
  const constantBits = ({ address }: Member): number => {
    const firstSignal = address.findIndex((net) => !isKnownNet(net));
    return firstSignal < 0 ? limit : Math.min(firstSignal, limit);
  };
  const wordOf = (port: Member): number => Number(toBigInt(port.address.slice(0, constantBits(port))));
  const familyOf = (port: Member): string =>
    `${kindOf(port)} ${constantBits(port)} ${trimZeros(port.address.slice(constantBits(port)))}`;
  const join = (group: readonly Member[], ratio: number): Neighbours<Member> => ({
    ratio,
    members: group.map((port) => ({ port, word: wordOf(port) % 2 ** ratio })),
  });
  return groupBy(ports, familyOf).flatMap((family) => {
    const words = distinct(family.map(wordOf));
    const ratio = bitsFor(words.reduce((differing, word) => differing | (word ^ words[0]), 0) + 1);
    const isDense = 2 * words.length >= 2 ** ratio;
    return isDense ? [join(family, ratio)] : groupBy(family, wordOf).map((group) => join(group, 0));
  });
}

/** Folds each item into the first earlier one that `merge` accepts. */
export function mergeGreedily<Item>(
  items: readonly Item[],
  merge: (earlier: Item, later: Item) => Item | undefined,
): Item[] {
  const merged: Item[] = [];
  const absorb = (item: Item): boolean =>
    merged.some((earlier, index) => {
      const both = merge(earlier, item);
      if (both) merged[index] = both;
      return both !== undefined;
    });
  for (const item of items) if (!absorb(item)) merged.push(item);
  return merged;
}
