import { bitsFor, isKnown, ONE } from "../../netlist/value.js";
import { distinct, sameClocking } from "../glue.js";
import { commonLanes } from "./banks.js";
import type { Collisions } from "./collisions.js";
import { type Explanation, explainObstacle, explainStrayRead } from "./explain.js";
import type { Context, View, Write } from "./model.js";
import { isObstacle, type Obstacle, type Plan, Planner } from "./plan.js";
import type { DataCone } from "./retime.js";
import type { MemoryRule } from "./rule.js";
import { MUX_INPUT_COST } from "./tiling.js";
import type { Analysis } from "./views.js";

/** LUTs for each bit of a ROM in logic: a LUT holds 16, and muxes join the LUTs. */
const ROM_BIT_COST = (1 + MUX_INPUT_COST) / 16;
const MOST_BANKS = 4;

/** In the order in which planning meets them: the last is the one that came nearest to success. */
const OBSTACLE_ORDER: readonly Obstacle["kind"][] = [
  "contents",
  "writes",
  "clock",
  "port",
  "collision",
  "shape",
];

/** The best way into RAM cells: directly, as one memory for each write port, after retiming, or none. */
export type Choice =
  | { readonly kind: "plan"; readonly cost: number; readonly plan: Plan }
  | { readonly kind: "banks"; readonly cost: number; readonly writes: readonly Write[] }
  | { readonly kind: "retime"; readonly cone: DataCone }
  | { readonly kind: "none"; readonly explanation: Explanation };

export function chooseMapping(
  context: Context,
  collisions: Collisions,
  analysis: Analysis,
  rules: readonly MemoryRule[],
): Choice {
  /** What each rule makes of the views, after `adapt` has changed them. */
  const outcomesOf = (adapt: (view: View) => View): (Plan | Obstacle)[][] => {
    const [clocked, unclocked] = [analysis.clocked, analysis.unclocked].map((views) =>
      views.map((view) => new Planner(context, collisions, adapt(view))),
    );
    return rules.map((rule) => {
      const planners = rule.table.ports.some(({ read }) => read === "unclocked") ? unclocked : clocked;
      return planners.flatMap((planner) => planner.plans(rule));
    });
  };
  const outcomes = outcomesOf((view) => view);
  const plan = cheapest(outcomes);
  if (plan) return { kind: "plan", cost: plan.cost, plan };
  const writes = analysis.fewestWrites;
  if (
    writes.length > 1 &&
    writes.length <= MOST_BANKS &&
    writes.every((write) => sameClocking(write, writes[0]))
  ) {
    const banks = writes.flatMap(
      (write) => cheapest(outcomesOf((view) => ({ ...view, writes: [write] }))) ?? [],
    );
    const cost = banks.reduce((sum, bank) => sum + bank.cost, latestTableCost(context, writes));
    if (banks.length === writes.length) return { kind: "banks", cost, writes };
  }
  // Families list their most versatile cell first, and its limit is the one worth telling.
  const rank = ({ kind }: Obstacle): number => OBSTACLE_ORDER.indexOf(kind);
  const [nearest] = outcomes[0].filter(isObstacle).sort((a, b) => rank(b) - rank(a));
  const [{ table }] = rules;
  const explanation = nearest
    ? explainObstacle(nearest, context.memory, table)
    : explainStrayRead(analysis.culprit, table);
  return { kind: "none", explanation };
}

function cheapest(outcomes: readonly (Plan | Obstacle)[][]): Plan | undefined {
  const plans = outcomes.flat().filter((outcome): outcome is Plan => !isObstacle(outcome));
  return plans.sort((a, b) => a.cost - b.cost)[0];
}

function latestTableCost({ memory }: Context, writes: readonly Write[]): number {
  const { width, depth, lookups } = memory;
  const bits = depth * commonLanes(width, writes).length * bitsFor(writes.length);
  const bankMuxes = lookups.length * width * (writes.length - 1);
  return bits * (1 + writes.length + lookups.length * MUX_INPUT_COST) + bankMuxes;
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
