import { type Aig, nodeOf } from "../core/aig/aig.js";

/** Stands for all the nodes that the LUT being sought must hold. */
const SINK = -1;
const NO_FLOW = 0;
/** Nodes this many LUTs further back count as inputs. Without that, deep logic would take quadratic time. */
const HORIZON = 32;

/**
 * For each AND, a cut that gives it the least depth in LUTs (Cong and Ding, "FlowMap: An Optimal Technology
 * Mapping Algorithm for Delay Optimization in Lookup-Table Based FPGA Designs").
 */
export class FlowMap {
  /** Per node: its least depth. */
  readonly labels: Int32Array;
  /** Per node with flow through it: the reader that the flow comes from. Paths run from the sink to the inputs. */
  private readonly feeders: Int32Array;
  private readonly flowing: number[] = [];
  /** Each node is split in two, joined by an edge of capacity one: `2 * node` faces its readers, and `+ 1` its fanins. */
  private readonly visits: Int32Array;
  private readonly cameFrom: Int32Array;
  private visit = 0;
  private readonly reached: number[] = [];
  private readonly sinkIn: Int32Array;

  constructor(
    private readonly aig: Aig,
    private readonly lutSize: number,
  ) {
    this.labels = new Int32Array(aig.nodeCount);
    this.feeders = new Int32Array(aig.nodeCount);
    this.sinkIn = new Int32Array(aig.nodeCount);
    this.visits = new Int32Array(2 * aig.nodeCount);
    this.cameFrom = new Int32Array(2 * aig.nodeCount);
  }

  /** Labels an AND, and returns its cut in rising order. Call it on the ANDs in order. */
  cutOf(node: number): number[] {
    const { aig, labels } = this;
    const fanins = [nodeOf(aig.fanin0[node]), nodeOf(aig.fanin1[node])];
    const label = Math.max(labels[fanins[0]], labels[fanins[1]]);
    const cut = label === 0 ? undefined : this.minimumCut(this.borderOfSink(node, label), label - HORIZON);
    labels[node] = cut ? label : label + 1;
    return cut ?? fanins;
  }

  /** To stay at `label`, the node's LUT must take in every node of that label. Returns the fanins of those. */
  private borderOfSink(root: number, label: number): number[] {
    const { aig, labels, sinkIn } = this;
    const border: number[] = [];
    const pending = [root];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      for (const fanin of [nodeOf(aig.fanin0[node]), nodeOf(aig.fanin1[node])]) {
        if (sinkIn[fanin] === root) continue;
        sinkIn[fanin] = root;
        (labels[fanin] === label ? pending : border).push(fanin);
      }
    }
    return border;
  }

  private minimumCut(border: readonly number[], horizon: number): number[] | undefined {
    const { visits, flowing } = this;
    let flow = 0;
    while (flow <= this.lutSize && this.augment(border, horizon)) flow++;
    while (flowing.length > 0) this.feeders[flowing.pop() as number] = NO_FLOW;
    if (flow > this.lutSize) return undefined;
    const cut = this.reached.filter((half) => half % 2 === 0 && visits[half + 1] !== this.visit);
    return cut.map(nodeOf).sort((a, b) => a - b);
  }

  /** Searches the residual graph depth first for one more path to an input. */
  private augment(border: readonly number[], horizon: number): boolean {
    const { aig, feeders, visits, cameFrom, reached } = this;
    const visit = ++this.visit;
    const pending: number[] = [];
    const reach = (half: number, from: number): void => {
      if (visits[half] === visit) return;
      visits[half] = visit;
      cameFrom[half] = from;
      pending.push(half);
      reached.push(half);
    };
    reached.length = 0;
    for (const node of border) reach(2 * node, SINK);
    for (let half = pending.pop(); half !== undefined; half = pending.pop()) {
      const node = nodeOf(half);
      if (half % 2 === 0) {
        if (feeders[node] === NO_FLOW) reach(half + 1, half);
        else if (feeders[node] !== SINK) reach(2 * feeders[node] + 1, half);
      } else if (aig.isAnd(node) && this.labels[node] > horizon) {
        if (feeders[node] !== NO_FLOW) reach(half - 1, half);
        // The earlier fanin goes on top, as it tends to be nearer an input.
        reach(aig.fanin1[node] & ~1, half);
        reach(aig.fanin0[node] & ~1, half);
      } else {
        this.pushFlow(half);
        return true;
      }
    }
    return false;
  }

  private pushFlow(last: number): void {
    const { cameFrom, feeders } = this;
    for (let half = last; half !== SINK; half = cameFrom[half]) {
      if (half % 2 === 1) continue;
      const node = nodeOf(half);
      const from = cameFrom[half];
      // A step back along the node's own edge cancels the flow through it.
      feeders[node] = from === half + 1 ? NO_FLOW : nodeOf(from);
      this.flowing.push(node);
    }
  }
}
