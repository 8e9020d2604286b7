import type { Builder } from "../../netlist/builder.js";
import type { Add, Cell, Multiply, Shift } from "../../netlist/cell.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { forEachInput, isBoundary, operandsOf } from "../../netlist/operands.js";
import { isConstantNet, type Net, repeat, type Value, X } from "../../netlist/value.js";
import { levelsThrough, TimingEstimate } from "../../timing/estimate.js";
import { areExclusive, type Guard, guardsOf } from "../guards.js";
import { inverseOf, isUndefinedNet } from "../lanes.js";
import { Readers } from "../readers.js";
import { Rewriter } from "../simplify/rewriter.js";
import { significantBits } from "./multiply.js";

type Operator = Add | Multiply | Shift;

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

/**
 * Merges pairs of adders, multipliers or shifters whose results are never needed together, where the
 * muxes for their operands cost less than an operator and do not lengthen the longest path.
 */
export function shareOperators(netlist: Netlist): void {
  for (let round = 0; round < MOST_ROUNDS && shareOnce(netlist); round++) netlist.sweep();
}

function shareOnce(netlist: Netlist): boolean {
  const readers = new Readers(netlist);
  const candidates = netlist
    .nodes()
    .filter((node): node is Node<Operator> => isOperator(node.cell))
    .map((node): Candidate => ({ node, guards: guardsOf(netlist, readers, node) }))
    .filter(({ guards }) => guards.length > 0)
    .sort((a, b) => groupOf(a.node.cell) - groupOf(b.node.cell));
  if (candidates.length < 2) return false;
  const timing = new TimingEstimate(netlist);
  const builder = new Rewriter(netlist);
  // A merged operator is seen under the guards of both its parts, so what feeds it must wait a round.
  const stale = new Set<Node>();
  const altered: Value[] = [];
  for (const [index, first] of candidates.entries()) {
    for (const second of candidates.slice(index + 1, index + 1 + MOST_PARTNERS)) {
      if (stale.has(first.node) || stale.has(second.node)) continue;
      const guard = first.guards.find((own) =>
        second.guards.some((other) => areExclusive(netlist, own, other)),
      );
      const partner = guard && alignedWith(netlist, first.node.cell, second.node.cell);
      if (!guard || !partner) continue;
      const needsMuxes = muxCost(netlist, first.node.cell, partner) > 1;
      if (!isInTime(timing, guard.net, [first.node, second.node], needsMuxes)) continue;
      const cone = coneOf(netlist, [guard.net, ...inputsOf([first.node, second.node])]);
      if (cone.has(first.node) || cone.has(second.node)) continue;
      builder.origin = first.node.origin;
      const output = merge(builder, guard, first.node.cell, partner);
      const isMirrored = areMirrored(first.node.cell, second.node.cell);
      netlist.replaceNode(first.node, output.slice(0, first.node.output.length));
      netlist.replaceNode(
        second.node,
        (isMirrored ? output.toReversed() : output).slice(0, second.node.output.length),
      );
      for (const node of [first.node, second.node, ...cone]) stale.add(node);
      const opposite = second.guards.find((other) => areExclusive(netlist, guard, other));
      altered.push(...guard.hidden, ...(opposite?.hidden ?? []));
    }
  }
  netlist.forgetNames(altered.flat());
  return stale.size > 0;
}

const isOperator = (cell: Cell): boolean =>
  cell.kind === "add" || cell.kind === "multiply" || cell.kind === "shift";

/** Puts like operators side by side, so that the cheapest merges are found first. */
function groupOf(cell: Operator): number {
  return ["add", "multiply", "right", "left"].indexOf(cell.kind === "shift" ? cell.direction : cell.kind);
}

/** A shift one way is a shift the other way of the reversed word, reversed. */
const areMirrored = (first: Cell, second: Cell): boolean =>
  first.kind === "shift" && second.kind === "shift" && first.direction !== second.direction;

/** The ways to give `second` to the operator of `first`. */
function ordersOf(first: Operator, second: Operator): Operator[] {
  if (first.kind !== second.kind) return [];
  if (first.kind !== "shift" || second.kind !== "shift") {
    return second.kind === "shift" ? [] : [second, { ...second, a: second.b, b: second.a }];
  }
  if (first.stride !== second.stride || first.amount.length !== second.amount.length) return [];
  if (!areMirrored(first, second)) return first.a.length === second.a.length ? [second] : [];
  const isSquare = [first.a.length, second.a.length, second.width].every((width) => width === first.width);
  return isSquare ? [{ ...second, direction: first.direction, a: second.a.toReversed() }] : [];
}

/** `second` with its operands in the order that needs the fewest muxes, if sharing saves anything. */
function alignedWith(netlist: Netlist, first: Operator, second: Operator): Operator | undefined {
  const orders = ordersOf(first, second);
  if (orders.length === 0) return undefined;
  const costs = orders.map((order) => muxCost(netlist, first, order));
  const best = costs.indexOf(Math.min(...costs));
  return costs[best] + 2 < Math.min(lutsIn(first), lutsIn(second)) ? orders[best] : undefined;
}

function lutsIn(cell: Operator): number {
  if (cell.kind === "add") return cell.a.length;
  if (cell.kind === "shift") return cell.a.every(isConstantNet) ? 0 : 0.7 * cell.width * cell.amount.length;
  const [a, b] = [cell.a, cell.b].map((operand) =>
    significantBits(operand).bits.filter((net) => !isConstantNet(net)),
  );
  return a.length * b.length;
}

function muxCost(netlist: Netlist, first: Operator, second: Operator): number {
  const others = operandsOf(second);
  const laneCost = (a: Net, b: Net): number => {
    if (a === b || isUndefinedNet(b) || (isConstantNet(a) && isConstantNet(b))) return 0;
    // A subtraction already pays for inverting its operand.
    return inverseOf(netlist, a) === b || inverseOf(netlist, b) === a ? 0.5 : 1;
  };
  const costs = operandsOf(first).flatMap((own, index) =>
    own.map((net, bit) => laneCost(net, others[index][bit] ?? X)),
  );
  return costs.reduce((sum, cost) => sum + cost, 0);
}

function isInTime(timing: TimingEstimate, select: Net, nodes: readonly Node[], needsMuxes: boolean): boolean {
  const start = timing.arrivalOf([select, ...inputsOf(nodes)]) + (needsMuxes ? MUX_LEVELS : 0);
  const end = start + Math.max(...nodes.map((node) => levelsThrough(node.cell)));
  // The mux that chose between the results goes away. That of mirrored shifts stays, so they must not also wait
  // for a decoder.
  const waits = areMirrored(nodes[0].cell, nodes[1].cell) && timing.arrivalOf([select]) > 0;
  return nodes.every((node) => end <= timing.requiredOf(node) + (waits ? 0 : MUX_LEVELS) + ROUNDING);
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

/** One operator that does the work of `first` while the guard holds, and else that of `second`. */
function merge(builder: Builder, guard: Guard, first: Operator, second: Operator): Value {
  const others = operandsOf(second);
  const [a, b, [last] = []] = operandsOf(first).map((own, index) => {
    const width = Math.max(own.length, others[index].length);
    const [held, rest] = [own, others[index]].map((value) => [...value, ...repeat(X, width - value.length)]);
    return guard.isHigh ? builder.mux(guard.net, held, rest) : builder.mux(guard.net, rest, held);
  });
  if (first.kind === "shift" && second.kind === "shift") {
    return builder.emit({ ...first, a, amount: b, fill: last, width: Math.max(first.width, second.width) });
  }
  return first.kind === "add" ? builder.add(a, b, last) : builder.multiply(a, b);
}
