import { isKnown, ONE } from "../../netlist/value.js";
import { distinct } from "../glue.js";
import type { Collisions } from "./collisions.js";
import { type Explanation, explainObstacle, explainStrayRead } from "./explain.js";
import type { Context, Write } from "./model.js";
import { isObstacle, type Obstacle, type Plan, Planner } from "./plan.js";
import type { MemoryRule } from "./rule.js";
import { MUX_INPUT_COST } from "./tiling.js";
import type { Analysis } from "./views.js";

/** LUTs for each bit of a ROM in logic: a LUT holds 16, and muxes join the LUTs. */
const ROM_BIT_COST = (1 + MUX_INPUT_COST) / 16;

/** In the order in which planning meets them: the last is the one that came nearest to success. */
const OBSTACLE_ORDER: readonly Obstacle["kind"][] = [
  "contents",
  "writes",
  "clock",
  "port",
  "collision",
  "shape",
];

const readsWithoutClock = ({ table }: MemoryRule): boolean =>
  table.ports.some(({ read }) => read === "unclocked");

/** The cheapest way to put a memory in one of `rules`' cells, or why there is none. */
export function choosePlan(
  context: Context,
  collisions: Collisions,
  analysis: Analysis,
  rules: readonly MemoryRule[],
): Plan | Explanation {
  const [clocked, unclocked] = [analysis.clocked, analysis.unclocked].map((views) =>
    views.map((view) => new Planner(context, collisions, view)),
  );
  const outcomes = rules.map((rule) =>
    (readsWithoutClock(rule) ? unclocked : clocked).flatMap((planner) => planner.plans(rule)),
  );
  const plans = outcomes.flat().filter((outcome): outcome is Plan => !isObstacle(outcome));
  if (plans.length > 0) return plans.reduce((best, plan) => (plan.cost < best.cost ? plan : best));
  // Families list their most versatile cell first, and its limit is the one worth telling.
  const [{ table }] = rules;
  const rank = ({ kind }: Obstacle): number => OBSTACLE_ORDER.indexOf(kind);
  const nearest = outcomes[0]
    .filter(isObstacle)
    .sort((a, b) => rank(a) - rank(b))
    .at(-1);
  if (nearest) return explainObstacle(nearest, context.memory, table);
  return explainStrayRead(analysis.stray as NonNullable<Analysis["stray"]>, table);
}

/** The LUTs and flip-flops of a memory in logic. */
export function logicCost(
  { memory, readers }: Context,
  writes: readonly Pick<Write, "address" | "mask">[],
): number {
  const { depth, lookups, init } = memory;
  const readBits = lookups.map(({ node, address }) => ({
    count: node.output.filter((net) => readers.count(net) > 0).length,
    isFixed: isKnown(address),
  }));
  const muxedBits = depth * readBits.reduce((sum, { count, isFixed }) => sum + (isFixed ? 0 : count), 0);
  if (writes.length === 0) return muxedBits * ROM_BIT_COST * (init ? usedShare(init, memory.width) : 0);
  const storedBits = depth * readBits.reduce((most, { count }) => Math.max(most, count), 0);
  const addressed = writes.filter(({ address }) => !isKnown(address));
  const decoders = depth * addressed.reduce((sum, { mask }) => sum + distinct(mask).length, 0);
  return storedBits * Math.max(1, addressed.length) + muxedBits * MUX_INPUT_COST + decoders;
}

/** The share of a ROM's words that differ from the one before. Runs of one value cost next to nothing in logic. */
function usedShare(init: Uint8Array, width: number): number {
  let changes = 0;
  for (let start = width; start < init.length; start += width) {
    const differs = (net: number, column: number): boolean =>
      (net === ONE) !== (init[start - width + column] === ONE);
    if (init.subarray(start, start + width).some(differs)) changes++;
  }
  return Math.min(1, (2 * changes * width) / init.length);
}
