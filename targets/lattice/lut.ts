import { integerProperty } from "../../core/netlist/property.js";
import { widenTable } from "../../core/netlist/truth.js";
import { resize } from "../../core/netlist/value.js";
import { type LutCells, wideMuxRule } from "../common/luts.js";

export const LUT_INPUTS = 4;

const outputs = { Z: 1 };

/** The ECP5's and the MachXO2's. `PFUMX` joins two LUTs, and `L6MUX21` two muxes. */
export const TRELLIS_LUTS: LutCells = {
  inputs: LUT_INPUTS,
  lut(builder, inputs, table) {
    const [A, B, C, D] = resize(inputs, LUT_INPUTS).map((net) => [net]);
    const INIT = integerProperty(widenTable(table, inputs.length, LUT_INPUTS), 1 << LUT_INPUTS);
    return builder.primitive("LUT4", { parameters: { INIT }, inputs: { A, B, C, D }, outputs }).Z[0];
  },
  mux(builder, level, select, high, low) {
    const { Z } =
      level === 0
        ? builder.primitive("PFUMX", { inputs: { ALUT: [high], BLUT: [low], C0: [select] }, outputs })
        : builder.primitive("L6MUX21", { inputs: { D0: [low], D1: [high], SD: [select] }, outputs });
    return Z[0];
  },
};

export const TRELLIS_WIDE_MUX = wideMuxRule(TRELLIS_LUTS, 16);
