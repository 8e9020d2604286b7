import { type Literal, NO_LITERAL, negate, nodeOf, TRUE, translate } from "../../core/aig/aig.js";
import { inputArrival, periodOf, requireOutputs, requireThroughArcs } from "../boundary.js";
import type { Context } from "../context.js";
import { LUT_DELAY, NEVER } from "../library.js";
import { type Parity, ParityFinder } from "../parities/finder.js";
import { buildParity, type TimedLiteral } from "../parities/tree.js";
import type { Alternative, ChoiceGraph } from "./graph.js";
import { type Sum, SumFinder } from "./sums.js";

/** A LUT of K inputs holds log2(K) levels of gates, and this many times more where paths share leaves. */
const SHARING_FACTOR = 1.2;
/** Paths shorter than this share of the longest are left alone. */
const STUDIED_SHARE = 0.6;
/** Gates only estimate LUTs, so sums are kept for paths down to this share of the best period. */
const PLANNED_SHARE = 0.9;

type Form = Sum | Parity;

const leavesOf = (form: Form): readonly Literal[] =>
  "operands" in form ? form.operands : form.products.flat();

export interface Ambition {
  /** The long paths are those that miss this period. */
  readonly aim?: number;
  /** Balanced parities can share less than the XORs that they replace, and so be far larger. */
  readonly balancesParities?: boolean;
}

/**
 * Offers the cones on long paths as sums of products in which late signals enter last (Mishchenko et al.,
 * "Delay Optimization Using SOP Balancing"). Time is counted in gates, a fixed number of which make a LUT.
 */
export function fasterCones(source: ChoiceGraph, context: Context, ambition: Ambition): Alternative {
  const planner = new Planner(source, context);
  planner.plan(ambition);
  return (node, graph, images) => planner.build(node, graph, images);
}

class Planner {
  private readonly gateDelay: number;
  private readonly arrivals: Int32Array;
  private readonly required: Int32Array;
  private readonly forms: (Form | undefined)[];
  private readonly finder: SumFinder;
  private readonly parities: ParityFinder;

  constructor(
    private readonly graph: ChoiceGraph,
    private readonly context: Context,
  ) {
    this.gateDelay = Math.round(LUT_DELAY / (Math.log2(context.library.ordinarySize) * SHARING_FACTOR));
    this.arrivals = new Int32Array(graph.nodeCount);
    this.required = new Int32Array(graph.nodeCount);
    this.forms = new Array(graph.nodeCount).fill(undefined);
    this.finder = new SumFinder(graph, context.catalogue, this.arrivals, this.gateDelay);
    this.parities = new ParityFinder(graph, this.finder, this.arrivals, context.library.ordinarySize);
  }

  plan({ aim, balancesParities }: Ambition): void {
    const { graph, arrivals, required } = this;
    const { boundary, tuning } = this.context;
    const shareOfPeriod = (share: number): number =>
      aim ?? Math.round(share * periodOf(boundary, graph.outputs, arrivals));
    for (let node = 1; node < graph.nodeCount; node++) arrivals[node] = this.plainArrival(node);
    this.require(Math.max(boundary.floor, shareOfPeriod(STUDIED_SHARE)));
    if (arrivals.filter((arrival, node) => arrival > required[node]).length > tuning.lateNodes) return;
    for (let node = 1; node < graph.nodeCount; node++) {
      const isLate = arrivals[node] > required[node];
      arrivals[node] = this.plainArrival(node);
      if (!isLate || !graph.isAnd(node) || graph.isChoice(node)) continue;
      const sum = this.finder.speedUp(node);
      const parity = balancesParities ? this.parities.speedUp(node) : undefined;
      this.forms[node] = parity ?? sum;
    }
    this.require(shareOfPeriod(PLANNED_SHARE));
  }

  build(node: number, graph: ChoiceGraph, images: Int32Array): Literal {
    const form = this.forms[node];
    if (form === undefined) return NO_LITERAL;
    const timed = (literal: Literal): TimedLiteral => ({
      literal: translate(images, literal),
      time: this.arrivals[nodeOf(literal)],
    });
    if ("operands" in form)
      return (
        buildParity(graph, form.operands.map(timed), this.context.library.ordinarySize).literal ^
        form.inversion
      );
    const products = form.products.map((product) => this.balancedAnd(graph, product.map(timed)));
    const inverses = products.map(({ literal, time }) => ({ literal: negate(literal), time }));
    return negate(this.balancedAnd(graph, inverses).literal) ^ form.inversion;
  }

  private balancedAnd(graph: ChoiceGraph, operands: TimedLiteral[]): TimedLiteral {
    while (operands.length > 1) {
      const [first, second] = operands.sort((a, b) => a.time - b.time).splice(0, 2);
      operands.push({
        literal: graph.and(first.literal, second.literal),
        time: second.time + this.gateDelay,
      });
    }
    return operands[0] ?? { literal: TRUE, time: 0 };
  }

  private plainArrival(node: number): number {
    const { graph, arrivals } = this;
    if (!graph.isAnd(node))
      return inputArrival(this.context.boundary, graph.fanin1[node], graph.outputs, arrivals);
    const latest = Math.max(
      arrivals[nodeOf(this.finder.left(node))],
      arrivals[nodeOf(this.finder.right(node))],
    );
    return graph.isChoice(node) ? latest : latest + this.gateDelay;
  }

  /** Sets the required times, and drops the forms that `period` does not need. */
  private require(period: number): void {
    const { graph, required, forms, finder } = this;
    const { boundary } = this.context;
    requireOutputs(boundary, period, graph.outputs, required);
    for (let node = graph.nodeCount - 1; node > 0; node--) {
      const deadline = required[node];
      const form = forms[node];
      if (form && this.plainArrival(node) > deadline) {
        this.requireLeaves(form, deadline - this.arrivals[node]);
        continue;
      }
      forms[node] = undefined;
      if (deadline === NEVER) continue;
      if (graph.isAnd(node)) {
        const time = graph.isChoice(node) ? deadline : deadline - this.gateDelay;
        this.tighten(finder.left(node), time);
        this.tighten(finder.right(node), time);
      } else {
        requireThroughArcs(boundary, graph.fanin1[node], deadline, graph.outputs, required);
      }
    }
  }

  /** An early leaf sits deeper in the tree, so it gets only half of its lead as slack. */
  private requireLeaves(form: Form, slack: number): void {
    const { arrivals } = this;
    const leaves = leavesOf(form);
    const latest = leaves.reduce((time, leaf) => Math.max(time, arrivals[nodeOf(leaf)]), -NEVER);
    for (const leaf of leaves) this.tighten(leaf, slack + ((arrivals[nodeOf(leaf)] + latest) >> 1));
  }

  private tighten(literal: Literal, time: number): void {
    this.required[nodeOf(literal)] = Math.min(this.required[nodeOf(literal)], time);
  }
}
