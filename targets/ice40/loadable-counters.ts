import { Builder } from "../../core/netlist/builder.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { isConstantNet, isKnown, ONE, type Value } from "../../core/netlist/value.js";
import { Readers } from "../../core/passes/readers.js";
import { levelsThrough, TimingEstimate } from "../../core/timing/estimate.js";
import { chosenSum } from "../common/chosen-sums.js";

const FEWEST_BITS = 6;

/**
 * `load ? value : count + 1` has four inputs a bit, but the constant holds one of the LUT's pins. While the
 * sum is not taken its operand does not matter, so the select can stand in for the constant on that pin.
 */
export function steerConstantOperands(netlist: Netlist): void {
  const counters = netlist
    .nodesOf("add")
    .filter(({ cell }) => cell.a.length >= FEWEST_BITS && isKnown(cell.b));
  if (counters.length === 0) return;
  const readers = new Readers(netlist);
  const timing = new TimingEstimate(netlist);
  const steered: Value[] = [];
  for (const node of counters) {
    const use = chosenSum(readers, node);
    const loaded = use?.others.filter((net, bit) => !isConstantNet(net) && net !== node.cell.a[bit]) ?? [];
    if (!use || loaded.length < FEWEST_BITS) continue;
    // The select now passes the whole chain.
    if (timing.arrivalOf([use.select]) + levelsThrough(node.cell) > timing.requiredOf(use.muxes[0])) continue;
    const inverse = new Builder(netlist, node.origin).notBit(use.select);
    const b = node.cell.b.map((level) => ((level === ONE) === use.isHigh ? use.select : inverse));
    node.cell = { ...node.cell, b };
    steered.push(node.output);
  }
  netlist.forgetNames(steered.flat());
  netlist.sweep();
}
