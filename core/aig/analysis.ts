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

/** Gives an image to every node under the literals. It stops at those that have one, as all inputs must. */
export function copyCones(from: Aig, to: Aig, literals: readonly Literal[], images: Int32Array): void {
  const ifUnplaced = (literal: Literal): number =>
    images[nodeOf(literal)] === NO_LITERAL ? nodeOf(literal) : 0;
  placeDepthFirst(
    literals.map(nodeOf),
    images,
    (node) => ifUnplaced(from.fanin0[node]) || ifUnplaced(from.fanin1[node]),
    (node) => to.copyNode(from, node, images),
  );
}

/** The given nodes and all that they read, in order. */
export function faninCone(aig: Aig, roots: readonly number[]): number[] {
  const cone = new Set(roots);
  for (const node of cone)
    if (aig.isAnd(node)) cone.add(nodeOf(aig.fanin0[node])).add(nodeOf(aig.fanin1[node]));
  return [...cone].sort((a, b) => a - b);
}

/** The given nodes and all that read them, in order. */
export function fanoutCone(aig: Aig, sources: readonly number[]): number[] {
  const cone = new Set(sources);
  for (let node = 1; node < aig.nodeCount; node++) {
    if (aig.isAnd(node) && (cone.has(nodeOf(aig.fanin0[node])) || cone.has(nodeOf(aig.fanin1[node]))))
      cone.add(node);
  }
  return [...cone].sort((a, b) => a - b);
}

/** Throws unless the graph is in topological order, which rules out a cycle, and its tables agree. */
export function checkIntegrity(aig: Aig): void {
  const check = (holds: boolean, fault: string): void => {
    if (!holds) throw new Error(`the AIG is damaged: ${fault}`);
  };
  for (let node = 1; node < aig.nodeCount; node++) {
    const [low, high] = [aig.fanin0[node], aig.fanin1[node]];
    if (aig.isAnd(node)) {
      check(low < high && nodeOf(high) < node, `node ${node} does not follow its fanins`);
      check(nodeOf(aig.findAnd(low, high)) === node, `node ${node} is not hashed`);
    } else {
      check(aig.inputs[high] === node, `node ${node} is not listed as an input`);
    }
  }
  check(!aig.inputs.includes(0), "an input has no node");
  check(
    aig.outputs.every((output) => output >= 0 && nodeOf(output) < aig.nodeCount),
    "an output reads no node",
  );
}
