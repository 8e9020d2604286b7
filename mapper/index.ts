import type { Aig } from "../core/aig/aig.js";
import { FunctionCatalogue } from "../core/aig/functions.js";
import { boundaryOf, sortThroughArcs } from "./boundary.js";
import type { Context } from "./context.js";
import { coverByDeadlines } from "./deadlines.js";
import { Library, NEVER } from "./library.js";
import { LutGraph } from "./lut-graph.js";
import { type LutNetwork, toLutNetwork } from "./lut-network.js";
import type { Goal, MapOptions } from "./options.js";
import { partition, reassemble } from "./partition.js";
import { mapperWorker, runInPool } from "./pool.js";
import { cover, firstChoices, mapByFlow, optimise, shrink, speedUp } from "./steps.js";
import { tuningFor } from "./tuning.js";
import { type Job, runJob } from "./worker.js";

export { depthOf, type LutNetwork, type MappedLut } from "./lut-network.js";
export type { Arc, Constraints, Effort, Goal, LutType, MapOptions } from "./options.js";
export { uniformLibrary } from "./options.js";

/** A graph is shrunk in parts of about this many LUTs, if that makes at least two. */
const PART_SIZE = 3000;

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
  if (deadlines) {
    const timed = coverByDeadlines(optimise(sorted, context), context, deadlines, options.goal);
    const period = timed.luts.period(timed.context.library, timed.context.boundary);
    return toLutNetwork(
      await shrinkInParts(timed.luts, timed.context, period, options.threads),
      library,
      boundary,
    );
  }
  const choices = firstChoices(optimise(sorted, context), context);
  const wanted = options.goal === "area" ? NEVER / 2 : 0;
  const attempts = librariesFor(library, options.goal).map((candidate) => {
    const attempt = { ...context, library: candidate };
    const luts = speedUp(cover(choices, attempt, wanted), attempt);
    return { context: attempt, luts, period: luts.period(candidate, boundary), area: luts.area(candidate) };
  });
  const best = attempts.reduce((a, b) => (b.area * b.period < a.area * a.period ? b : a));
  const shrunk = await shrinkInParts(best.luts, best.context, Math.max(wanted, best.period), options.threads);
  return toLutNetwork(shrunk, library, boundary);
}

/** The fastest cover uses dear, wide LUTs freely, and recovery cannot undo that. So a cover without them competes. */
function librariesFor(library: Library, goal: Goal): Library[] {
  if (goal === "speed" || library.ordinarySize === library.lutSize) return [library];
  const ordinary = new Library(library.types.slice(0, library.ordinarySize));
  return goal === "area" ? [ordinary] : [ordinary, library];
}

async function shrinkInParts(
  graph: LutGraph,
  context: Context,
  period: number,
  threads: number,
): Promise<LutGraph> {
  // An even number keeps two threads equally busy.
  const count = 2 * Math.floor((graph.nodeCount - graph.inputs.length) / (2 * PART_SIZE));
  if (count === 0) return shrink(graph, context, period);
  const { library, tuning } = context;
  const parts = partition(graph, context, period, count);
  const jobs = parts.map(({ luts, boundary }): Job => ({ luts, boundary, types: library.types, tuning }));
  const shrunk = await runInPool(mapperWorker(), runJob, jobs, threads);
  return reassemble(graph, parts, shrunk.map(LutGraph.revive), context.boundary);
}
