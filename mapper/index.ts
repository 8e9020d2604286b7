import type { Aig } from "../core/aig/aig.js";
import { FunctionCatalogue } from "../core/aig/functions.js";
import { boundaryOf, sortThroughArcs } from "./boundary.js";
import type { Context } from "./context.js";
import { coverByDeadlines } from "./deadlines.js";
import { Library, NEVER } from "./library.js";
import type { LutGraph } from "./lut-graph.js";
import { type LutNetwork, toLutNetwork } from "./lut-network.js";
import type { Goal, MapOptions } from "./options.js";
import { PartShrinker } from "./part-shrinker.js";
import { cover, firstChoices, mapByFlow, optimise, speedUp } from "./steps.js";
import { weighPeriods } from "./trade-offs.js";
import { tuningFor } from "./tuning.js";

export { depthOf, type LutNetwork, type MappedLut } from "./lut-network.js";
export type { Arc, Constraints, Effort, Goal, LutType, MapOptions } from "./options.js";
export { uniformLibrary } from "./options.js";

/** Optimises the logic and covers it with LUTs. The result does not depend on `threads`. */
export async function mapToLuts(aig: Aig, options: MapOptions): Promise<LutNetwork> {
  const library = new Library(options.library);
  const boundary = boundaryOf(aig, library, options);
  const sorted = sortThroughArcs(aig, boundary);
  const deadlines = options.timing?.deadlines;
  // A deadline that is missed gets all the effort that speed does.
  const tuning = tuningFor(options.effort, deadlines ? "speed" : options.goal, sorted.andCount);
  const context: Context = { library, boundary, catalogue: new FunctionCatalogue(), tuning };
  if (options.flowmap) return toLutNetwork(mapByFlow(sorted, context), library, boundary);
  const shrinker = new PartShrinker(options.threads);
  try {
    await shrinker.prepareFor(sorted, context);
    const first = firstMapping(optimise(sorted, context), context, options);
    return toLutNetwork(await shrinker.shrink(first.luts, first.context, first.period), library, boundary);
  } finally {
    await shrinker.close();
  }
}

/** A cover, the context in which it was found, and the period that shrinking it must keep. */
interface Mapping {
  readonly luts: LutGraph;
  readonly context: Context;
  readonly period: number;
}

function firstMapping(aig: Aig, context: Context, { goal, timing }: MapOptions): Mapping {
  if (timing?.deadlines) {
    const timed = coverByDeadlines(aig, context, timing.deadlines, goal);
    return { ...timed, period: timed.luts.period(timed.context.library, timed.context.boundary) };
  }
  const choices = firstChoices(aig, context);
  const wanted = goal === "area" ? NEVER / 2 : 0;
  const attempts = librariesFor(context.library, goal).map((library) => {
    const attempt = { ...context, library };
    const luts = speedUp(cover(choices, attempt, wanted), attempt);
    return {
      context: attempt,
      luts,
      period: luts.period(library, context.boundary),
      area: luts.area(library),
    };
  });
  const best = attempts.reduce((a, b) => (b.area * b.period < a.area * a.period ? b : a));
  const mayTrade = goal === "balanced" && timing !== undefined && context.tuning.weighsPeriods;
  const luts = mayTrade ? weighPeriods(best.luts, choices, best.context) : best.luts;
  const period = Math.max(wanted, luts.period(best.context.library, context.boundary));
  return { luts, context: best.context, period };
}

/** The fastest cover uses dear, wide LUTs freely, and recovery cannot undo that. So a cover without them competes. */
function librariesFor(library: Library, goal: Goal): Library[] {
  if (goal === "speed" || library.ordinarySize === library.lutSize) return [library];
  const ordinary = new Library(library.types.slice(0, library.ordinarySize));
  return goal === "area" ? [ordinary] : [ordinary, library];
}
