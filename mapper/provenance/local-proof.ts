import { type Aig, inversionMask, type Literal, nodeOf } from "../../core/aig/aig.js";
import { ConeTables, plainFanins } from "../../core/aig/cone.js";

const MOST_LEAVES = 8;
/** A frontier may grow to this many nodes, in the hope that it shrinks again. */
const WIDEST_FRONTIER = 20;
const MOST_STEPS = 80;

/** Proves two literals equal by their truth tables over a common cut. It is quick, and misses distant reasons. */
export class LocalProver {
  private readonly tables: ConeTables;

  constructor(private readonly aig: Aig) {
    this.tables = new ConeTables(plainFanins(aig));
  }

  areEqual(a: Literal, b: Literal): boolean {
    if (nodeOf(a) === nodeOf(b)) return a === b;
    const { tables } = this;
    tables.start(this.deepestCut(nodeOf(a), nodeOf(b)));
    const rowA = tables.rowOf(nodeOf(a));
    const rowB = tables.rowOf(nodeOf(b));
    const inversion = inversionMask(a ^ b);
    for (let word = 0; word < tables.words; word++) {
      if ((tables.rows[rowA + word] ^ tables.rows[rowB + word]) !== inversion) return false;
    }
    return true;
  }

  /** Expanding the latest node first lets the two cones meet wherever they can. */
  private deepestCut(a: number, b: number): number[] {
    const { aig } = this;
    const frontier = [a, b];
    let cut = [a, b];
    for (let step = 0; step < MOST_STEPS && frontier.length <= WIDEST_FRONTIER; step++) {
      const at = this.latestGate(frontier);
      if (at < 0) break;
      const node = frontier[at];
      frontier[at] = frontier[frontier.length - 1];
      frontier.pop();
      if (!frontier.includes(nodeOf(aig.fanin0[node]))) frontier.push(nodeOf(aig.fanin0[node]));
      if (!frontier.includes(nodeOf(aig.fanin1[node]))) frontier.push(nodeOf(aig.fanin1[node]));
      if (frontier.length <= MOST_LEAVES) cut = frontier.slice();
    }
    return cut;
  }

  private latestGate(nodes: readonly number[]): number {
    let latest = -1;
    for (let at = 0; at < nodes.length; at++) {
      if (this.aig.isAnd(nodes[at]) && (latest < 0 || nodes[at] > nodes[latest])) latest = at;
    }
    return latest;
  }
}
