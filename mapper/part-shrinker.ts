import { Aig, literalOf, nodeOf } from "../core/aig/aig.js";
import { boundaryOf } from "./boundary.js";
import { withoutChoices } from "./choices/graph.js";
import type { Context } from "./context.js";
import { LutGraph } from "./lut-graph.js";
import { type Part, partition, reassemble } from "./partition.js";
import { mapperWorker, Pool } from "./pool.js";
import { cover, shrink } from "./steps.js";
import { type Job, runJob } from "./worker.js";

/** A graph is shrunk in parts of about this many LUTs, if that makes at least two. */
const PART_SIZE = 3000;
/** Enough gates to make the hot code hot. */
const SAMPLE_ANDS = 8000;

/** An even number keeps two threads equally busy. */
const partCount = (lutCount: number): number => 2 * Math.floor(lutCount / (2 * PART_SIZE));

/** Shrinks a large LUT graph part by part, on several threads. */
export class PartShrinker {
  private readonly pool: Pool<Job, LutGraph>;

  constructor(threads: number) {
    this.pool = new Pool(mapperWorker, runJob, threads);
  }

  /** Warms up the workers that `aig` will need, which would otherwise idle during its first cover. */
  prepareFor(aig: Aig, context: Context): Promise<void> {
    // A tree of gates has one fewer than it has inputs.
    const expectedLuts = aig.andCount / (context.library.ordinarySize - 1);
    return this.pool.rehearse(() => sampleJob(aig, context), partCount(expectedLuts));
  }

  async shrink(graph: LutGraph, context: Context, period: number): Promise<LutGraph> {
    const count = partCount(graph.nodeCount - graph.inputs.length);
    if (count === 0) return shrink(graph, context, period);
    const parts = partition(graph, context, period, count);
    const jobs = parts.map((part) => jobFor(part, context));
    const shrunk = await this.pool.runAll(jobs);
    return reassemble(graph, parts, shrunk.map(LutGraph.revive), context.boundary);
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}

function jobFor({ luts, boundary }: Part, { library, tuning }: Context): Job {
  return { luts, boundary, types: library.types, tuning };
}

function sampleJob(aig: Aig, context: Context): Job {
  const sample = firstGates(aig, SAMPLE_ANDS);
  const own = { ...context, boundary: boundaryOf(sample, context.library, {}) };
  const luts = cover(withoutChoices(sample), own, 0);
  const [part] = partition(luts, own, luts.period(own.library, own.boundary), 1);
  return jobFor(part, own);
}

/** A copy of the first gates, with an output for each that no other of them reads. */
function firstGates(aig: Aig, count: number): Aig {
  const sample = new Aig(count);
  const images = new Int32Array(aig.nodeCount);
  for (let node = 1; node < aig.nodeCount && sample.andCount < count; node++) {
    images[node] = aig.isAnd(node) ? sample.copyNode(aig, node, images) : sample.addInput();
  }
  const isRead = new Uint8Array(sample.nodeCount);
  for (let node = sample.nodeCount - 1; node > 0; node--) {
    if (!sample.isAnd(node)) continue;
    if (!isRead[node]) sample.addOutput(literalOf(node));
    isRead[nodeOf(sample.fanin0[node])] = 1;
    isRead[nodeOf(sample.fanin1[node])] = 1;
  }
  return sample;
}
