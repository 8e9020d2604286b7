import type { Builder } from "../../core/netlist/builder.js";
import { integerProperty } from "../../core/netlist/property.js";
import { tabulate } from "../../core/netlist/truth.js";
import type { Net, Value } from "../../core/netlist/value.js";
import type { JoinedQuads } from "../../core/passes/muxes/quads.js";
import type { LutCells } from "../common/luts.js";

export const LUT_INPUTS = 6;

/** One pin for each bit: `A0`, `A1` and so on. */
export const numberedPins = (name: string, value: Value): Record<string, Value> =>
  Object.fromEntries(value.map((net, bit) => [name + bit, [net]]));

export const LUT_CELLS: LutCells = { inputs: LUT_INPUTS, lut: placeLut, mux: placeMux };

export const WIDE_MUXES: JoinedQuads = { mostInputs: 16, build: placeWideMux };

/** Four signals, and then the two bits of the index of the one that is chosen. */
const QUAD_MUX = /* @__PURE__ */ tabulate(LUT_INPUTS, (pins) => pins[Number(pins[4]) + 2 * Number(pins[5])]);

function placeWideMux(builder: Builder, inputs: Value, selects: Value): Net {
  if (selects.length === 2) return placeLut(builder, [...inputs, ...selects], QUAD_MUX);
  const [half, top] = [inputs.length / 2, selects.length - 1];
  const low = placeWideMux(builder, inputs.slice(0, half), selects.slice(0, top));
  const high = placeWideMux(builder, inputs.slice(half), selects.slice(0, top));
  return placeMux(builder, top - 2, selects[top], high, low);
}

function placeLut(builder: Builder, inputs: Value, table: bigint): Net {
  return builder.primitive(`LUT${inputs.length}`, {
    parameters: { INIT: integerProperty(table, 1 << inputs.length) },
    inputs: numberedPins("I", inputs),
    outputs: { O: 1 },
  }).O[0];
}

/** `MUXF7` joins two LUTs, and `MUXF8` two of those. */
function placeMux(builder: Builder, level: number, select: Net, high: Net, low: Net): Net {
  const inputs = { I0: [low], I1: [high], S: [select] };
  return builder.primitive(`MUXF${LUT_INPUTS + 1 + level}`, { inputs, outputs: { O: 1 } }).O[0];
}
