import { Builder } from "../../netlist/builder.js";
import type { Shift } from "../../netlist/cell.js";
import { evaluate } from "../../netlist/evaluate.js";
import { isKind, type Netlist, type Node } from "../../netlist/netlist.js";
import { isBoundary, mapInputs } from "../../netlist/operands.js";
import {
  bitsFor,
  constant,
  isAll,
  isConstantNet,
  isKnown,
  type Net,
  ONE,
  repeat,
  resize,
  sameValue,
  toBigInt,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import { Readers } from "../readers.js";

/** Every level of an amount is tried. */
const MOST_AMOUNT_BITS = 8;
/** How many cells may lie between the amounts of a rotation's two shifts. */
const MOST_DEPTH = 4;

/** Verilog has no operator for a rotation or a mask, so designs spell them with more hardware than they take. */
export function recogniseShiftIdioms(netlist: Netlist): void {
  if (netlist.nodesOf("shift").length === 0) return;
  const builder = new Builder(netlist);
  const readers = new Readers(netlist);
  for (const node of netlist.nodes()) {
    builder.origin = node.origin;
    const better = asRotation(builder, node, readers) ?? asMask(builder, node);
    if (better) netlist.replaceNode(node, better);
  }
  netlist.sweep();
}

/** The logical shift whose low bits are `value`. */
function shiftBehind(netlist: Netlist, value: Value): Shift | undefined {
  const driver = netlist.driver(value[0]);
  if (!isKind(driver, "shift") || !sameValue(driver.output.slice(0, value.length), value)) return undefined;
  return driver.cell.fill === ZERO ? driver.cell : undefined;
}

/** `(1 << n) - 1` is `~(-1 << n)`, which needs no carry chain. */
function asMask(builder: Builder, { cell }: Node): Value | undefined {
  if (cell.kind !== "add" || !isKnown([...cell.b, cell.carryIn])) return undefined;
  const shift = shiftBehind(builder.netlist, cell.a);
  if (shift?.direction !== "left" || !sameValue(shift.a, resize([ONE], shift.a.length))) return undefined;
  if (toBigInt(cell.b, true) + BigInt(cell.carryIn) !== -1n) return undefined;
  const width = cell.a.length;
  return builder.shift("left", repeat(ZERO, width), shift.amount, ONE, width, shift.stride);
}

/** `(a << n) | (a >> (width - n))` is one shift of two copies of `a`, however the second amount is written. */
function asRotation(builder: Builder, { cell }: Node, readers: Readers): Value | undefined {
  // If both shifts are needed anyway, the rotation is nearly free as it is.
  if (cell.kind !== "or" || (readers.count(cell.a[0]) > 1 && readers.count(cell.b[0]) > 1)) return undefined;
  const width = cell.a.length;
  const [first, second] = [cell.a, cell.b].map((operand) => shiftBehind(builder.netlist, operand));
  if (!first || !second || first.direction === second.direction) return undefined;
  const [left, right] = first.direction === "left" ? [first, second] : [second, first];
  const word = resize(left.a, width);
  if (!sameValue(right.a.slice(0, width), word) || !isAll(right.a.slice(width), ZERO)) return undefined;
  const leader = [left, right].find((shift) =>
    completes(builder.netlist, shift, shift === left ? right : left, width),
  );
  if (!leader) return undefined;
  // For a whole turn, the top bit of an amount is as good as none.
  const turnBits = bitsFor(width / leader.stride);
  const amount = leader.stride * 2 ** turnBits === width ? leader.amount.slice(0, turnBits) : leader.amount;
  const inOrder = (value: Value): Value => (leader === right ? value : value.toReversed());
  return inOrder(builder.shift("right", inOrder([...word, ...word]), amount, X, width, leader.stride));
}

/** Whether `follower` always brings back just the bits that `leader` shifts out. */
function completes(netlist: Netlist, leader: Shift, follower: Shift, width: number): boolean {
  const { amount, stride } = leader;
  if (amount.length > MOST_AMOUNT_BITS || new Set(amount).size < amount.length || amount.some(isConstantNet))
    return false;
  for (let steps = 0; steps < 2 ** amount.length; steps++) {
    const levels = constant(steps, amount.length);
    const other = valueGiven(
      netlist,
      follower.amount,
      new Map(amount.map((net, bit) => [net, levels[bit]])),
      0,
    );
    if (!isKnown(other)) return false;
    const [out, back] = [steps * stride, Number(toBigInt(other)) * follower.stride];
    if (out + back !== width && !(out === 0 && (back === 0 || back > width))) return false;
  }
  return true;
}

/** x for the bits that `known` does not settle. It adds what it works out to `known`. */
function valueGiven(netlist: Netlist, value: Value, known: Map<Net, Net>, depth: number): Value {
  return value.map((net) => {
    const driver = netlist.driver(net);
    if (driver && !known.has(net) && !isBoundary(driver.cell) && depth < MOST_DEPTH) {
      const output = evaluate(
        mapInputs(driver.cell, (input) => valueGiven(netlist, [input], known, depth + 1)[0]),
      );
      for (const [bit, own] of driver.output.entries())
        if (!known.has(own)) known.set(own, output?.[bit] ?? X);
    }
    return isConstantNet(net) ? net : (known.get(net) ?? X);
  });
}
