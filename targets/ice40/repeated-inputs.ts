// With one net on two pins of a logic cell, nextpnr's router may never finish: it takes both through the same
// wire, and each rips up the other. Chains are built before mapping, which may then find two operands equal.
import { Builder } from "../../core/netlist/builder.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { lookUp } from "../../core/netlist/truth.js";
import { ZERO } from "../../core/netlist/value.js";
import { inferredCells, inputsOf, placeFunction, tableOf } from "./lut.js";

/** A carry is the majority of its inputs, so two that are the same net decide it. */
export function bypassDecidedCarries(netlist: Netlist): void {
  // Oldest first, which is up each chain: a bypass may decide the next carry.
  for (const carry of inferredCells(netlist, "SB_CARRY")) {
    const inputs = inputsOf(carry.cell).map(netlist.resolve);
    const repeated = inputs.find((net, pin) => inputs.lastIndexOf(net) !== pin);
    if (repeated !== undefined) netlist.replaceNode(carry, [repeated]);
  }
  netlist.sweep();
}

/** Keeps a net on the highest of its pins, since a chain ends at I3, and only I0 is free beside a carry. */
export function dropRepeatedPins(netlist: Netlist): void {
  for (const lut of inferredCells(netlist, "SB_LUT4")) {
    const inputs = inputsOf(lut.cell).map(netlist.resolve);
    const pins = inputs.map((net, pin) => (inputs.lastIndexOf(net) === pin ? net : ZERO));
    if (pins.every((net, pin) => net === inputs[pin])) continue;
    const output = placeFunction(new Builder(netlist, lut.origin), pins, (levelOf) =>
      lookUp(tableOf(lut.cell), inputs.map(levelOf)),
    );
    netlist.replaceNode(lut, [output]);
  }
  netlist.sweep();
}
