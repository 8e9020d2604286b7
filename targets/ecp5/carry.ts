import { ONE } from "../../core/netlist/value.js";
import {
  CARRY_OUTPUTS,
  type CarryRule,
  carryParameters,
  halfInputs,
  tableUnderHighD,
} from "../lattice/carry.js";

export const CCU2C: CarryRule = {
  startInputs: 0,
  isFedByRouter: true,
  place: (builder, low, high, carryIn) =>
    builder.primitive("CCU2C", {
      parameters: carryParameters(tableUnderHighD(low), tableUnderHighD(high)),
      inputs: { CIN: [carryIn], ...halfInputs(0, [...low.pins, ONE]), ...halfInputs(1, [...high.pins, ONE]) },
      outputs: CARRY_OUTPUTS,
    }),
};
