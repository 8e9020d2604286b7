// What the writers need in order to spell a `match` cell with comparisons.
import type { Match } from "../netlist/cell.js";
import { isKnown, toDigits, type Value, X, ZERO } from "../netlist/value.js";

/** The bits of `value` that `pattern` looks at. No format compares empty values, so there is at least one. */
export function caredBits(value: Value, pattern: Value): Value {
  const cared = value.filter((_, bit) => pattern[bit] !== X);
  return cared.length > 0 ? cared : [ZERO];
}

/** Whether the arms plainly exclude each other, so that their order does not matter. */
export function arePatternsDisjoint(cell: Match): boolean {
  const patterns = cell.patterns.flat();
  return patterns.every(isKnown) && new Set(patterns.map(toDigits)).size === patterns.length;
}
