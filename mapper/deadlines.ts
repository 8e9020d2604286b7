// Mapping against deadlines. The mapper knows one period for all outputs, so each output's deadline becomes a setup
// time against a common period.
import { type Aig, nodeOf } from "../core/aig/aig.js";
import type { Boundary } from "./boundary.js";
import type { ChoiceGraph } from "./choices/graph.js";
import type { Context } from "./context.js";
import { Cover } from "./cover.js";
import { Library, NEVER } from "./library.js";
import type { LutGraph } from "./lut-graph.js";
import type { Deadline, Goal } from "./options.js";
import { cover, remapChoices, withAreaChoices, withSpeedChoices } from "./steps.js";

/** Faster forms of the logic seldom shorten a path to less than this share. */
const REACHABLE_SHARE = 0.6;
/** They are planned in gates, which only estimate LUTs, and so for this share of a deadline. */
const PLANNED_SHARE = 0.9;

/** Deadlines that a graph is known to meet. */
interface Plan {
  readonly choices: ChoiceGraph;
  /** Its boundary holds the deadlines, with the common period as its floor. */
  readonly context: Context;
  /** Against a period of 0, it times the paths that are to be faster still. */
  readonly ambition: Boundary;
  /** By how much the groups miss their deadlines, in all. For the goal of speed, open outputs are due at once. */
  readonly lateness: number;
}

/** The smallest cover found that meets the deadlines, or that comes closest. The context's floor is its period. */
export function coverByDeadlines(
  aig: Aig,
  context: Context,
  deadlines: readonly Deadline[],
  goal: Goal,
): { readonly luts: LutGraph; readonly context: Context } {
  const { library, tuning } = context;
  const ordinary = new Library(library.types.slice(0, library.ordinarySize));
  const planWith = (choices: ChoiceGraph, luts: Library): Plan =>
    planFor(choices, { ...context, library: luts }, deadlines, goal);
  const sooner = (a: Plan, b: Plan): Plan => (b.lateness < a.lateness ? b : a);
  const coverOf = (plan: Plan): LutGraph => cover(plan.choices, plan.context, 0);
  const fasterFrom = (choices: ChoiceGraph, { ambition }: Plan): Plan => {
    const faster = withSpeedChoices(
      choices,
      { ...context, boundary: ambition },
      { aim: 0, balancesParities: true },
    );
    const plan = planWith(faster, ordinary);
    return plan.lateness > 0 && library.lutSize > ordinary.lutSize
      ? sooner(plan, planWith(faster, library))
      : plan;
  };
  let best = planWith(withAreaChoices(aig, context), ordinary);
  const wantsSpeed = goal !== "area" && deadlines.some(({ isOpen }) => isOpen);
  if (best.lateness > 0 || wantsSpeed) best = fasterFrom(best.choices, best);
  let luts = coverOf(best);
  for (let round = 1; round < tuning.speedRounds && best.lateness > 0; round++) {
    const next = fasterFrom(remapChoices(luts, best.context), best);
    if (next.lateness >= best.lateness) break;
    best = next;
    luts = coverOf(best);
  }
  return { luts, context: best.context };
}

/**
 * Finds how early each output can be. A group that cannot be in time is as slow as its latest output, so the
 * others are given that long too. Open outputs share the shortest period that they can meet.
 */
function planFor(choices: ChoiceGraph, context: Context, deadlines: readonly Deadline[], goal: Goal): Plan {
  const { library, boundary } = context;
  const earliest = earliestTimes(choices, context);
  const wanted = deadlines.map(({ time }) => library.toTime(time));
  const delays = new Map<number, number>();
  for (const [output, { group }] of deadlines.entries()) {
    delays.set(group, Math.max(delays.get(group) ?? 0, earliest[output] - wanted[output]));
  }
  const period = latestOf(earliest);
  const openPeriod =
    goal === "area" ? NEVER : latestOf(earliest.filter((_, output) => deadlines[output].isOpen));
  const granted = deadlines.map(({ group, isOpen }, output) =>
    Math.min(wanted[output] + (delays.get(group) ?? 0), isOpen ? openPeriod : NEVER),
  );
  const hoped = deadlines.map(({ group, isOpen }, output) => {
    const best = REACHABLE_SHARE * granted[output];
    if (isOpen && goal !== "area") return best;
    return delays.get(group) ? Math.max(best, PLANNED_SHARE * wanted[output]) : granted[output];
  });
  const dueAt = (times: readonly number[], floor: number): Boundary => ({
    ...boundary,
    setups: boundary.setups.map((setup, output) => setup + floor - times[output]),
    floor,
  });
  const lateness = [...delays.values()].reduce((a, b) => a + b, goal === "speed" ? openPeriod : 0);
  return {
    choices,
    context: { ...context, boundary: dueAt(granted, period) },
    ambition: dueAt(hoped, 0),
    lateness,
  };
}

const latestOf = (times: readonly number[]): number => times.reduce((a, b) => Math.max(a, b), 0);

/** For each output, with its setup time. */
function earliestTimes(choices: ChoiceGraph, { library, boundary, tuning }: Context): number[] {
  const mapping = new Cover(choices, library, boundary, tuning.cuts);
  mapping.improve("time", true);
  const luts = mapping.toLutGraph().sorted(boundary);
  const arrivals = luts.arrivalTimes(library, boundary);
  return luts.outputs.map((literal, output) => arrivals[nodeOf(literal)] + boundary.setups[output]);
}
