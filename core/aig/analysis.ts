import { Aig, type Literal, NO_LITERAL, nodeOf } from "./aig.js";

/** How many outputs and live ANDs read each node. A dangling node has none. */
export function countReaders(aig: Aig): Int32Array {
  const { fanin0, fanin1 } = aig;
  const readers = new Int32Array(aig.nodeCount);
  for (const output of aig.outputs) readers[nodeOf(output)]++;
  for (let node = aig.nodeCount - 1; node > 0; node--) {
    if (readers[node] === 0 || fanin0[node] < 0) continue;
    readers[nodeOf(fanin0[node])]++;
    readers[nodeOf(fanin1[node])]++;
  }
  return readers;
}

/** A copy without dangling ANDs, in the same order. */
export function compact(aig: Aig): Aig {
  const readers = countReaders(aig);
  const copy = new Aig(aig.nodeCount);
  const images = new Int32Array(aig.nodeCount);
  for (let node = 1; node < aig.nodeCount; node++) {
    if (readers[node] > 0 || !aig.isAnd(node)) images[node] = copy.copyNode(aig, node, images);
  }
  copy.copyOutputs(aig, images);
  return copy;
}

/** The most ANDs on a path from an input to each node, itself included. */
export function levelsOf(aig: Aig): Int32Array {
  const { fanin0, fanin1 } = aig;
  const levels = new Int32Array(aig.nodeCount);
  for (let node = 1; node < aig.nodeCount; node++) {
    if (fanin0[node] < 0) continue;
    levels[node] = 1 + Math.max(levels[nodeOf(fanin0[node])], levels[nodeOf(fanin1[node])]);
  }
  return levels;
}

/** Gives every node under `roots` its image, by `place`, once `unplacedFanin` finds none and returns 0. */
export function placeDepthFirst(
  roots: readonly number[],
  images: Int32Array,
  unplacedFanin: (node: number) => number,
  place: (node: number) => Literal,
): void {
  const path: number[] = [];
  for (const root of roots) {
    if (images[root] === NO_LITERAL) path.push(root);
    while (path.length > 0) {
      if (path.length > images.length) throw new Error("the graph has a cycle");
      const node = path[path.length - 1];
      const fanin = unplacedFanin(node);
      if (fanin !== 0) {
        path.push(fanin);
      } else {
        images[node] = place(node);
        path.pop();
      }
    }
  }
}
