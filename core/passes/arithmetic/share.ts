import type { Netlist, Node } from "../../netlist/netlist.js";
import { forEachInput, isBoundary, operandsOf } from "../../netlist/operands.js";
import type { Net, Value } from "../../netlist/value.js";
import { levelsThrough, TimingEstimate } from "../../timing/estimate.js";
import { areExclusive, type Guard, guardsOf } from "../guards.js";
import { Readers } from "../readers.js";
import { Rewriter } from "../simplify/rewriter.js";
import {
  alignedWith,
  areMirrored,
  groupOf,
  isOperator,
  lutsIn,
  merge,
  muxCost,
  type Operator,
} from "./operator-pairs.js";

interface Candidate {
  readonly node: Node<Operator>;
  readonly guards: readonly Guard[];
}

const MOST_ROUNDS = 4;
/** Bounds the search for a partner, which would otherwise be quadratic. */
const MOST_PARTNERS = 32;
const MUX_LEVELS = 0.6;
/** Lets sums of levels that are equal compare so. */
const ROUNDING = 1e-6;
/** The longest path may grow by this share of itself, if that saves `STRETCH_SAVING` of the design's bits. */
const STRETCH = 0.1;
const STRETCH_SAVING = 0.15;

/**
 * Merges pairs of adders, multipliers or shifters whose results are never needed together, where the muxes for
 * their operands cost less than an operator. The longest path grows only where much is saved, as in a CORDIC.
 */
export function shareOperators(netlist: Netlist): void {
  let allowedPeriod = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const candidates = candidatesIn(netlist);
    if (candidates.list.length < 2) return;
    const sharer = new Sharer(netlist, candidates.readers, allowedPeriod);
    sharer.shareAmong(candidates.list);
    if (sharer.hasMerged) netlist.sweep();
    const stretches = allowedPeriod === 0 && sharer.forgoneLuts > STRETCH_SAVING * bitsIn(netlist);
    if (stretches) allowedPeriod = (1 + STRETCH) * sharer.timing.period;
    else if (!sharer.hasMerged) return;
  }
}

const bitsIn = (netlist: Netlist): number =>
  netlist.nodes().reduce((bits, { cell, output }) => bits + (cell.kind === "not" ? 0 : output.length), 0);

function candidatesIn(netlist: Netlist): { readonly list: Candidate[]; readonly readers: Readers } {
  const readers = new Readers(netlist);
  const list = netlist
    .nodes()
    .filter((node): node is Node<Operator> => isOperator(node.cell))
    .map((node): Candidate => ({ node, guards: guardsOf(netlist, readers, node) }))
    .filter(({ guards }) => guards.length > 0)
    .sort((a, b) => groupOf(a.node.cell) - groupOf(b.node.cell));
  return { list, readers };
}

/** One round of merges. */
class Sharer {
  readonly timing: TimingEstimate;
  hasMerged = false;
  /** What the merges would save that a stretched period has time for, and this one has not. */
  forgoneLuts = 0;
  private readonly builder: Rewriter;
  /** The levels by which the longest path may grow. */
  private readonly spare: number;
  /** A merged operator is seen under the guards of both its parts, so what feeds it must wait a round. */
  private readonly stale = new Set<Node>();
  private readonly forgone = new Set<Node>();
  private readonly altered: Value[] = [];

  constructor(
    private readonly netlist: Netlist,
    private readonly readers: Readers,
    allowedPeriod: number,
  ) {
    this.timing = new TimingEstimate(netlist);
    this.builder = new Rewriter(netlist);
    this.spare = Math.max(0, allowedPeriod - this.timing.period);
  }

  shareAmong(candidates: readonly Candidate[]): void {
    for (const [index, first] of candidates.entries()) {
      for (const second of candidates.slice(index + 1, index + 1 + MOST_PARTNERS)) {
        if (!this.stale.has(first.node) && !this.stale.has(second.node)) this.tryPair(first, second);
      }
    }
    this.netlist.forgetNames(this.altered.flat());
  }

  private tryPair(first: Candidate, second: Candidate): void {
    const { netlist, timing } = this;
    const guard = first.guards.find((own) =>
      second.guards.some((other) => areExclusive(netlist, own, other)),
    );
    const partner = guard && alignedWith(netlist, first.node.cell, second.node.cell);
    if (!guard || !partner) return;
    const nodes = [first.node, second.node];
    const arrival = arrivalIfShared(timing, guard.net, nodes, muxCost(netlist, first.node.cell, partner) > 1);
    const lateness = arrival - Math.min(...nodes.map((node) => timing.requiredOf(node)));
    // What sharing saves of a shifter depends on its constant bits, and is too unsure to buy with time.
    const mayStretch = partner.kind !== "shift";
    if (lateness > (mayStretch ? this.spare : 0) + ROUNDING) {
      if (mayStretch && lateness <= STRETCH * timing.period) this.forgo(nodes);
      return;
    }
    const cone = coneOf(netlist, [guard.net, ...inputsOf(nodes)]);
    if (nodes.some((node) => cone.has(node))) return;
    this.replace(first.node, second.node, guard, partner);
    // Operators in a row must not each take all of the stretch.
    if (this.spare > 0) for (const node of nodes) timing.postpone(node, arrival, this.readers);
    for (const node of [...nodes, ...cone]) this.stale.add(node);
    const opposite = second.guards.find((other) => areExclusive(netlist, guard, other));
    this.altered.push(...guard.hidden, ...(opposite?.hidden ?? []));
  }

  private forgo(nodes: readonly Node<Operator>[]): void {
    if (nodes.some((node) => this.forgone.has(node))) return;
    for (const node of nodes) this.forgone.add(node);
    this.forgoneLuts += Math.min(...nodes.map(({ cell }) => lutsIn(cell)));
  }

  private replace(first: Node<Operator>, second: Node<Operator>, guard: Guard, partner: Operator): void {
    const { netlist, builder } = this;
    builder.origin = first.origin;
    const output = merge(builder, guard, first.cell, partner);
    const mirrored = areMirrored(first.cell, second.cell) ? output.toReversed() : output;
    netlist.replaceNode(first, output.slice(0, first.output.length));
    netlist.replaceNode(second, mirrored.slice(0, second.output.length));
    this.hasMerged = true;
  }
}

/** When the results come, as the logic behind the two operators sees it. */
function arrivalIfShared(
  timing: TimingEstimate,
  select: Net,
  nodes: readonly Node[],
  needsMuxes: boolean,
): number {
  const start = timing.arrivalOf([select, ...inputsOf(nodes)]) + (needsMuxes ? MUX_LEVELS : 0);
  const end = start + Math.max(...nodes.map((node) => levelsThrough(node.cell)));
  // The mux that chose between the results goes away. That of mirrored shifts stays, so they must not also wait
  // for a decoder.
  const waits = areMirrored(nodes[0].cell, nodes[1].cell) && timing.arrivalOf([select]) > 0;
  return waits ? end : end - MUX_LEVELS;
}

const inputsOf = (nodes: readonly Node[]): Value => nodes.flatMap((node) => operandsOf(node.cell).flat());

/** The logic that feeds the nets, after the replacements so far. */
function coneOf(netlist: Netlist, nets: Value): Set<Node> {
  const cone = new Set<Node>();
  const reach = (net: Net): void => {
    const driver = netlist.driver(netlist.resolve(net));
    if (driver && !isBoundary(driver.cell)) cone.add(driver);
  };
  nets.forEach(reach);
  for (const node of cone) forEachInput(node.cell, reach);
  return cone;
}
