import { Builder } from "../../core/netlist/builder.js";
import type { FlipFlop } from "../../core/netlist/cell.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { type Property, textProperty } from "../../core/netlist/property.js";
import { isKnownNet, type Net, toBigInt, type Value, ZERO } from "../../core/netlist/value.js";
import { driveConstants } from "../../core/passes/constants.js";
import { defined } from "../../core/passes/lanes.js";
import { type CellRule, powersUpHigh } from "../lattice/pack.js";
import { placeLut } from "./lut.js";
import { nexusPrimitives } from "./primitives.js";

export const NEXUS_CELLS: CellRule = { lut: placeLut, flipFlop: placeFlipFlop, finish };

function placeFlipFlop(builder: Builder, bit: FlipFlop, hasGlobalReset: boolean): Value {
  const isSynchronous = bit.clear === ZERO;
  const [pin, synchronous, asynchronous] = powersUpHigh(bit)
    ? ["PD", "FD1P3JX", "FD1P3BX"]
    : ["CD", "FD1P3IX", "FD1P3DX"];
  return builder.primitive(isSynchronous ? synchronous : asynchronous, {
    parameters: { GSR: textProperty(hasGlobalReset ? "ENABLED" : "DISABLED") },
    inputs: {
      D: bit.data.map(defined),
      CK: [bit.clock],
      SP: [bit.enable],
      [pin]: [isSynchronous ? bit.reset : bit.clear],
    },
    outputs: { Q: 1 },
  }).Q;
}

function finish(netlist: Netlist): void {
  spellContents(netlist);
  placeConstants(netlist);
}

/** nextpnr refuses a constant that no `VLO` or `VHI` drives. It drops those again where a pin can be tied. */
function placeConstants(netlist: Netlist): void {
  const builder = new Builder(netlist);
  const drivers: Net[] = [];
  driveConstants(netlist, netlist.nodes(), netlist.ports, (net) => {
    if (!isKnownNet(net)) return net;
    drivers[net] ??= builder.primitive(net === ZERO ? "VLO" : "VHI", { inputs: {}, outputs: { Z: 1 } }).Z[0];
    return drivers[net];
  });
}

/** Tables and contents must be text, such as `0x96AA`: nextpnr reverses a RAM's bits, and refuses a `CCU2`'s. */
function spellContents(netlist: Netlist): void {
  for (const node of netlist.nodesOf("instance")) {
    if (!nexusPrimitives(node.cell.type)) continue;
    const parameters = new Map(node.cell.parameters);
    for (const [name, property] of parameters) {
      if (name.startsWith("INIT") && property.kind === "bits")
        parameters.set(name, inHexadecimal(property.bits));
    }
    node.cell = { ...node.cell, parameters };
  }
}

function inHexadecimal(bits: Value): Property {
  const digits = toBigInt(bits).toString(16).toUpperCase();
  return textProperty(`0x${digits.padStart(Math.ceil(bits.length / 4), "0")}`);
}
