import { type Literal, literalOf, nodeOf, translate } from "../core/aig/aig.js";
import { countReaders } from "../core/aig/analysis.js";
import { type Boundary, inputArrival, periodOf, requireOutputs, requireThroughArcs } from "./boundary.js";
import type { ChoiceGraph } from "./choices/graph.js";
import { type Cut, CutStore, LEAVES, NO_CUT } from "./cuts.js";
import { type Library, NEVER } from "./library.js";
import { LutCut } from "./lut-cut.js";
import { LutGraph } from "./lut-graph.js";

/** What a round minimises: time; area flow, which shares a LUT's cost among its readers; or exact area. */
export type Measure = "time" | "flow" | "exact";

/** How many LUTs deep exact area looks. Without a bound, a long chain would take quadratic time. */
const EXACT_DEPTH = 8;

/**
 * A choice of one cut for each node, improved in rounds (Mishchenko et al., "Improvements to Technology
 * Mapping for LUT-Based FPGAs"). Each free root gets a node of its own, after those of the graph.
 */
export class Cover {
  readonly cuts: CutStore;
  readonly chosen: Int32Array;
  readonly arrivals: Int32Array;
  readonly required: Int32Array;
  private readonly nodeCount: number;
  private readonly outputs: Literal[];
  /** What each free root computes. */
  private readonly rootLiterals: Literal[] = [];
  private readonly isLive: Int32Array;
  /** How many LUTs of the cover, and outputs, read each node. */
  private readonly readers: Int32Array;
  private readonly expectedReaders: Float64Array;
  /** A node's area flow, per reader. */
  private readonly flows: Float64Array;
  /** One over the expected readers. Of equally fast cuts, those with shared leaves merge best further up. */
  private readonly shares: Float64Array;
  /** The nodes whose reader counts a trial has changed. */
  private readonly trail: number[] = [];

  constructor(
    private readonly graph: ChoiceGraph,
    private readonly library: Library,
    private readonly boundary: Boundary,
    cutLimit: number,
  ) {
    this.outputs = graph.outputs.map((literal, output) => {
      if (!boundary.freeRoots[output] || nodeOf(literal) === 0) return literal;
      return literalOf(graph.nodeCount + this.rootLiterals.push(literal) - 1);
    });
    const count = graph.nodeCount + this.rootLiterals.length;
    this.nodeCount = count;
    this.isLive = countReaders(graph);
    this.chosen = new Int32Array(count).fill(NO_CUT);
    this.arrivals = new Int32Array(count);
    this.required = new Int32Array(count).fill(NEVER);
    this.readers = new Int32Array(count);
    this.flows = new Float64Array(count);
    this.expectedReaders = new Float64Array(count);
    for (let node = 1; node < graph.nodeCount; node++)
      this.expectedReaders[node] = graph.readersExpectedOf(node);
    this.cuts = new CutStore(count, cutLimit, library, this.arrivals);
    this.shares = this.expectedReaders.map((readers) => 1 / Math.max(1, readers));
    for (const node of graph.inputs) this.cuts.writeTrivialCut(node);
  }

  get period(): number {
    return periodOf(this.boundary, this.outputs, this.arrivals);
  }

  /** Makes a cut of a node stay among its priority cuts, until a round chooses another. */
  suggest(node: number, leaves: readonly number[], table: Int32Array, at: number): void {
    this.chosen[node] = this.cuts.seed(node, leaves, table, at);
  }

  /** Takes the cuts and required times of the LUTs that the graph was made from, which must meet `period`. */
  startFrom(luts: LutGraph, period: number): void {
    const { graph, library, boundary, required } = this;
    const deadlines = luts.requiredTimes(library, boundary, luts.arrivalTimes(library, boundary), period);
    const cut = new LutCut(luts, graph.lutLiterals);
    requireOutputs(boundary, period, this.outputs, required);
    for (let lut = 1; lut < luts.nodeCount; lut++) {
      const node = nodeOf(graph.lutLiterals[lut]);
      required[node] = Math.min(required[node], deadlines[lut]);
      if (!graph.isAnd(node)) continue;
      cut.read(lut);
      // Hashing may have merged the LUT with earlier gates that do without some leaf.
      const isUsable = cut.leaves.every((leaf) => leaf < node && this.isLive[leaf] > 0);
      if (isUsable) this.suggest(node, cut.leaves, cut.table, 0);
    }
  }

  /** Chooses every node's cut anew, within its required time; among fresh cuts if `enumerate`. */
  improve(measure: Measure, enumerate: boolean): void {
    const { graph } = this;
    for (let node = 1; node < this.nodeCount; node++) {
      const isRoot = node >= graph.nodeCount;
      if (!isRoot && !graph.isAnd(node)) {
        this.arrivals[node] = inputArrival(this.boundary, graph.fanin1[node], this.outputs, this.arrivals);
      } else if (isRoot || this.isLive[node] > 0) {
        const inUse = measure === "exact" && this.readers[node] > 0;
        if (enumerate) this.enumerate(node, measure);
        if (inUse) this.chooseExactly(node, enumerate ? this.cuts.spare : this.chosen[node]);
        else this.choose(node, measure);
      }
    }
    this.countReaders();
  }

  /** Spends the slack within `period` on area. Later rounds gain next to nothing from fresh cuts. */
  recoverArea(period: number): void {
    const allowed = Math.max(period, this.period);
    for (const [round, measure] of (["flow", "flow", "exact"] as const).entries()) {
      this.constrain(allowed);
      this.improve(measure, round === 0);
    }
  }

  /** Sets the required times that make the cover meet `period`, or its present period if that is longer. */
  constrain(period: number): void {
    const { graph, required, outputs, boundary } = this;
    const data = this.cuts.data;
    requireOutputs(boundary, Math.max(period, this.period), outputs, required);
    for (let node = this.nodeCount - 1; node > 0; node--) {
      const cut = this.chosen[node];
      if (required[node] === NEVER) continue;
      if (cut === NO_CUT) requireThroughArcs(boundary, graph.fanin1[node], required[node], outputs, required);
      else this.library.require(data, cut + LEAVES, data[cut], required[node], this.arrivals, required);
    }
  }

  toLutGraph(): LutGraph {
    const { graph, cuts } = this;
    const luts = new LutGraph(this.library.lutSize);
    const images = new Int32Array(this.nodeCount);
    const fanins = new Int32Array(this.library.lutSize);
    for (let node = 1; node < this.nodeCount; node++) {
      const cut = this.chosen[node];
      if (node < graph.nodeCount && !graph.isAnd(node)) images[node] = luts.addInput(graph.fanin1[node]);
      if (cut === NO_CUT || this.readers[node] === 0) continue;
      const size = cuts.data[cut];
      for (let leaf = 0; leaf < size; leaf++) fanins[leaf] = images[cuts.data[cut + LEAVES + leaf]];
      images[node] = luts.addLut(fanins, size, cuts.data, cut + cuts.tableOffset, node >= graph.nodeCount);
    }
    for (const output of this.outputs) luts.outputs.push(translate(images, output));
    return luts;
  }

  private enumerate(node: number, measure: Measure): void {
    const { graph, cuts } = this;
    const forSpeed = measure === "time";
    cuts.shortlist.begin(this.required[node], forSpeed, forSpeed ? this.shares : this.flows);
    if (node >= graph.nodeCount) cuts.offerCopy(this.rootLiterals[node - graph.nodeCount]);
    else if (graph.isChoice(node)) cuts.offerChoices(graph.fanin0[node], graph.fanin1[node]);
    else cuts.offerUnions(graph.fanin0[node], graph.fanin1[node]);
    cuts.finish(node, this.chosen[node]);
  }

  private costOf(node: number, cut: Cut): number {
    const { library } = this;
    const size = this.cuts.data[cut];
    return node >= this.graph.nodeCount ? library.rootCost(size) : library.costs[size];
  }

  private arrivalOf(cut: Cut): number {
    const data = this.cuts.data;
    return this.library.arrivalOf(data, cut + LEAVES, data[cut], this.arrivals);
  }

  private choose(node: number, measure: Measure): void {
    const { cuts } = this;
    const deadline = measure === "time" ? -NEVER : this.required[node];
    let best = NO_CUT;
    let bestLateness = 0;
    let bestArea = 0;
    for (let cut = cuts.firstCut(node), end = cuts.trivialCut(node); cut < end; cut += cuts.stride) {
      const lateness = Math.max(this.arrivalOf(cut), deadline);
      if (best !== NO_CUT && lateness > bestLateness) continue;
      const area =
        this.costOf(node, cut) + (measure === "exact" ? this.addedArea(cut) : cuts.weigh(cut, this.flows));
      if (best !== NO_CUT && lateness === bestLateness && area >= bestArea) continue;
      best = cut;
      bestLateness = lateness;
      bestArea = area;
    }
    this.chosen[node] = best;
    this.arrivals[node] = this.arrivalOf(best);
    const flow = this.costOf(node, best) + cuts.weigh(best, this.flows);
    this.flows[node] = flow / Math.max(1, this.expectedReaders[node]);
  }

  /** For a node of the cover: weighs its cuts as if `current` were gone, and keeps the reader counts true. */
  private chooseExactly(node: number, current: Cut): void {
    const { trail, readers } = this;
    this.release(current, EXACT_DEPTH);
    this.choose(node, "exact");
    while (trail.length > 0) readers[trail.pop() as number]++;
    if (this.chosen[node] === current) return;
    this.recount(this.chosen[node], 1);
    this.recount(current, -1);
  }

  /** The area that the cover lacks to feed a cut. */
  private addedArea(cut: Cut): number {
    const { trail, readers } = this;
    const start = trail.length;
    const area = this.claim(cut, EXACT_DEPTH + 2);
    while (trail.length > start) readers[trail.pop() as number]--;
    return area;
  }

  private claim(cut: Cut, depth: number): number {
    const data = this.cuts.data;
    let area = 0;
    for (let at = cut + LEAVES, end = at + data[cut]; at < end; at++) {
      const leaf = data[at];
      const leafCut = this.chosen[leaf];
      if (leafCut === NO_CUT || this.readers[leaf] > 0) continue;
      this.readers[leaf]++;
      this.trail.push(leaf);
      area += this.library.costs[data[leafCut]];
      area += depth > 0 ? this.claim(leafCut, depth - 1) : this.cuts.weigh(leafCut, this.flows);
    }
    return area;
  }

  private release(cut: Cut, depth: number): void {
    const data = this.cuts.data;
    for (let at = cut + LEAVES, end = at + data[cut]; at < end; at++) {
      const leaf = data[at];
      if (this.chosen[leaf] === NO_CUT) continue;
      this.trail.push(leaf);
      if (--this.readers[leaf] === 0 && depth > 0) this.release(this.chosen[leaf], depth - 1);
    }
  }

  /** Adds a cut to the cover (`step` 1) or takes it out (-1), with all that only it needs. */
  private recount(first: Cut, step: number): void {
    const { readers, chosen, trail: pending } = this;
    const data = this.cuts.data;
    const turningPoint = step > 0 ? 1 : 0;
    for (let cut: Cut | undefined = first; cut !== undefined; cut = pending.pop()) {
      for (let at = cut + LEAVES, end = at + data[cut]; at < end; at++) {
        const leaf = data[at];
        readers[leaf] += step;
        if (readers[leaf] === turningPoint && chosen[leaf] !== NO_CUT) pending.push(chosen[leaf]);
      }
    }
  }

  private countReaders(): void {
    const { readers, chosen, expectedReaders } = this;
    const data = this.cuts.data;
    readers.fill(0);
    for (const output of this.outputs) readers[nodeOf(output)]++;
    for (let node = this.nodeCount - 1; node > 0; node--) {
      const cut = chosen[node];
      expectedReaders[node] = (expectedReaders[node] + 2 * readers[node]) / 3;
      if (readers[node] === 0 || cut === NO_CUT) continue;
      for (let at = cut + LEAVES, end = at + data[cut]; at < end; at++) readers[data[at]]++;
    }
  }
}
