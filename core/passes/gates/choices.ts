import type { Match, Shift } from "../../netlist/cell.js";
import { ONE, toDigits, type Value, X } from "../../netlist/value.js";
import { ANY, allOf, anyOf, choose, type Gates, HIGH, LOW, type Signal } from "./gates.js";

/** One lane of a parallel mux, as a sum of products with one product for each distinct input. */
export function expandSelectLane(
  gates: Gates,
  selects: readonly Signal[],
  arms: readonly Signal[],
  otherwise: Signal,
): Signal {
  const selectsByInput = new Map<Signal, Signal[]>();
  for (const [arm, input] of arms.entries()) {
    if (input === ANY || input === otherwise) continue;
    const group = selectsByInput.get(input);
    if (group) group.push(selects[arm]);
    else selectsByInput.set(input, [selects[arm]]);
  }
  const inputs = [...selectsByInput.keys()];
  const conditions = [...selectsByInput.values()].map((group) => anyOf(gates, group));
  if (inputs.length === 0) return otherwise;
  if (inputs.length === 1) return choose(gates, conditions[0], inputs[0], otherwise);
  if (inputs.length === 2 && otherwise === ANY) return gates.mux(conditions[0], inputs[0], inputs[1]);
  const products = inputs.map((input, index) => gates.and(conditions[index], input));
  if (otherwise !== ANY) products.push(gates.and(gates.not(anyOf(gates, conditions)), otherwise));
  return anyOf(gates, products);
}

/** Above this many wildcard patterns, an arm yields to all earlier ones without asking which can overlap. */
const MOST_COMPARED_PATTERNS = 512;

export function expandMatch(gates: Gates, cell: Match, a: readonly Signal[]): Signal[] {
  const fits = (pattern: Value): Signal =>
    allOf(
      gates,
      pattern.map((want, bit) => (want === X ? HIGH : want === ONE ? a[bit] : gates.not(a[bit]))),
    );
  const wildcards = cell.patterns.flat().filter((pattern) => pattern.includes(X)).length;
  if (wildcards === 0) return withoutRepeats(cell).map((patterns) => anyOf(gates, patterns.map(fits)));
  const hits = cell.patterns.map((patterns) => anyOf(gates, patterns.map(fits)));
  if (wildcards > MOST_COMPARED_PATTERNS) return firstHigh(gates, hits);
  return hits.map((hit, arm) => {
    const rivals = hits.filter(
      (_, other) => other < arm && overlap(cell.patterns[other], cell.patterns[arm]),
    );
    return gates.and(hit, gates.not(anyOf(gates, rivals)));
  });
}

function withoutRepeats(cell: Match): Value[][] {
  const seen = new Set<string>();
  const isNew = (pattern: Value): boolean => seen.size < seen.add(toDigits(pattern)).size;
  return cell.patterns.map((patterns) => patterns.filter(isNew));
}

function overlap(left: readonly Value[], right: readonly Value[]): boolean {
  const agree = (a: Value, b: Value): boolean => a.every((want, bit) => want === X || b[bit] !== (want ^ 1));
  return left.some((a) => right.some((b) => agree(a, b)));
}

function firstHigh(gates: Gates, hits: readonly Signal[]): Signal[] {
  let taken = LOW;
  return hits.map((hit) => {
    const first = gates.and(hit, gates.not(taken));
    taken = gates.or(taken, hit);
    return first;
  });
}

/**
 * A logarithmic shifter. A right shift takes its largest step first and a left shift last, which keeps
 * the stages narrow when a word is selected from a bus or spread over one.
 */
export function expandShift(
  gates: Gates,
  cell: Shift,
  a: readonly Signal[],
  amount: readonly Signal[],
  fill: Signal,
): Signal[] {
  const isLeft = cell.direction === "left";
  const reach = isLeft ? cell.width : a.length;
  const steps = amount.filter((_, bit) => cell.stride * 2 ** bit < reach).length;
  let stage = a;
  for (let step = 0; step < steps; step++) {
    const bit = isLeft ? step : steps - 1 - step;
    const distance = cell.stride * 2 ** bit;
    const length = isLeft
      ? Math.min(cell.width, stage.length + distance)
      : Math.min(stage.length, cell.width + distance - cell.stride);
    const from = stage;
    const moved = (at: number): Signal => from[isLeft ? at - distance : at + distance] ?? fill;
    stage = Array.from({ length }, (_, at) => choose(gates, amount[bit], moved(at), from[at] ?? fill));
  }
  const overflows = anyOf(gates, amount.slice(steps));
  return Array.from({ length: cell.width }, (_, at) => choose(gates, overflows, fill, stage[at] ?? fill));
}
