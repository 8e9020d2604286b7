import { Builder } from "../../core/netlist/builder.js";
import type { FlipFlop } from "../../core/netlist/cell.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { bitsProperty } from "../../core/netlist/property.js";
import { isKnownNet, type Net, ONE, type Value, ZERO } from "../../core/netlist/value.js";
import { defined } from "../../core/passes/lanes.js";
import { resetLevelOf } from "../common/flip-flops.js";
import type { LatchRule } from "../common/latches.js";
import { placeWideLut, withoutInverter } from "../common/luts.js";
import { LUT_CELLS } from "./lut.js";

/** Turns mapped LUTs and legal flip-flops into the family's cells. */
export function packCells(netlist: Netlist): void {
  const builder = new Builder(netlist);
  for (const node of netlist.nodes()) {
    const { cell } = node;
    builder.origin = node.origin;
    if (cell.kind === "flipFlop") netlist.replaceNode(node, placeFlipFlop(builder, cell));
    if (cell.kind === "lut")
      netlist.replaceNode(node, [placeWideLut(builder, LUT_CELLS, cell.inputs, cell.table)]);
  }
  netlist.sweep();
}

/** By whether the control is asynchronous, and by the level that it gives. */
const FLIP_FLOPS = [
  [
    { type: "FDRE", pin: "R" },
    { type: "FDSE", pin: "S" },
  ],
  [
    { type: "FDCE", pin: "CLR" },
    { type: "FDPE", pin: "PRE" },
  ],
];

/** Without an initial value it is 0, which is what nextpnr makes of the x in Yosys's netlists. */
const initOf = (init: Net) => ({ INIT: bitsProperty([isKnownNet(init) ? init : ZERO]) });

// nextpnr ignores the parameters that invert a set or a reset, so those inverters stay LUTs.
function placeFlipFlop(builder: Builder, bit: FlipFlop): Value {
  const isAsynchronous = bit.clear !== ZERO;
  const { type, pin } = FLIP_FLOPS[Number(isAsynchronous)][Number(resetLevelOf(bit) === ONE)];
  const clock = withoutInverter(builder.netlist, bit.clock);
  const inputs = {
    C: clock.net,
    CE: bit.enable,
    D: bit.data[0],
    [pin]: isAsynchronous ? bit.clear : bit.reset,
  };
  return builder.primitive(bit.fallingEdge !== clock.isInverted ? `${type}_1` : type, {
    parameters: initOf(bit.init[0]),
    inputs: Object.fromEntries(Object.entries(inputs).map(([name, net]) => [name, [defined(net)]])),
    outputs: { Q: 1 },
  }).Q;
}

export const placeLatch: LatchRule = (builder, { data, enable, clear, clearLevel, init }) => {
  const [type, pin] = clearLevel === ONE ? ["LDPE", "PRE"] : ["LDCE", "CLR"];
  const inputs = { D: [data], G: [enable], GE: [ONE], [pin]: [clear] };
  return builder.primitive(type, { parameters: initOf(init), inputs, outputs: { Q: 1 } }).Q[0];
};
