import { type Literal, NO_LITERAL, negate, nodeOf, TRUE } from "../../core/aig/aig.js";
import { ConeTables } from "../../core/aig/cone.js";
import type { Cube } from "../../core/aig/cubes.js";
import { lowestBit } from "../../core/aig/truth-table.js";
import { inputArrival, periodOf, requireOutputs, requireThroughArcs } from "../boundary.js";
import type { Context } from "../context.js";
import { LUT_DELAY, NEVER } from "../library.js";
import type { Alternative, ChoiceGraph } from "./graph.js";

/** A node as a sum of products of a cut. */
interface Plan {
  readonly leaves: readonly number[];
  readonly cubes: readonly Cube[];
  readonly inversion: number;
}

/** A LUT of K inputs holds log2(K) levels of gates, and this many times more where paths share leaves. */
const SHARING_FACTOR = 1.2;
/** Paths shorter than this share of the longest are left alone. */
const STUDIED_SHARE = 0.6;
/** Gates only estimate LUTs, so plans are kept for paths down to this share of the best period. */
const PLANNED_SHARE = 0.9;
const CUT_SIZE = 6;
const MAX_CUBES = 12;
const MAX_CONE = 20;

/**
 * Offers the cones on long paths as sums of products in which late signals enter last (Mishchenko et al.,
 * "Delay Optimization Using SOP Balancing"). Time is counted in gates, a fixed number of which make a LUT.
 */
export function fasterCones(source: ChoiceGraph, context: Context): Alternative {
  const planner = new Planner(source, context);
  planner.plan();
  return (node, graph, images) => planner.build(node, graph, images);
}

class Planner {
  private readonly gateDelay: number;
  private readonly arrivals: Int32Array;
  private readonly required: Int32Array;
  private readonly plans = new Map<number, Plan>();
  private readonly tables: ConeTables;
  private readonly factors: number[] = [];
  private readonly terms: number[] = [];

  constructor(
    private readonly graph: ChoiceGraph,
    private readonly context: Context,
  ) {
    this.gateDelay = Math.round(LUT_DELAY / (Math.log2(context.library.ordinarySize) * SHARING_FACTOR));
    this.arrivals = new Int32Array(graph.nodeCount);
    this.required = new Int32Array(graph.nodeCount);
    this.tables = new ConeTables({
      left: (node) => (graph.isChoice(node) ? this.fasterSide(node) : graph.fanin0[node]),
      right: (node) => (graph.isChoice(node) ? this.fasterSide(node) : graph.fanin1[node]),
    });
  }

  plan(): void {
    const { graph, arrivals } = this;
    const { boundary } = this.context;
    this.timeForwards(false);
    this.timeBackwards(
      Math.max(boundary.floor, Math.round(periodOf(boundary, graph.outputs, arrivals) * STUDIED_SHARE)),
      false,
    );
    this.timeForwards(true);
    this.timeBackwards(Math.round(periodOf(boundary, graph.outputs, arrivals) * PLANNED_SHARE), true);
  }

  build(node: number, graph: ChoiceGraph, images: Int32Array): Literal {
    const plan = this.plans.get(node);
    if (plan === undefined || this.required[node] === NEVER) return NO_LITERAL;
    const andOf = (operands: [number, Literal][]): [number, Literal] => {
      while (operands.length > 1) {
        const [[, a], [time, b]] = operands.sort((x, y) => x[0] - y[0]).splice(0, 2);
        operands.push([time + this.gateDelay, graph.and(a, b)]);
      }
      return operands[0] ?? [0, TRUE];
    };
    const terms = plan.cubes.map((cube): [number, Literal] => {
      const factors: [number, Literal][] = [];
      for (let rest = cube; rest !== 0; rest &= rest - 1) {
        const leaf = plan.leaves[lowestBit(rest) >> 1];
        factors.push([this.arrivals[leaf], images[leaf] ^ (lowestBit(rest) & 1)]);
      }
      const [time, product] = andOf(factors);
      return [time, negate(product)];
    });
    return negate(andOf(terms)[1]) ^ plan.inversion;
  }

  private fasterSide(node: number): Literal {
    const { fanin0, fanin1 } = this.graph;
    return this.arrivals[nodeOf(fanin1[node])] < this.arrivals[nodeOf(fanin0[node])]
      ? fanin1[node]
      : fanin0[node];
  }

  private plainArrival(node: number): number {
    const { graph, arrivals } = this;
    if (!graph.isAnd(node))
      return inputArrival(this.context.boundary, graph.fanin1[node], graph.outputs, arrivals);
    if (graph.isChoice(node)) return arrivals[nodeOf(this.fasterSide(node))];
    return (
      Math.max(arrivals[nodeOf(graph.fanin0[node])], arrivals[nodeOf(graph.fanin1[node])]) + this.gateDelay
    );
  }

  private timeForwards(makePlans: boolean): void {
    const { graph, arrivals, required } = this;
    for (let node = 1; node < graph.nodeCount; node++) {
      const isLate = makePlans && arrivals[node] > required[node];
      arrivals[node] = this.plainArrival(node);
      if (isLate && graph.isAnd(node) && !graph.isChoice(node)) this.planNode(node);
    }
  }

  /** Drops the plans that `period` does not need. */
  private timeBackwards(period: number, usePlans: boolean): void {
    const { graph, arrivals, required, plans } = this;
    const { boundary } = this.context;
    const require = (node: number, time: number): void => {
      required[node] = Math.min(required[node], time);
    };
    requireOutputs(boundary, period, graph.outputs, required);
    for (let node = graph.nodeCount - 1; node > 0; node--) {
      const deadline = required[node];
      if (deadline === NEVER) continue;
      const plan = usePlans && this.plainArrival(node) > deadline ? plans.get(node) : undefined;
      if (plan) {
        const slack = deadline - arrivals[node];
        const latest = Math.max(...plan.leaves.map((leaf) => arrivals[leaf]));
        for (const leaf of plan.leaves) require(leaf, slack + ((arrivals[leaf] + latest) >> 1));
        continue;
      }
      if (usePlans) plans.delete(node);
      if (!graph.isAnd(node))
        requireThroughArcs(boundary, graph.fanin1[node], deadline, graph.outputs, required);
      else if (graph.isChoice(node)) require(nodeOf(this.fasterSide(node)), deadline);
      else {
        require(nodeOf(graph.fanin0[node]), deadline - this.gateDelay);
        require(nodeOf(graph.fanin1[node]), deadline - this.gateDelay);
      }
    }
  }

  /** Moves the cut back along the latest path, and weighs each stop. */
  private planNode(node: number): void {
    const { graph, arrivals } = this;
    const leaves = [node];
    const cone: number[] = [];
    const add = (fanin: Literal): void => {
      if (!leaves.includes(nodeOf(fanin)) && !cone.includes(nodeOf(fanin))) leaves.push(nodeOf(fanin));
    };
    while (cone.length < MAX_CONE) {
      let latest = 0;
      for (let index = 1; index < leaves.length; index++)
        if (arrivals[leaves[index]] > arrivals[leaves[latest]]) latest = index;
      const leaf = leaves[latest];
      if (!graph.isAnd(leaf)) return;
      leaves[latest] = leaves[leaves.length - 1];
      leaves.pop();
      cone.push(leaf);
      if (graph.isChoice(leaf)) {
        add(this.fasterSide(leaf));
        continue;
      }
      add(graph.fanin0[leaf]);
      add(graph.fanin1[leaf]);
      if (leaves.length > CUT_SIZE + 1) return;
      if (cone.length > 1 && leaves.length <= CUT_SIZE) this.weigh(node, leaves);
    }
  }

  private weigh(node: number, leaves: readonly number[]): void {
    const { tables, arrivals } = this;
    let latest = -NEVER;
    for (const leaf of leaves) latest = Math.max(latest, arrivals[leaf]);
    if (latest + this.gateDelay >= arrivals[node]) return;
    tables.start(leaves);
    const row = tables.rowOf(node);
    const cone = this.context.catalogue.find(tables.rows, row, leaves.length);
    for (let inversion = 0; inversion < 2; inversion++) {
      const cubes = cone.cover(inversion);
      const arrival = cubes.length > MAX_CUBES ? NEVER : this.arrivalOfSum(cubes, leaves);
      if (arrival >= arrivals[node]) continue;
      arrivals[node] = arrival;
      this.plans.set(node, { leaves: leaves.slice(), cubes, inversion });
    }
  }

  private arrivalOfSum(cubes: readonly Cube[], leaves: readonly number[]): number {
    const { factors, terms } = this;
    let termCount = 0;
    for (const cube of cubes) {
      let count = 0;
      for (let rest = cube; rest !== 0; rest &= rest - 1)
        insertSorted(factors, count++, this.arrivals[leaves[lowestBit(rest) >> 1]]);
      insertSorted(terms, termCount++, this.arrivalOfTree(factors, count));
    }
    return this.arrivalOfTree(terms, termCount);
  }

  /** Joins the two earliest until one is left. */
  private arrivalOfTree(times: number[], count: number): number {
    for (let left = count; left > 1; left--) insertSorted(times, left - 2, times[left - 2] + this.gateDelay);
    return count === 0 ? 0 : times[0];
  }
}

/** Adds a time to the first `count`, which are in falling order. */
function insertSorted(times: number[], count: number, time: number): void {
  let place = count;
  for (; place > 0 && times[place - 1] < time; place--) times[place] = times[place - 1];
  times[place] = time;
}
