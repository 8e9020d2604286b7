import { Builder } from "../../core/netlist/builder.js";
import type { FlipFlop } from "../../core/netlist/cell.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { integerProperty } from "../../core/netlist/property.js";
import { type Net, ONE, type Value, X, ZERO } from "../../core/netlist/value.js";
import { defined, inverseOf } from "../../core/passes/lanes.js";
import { resetLevelOf } from "../common/flip-flops.js";
import type { LatchBit } from "../common/latches.js";
import { placeWideLut, withoutInverter } from "../common/luts.js";
import { GOWIN_LUTS } from "./lut.js";

/** Turns mapped LUTs and legal flip-flops into the family's cells. */
export function packCells(netlist: Netlist): void {
  const builder = new Builder(netlist);
  for (const node of netlist.nodes()) {
    const { cell } = node;
    builder.origin = node.origin;
    if (cell.kind === "flipFlop") netlist.replaceNode(node, placeFlipFlop(builder, cell));
    if (cell.kind === "lut")
      netlist.replaceNode(node, [placeWideLut(builder, GOWIN_LUTS, cell.inputs, cell.table)]);
  }
  netlist.sweep();
}

/** The pin that forces a level, if a cell has one. Its first letter is in the cell's name. */
function controlPin(level: Net, isAsynchronous: boolean): string | undefined {
  if (level === X) return undefined;
  if (isAsynchronous) return level === ONE ? "PRESET" : "CLEAR";
  return level === ONE ? "SET" : "RESET";
}

/** A cell powers up at the level of its set or reset, so an initial 1 takes a set that never acts. */
const forcedLevel = (level: Net, init: Net): Net => (level === X && init === ONE ? ONE : level);

function placeFlipFlop(builder: Builder, bit: FlipFlop): Value {
  const clock = withoutInverter(builder.netlist, bit.clock);
  const isAsynchronous = bit.clear !== ZERO;
  const control = controlPin(forcedLevel(resetLevelOf(bit), bit.init[0]), isAsynchronous);
  const inputs: Record<string, Value> = { D: bit.data.map(defined), CLK: [clock.net] };
  if (bit.enable !== ONE) inputs.CE = [bit.enable];
  if (control) inputs[control] = [isAsynchronous ? bit.clear : bit.reset];
  const type = `DFF${clock.isInverted === bit.fallingEdge ? "" : "N"}${control?.[0] ?? ""}${inputs.CE ? "E" : ""}`;
  return builder.primitive(type, { inputs, outputs: { Q: 1 } }).Q;
}

export function placeLatch(builder: Builder, { data, enable, clear, clearLevel, init }: LatchBit): Net {
  const closed = inverseOf(builder.netlist, enable);
  const level = forcedLevel(clearLevel, init);
  const control = controlPin(level, true);
  const inputs = { D: [data], CLK: [closed ?? enable], ...(control && { [control]: [clear] }) };
  const type = `DL${closed === undefined ? "" : "N"}${control?.[0] ?? ""}`;
  // The device needs no INIT, but Yosys's model of a latch with a preset starts at 0 without it.
  const parameters = { INIT: integerProperty(level === ONE ? 1 : 0, 1) };
  return builder.primitive(type, { parameters, inputs, outputs: { Q: 1 } }).Q[0];
}
