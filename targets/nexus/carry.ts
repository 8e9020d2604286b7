import { integerProperty, textProperty } from "../../core/netlist/property.js";
import { ONE, X } from "../../core/netlist/value.js";
import { CARRY_OUTPUTS, type CarryRule, halfInputs, tableUnderHighD } from "../lattice/carry.js";

/** nextpnr neither feeds nor cuts these chains: `CIN` is open, or the `COUT` of another cell. */
export const CCU2: CarryRule = {
  startInputs: 3,
  isFedByRouter: false,
  // Half a row of the smallest part.
  mostBits: 256,
  place: (builder, low, high, carryIn) =>
    builder.primitive("CCU2", {
      parameters: {
        INIT0: integerProperty(tableUnderHighD(low), 16),
        INIT1: integerProperty(tableUnderHighD(high), 16),
        INJECT: textProperty("NO"),
      },
      inputs: {
        ...(carryIn !== X && { CIN: [carryIn] }),
        ...halfInputs(0, [...low.pins, ONE]),
        ...halfInputs(1, [...high.pins, ONE]),
      },
      outputs: CARRY_OUTPUTS,
    }),
};
