// A half of a carry cell has a spare input before its sum, and none after it. So the mux behind a counter or an
// accumulator moves in front of it: `s ? a + b : c` is `(s ? a : c) + (s ? b : 0)`.
import { Builder } from "../../core/netlist/builder.js";
import type { Add } from "../../core/netlist/cell.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import {
  constant,
  isConstantNet,
  isKnown,
  isKnownNet,
  type Net,
  ONE,
  repeat,
  toBigInt,
  type Value,
  X,
  ZERO,
} from "../../core/netlist/value.js";
import { defined } from "../../core/passes/lanes.js";
import { Readers } from "../../core/passes/readers.js";
import { levelsThrough, TimingEstimate } from "../../core/timing/estimate.js";
import { type ChosenSum, chosenSum } from "../common/chosen-sums.js";

const FEWEST_BITS = 7;

/** It leaves the adders whose operands have gates that need the spare input already. */
export function moveMuxesIntoAdders(netlist: Netlist, takesSpareInput: (operand: Net) => boolean): void {
  const adders = netlist.nodesOf("add").filter(({ output }) => output.length >= FEWEST_BITS);
  if (adders.length === 0) return;
  const readers = new Readers(netlist);
  const timing = new TimingEstimate(netlist);
  const taken = new Set<Node>();
  for (const node of adders) {
    const use = chosenSum(readers, node);
    // One of several muxes could feed another, and so would come to feed the adder.
    if (use?.muxes.length !== 1 || taken.has(use.muxes[0])) continue;
    if (use.others.filter((net) => !isConstantNet(net)).length < FEWEST_BITS) continue;
    if ([...node.cell.a, ...node.cell.b].filter(takesSpareInput).length >= FEWEST_BITS) continue;
    // The select and the other signals now pass the whole chain.
    const end = timing.arrivalOf([use.select, ...use.others]) + levelsThrough(node.cell);
    const cell = end <= timing.requiredOf(use.muxes[0]) && chosenOperands(netlist, node, use);
    if (!cell) continue;
    const { output } = netlist.add(cell, node.origin);
    for (const [bit, net] of use.outputs.entries()) if (net !== X) netlist.replaceNet(net, output[bit]);
    taken.add(use.muxes[0]);
  }
  if (taken.size > 0) netlist.sweep();
}

/** Nothing unless each bit has at most three inputs: the select, and two of `a`, `b` and `c`. */
function chosenOperands(netlist: Netlist, { cell, origin }: Node<Add>, use: ChosenSum): Add | undefined {
  const builder = new Builder(netlist, origin);
  const others = use.others.map(defined);
  const choose = (own: Value, rest: Value): Value =>
    use.isHigh ? builder.mux(use.select, own, rest) : builder.mux(use.select, rest, own);
  const zeros = repeat(ZERO, others.length);
  if (isKnown(cell.b) && isKnownNet(cell.carryIn)) {
    const isChosen = use.isHigh ? use.select : builder.notBit(use.select);
    const step = constant(toBigInt(cell.b) + BigInt(cell.carryIn), others.length);
    const b = step.map((level) => (level === ONE ? isChosen : ZERO));
    return { kind: "add", a: choose(cell.a, others), b, carryIn: ZERO };
  }
  const isKept = (operand: Value): boolean =>
    operand.every((net, bit) => use.outputs[bit] === X || net === use.others[bit]);
  const [kept, added] = isKept(cell.a) ? [cell.a, cell.b] : [cell.b, cell.a];
  if (!isKept(kept)) return undefined;
  const [carryIn] = cell.carryIn === ZERO ? [ZERO] : choose([cell.carryIn], [ZERO]);
  return { kind: "add", a: kept, b: choose(added, zeros), carryIn };
}
