import type { Effort, Goal } from "./options.js";
import type { WindowLimits } from "./resynthesis/window.js";

/** How much work each step may do. It follows from the options and the design's size, never from a clock. */
export interface Tuning {
  /** Passes of rewriting over the AIG. With none, it is not swept either. */
  readonly rewrites: number;
  /** A pass that saves less than this share of the gates is the last. */
  readonly leastRewriteSaving: number;
  /** Whether rewrites that save no gates are offered to the mapper as choices. */
  readonly offersRewrites: boolean;
  /** Cuts kept per node. */
  readonly cuts: number;
  /** Mappings that are offered faster forms of the long paths. */
  readonly speedRounds: number;
  /** If more nodes than this lie on long paths, faster forms would swamp the mapper, and none are made. */
  readonly lateNodes: number;
  /** Whether longer periods are tried, for the area that they save. */
  readonly weighsPeriods: boolean;
  /** With `weighsPeriods`: further mappings for time, each of which must be worth its area. */
  readonly pricedRounds: number;
  /** Further mappings, within the period reached. */
  readonly areaRounds: number;
  /** Whether the area rounds try a cover from nothing, beside one that starts from the old LUTs. */
  readonly remapsAfresh: boolean;
  /** How many area rounds in a row may fail before the rest are dropped. */
  readonly patience: number;
  /** Absent if LUTs are not resubstituted. */
  readonly window?: WindowLimits;
  /** How often in a row resubstitution may fail for LUTs that look alike, before the rest are passed over. */
  readonly searchTries: number;
}

/** Beyond this many ANDs, memory and time call for less work on each. */
const LARGE = 100_000;
/** Beyond this many, more cuts cost seconds and gain next to nothing. */
const MEDIUM = 20_000;
/** Below this many, a run is mostly V8's warm-up, and one more cover is hardly felt. */
const SMALL = 4000;

export function tuningFor(effort: Effort, goal: Goal, andCount: number): Tuning {
  /** As many rounds as visit `budget` ANDs in all, from one up to `most`. */
  const rounds = (budget: number, most: number): number =>
    Math.max(1, Math.min(most, Math.floor(budget / (andCount + 1))));
  switch (effort) {
    case "fast":
      return {
        rewrites: 0,
        leastRewriteSaving: 0,
        offersRewrites: false,
        cuts: andCount < LARGE ? 5 : 4,
        speedRounds: goal === "speed" ? 1 : 0,
        lateNodes: LARGE,
        weighsPeriods: false,
        pricedRounds: 0,
        areaRounds: 0,
        remapsAfresh: false,
        patience: 0,
        searchTries: 0,
      };
    case "normal":
      return {
        rewrites: andCount < LARGE ? 3 : 1,
        leastRewriteSaving: 0.05,
        offersRewrites: andCount < LARGE,
        cuts: andCount < MEDIUM ? 8 : 6,
        speedRounds: { area: 0, balanced: 1, speed: rounds(100_000, 3) }[goal],
        lateNodes: LARGE,
        weighsPeriods: andCount < LARGE,
        pricedRounds: rounds(30_000, 4),
        areaRounds: rounds(30_000, 3),
        remapsAfresh: andCount < SMALL,
        patience: 1,
        window: { cone: 24, nodes: 100, readers: 4, counterexamples: 6 },
        searchTries: 1,
      };
    case "high":
      return {
        rewrites: 3,
        leastRewriteSaving: 0,
        offersRewrites: true,
        cuts: andCount < LARGE ? 16 : 8,
        speedRounds: { area: 0, balanced: 1, speed: rounds(200_000, 10) }[goal],
        lateNodes: 3 * LARGE,
        weighsPeriods: true,
        pricedRounds: rounds(200_000, 10),
        areaRounds: rounds(100_000, 12),
        remapsAfresh: true,
        patience: 3,
        window: { cone: 48, nodes: 160, readers: 8, counterexamples: 8 },
        searchTries: 4,
      };
  }
}
