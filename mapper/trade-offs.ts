// The last level that a path sheds can cost half of a design's LUTs, or none. This buys the levels that pay, and
// gives back the others.
import type { Boundary } from "./boundary.js";
import type { ChoiceGraph } from "./choices/graph.js";
import type { Context } from "./context.js";
import { LUT_DELAY } from "./library.js";
import type { LutGraph } from "./lut-graph.js";
import { cover, fasterCover } from "./steps.js";

/** A period that is 1% longer must save this many per cent of the design's area. */
const PRICE_OF_TIME = 1.5;
/** No shorter period is worth more than this share of the area, for the design must still fit. */
const MOST_GROWTH = 0.15;
/** The longer periods that are tried. The longest is first, because what it saves bounds what the others can. */
const STEPS = [3, 2, 1];
/** A step is one LUT, or this share of the period if that is more. */
const LEAST_STEP = 0.05;
/** Time seldom saves more than this share of the LUTs that are short of it. */
const MOST_SAVING = 0.5;

type Pricing = (area: number, period: number) => number;

/** The best buy among `fastest`, slower covers of the same choices, and faster mappings of their LUTs. */
export function weighPeriods(fastest: LutGraph, choices: ChoiceGraph, context: Context): LutGraph {
  const { library, boundary, tuning } = context;
  const fixedArea = areaAround(boundary);
  const priceOf: Pricing = (area, period) => (fixedArea + area) * period ** PRICE_OF_TIME;
  const price = (luts: LutGraph): number => priceOf(luts.area(library), luts.period(library, boundary));
  let best = relax(fastest, choices, context, priceOf);
  const mostArea = (1 + MOST_GROWTH) * (fixedArea + best.area(library)) - fixedArea;
  for (let round = 0; round < tuning.pricedRounds; round++) {
    const next = fasterCover(best, context);
    if (!next || next.area(library) > mostArea || price(next) >= price(best)) break;
    best = next;
  }
  return best;
}

function relax(fastest: LutGraph, choices: ChoiceGraph, context: Context, priceOf: Pricing): LutGraph {
  const { library, boundary } = context;
  const shortest = fastest.period(library, boundary);
  const step = Math.max(LUT_DELAY, Math.round(LEAST_STEP * shortest));
  let best = { luts: fastest, price: priceOf(fastest.area(library), shortest) };
  let leastArea = fastest.area(library) - MOST_SAVING * areaWithSlackBelow(step, fastest, context);
  if (priceOf(leastArea, shortest + step) >= best.price) return fastest;
  for (const steps of STEPS) {
    const allowed = shortest + steps * step;
    if (steps < STEPS[0] && priceOf(leastArea, allowed - step / 2) >= best.price) continue;
    const luts = cover(choices, context, allowed);
    leastArea = luts.area(library);
    const price = priceOf(leastArea, luts.period(library, boundary));
    if (price < best.price) best = { luts, price };
  }
  return best.luts;
}

/** The LUTs that no cover can save: those of free roots, and about one for each two outputs of a timed cell. */
function areaAround({ freeRoots, firstArc }: Boundary): number {
  const timedInputs = firstArc.filter((first, input) => first < firstArc[input + 1]).length;
  return freeRoots.reduce((count, isFree) => count + isFree, 0) + timedInputs / 2;
}

function areaWithSlackBelow(slack: number, luts: LutGraph, { library, boundary }: Context): number {
  const arrivals = luts.arrivalTimes(library, boundary);
  const required = luts.requiredTimes(library, boundary, arrivals, luts.period(library, boundary));
  let area = 0;
  for (let node = 1; node < luts.nodeCount; node++) {
    if (required[node] - arrivals[node] < slack) area += luts.costOf(node, library);
  }
  return area;
}
