// Whether one operator can do the work of two, what that costs, and how it is built.
import type { Builder } from "../../netlist/builder.js";
import type { Add, Cell, Multiply, Shift } from "../../netlist/cell.js";
import type { Netlist } from "../../netlist/netlist.js";
import { operandsOf } from "../../netlist/operands.js";
import { isConstantNet, type Net, repeat, type Value, X } from "../../netlist/value.js";
import type { Guard } from "../guards.js";
import { inverseOf, isUndefinedNet } from "../lanes.js";
import { significantBits } from "./multiply.js";

export type Operator = Add | Multiply | Shift;

export const isOperator = (cell: Cell): boolean =>
  cell.kind === "add" || cell.kind === "multiply" || cell.kind === "shift";

/** Puts like operators side by side, so that the cheapest merges are found first. */
export function groupOf(cell: Operator): number {
  return ["add", "multiply", "right", "left"].indexOf(cell.kind === "shift" ? cell.direction : cell.kind);
}

/** A shift one way is a shift the other way of the reversed word, reversed. */
export const areMirrored = (first: Cell, second: Cell): boolean =>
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
export function alignedWith(netlist: Netlist, first: Operator, second: Operator): Operator | undefined {
  const orders = ordersOf(first, second);
  if (orders.length === 0) return undefined;
  const costs = orders.map((order) => muxCost(netlist, first, order));
  const best = costs.indexOf(Math.min(...costs));
  return costs[best] + 2 < Math.min(lutsIn(first), lutsIn(second)) ? orders[best] : undefined;
}

export function lutsIn(cell: Operator): number {
  if (cell.kind === "add") return cell.a.length;
  if (cell.kind === "shift") return cell.a.every(isConstantNet) ? 0 : 0.7 * cell.width * cell.amount.length;
  const [a, b] = [cell.a, cell.b].map((operand) =>
    significantBits(operand).bits.filter((net) => !isConstantNet(net)),
  );
  return a.length * b.length;
}

export function muxCost(netlist: Netlist, first: Operator, second: Operator): number {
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

/** One operator that does the work of `first` while the guard holds, and else that of `second`. */
export function merge(builder: Builder, guard: Guard, first: Operator, second: Operator): Value {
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
