import { type Aig, type Literal, NO_LITERAL, nodeOf, translate } from "../../core/aig/aig.js";
import { countReaders } from "../../core/aig/analysis.js";

import type { Alternative, ChoiceGraph } from "./graph.js";

/** Wider ANDs are taken in parts, which bounds the quadratic steps on them. */
const MAX_WIDTH = 64;

/** Logic that fits one LUT, and the signals that it reads. */
interface Bin {
  readonly literal: Literal;
  readonly leaves: readonly number[];
}

function union(a: readonly number[], b: readonly number[]): number[] {
  const all = a.slice();
  for (const leaf of b) if (!a.includes(leaf)) all.push(leaf);
  return all;
}

/**
 * Offers each wide AND with its operands grouped to fill LUTs, by first-fit decreasing bin packing (Francis et
 * al., "Chortle-crf: Fast Technology Mapping for Lookup Table-Based FPGAs").
 */
export function packedAnds(source: ChoiceGraph, lutSize: number): Alternative {
  const readers = countReaders(source);
  const isInner = findInnerAnds(source, readers);
  /** For a node with one reader, until that is met: what a LUT must read to take it in. */
  const supports = new Array<readonly number[] | undefined>(source.nodeCount).fill(undefined);
  const takeSupport = (node: number): readonly number[] => {
    const support = supports[node] ?? [node];
    supports[node] = undefined;
    return support;
  };
  return (node, graph, images) => {
    if (!source.isAnd(node) || isInner[node]) return NO_LITERAL;
    const operands = operandsOfWideAnd(source, node, isInner);
    const items = operands.map((operand) => ({
      literal: translate(images, operand),
      leaves: takeSupport(nodeOf(operand)),
    }));
    if (operands.length === 2 && readers[node] !== 1) return NO_LITERAL;
    const fits = items.reduce(
      (all: number[], item) => (all.length > lutSize ? all : union(all, item.leaves)),
      [],
    );
    if (fits.length <= lutSize) {
      if (readers[node] === 1) supports[node] = fits;
      return NO_LITERAL;
    }
    const packed = pack(graph, items, lutSize);
    if (readers[node] === 1) supports[node] = packed.leaves;
    return operands.length > 2 ? packed.literal : NO_LITERAL;
  };
}

function pack(graph: ChoiceGraph, items: Bin[], lutSize: number): Bin {
  const bins: Bin[] = [];
  const widestFirst = (a: Bin, b: Bin): number => b.leaves.length - a.leaves.length;
  const join = (a: Bin, b: Bin): Bin => ({
    literal: graph.and(a.literal, b.literal),
    leaves: union(a.leaves, b.leaves),
  });
  const place = (item: Bin): void => {
    const index = bins.findIndex((bin) => union(bin.leaves, item.leaves).length <= lutSize);
    if (index < 0) bins.push(item);
    else bins[index] = join(bins[index], item);
  };
  items.sort(widestFirst).forEach(place);
  // The fullest bin becomes a LUT, whose output is one more item.
  while (bins.length > 1) {
    const { literal } = bins.sort(widestFirst).shift() as Bin;
    place({ literal, leaves: [-nodeOf(literal)] });
  }
  return bins[0];
}

/** 1 for each AND that only feeds another AND, uninverted: the two are one wider AND. */
function findInnerAnds(aig: Aig, readers: Int32Array): Uint8Array {
  const isInner = new Uint8Array(aig.nodeCount);
  const widths = new Uint8Array(aig.nodeCount);
  for (let node = 1; node < aig.nodeCount; node++) {
    if (!aig.isAnd(node) || readers[node] === 0) continue;
    for (let side = 0; side < 2; side++) {
      const literal = side === 0 ? aig.fanin0[node] : aig.fanin1[node];
      const fanin = nodeOf(literal);
      if ((literal & 1) === 0 && readers[fanin] === 1 && aig.isAnd(fanin) && widths[fanin] < MAX_WIDTH)
        isInner[fanin] = 1;
      widths[node] += isInner[fanin] ? widths[fanin] : 1;
    }
  }
  return isInner;
}

/** The operands of the wide AND that ends at `root`. */
function operandsOfWideAnd(aig: Aig, root: number, isInner: Uint8Array): Literal[] {
  const operands = [aig.fanin0[root], aig.fanin1[root]];
  for (let index = 0; index < operands.length; index++) {
    for (let node = nodeOf(operands[index]); isInner[node]; node = nodeOf(operands[index])) {
      operands[index] = aig.fanin0[node];
      operands.push(aig.fanin1[node]);
    }
  }
  return operands;
}
