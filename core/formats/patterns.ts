// What the writers need in order to spell a `match` cell with comparisons.
import type { Match } from "../netlist/cell.js";
import { isKnown, toDigits, type Value, X, ZERO } from "../netlist/value.js";

/** The bits of `value` that `pattern` looks at. No format compares empty values, so there is at least one. */
export function caredBits(value: Value, pattern: Value): Value {
  const cared = value.filter((_, bit) => pattern[bit] !== X);
  return cared.length > 0 ? cared : [ZERO];
}

/** How many arms, from the first, plainly exclude each other, so that they need no priority logic. */
export function countDisjointArms({ patterns }: Match): number {
  const seen = new Set<string>();
  const isNew = (pattern: Value): boolean => isKnown(pattern) && seen.size < seen.add(toDigits(pattern)).size;
  const firstOverlap = patterns.findIndex((alternatives) => !alternatives.every(isNew));
  return firstOverlap < 0 ? patterns.length : Math.max(firstOverlap, 1);
}
