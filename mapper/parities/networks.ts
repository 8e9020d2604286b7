import { type Aig, nodeOf } from "../../core/aig/aig.js";
import { xorAt } from "../../core/aig/xors.js";
import { DisjointSets } from "../../core/disjoint-sets.js";

/** XORs that are linked by reading each other, or the same signals. */
export interface XorNetwork {
  /** In topological order. */
  readonly xors: number[];
  /** Those that an output or a gate of another kind reads. */
  readonly results: number[];
}

const READ = { never: 0, byXors: 1, byOthers: 2 };

export function findXorNetworks(aig: Aig): XorNetwork[] {
  const reads = new Uint8Array(aig.nodeCount);
  const groups = new DisjointSets(aig.nodeCount);
  const xors: number[] = [];
  for (const output of aig.outputs) reads[nodeOf(output)] = READ.byOthers;
  for (let node = aig.nodeCount - 1; node > 0; node--) {
    if (reads[node] === READ.never || !aig.isAnd(node)) continue;
    const pair = xorAt(aig, node);
    if (!pair) {
      reads[nodeOf(aig.fanin0[node])] = READ.byOthers;
      reads[nodeOf(aig.fanin1[node])] = READ.byOthers;
      continue;
    }
    xors.push(node);
    for (const operand of pair.map(nodeOf)) {
      reads[operand] ||= READ.byXors;
      groups.join(node, operand);
    }
  }
  const networks = new Map<number, XorNetwork>();
  for (const node of xors.reverse()) {
    const network = networks.get(groups.leader(node)) ?? { xors: [], results: [] };
    networks.set(groups.leader(node), network);
    network.xors.push(node);
    if (reads[node] === READ.byOthers) network.results.push(node);
  }
  return [...networks.values()];
}
