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
    .filter(({ guards }) => guards.length > 0);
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
      if (!guard || !partner || !isInTime(timing, guard.net, [first.node, second.node])) continue;
      const cone = coneOf(netlist, [guard.net, ...inputsOf([first.node, second.node])]);
      if (cone.has(first.node) || cone.has(second.node)) continue;
      builder.origin = first.node.origin;
      const output = merge(builder, guard, first.node.cell, partner);
      for (const { node } of [first, second]) netlist.replaceNode(node, output.slice(0, node.output.length));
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

/** `second` with its operands in the order that needs the fewest muxes, if sharing saves anything. */
function alignedWith(netlist: Netlist, first: Operator, second: Operator): Operator | undefined {
  if (first.kind !== second.kind) return undefined;
  if (first.kind === "shift" && second.kind === "shift") {
    const isAlike = first.direction === second.direction && first.stride === second.stride;
    if (!isAlike || first.a.length !== second.a.length || first.amount.length !== second.amount.length)
      return undefined;
  }
  const orders = second.kind === "shift" ? [second] : [second, { ...second, a: second.b, b: second.a }];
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

function isInTime(timing: TimingEstimate, select: Net, nodes: readonly Node[]): boolean {
  const start = timing.arrivalOf([select, ...inputsOf(nodes)]) + MUX_LEVELS;
  const end = start + Math.max(...nodes.map((node) => levelsThrough(node.cell)));
  // The mux that chose between the results goes away.
  return nodes.every((node) => end <= timing.requiredOf(node) + MUX_LEVELS);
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
