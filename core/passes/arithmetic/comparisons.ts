import { Builder } from "../../netlist/builder.js";
import type { Add, Less } from "../../netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../netlist/netlist.js";
import { operandsOf } from "../../netlist/operands.js";
import { isConstant, isKnownNet, type Net, ONE, resize, sameValue, ZERO } from "../../netlist/value.js";
import { inverseOf } from "../lanes.js";
import { Readers } from "../readers.js";
import { significantBits } from "./multiply.js";

const MOST_BITS_WITHOUT_CHAIN = 3;

/**
 * In `if (a >= b) a = a - b`, the step of dividers and roots, the condition is the sign of the difference.
 * It runs before `simplify`, which narrows the comparison and the subtraction each in its own way.
 */
export function fuseTrialSubtractions(netlist: Netlist): void {
  const fused = new Set<Node>();
  for (const { cell: mux } of netlist.nodesOf("mux")) {
    const comparison = netlist.driver(inverseOf(netlist, mux.select) ?? mux.select);
    if (!isKind(comparison, "less") || fused.has(comparison)) continue;
    const adder = [mux.ifTrue, mux.ifFalse]
      .map((arm) => netlist.driver(arm[0]))
      .find(
        (node): node is Node<Add> =>
          isKind(node, "add") && !fused.has(node) && subtracts(netlist, node.cell, comparison.cell),
      );
    if (!adder) continue;
    const { a, b, signed } = comparison.cell;
    const builder = new Builder(netlist, adder.origin);
    const width = Math.max(a.length + 1, adder.output.length);
    const difference = builder.subtract(resize(a, width, signed), resize(b, width, signed));
    netlist.replaceNode(adder, difference.slice(0, adder.output.length));
    netlist.replaceNode(comparison, [difference[a.length]]);
    fused.add(adder).add(comparison);
  }
  if (fused.size > 0) netlist.sweep();
}

function subtracts(netlist: Netlist, adder: Add, { a, b, signed }: Less): boolean {
  const bits = Math.max(...[a, b].map((operand) => significantBits(operand).bits.length));
  if (adder.carryIn !== ONE || 2 * adder.a.length < bits) return false;
  // A comparison with a constant is small, and quicker than a carry chain.
  if ((isConstant(a) || isConstant(b)) && bits > MOST_BITS_WITHOUT_CHAIN) return false;
  const [minuend, subtrahend] = [a, b].map((operand) => resize(operand, adder.a.length, signed));
  const upright = adder.b.map((net) => (isKnownNet(net) ? net ^ 1 : inverseOf(netlist, net)));
  return (
    adder.a.every((net, bit) => areTwins(netlist, net, minuend[bit])) &&
    upright.every((net, bit) => net !== undefined && areTwins(netlist, net, subtrahend[bit]))
  );
}

/** Whether two nets are one, or one bit of an expression that the source writes twice. */
function areTwins(netlist: Netlist, a: Net, b: Net): boolean {
  const [left, right] = [netlist.driver(a), netlist.driver(b)];
  if (a === b || !left || !right) return a === b;
  if (left.cell.kind !== right.cell.kind || !["add", "or"].includes(left.cell.kind)) return false;
  const others = operandsOf(right.cell);
  return (
    a - left.output[0] === b - right.output[0] &&
    operandsOf(left.cell).every((operand, index) => sameValue(operand, others[index]))
  );
}

/** Where a design asks both `a < b` and `b < a`, one comparator often serves. */
export function shareMirroredComparisons(netlist: Netlist): void {
  const comparisons = netlist
    .nodesOf("less")
    .filter(({ cell }) => !isConstant(cell.a) && !isConstant(cell.b));
  if (comparisons.length < 2) return;
  const readers = new Readers(netlist);
  const earlier = new Map<string, Node<Less>>();
  for (const node of comparisons) {
    const { a, b, signed } = node.cell;
    const mirror = earlier.get(`${signed} ${b} ${a}`);
    earlier.set(`${signed} ${a} ${b}`, node);
    if (!mirror || mirror.removed) continue;
    const [kept, dropped] = ignoresTies(readers, mirror) ? [node, mirror] : [mirror, node];
    const tie = ignoresTies(readers, dropped) ? ZERO : equalityOf(readers, node.cell);
    if (tie === undefined) continue;
    // A name for `a < b` would now show `a <= b`.
    if (tie === ZERO) netlist.forgetNames(dropped.output);
    const builder = new Builder(netlist, dropped.origin);
    netlist.replaceNode(dropped, [builder.notBit(builder.orBits(kept.output[0], tie))]);
  }
  netlist.sweep();
}

/** Whether the comparison only chooses between its own operands, as for a minimum or a maximum. */
function ignoresTies(readers: Readers, { cell: { a, b }, output: [verdict] }: Node<Less>): boolean {
  const partners = new Map(a.map((net, bit) => [net, b[bit]]));
  const areTied = (left: Net, right: Net): boolean =>
    partners.get(left) === right || partners.get(right) === left;
  return (
    !readers.isObserved(verdict) &&
    readers
      .of(verdict)
      .every(
        ({ cell }) =>
          cell.kind === "mux" && cell.ifTrue.every((net, lane) => areTied(net, cell.ifFalse[lane])),
      )
  );
}

function equalityOf(readers: Readers, { a, b }: Less): Net | undefined {
  const comparesBoth = ({ cell }: Node): boolean =>
    cell.kind === "equal" &&
    ((sameValue(cell.a, a) && sameValue(cell.b, b)) || (sameValue(cell.a, b) && sameValue(cell.b, a)));
  return readers.of(a[0]).find(comparesBoth)?.output[0];
}
