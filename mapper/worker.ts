import { FunctionCatalogue } from "../core/aig/functions.js";
import type { Boundary } from "./boundary.js";
import { Library } from "./library.js";
import { LutGraph } from "./lut-graph.js";
import type { LutType } from "./options.js";
import { drain, type Queue } from "./pool.js";
import { shrink } from "./steps.js";
import type { Tuning } from "./tuning.js";

/** One part of a LUT graph to shrink, in a form that can pass between threads. */
export interface Job {
  readonly luts: LutGraph;
  readonly boundary: Boundary;
  readonly types: readonly LutType[];
  readonly tuning: Tuning;
}

/** Shared by a thread's jobs. It only saves time: what it holds never changes a result. */
let catalogue: FunctionCatalogue | undefined;

export function runJob({ luts, boundary, types, tuning }: Job): LutGraph {
  catalogue ??= new FunctionCatalogue();
  return shrink(LutGraph.revive(luts), { library: new Library(types), boundary, catalogue, tuning }, 0);
}

export default (queue: Queue<Job>): [number, LutGraph][] => drain(queue, runJob);
