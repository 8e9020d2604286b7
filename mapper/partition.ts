import { nodeOf, translate } from "../core/aig/aig.js";
import type { Boundary } from "./boundary.js";
import type { Context } from "./context.js";
import { INPUT, LutGraph } from "./lut-graph.js";

/** A run of a graph's nodes as a graph of its own, with a boundary that times it against a period of 0. */
export interface Part {
  readonly luts: LutGraph;
  readonly boundary: Boundary;
  /** The whole graph's node for each input and output. */
  readonly sources: readonly number[];
  readonly results: readonly number[];
}

/**
 * Cuts a graph into `count` runs that can be changed independently. A signal that crosses between them is
 * given one time, which its part must meet and the others may count on.
 */
export function partition(graph: LutGraph, context: Context, period: number, count: number): Part[] {
  const times = handoverTimes(graph, context, period);
  const lastReaders = new Int32Array(graph.nodeCount);
  const luts: number[] = [];
  for (let node = 1; node < graph.nodeCount; node++) {
    for (let pin = 0; pin < graph.sizes[node]; pin++) lastReaders[graph.faninOf(node, pin)] = node;
    if (graph.sizes[node] !== INPUT) luts.push(node);
  }
  for (const output of graph.outputs) lastReaders[nodeOf(output)] = graph.nodeCount;
  const startOf = (part: number): number => Math.floor((luts.length * part) / count);
  return Array.from({ length: count }, (_, part) =>
    extract(graph, luts.slice(startOf(part), startOf(part + 1)), lastReaders, times),
  );
}

/** Puts changed parts in the place of the old ones. */
export function reassemble(
  graph: LutGraph,
  parts: readonly Part[],
  changed: readonly LutGraph[],
  boundary: Boundary,
): LutGraph {
  const whole = new LutGraph(graph.lutSize);
  const images = new Int32Array(graph.nodeCount);
  for (const node of graph.inputs) images[node] = whole.copyNode(graph, node, images);
  parts.forEach(({ sources, results }, index) => {
    const luts = changed[index];
    const local = new Int32Array(luts.nodeCount);
    for (let node = 1; node < luts.nodeCount; node++) {
      const isInput = luts.sizes[node] === INPUT;
      local[node] = isInput ? images[sources[luts.faninOf(node, 0)]] : whole.copyNode(luts, node, local);
    }
    results.forEach((node, output) => {
      images[node] = translate(local, luts.outputs[output]);
    });
  });
  for (const output of graph.outputs) whole.outputs.push(translate(images, output));
  return whole.sorted(boundary);
}

/** Halfway between arrival and required time: both satisfy every LUT's delay, so their mean does too. */
function handoverTimes(graph: LutGraph, { library, boundary }: Context, period: number): Int32Array {
  const arrivals = graph.arrivalTimes(library, boundary);
  const required = graph.requiredTimes(library, boundary, arrivals, period);
  return arrivals.map((arrival, node) => Math.floor((arrival + required[node]) / 2));
}

function extract(
  graph: LutGraph,
  nodes: readonly number[],
  lastReaders: Int32Array,
  times: Int32Array,
): Part {
  const luts = new LutGraph(graph.lutSize);
  const images = new Int32Array(graph.nodeCount);
  const sources: number[] = [];
  for (const node of nodes) {
    for (let pin = 0; pin < graph.sizes[node]; pin++) {
      const fanin = graph.faninOf(node, pin);
      images[fanin] ||= luts.addInput(sources.push(fanin) - 1);
    }
    images[node] = luts.copyNode(graph, node, images);
  }
  const results = nodes.filter((node) => lastReaders[node] > nodes[nodes.length - 1]);
  for (const node of results) luts.outputs.push(images[node]);
  const boundary: Boundary = {
    arrivals: Int32Array.from(sources, (node) => times[node]),
    setups: Int32Array.from(results, (node) => -times[node]),
    firstArc: new Int32Array(sources.length + 1),
    arcOutputs: new Int32Array(0),
    arcDelays: new Int32Array(0),
    floor: 0,
    freeRoots: Uint8Array.from(results, (node) => graph.isPrivate[node]),
  };
  return { luts, boundary, sources, results };
}
