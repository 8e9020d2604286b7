import type { Aig } from "../core/aig/aig.js";
import { ConeTables, plainFanins } from "../core/aig/cone.js";
import { resubstitute, rewrite } from "../core/aig/optimise/index.js";
import { sweep } from "../core/aig/sweep.js";
import { sortThroughArcs } from "./boundary.js";
import { fromEdits } from "./choices/edits.js";
import { addChoices, type ChoiceGraph, withoutChoices } from "./choices/graph.js";
import { packedAnds } from "./choices/packing.js";
import { type Ambition, fasterCones } from "./choices/speed.js";
import { unmap } from "./choices/unmap.js";
import type { Context } from "./context.js";
import { Cover } from "./cover.js";
import { FlowMap } from "./flowmap.js";
import type { LutGraph } from "./lut-graph.js";
import { flattenParities } from "./parities/flatten.js";
import { Experience } from "./resynthesis/experience.js";
import { resynthesise } from "./resynthesis/index.js";

const SWEEP_CONFLICTS = 100;
const SWEEP_CONE = 300;
const SWEEP_WORK_PER_NODE = 300;
/** How many forms of each LUT a new mapping is offered. */
const LUT_FORMS = 3;
/** A round that saves less than this share of the area has failed. */
const LEAST_SAVING = 0.003;
/** Resynthesis seldom saves more than this share of what it saved the first time. */
const REPEATED_SAVING = 0.6;

/** Makes an AIG smaller. It must be in timing order, so that merging nodes closes no loop through an arc. */
export function optimise(aig: Aig, { library, boundary, catalogue, tuning }: Context): Aig {
  if (tuning.rewrites === 0) return aig;
  const work = SWEEP_WORK_PER_NODE * aig.nodeCount;
  const swept = sweep(aig, { conflicts: SWEEP_CONFLICTS, coneSize: SWEEP_CONE, work });
  let current = sortThroughArcs(flattenParities(swept, library.ordinarySize), boundary);
  for (let pass = 0; pass < tuning.rewrites; pass++) {
    const before = current.andCount;
    if (pass > 0) current = resubstitute(current).toAig();
    current = rewrite(current, catalogue, 1).toAig();
    if (current.andCount > before * (1 - tuning.leastRewriteSaving)) break;
  }
  return sortThroughArcs(current, boundary);
}

/** The AIG with all the choices that a first cover gets. */
export function firstChoices(aig: Aig, context: Context): ChoiceGraph {
  const graph = withAreaChoices(aig, context);
  return context.tuning.speedRounds === 0 ? graph : withSpeedChoices(graph, context);
}

/** Remaps with faster forms of the long paths, for as long as the period falls. */
export function speedUp(luts: LutGraph, context: Context): LutGraph {
  let best = luts;
  for (let round = 1; round < context.tuning.speedRounds; round++) {
    const next = fasterCover(best, context);
    if (!next) break;
    best = next;
  }
  return best;
}

/** A mapping with faster forms of the long paths, if its period is shorter. */
export function fasterCover(luts: LutGraph, context: Context): LutGraph | undefined {
  const { library, boundary, tuning } = context;
  const period = luts.period(library, boundary);
  const choices = withSpeedChoices(remapChoices(luts, context), context, { balancesParities: true });
  const mapping = new Cover(choices, library, boundary, tuning.cuts);
  mapping.improve("time", true);
  if (mapping.period >= period) return undefined;
  mapping.recoverArea(0);
  return mapping.toLutGraph().sorted(boundary);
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
  const { library, boundary, tuning } = context;
  const firstArea = luts.area(library);
  const experience = new Experience(tuning.searchTries);
  let best = resynthesise(luts, context, period, experience);
  const hopedSaving = REPEATED_SAVING * (1 - best.area(library) / firstArea);
  for (let round = 0, failures = 0; round < tuning.areaRounds && failures < tuning.patience; round++) {
    const remapped = round % 2 === 0 ? refine(best, context, period) : rebuild(best, context, period);
    const start = remapped.period(library, boundary) <= period ? remapped : best.sorted(boundary);
    const savingOf = (other: LutGraph): number => 1 - other.area(library) / best.area(library);
    const isHopeless = failures + 1 === tuning.patience && savingOf(start) + hopedSaving < LEAST_SAVING;
    const next = isHopeless ? start : resynthesise(start, context, period, experience);
    const saving = savingOf(next);
    if (saving > 0) best = next;
    failures = saving > LEAST_SAVING ? 0 : failures + 1;
  }
  return best;
}

/** Maps other forms of the LUTs. A cover that starts afresh strays further than one from the old LUTs, for good or ill. */
function refine(luts: LutGraph, context: Context, period: number): LutGraph {
  const { library, boundary, tuning } = context;
  const graph = withPacking(remapChoices(luts, context), context);
  const near = coverFrom(luts, graph, context, period);
  if (!tuning.remapsAfresh) return near;
  const far = cover(graph, context, period);
  return far.period(library, boundary) <= period && far.area(library) < near.area(library) ? far : near;
}

/** The LUTs that the graph was made from meet the period already, so they stand in for a round for time. */
function coverFrom(luts: LutGraph, graph: ChoiceGraph, context: Context, period: number): LutGraph {
  const mapping = new Cover(graph, context.library, context.boundary, context.tuning.cuts);
  mapping.startFrom(luts, period);
  mapping.improve("flow", true);
  mapping.constrain(period);
  mapping.improve("exact", false);
  return mapping.toLutGraph().sorted(context.boundary);
}

/** Rewrites the LUTs' gates, and maps those from nothing. */
function rebuild(luts: LutGraph, context: Context, period: number): LutGraph {
  const gates = sortThroughArcs(unmap(luts, context.catalogue, 1), context.boundary);
  return cover(withAreaChoices(gates, context), context, period);
}

/** A mapping as a graph from which to map again. */
export function remapChoices(luts: LutGraph, { catalogue }: Context): ChoiceGraph {
  return unmap(luts, catalogue, LUT_FORMS);
}

export function withSpeedChoices(graph: ChoiceGraph, context: Context, ambition: Ambition = {}): ChoiceGraph {
  return addChoices(graph, fasterCones(graph, context, ambition));
}

export function withAreaChoices(aig: Aig, context: Context): ChoiceGraph {
  const plain = withoutChoices(aig);
  if (!context.tuning.offersRewrites) return withPacking(plain, context);
  return withPacking(addChoices(plain, fromEdits(rewrite(aig, context.catalogue, 0))), context);
}

function withPacking(graph: ChoiceGraph, { library }: Context): ChoiceGraph {
  return addChoices(graph, packedAnds(graph, library.ordinarySize));
}

/** The smallest cover found within `period`, or within the shortest period found if that is longer. */
export function cover(graph: ChoiceGraph, { library, boundary, tuning }: Context, period: number): LutGraph {
  const mapping = new Cover(graph, library, boundary, tuning.cuts);
  mapping.improve("time", true);
  mapping.recoverArea(period);
  return mapping.toLutGraph().sorted(boundary);
}
