import type { Aig } from "../core/aig/aig.js";
import { ConeTables, plainFanins } from "../core/aig/cone.js";
import { resubstitute, rewrite } from "../core/aig/optimise/index.js";
import { sweep } from "../core/aig/sweep.js";
import { sortThroughArcs } from "./boundary.js";
import { fromEdits } from "./choices/edits.js";
import { addChoices, type ChoiceGraph, withoutChoices } from "./choices/graph.js";
import { packedAnds } from "./choices/packing.js";
import { fasterCones } from "./choices/speed.js";
import { unmap } from "./choices/unmap.js";
import type { Context } from "./context.js";
import { Cover } from "./cover.js";
import { FlowMap } from "./flowmap.js";
import type { LutGraph } from "./lut-graph.js";
import { resynthesise } from "./resynthesis/index.js";

const SWEEP_CONFLICTS = 100;
const SWEEP_CONE = 300;
const SWEEP_WORK_PER_NODE = 300;
/** How many forms of each LUT a new mapping is offered. */
const LUT_FORMS = 3;
/** A round that saves less than this share of the area is the last. */
const LEAST_SAVING = 0.003;
const ALT = 2;
const RESUB = 0;
const RR = 1;

/** Makes an AIG smaller. It must be in timing order, so that merging nodes closes no loop through an arc. */
export function optimise(aig: Aig, { boundary, catalogue, tuning }: Context): Aig {
  if (tuning.rewrites === 0) return aig;
  const work = SWEEP_WORK_PER_NODE * aig.nodeCount;
  let current = sortThroughArcs(
    sweep(aig, { conflicts: SWEEP_CONFLICTS, coneSize: SWEEP_CONE, work }),
    boundary,
  );
  for (let pass = 0; pass < tuning.rewrites; pass++) {
    if (pass > 0 || RESUB) current = resubstitute(current).toAig();
    current = rewrite(current, catalogue, 1).toAig();
  }
  return sortThroughArcs(current, boundary);
}

/** The first cover of an AIG, as fast as the speed rounds make it, and then as small as `period` allows. */
export function mapFirst(aig: Aig, context: Context, period: number): LutGraph {
  const { library, boundary, catalogue, tuning } = context;
  const graph = withAreaChoices(aig, context);
  if (tuning.speedRounds === 0) return cover(graph, context, period);
  const coverFaster = (slow: ChoiceGraph): LutGraph =>
    cover(addChoices(slow, fasterCones(slow, context)), context, period);
  let best = coverFaster(graph);
  for (let round = 1; round < tuning.speedRounds; round++) {
    const next = coverFaster(
      unmap(resynthesise(best.sorted(boundary), context, period), catalogue, LUT_FORMS),
    );
    if (next.period(library, boundary) >= best.period(library, boundary)) break;
    best = next;
  }
  return best;
}

/** The least depth that the structure allows, and then the least area found. */
export function mapByFlow(aig: Aig, { library, boundary, tuning }: Context): LutGraph {
  const graph = withoutChoices(aig);
  const mapping = new Cover(graph, library, boundary, tuning.cuts);
  const flowMap = new FlowMap(graph, library.ordinarySize);
  const tables = new ConeTables(plainFanins(graph));
  for (let node = 1; node < graph.nodeCount; node++) {
    if (!graph.isAnd(node)) continue;
    const leaves = flowMap.cutOf(node);
    tables.start(leaves);
    const row = tables.rowOf(node);
    mapping.suggest(node, leaves, tables.rows, row);
  }
  mapping.improve("time", true);
  mapping.recoverArea(0);
  return mapping.toLutGraph().sorted(boundary);
}

/** Resynthesises and remaps in turn, within `period`, which the graph must meet. It consumes the graph. */
export function shrink(luts: LutGraph, context: Context, period: number): LutGraph {
  const { library, boundary, catalogue, tuning } = context;
  let best = resynthesise(luts, context, period);
  for (let round = 0; round < tuning.areaRounds; round++) {
    const area = best.area(library);
    const graph =
      round % ALT === 0
        ? withPacking(unmap(best, catalogue, LUT_FORMS), context)
        : withAreaChoices(sortThroughArcs(unmap(best, catalogue, 1), boundary), context);
    const remapped = cover(graph, context, period);
    let next = resynthesise(
      remapped.period(library, boundary) <= period ? remapped : best.sorted(boundary),
      context,
      period,
    );
    for (let i = 1; i < RR; i++) next = resynthesise(next, context, period);
    if (next.area(library) < area) best = next;
    if (next.area(library) > area * (1 - LEAST_SAVING)) break;
  }
  return best;
}

function withAreaChoices(aig: Aig, context: Context): ChoiceGraph {
  const plain = withoutChoices(aig);
  if (context.tuning.rewrites === 0) return withPacking(plain, context);
  return withPacking(addChoices(plain, fromEdits(rewrite(aig, context.catalogue, 0))), context);
}

function withPacking(graph: ChoiceGraph, { library }: Context): ChoiceGraph {
  return addChoices(graph, packedAnds(graph, library.ordinarySize));
}

/** The smallest cover found within `period`, or within the shortest period found if that is longer. */
function cover(graph: ChoiceGraph, { library, boundary, tuning }: Context, period: number): LutGraph {
  const mapping = new Cover(graph, library, boundary, tuning.cuts);
  mapping.improve("time", true);
  mapping.recoverArea(period);
  return mapping.toLutGraph().sorted(boundary);
}
