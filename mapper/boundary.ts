import { Aig, type Literal, NO_LITERAL, nodeOf } from "../core/aig/aig.js";
import { placeDepthFirst } from "../core/aig/analysis.js";
import { type Library, NEVER } from "./library.js";
import type { MapOptions } from "./options.js";

/**
 * What surrounds the logic, in the library's time units. The arcs into input `i` are those from `firstArc[i]`
 * up to `firstArc[i + 1]`. Every graph that is timed keeps an input after the drivers of its arcs, so one
 * sweep over the nodes times it.
 */
export interface Boundary {
  readonly arrivals: Int32Array;
  readonly setups: Int32Array;
  readonly firstArc: Int32Array;
  readonly arcOutputs: Int32Array;
  readonly arcDelays: Int32Array;
  readonly floor: number;
  readonly freeRoots: Uint8Array;
}

export function boundaryOf(
  aig: Aig,
  library: Library,
  { timing, freeRoots }: Pick<MapOptions, "timing" | "freeRoots">,
): Boundary {
  const toTimes = (delays: ArrayLike<number>): Int32Array =>
    Int32Array.from(delays, (delay) => library.toTime(delay));
  const arcs = (timing?.arcs ?? []).toSorted((a, b) => a.input - b.input);
  const firstArc = new Int32Array(aig.inputCount + 1);
  const free = freeRoots?.slice() ?? new Uint8Array(aig.outputCount);
  for (const arc of arcs) {
    firstArc[arc.input + 1]++;
    // Private LUTs come last in a graph's order, so no arc can start at one.
    free[arc.output] = 0;
  }
  for (let input = 0; input < aig.inputCount; input++) firstArc[input + 1] += firstArc[input];
  return {
    arrivals: timing ? toTimes(timing.arrival) : new Int32Array(aig.inputCount),
    setups: timing ? toTimes(timing.setup) : new Int32Array(aig.outputCount),
    firstArc,
    arcOutputs: Int32Array.from(arcs, (arc) => arc.output),
    arcDelays: toTimes(arcs.map((arc) => arc.delay)),
    floor: library.toTime(timing?.floor ?? 0),
    freeRoots: free,
  };
}

export function inputArrival(
  boundary: Boundary,
  input: number,
  outputs: readonly Literal[],
  arrivals: Int32Array,
): number {
  let latest = boundary.arrivals[input];
  for (let arc = boundary.firstArc[input]; arc < boundary.firstArc[input + 1]; arc++) {
    latest = Math.max(latest, arrivals[nodeOf(outputs[boundary.arcOutputs[arc]])] + boundary.arcDelays[arc]);
  }
  return latest;
}

/** Tightens the required times of the outputs that reach an input, so that it arrives by `deadline`. */
export function requireThroughArcs(
  boundary: Boundary,
  input: number,
  deadline: number,
  outputs: readonly Literal[],
  required: Int32Array,
): void {
  for (let arc = boundary.firstArc[input]; arc < boundary.firstArc[input + 1]; arc++) {
    const driver = nodeOf(outputs[boundary.arcOutputs[arc]]);
    required[driver] = Math.min(required[driver], deadline - boundary.arcDelays[arc]);
  }
}

/** Clears the required times, but for the drivers of outputs. */
export function requireOutputs(
  boundary: Boundary,
  period: number,
  outputs: readonly Literal[],
  required: Int32Array,
): void {
  required.fill(NEVER);
  for (let output = 0; output < outputs.length; output++) {
    const driver = nodeOf(outputs[output]);
    required[driver] = Math.min(required[driver], period - boundary.setups[output]);
  }
}

/** The shortest period that the outputs meet, and at least the floor. */
export function periodOf(boundary: Boundary, outputs: readonly Literal[], arrivals: Int32Array): number {
  let period = boundary.floor;
  for (let output = 0; output < outputs.length; output++) {
    period = Math.max(period, arrivals[nodeOf(outputs[output])] + boundary.setups[output]);
  }
  return period;
}

/** The first driver of an arc into `input` that has no image yet, or 0. */
export function unplacedArcDriver(
  boundary: Boundary,
  input: number,
  outputs: readonly Literal[],
  images: Int32Array,
): number {
  for (let arc = boundary.firstArc[input]; arc < boundary.firstArc[input + 1]; arc++) {
    const driver = nodeOf(outputs[boundary.arcOutputs[arc]]);
    if (images[driver] === NO_LITERAL) return driver;
  }
  return 0;
}

/** A copy without dangling nodes, in depth-first order, with each input after the drivers of its arcs. */
export function sortThroughArcs(aig: Aig, boundary: Boundary): Aig {
  const sorted = new Aig(aig.nodeCount);
  const images = new Int32Array(aig.nodeCount).fill(NO_LITERAL, 1);
  const unplacedFanin = (node: number): number => {
    if (!aig.isAnd(node)) return unplacedArcDriver(boundary, aig.fanin1[node], aig.outputs, images);
    if (images[nodeOf(aig.fanin0[node])] === NO_LITERAL) return nodeOf(aig.fanin0[node]);
    return images[nodeOf(aig.fanin1[node])] === NO_LITERAL ? nodeOf(aig.fanin1[node]) : 0;
  };
  const roots = aig.outputs.map(nodeOf).concat(aig.inputs);
  placeDepthFirst(roots, images, unplacedFanin, (node) => sorted.copyNode(aig, node, images));
  sorted.copyOutputs(aig, images);
  return sorted;
}
