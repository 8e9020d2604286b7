import type { Builder } from "../../core/netlist/builder.js";
import type { Instance } from "../../core/netlist/cell.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { integerProperty } from "../../core/netlist/property.js";
import { tabulate } from "../../core/netlist/truth.js";
import { isConstantNet, type Net, ONE, toBigInt, type Value } from "../../core/netlist/value.js";

export const LUT_INPUTS = 4;

/** The level of a net in one row of a LUT's table. */
export type Levels = (net: Net) => boolean;

export function placeLut(builder: Builder, [I0, I1, I2, I3]: Value, table: bigint): Net {
  const { O } = builder.primitive("SB_LUT4", {
    parameters: { LUT_INIT: integerProperty(table, 1 << LUT_INPUTS) },
    inputs: { I0: [I0], I1: [I1], I2: [I2], I3: [I3] },
    outputs: { O: 1 },
  });
  return O[0];
}

/** Places a LUT whose pins are fixed, as beside a carry. `output` may ask for the levels of those nets. */
export function placeFunction(builder: Builder, pins: Value, output: (levelOf: Levels) => boolean): Net {
  const table = tabulate(LUT_INPUTS, (levels) =>
    output((net) => (isConstantNet(net) ? net === ONE : levels[pins.indexOf(net)])),
  );
  return placeLut(builder, pins, table);
}

/** The cells of a type that the flow has placed. Those that the source instantiates have names. */
export function inferredCells(netlist: Netlist, type: string): Node<Instance>[] {
  return netlist.nodesOf("instance").filter(({ cell }) => cell.type === type && cell.name === "");
}

export const inputsOf = (cell: Instance): Net[] => cell.pins.flatMap((pin) => pin.input);

export function tableOf(lut: Instance): bigint {
  const init = lut.parameters.get("LUT_INIT");
  return init?.kind === "bits" ? toBigInt(init.bits) : 0n;
}
