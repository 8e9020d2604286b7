import type { Netlist } from "../../core/netlist/netlist.js";
import { pinOutputs } from "../../core/netlist/operands.js";
import { textProperty } from "../../core/netlist/property.js";
import { type Net, ONE } from "../../core/netlist/value.js";
import { type PadRule, placePads } from "../common/pads.js";

/** The pins of the ECP5's serialisers that are bonded to the package, with no I/O cell between. */
const DEDICATED_PIN = /^(CH[01]_HD(IN|OUT)[PN]|REFCLK[PN])$/;

const DIRECTIONS = { input: "INPUT", output: "OUTPUT", inout: "BIDIR" } as const;

const pad: PadRule = ({ direction, data, enable }, builder) => {
  const inputs: Record<string, Net> = direction === "input" ? {} : { I: data };
  if (direction === "inout" || (direction === "output" && enable !== ONE)) inputs.T = builder.notBit(enable);
  const parameters = { DIR: textProperty(DIRECTIONS[direction]) };
  return { type: "TRELLIS_IO", parameters, padPin: "B", sensePin: "O", inputs };
};

/** Buffers the ports that can float or, with `everyPort`, all that have no I/O cell yet. */
export function placeTrellisPads(netlist: Netlist, everyPort: boolean): void {
  const bonded = everyPort ? bondedNets(netlist) : undefined;
  placePads(netlist, pad, (net) => bonded !== undefined && !bonded.has(net));
}

function bondedNets(netlist: Netlist): Set<Net> {
  const bonded = new Set<Net>();
  for (const { cell, output } of netlist.nodesOf("instance")) {
    const driven = pinOutputs(cell, output);
    for (const [index, pin] of cell.pins.entries()) {
      if (pin.direction !== "inout" && !DEDICATED_PIN.test(pin.name)) continue;
      for (const net of [...pin.input, ...driven[index]]) bonded.add(net);
    }
  }
  return bonded;
}
