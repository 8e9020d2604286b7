import type { Value } from "../../../netlist/value.js";

/** A number that a sum reads and does not look into. */
export interface Leaf {
  readonly bits: Value;
  readonly signed: boolean;
}

/** `offset` plus each leaf times its weight, over the integers. */
export interface Linear {
  readonly weights: ReadonlyMap<Leaf, bigint>;
  readonly offset: bigint;
}

export const fixed = (offset: bigint): Linear => ({ weights: new Map(), offset });
export const multipleOf = (leaf: Leaf, weight: bigint): Linear => ({
  weights: new Map([[leaf, weight]]),
  offset: 0n,
});

export function scale({ weights, offset }: Linear, factor: bigint): Linear {
  const scaled = Array.from(weights, ([leaf, weight]) => [leaf, weight * factor] as const);
  return { weights: new Map(scaled), offset: offset * factor };
}

export function total(parts: readonly Linear[]): Linear {
  const weights = new Map<Leaf, bigint>();
  for (const part of parts) {
    for (const [leaf, weight] of part.weights) weights.set(leaf, (weights.get(leaf) ?? 0n) + weight);
  }
  return { weights, offset: parts.reduce((sum, { offset }) => sum + offset, 0n) };
}

export interface Range {
  readonly least: bigint;
  readonly most: bigint;
}

export function rangeOfLeaf({ bits, signed }: Leaf): Range {
  const size = 1n << BigInt(bits.length);
  return signed ? { least: -size / 2n, most: size / 2n - 1n } : { least: 0n, most: size - 1n };
}

export function rangeOf({ weights, offset }: Linear): Range {
  let [least, most] = [offset, offset];
  for (const [leaf, weight] of weights) {
    const range = rangeOfLeaf(leaf);
    least += weight * (weight < 0n ? range.most : range.least);
    most += weight * (weight < 0n ? range.least : range.most);
  }
  return { least, most };
}

export const bitLength = (number: bigint): number => (number <= 0n ? 0 : number.toString(2).length);

/** The bits that hold every number of the range, with a sign if any is negative. */
export function widthFor({ least, most }: Range): number {
  return least < 0n ? 1 + Math.max(bitLength(most), bitLength(-least - 1n)) : bitLength(most);
}
