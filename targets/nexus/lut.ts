import type { Builder } from "../../core/netlist/builder.js";
import type { Instance } from "../../core/netlist/cell.js";
import { isKind } from "../../core/netlist/netlist.js";
import { integerProperty, type Property } from "../../core/netlist/property.js";
import { widenTable } from "../../core/netlist/truth.js";
import { type Net, ONE, type Value } from "../../core/netlist/value.js";
import { type LutCells, placeWideLut, wideMuxRule } from "../common/luts.js";
import { LUT_INPUTS } from "../lattice/lut.js";

const INVERTER = 1n;

const outputs = { Z: 1 };

const NEXUS_LUTS: LutCells = { inputs: LUT_INPUTS, lut: placeLut4, mux: joinLuts };

export const NEXUS_WIDE_MUX = wideMuxRule(NEXUS_LUTS, 4);

/** nextpnr folds an `INV`, but no LUT, into the pins that can invert: clocks, enables and resets. */
export function placeLut(builder: Builder, inputs: Value, table: bigint): Net {
  if (inputs.length !== 1 || table !== INVERTER) return placeWideLut(builder, NEXUS_LUTS, inputs, table);
  return builder.primitive("INV", { inputs: { A: inputs }, outputs }).Z[0];
}

/** Spare pins are high, which takes no route. */
function placeLut4(builder: Builder, inputs: Value, table: bigint): Net {
  const [A, B, C, D] = Array.from({ length: LUT_INPUTS }, (_, pin) => [inputs[pin] ?? ONE]);
  const INIT = integerProperty(widenTable(table, inputs.length, LUT_INPUTS), 1 << LUT_INPUTS);
  return builder.primitive("LUT4", { parameters: { INIT }, inputs: { A, B, C, D }, outputs }).Z[0];
}

/** A `WIDEFN9` is the mux and both LUTs in one cell. It copies the two, which the next sweep drops. */
function joinLuts(builder: Builder, _level: number, select: Net, high: Net, low: Net): Net {
  const parameters: Record<string, Property> = {};
  const inputs: Record<string, Value> = { SEL: [select] };
  for (const [half, lut] of [low, high].map((net) => lutBehind(builder, net)).entries()) {
    for (const [name, property] of lut.parameters) parameters[name + half] = property;
    for (const pin of lut.pins) if (pin.direction === "input") inputs[pin.name + half] = pin.input;
  }
  return builder.primitive("WIDEFN9", { parameters, inputs, outputs }).Z[0];
}

function lutBehind({ netlist }: Builder, net: Net): Instance {
  const driver = netlist.driver(net);
  if (!isKind(driver, "instance") || driver.cell.type !== "LUT4") throw new Error("a WIDEFN9 joins two LUT4");
  return driver.cell;
}
