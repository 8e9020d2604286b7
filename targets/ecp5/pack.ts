import { Builder } from "../../core/netlist/builder.js";
import type { FlipFlop } from "../../core/netlist/cell.js";
import { isKind, type Netlist } from "../../core/netlist/netlist.js";
import { textProperty } from "../../core/netlist/property.js";
import { type Net, ONE, type Value, X, ZERO } from "../../core/netlist/value.js";
import { defined } from "../../core/passes/lanes.js";
import { resetLevelOf } from "../common/flip-flops.js";
import { placeLut } from "./lut.js";

const INVERTER = 1n;
const GLOBAL_RESETS = ["GSR", "SGSR"];

/** Turns mapped LUTs and legal flip-flops into the family's cells. */
export function packCells(netlist: Netlist): void {
  const hasGlobalReset = netlist.nodesOf("instance").some(({ cell }) => GLOBAL_RESETS.includes(cell.type));
  const builder = new Builder(netlist);
  for (const node of netlist.nodes()) {
    const { cell } = node;
    builder.origin = node.origin;
    if (cell.kind === "flipFlop") netlist.replaceNode(node, placeFlipFlop(builder, cell, hasGlobalReset));
    if (cell.kind === "lut") netlist.replaceNode(node, [placeLut(builder, cell.inputs, cell.table)]);
  }
  netlist.sweep();
}

function placeFlipFlop(builder: Builder, bit: FlipFlop, hasGlobalReset: boolean): Value {
  const { netlist } = builder;
  const clock = withoutInverter(netlist, bit.clock);
  const enable = withoutInverter(netlist, bit.enable);
  const reset = withoutInverter(netlist, bit.clear === ZERO ? bit.reset : bit.clear);
  const level = resetLevelOf(bit) === X ? bit.init[0] : resetLevelOf(bit);
  const settings = {
    CLKMUX: clock.isInverted === bit.fallingEdge ? "CLK" : "INV",
    CEMUX: bit.enable === ONE ? "1" : enable.isInverted ? "INV" : "CE",
    LSRMUX: reset.isInverted ? "INV" : "LSR",
    SRMODE: bit.clear === ZERO ? "LSR_OVER_CE" : "ASYNC",
    REGSET: level === ONE ? "SET" : "RESET",
    GSR: hasGlobalReset ? "ENABLED" : "DISABLED",
  };
  const inputs = { CLK: [clock.net], LSR: [reset.net], DI: bit.data.map(defined) };
  return builder.primitive("TRELLIS_FF", {
    parameters: Object.fromEntries(
      Object.entries(settings).map(([name, text]) => [name, textProperty(text)]),
    ),
    inputs: bit.enable === ONE ? inputs : { ...inputs, CE: [enable.net] },
    outputs: { Q: 1 },
  }).Q;
}

/** A flip-flop inverts its controls for nothing. */
function withoutInverter(netlist: Netlist, net: Net): { readonly net: Net; readonly isInverted: boolean } {
  const driver = netlist.driver(net);
  const isInverted =
    isKind(driver, "lut") && driver.cell.inputs.length === 1 && driver.cell.table === INVERTER;
  return { net: isInverted ? driver.cell.inputs[0] : net, isInverted };
}
