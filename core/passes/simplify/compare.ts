import type { Builder } from "../../netlist/builder.js";
import type { Equal, Less, Match } from "../../netlist/cell.js";
import { isConstantNet, isKnownNet, type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import { defined, pick } from "../lanes.js";
import { isAfter } from "./bitwise.js";
import { repeatsLaneBelow } from "./shortcuts.js";

export function simplifyEqual(cell: Equal, builder: Builder): Value | undefined {
  const [a, b] = [cell.a.map(defined), cell.b.map(defined)];
  if (a.some((net, lane) => isKnownNet(net) && b[lane] === (net ^ 1))) return [ZERO];
  const lanes = [...a.keys()].filter((lane) => a[lane] !== b[lane] && !repeatsLaneBelow([a, b], lane));
  if (lanes.length === 1) return [builder.notBit(builder.xorBits(a[lanes[0]], b[lanes[0]]))];
  if (lanes.length < a.length) return [builder.equal(pick(a, lanes), pick(b, lanes))];
  return isAfter(a, b) ? [builder.equal(b, a)] : undefined;
}

export function simplifyLess(cell: Less, builder: Builder): Value | undefined {
  const [a, b] = [cell.a.map(defined), cell.b.map(defined)];
  const top = a.length - 1;
  if (cell.signed && (a[top] === b[top] || (isKnownNet(a[top]) && isKnownNet(b[top])))) {
    // The sign bits weigh negatively, so exchanging them gives the unsigned comparison.
    return [builder.less(a.with(top, b[top]), b.with(top, a[top]), false)];
  }
  const inputs = [a, b];
  const lanes: number[] = [];
  for (let lane = 0; lane <= top; lane++) {
    const isSign = cell.signed && lane === top;
    // Only a lane that can say "less" matters at the bottom; one that repeats decides nothing new.
    const canBeLess = isSign || (a[lane] !== ONE && b[lane] !== ZERO);
    if (a[lane] === b[lane] || (lanes.length === 0 && !canBeLess)) continue;
    if (lanes.at(-1) === lane - 1 && repeatsLaneBelow(inputs, lane)) lanes.pop();
    lanes.push(lane);
  }
  const highest = lanes.at(-1);
  if (highest === undefined) return [ZERO];
  if (isKnownNet(a[highest]) && isKnownNet(b[highest])) return [b[highest]];
  if (lanes.length < a.length) return [builder.less(pick(a, lanes), pick(b, lanes), cell.signed)];
  if (lanes.length > 1) return undefined;
  const [low, high] = cell.signed ? [b[0], a[0]] : [a[0], b[0]];
  return [builder.andBits(builder.notBit(low), high)];
}

/** Drops the patterns that cannot fit, the arms that are never reached, and the bits that decide nothing. */
export function simplifyMatch(cell: Match, builder: Builder): Value | undefined {
  const { a } = cell;
  const possible = cell.patterns.map((alternatives) => alternatives.filter((pattern) => canFit(a, pattern)));
  const alwaysFits = (pattern: Value): boolean => pattern.every((want, bit) => want === X || want === a[bit]);
  const last = possible.findIndex((alternatives) => alternatives.some(alwaysFits));
  const arms = [...possible.keys()].filter((arm) => possible[arm].length > 0 && (last < 0 || arm <= last));
  const patterns = arms.flatMap((arm) => possible[arm]);
  const columns = [...a.keys()].filter(
    (bit) => !isConstantNet(a[bit]) && patterns.some((pattern) => pattern[bit] !== X),
  );
  if (arms.length === possible.length && columns.length === a.length) return undefined;
  const hits = builder.match(
    pick(a, columns),
    arms.map((arm) => possible[arm].map((pattern) => pick(pattern, columns))),
  );
  const output: Net[] = possible.map(() => ZERO);
  for (const [index, arm] of arms.entries()) output[arm] = hits[index];
  return output;
}

function canFit(a: Value, pattern: Value): boolean {
  return pattern.every((want, bit) => want === X || !isConstantNet(a[bit]) || want === defined(a[bit]));
}
