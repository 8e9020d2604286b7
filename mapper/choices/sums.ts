import { type Literal, literalOf, nodeOf } from "../../core/aig/aig.js";
import { ConeTables, type Fanins } from "../../core/aig/cone.js";
import { type Cube, literalsOf } from "../../core/aig/cubes.js";
import type { FunctionCatalogue } from "../../core/aig/functions.js";
import { lowestBit } from "../../core/aig/truth-table.js";
import type { ChoiceGraph } from "./graph.js";

/** A node, or its inverse, as a sum of products of other nodes. */
export interface Sum {
  readonly products: readonly (readonly Literal[])[];
  readonly inversion: number;
}

const CUT_SIZE = 6;
const MAX_CUBES = 12;
const MAX_CONE = 20;
const MAX_AND_WIDTH = 24;

/** Finds the sum of products that gives a node its earliest arrival. It follows the faster side of a choice. */
export class SumFinder implements Fanins {
  private readonly tables = new ConeTables(this);
  private readonly factorTimes = new Int32Array(MAX_AND_WIDTH + CUT_SIZE);
  private readonly productTimes = new Int32Array(MAX_CUBES);
  private best: Sum | undefined;

  constructor(
    private readonly graph: ChoiceGraph,
    private readonly catalogue: FunctionCatalogue,
    private readonly arrivals: Int32Array,
    private readonly gateDelay: number,
  ) {}

  left(node: number): Literal {
    return this.graph.isChoice(node) ? this.fasterSide(node) : this.graph.fanin0[node];
  }

  right(node: number): Literal {
    return this.graph.isChoice(node) ? this.fasterSide(node) : this.graph.fanin1[node];
  }

  /** If some sum is faster than the node's arrival time, returns the best and lowers that time. */
  speedUp(node: number): Sum | undefined {
    this.best = undefined;
    this.tryCuts(node);
    this.tryWideAnd(node);
    return this.best;
  }

  private fasterSide(node: number): Literal {
    const { fanin0, fanin1 } = this.graph;
    return this.arrivals[nodeOf(fanin1[node])] < this.arrivals[nodeOf(fanin0[node])]
      ? fanin1[node]
      : fanin0[node];
  }

  /** Moves a cut back along the latest path, and weighs each stop. */
  private tryCuts(node: number): void {
    const { graph, arrivals } = this;
    const leaves = [node];
    const cone: number[] = [];
    for (let gates = 0; cone.length < MAX_CONE && leaves.length <= CUT_SIZE + 1; ) {
      let latest = 0;
      for (let index = 1; index < leaves.length; index++) {
        if (arrivals[leaves[index]] > arrivals[leaves[latest]]) latest = index;
      }
      const leaf = leaves[latest];
      const isPromising = gates > 1 && arrivals[leaf] + this.gateDelay < arrivals[node];
      if (isPromising && leaves.length <= CUT_SIZE && !graph.isChoice(leaf)) this.weighCut(node, leaves);
      if (!graph.isAnd(leaf)) return;
      if (!graph.isChoice(leaf)) gates++;
      leaves[latest] = leaves[leaves.length - 1];
      leaves.pop();
      cone.push(leaf);
      for (let side = 0; side < 2; side++) {
        const fanin = nodeOf(side === 0 ? this.left(leaf) : this.right(leaf));
        if (!leaves.includes(fanin) && !cone.includes(fanin)) leaves.push(fanin);
      }
    }
  }

  private weighCut(node: number, leaves: readonly number[]): void {
    const { tables, arrivals } = this;
    tables.start(leaves);
    const row = tables.rowOf(node);
    const cone = this.catalogue.find(tables.rows, row, leaves.length);
    for (let inversion = 0; inversion < 2; inversion++) {
      const cubes = cone.cover(inversion);
      if (cubes.length > MAX_CUBES) continue;
      const arrival = this.arrivalOfSum(cubes, leaves);
      if (arrival >= arrivals[node]) continue;
      arrivals[node] = arrival;
      const literals = leaves.map(literalOf);
      this.best = { products: cubes.map((cube) => literalsOf(cube, literals)), inversion };
    }
  }

  /** A chain of ANDs is one product, however wide: this is plain balancing. */
  private tryWideAnd(node: number): void {
    const { graph, arrivals, factorTimes } = this;
    const operands = [literalOf(node)];
    for (let steps = 0; steps < 2 * MAX_AND_WIDTH && operands.length < MAX_AND_WIDTH; steps++) {
      let latest = -1;
      for (let index = 0; index < operands.length; index++) {
        const operand = nodeOf(operands[index]);
        const opens = graph.isChoice(operand) || (graph.isAnd(operand) && (operands[index] & 1) === 0);
        if (opens && (latest < 0 || arrivals[operand] > arrivals[nodeOf(operands[latest])])) latest = index;
      }
      if (latest < 0) break;
      const opened = nodeOf(operands[latest]);
      operands[latest] = this.left(opened) ^ (operands[latest] & 1);
      if (!graph.isChoice(opened) && !operands.includes(this.right(opened)))
        operands.push(this.right(opened));
    }
    for (let index = 0; index < operands.length; index++)
      insertSorted(factorTimes, index, arrivals[nodeOf(operands[index])]);
    const arrival = this.arrivalOfTree(factorTimes, operands.length);
    if (arrival >= arrivals[node]) return;
    arrivals[node] = arrival;
    this.best = { products: [operands], inversion: 0 };
  }

  private arrivalOfSum(cubes: readonly Cube[], leaves: readonly number[]): number {
    const { factorTimes, productTimes } = this;
    for (let index = 0; index < cubes.length; index++) {
      let count = 0;
      for (let rest = cubes[index]; rest !== 0; rest &= rest - 1) {
        insertSorted(factorTimes, count++, this.arrivals[leaves[lowestBit(rest) >> 1]]);
      }
      insertSorted(productTimes, index, this.arrivalOfTree(factorTimes, count));
    }
    return this.arrivalOfTree(productTimes, cubes.length);
  }

  /** Joins the two earliest until one is left. */
  private arrivalOfTree(times: Int32Array, count: number): number {
    for (let left = count; left > 1; left--) insertSorted(times, left - 2, times[left - 2] + this.gateDelay);
    return count === 0 ? 0 : times[0];
  }
}

/** Adds a time to the first `count`, which are in falling order. */
function insertSorted(times: Int32Array, count: number, time: number): void {
  let place = count;
  for (; place > 0 && times[place - 1] < time; place--) times[place] = times[place - 1];
  times[place] = time;
}
