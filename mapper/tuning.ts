import type { Effort, Goal } from "./options.js";
import type { WindowLimits } from "./resynthesis/window.js";

/** How much work each step may do. It follows from the options and the design's size, never from a clock. */
export interface Tuning {
  /** Passes of rewriting over the AIG. With none, it is not swept either. */
  readonly rewrites: number;
  /** Cuts kept per node. */
  readonly cuts: number;
  /** Mappings that are offered faster forms of the long paths. */
  readonly speedRounds: number;
  /** Further mappings, within the period reached. */
  readonly areaRounds: number;
  /** How many of those in a row may fail before the rest are dropped. */
  readonly patience: number;
  /** Absent if LUTs are not resubstituted. */
  readonly window?: WindowLimits;
}

const CUTS = 8;
const ROUND_BUDGET = 30000;
const MAX_ROUNDS = 3;
const SPEED_ROUNDS = 1;
const WC = 24;
const WN = 100;
const WR = 4;
const REWRITES = 1;

export function tuningFor(effort: Effort, goal: Goal, andCount: number): Tuning {
  if (effort === "fast")
    return { rewrites: 0, cuts: 5, speedRounds: goal === "speed" ? 1 : 0, areaRounds: 0, patience: 0 };
  const roundsWithin = (budget: number, most: number): number =>
    Math.max(1, Math.min(most, Math.floor(budget / (andCount + 1))));
  if (effort === "normal") {
    return {
      rewrites: REWRITES,
      cuts: CUTS,
      speedRounds: { area: 0, balanced: SPEED_ROUNDS, speed: roundsWithin(100_000, 3) }[goal],
      areaRounds: roundsWithin(ROUND_BUDGET, MAX_ROUNDS),
      patience: 1,
      window: { cone: WC, nodes: WN, readers: WR },
    };
  }
  return {
    rewrites: 3,
    cuts: andCount < 100_000 ? 16 : 8,
    speedRounds: { area: 0, balanced: 1, speed: roundsWithin(200_000, 10) }[goal],
    areaRounds: roundsWithin(200_000, 12),
    patience: 3,
    window: { cone: 48, nodes: 160, readers: 8 },
  };
}
