import { Builder } from "../../core/netlist/builder.js";
import type { FlipFlop } from "../../core/netlist/cell.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { type Net, ONE, type Value, X, ZERO } from "../../core/netlist/value.js";
import { defined } from "../../core/passes/lanes.js";
import { type FlipFlopRule, resetLevelOf } from "../common/flip-flops.js";
import { placeWideLut, withoutInverter } from "../common/luts.js";
import type { Stage } from "../target.js";
import { TRELLIS_LUTS } from "./lut.js";
import { textParameters } from "./primitives.js";

const GLOBAL_RESETS = ["GSR", "SGSR"];

export const FLIP_FLOPS: FlipFlopRule = {
  resetOverEnable: true,
  powerUp: "resetLevel",
  fewestControlLoads: 1,
};

/** How a family builds a mapped LUT and a legal flip-flop. */
export interface CellRule {
  lut(builder: Builder, inputs: Value, table: bigint): Net;
  flipFlop(builder: Builder, bit: FlipFlop, hasGlobalReset: boolean): Value;
  /** What is left to do once all cells are the family's. */
  finish?(netlist: Netlist): void;
}

/** The cells of the ECP5 and the MachXO2. */
export const TRELLIS_CELLS: CellRule = {
  lut: (builder, inputs, table) => placeWideLut(builder, TRELLIS_LUTS, inputs, table),
  flipFlop: placeFlipFlop,
};

export function packStage(rule: CellRule): Stage {
  return { label: "map_cells", title: "pack cells", run: (netlist) => packCells(netlist, rule) };
}

function packCells(netlist: Netlist, rule: CellRule): void {
  const hasGlobalReset = netlist.nodesOf("instance").some(({ cell }) => GLOBAL_RESETS.includes(cell.type));
  const builder = new Builder(netlist);
  for (const node of netlist.nodes()) {
    const { cell } = node;
    builder.origin = node.origin;
    if (cell.kind === "flipFlop") netlist.replaceNode(node, rule.flipFlop(builder, cell, hasGlobalReset));
    if (cell.kind === "lut") netlist.replaceNode(node, [rule.lut(builder, cell.inputs, cell.table)]);
  }
  netlist.sweep();
  rule.finish?.(netlist);
}

/** One setting gives both the level at power-up and that of the set or reset. */
export function powersUpHigh(bit: FlipFlop): boolean {
  return (resetLevelOf(bit) === X ? bit.init[0] : resetLevelOf(bit)) === ONE;
}

function placeFlipFlop(builder: Builder, bit: FlipFlop, hasGlobalReset: boolean): Value {
  const { netlist } = builder;
  const clock = withoutInverter(netlist, bit.clock);
  const enable = withoutInverter(netlist, bit.enable);
  const reset = withoutInverter(netlist, bit.clear === ZERO ? bit.reset : bit.clear);
  const settings = {
    CLKMUX: clock.isInverted === bit.fallingEdge ? "CLK" : "INV",
    CEMUX: bit.enable === ONE ? "1" : enable.isInverted ? "INV" : "CE",
    LSRMUX: reset.isInverted ? "INV" : "LSR",
    SRMODE: bit.clear === ZERO ? "LSR_OVER_CE" : "ASYNC",
    REGSET: powersUpHigh(bit) ? "SET" : "RESET",
    GSR: hasGlobalReset ? "ENABLED" : "DISABLED",
  };
  const inputs = { CLK: [clock.net], LSR: [reset.net], DI: bit.data.map(defined) };
  return builder.primitive("TRELLIS_FF", {
    parameters: textParameters(settings),
    inputs: bit.enable === ONE ? inputs : { ...inputs, CE: [enable.net] },
    outputs: { Q: 1 },
  }).Q;
}
