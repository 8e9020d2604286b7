import { tabulate } from "../../core/netlist/truth.js";
import { ONE, type Value, ZERO } from "../../core/netlist/value.js";
import { CARRY_OUTPUTS, type CarryRule, carryParameters, type Half, halfInputs } from "../lattice/carry.js";

/** An open pin reads 0 here, so spare pins and D are held low. The last rows hold what is generated, inverted. */
function tableOf({ pins, propagate, generate }: Half): bigint {
  return tabulate(4, (levels) => {
    const [a, b, c] = pins.map((net, pin) => net === ONE || levels[pin]);
    return levels[3] ? !generate(a, b, c) : propagate(a, b, c);
  });
}

const pinsOf = ({ pins }: Half): Value => [...pins.map((net) => (net === ONE ? ZERO : net)), ZERO];

export const CCU2D: CarryRule = {
  startInputs: 2,
  isFedByRouter: true,
  // nextpnr-machxo2 miswires a chain that it must cut, and a row of the 640 holds little more.
  mostBits: 96,
  place: (builder, low, high, carryIn) =>
    builder.primitive("CCU2D", {
      parameters: carryParameters(tableOf(low), tableOf(high)),
      inputs: { CIN: [carryIn], ...halfInputs(0, pinsOf(low)), ...halfInputs(1, pinsOf(high)) },
      outputs: CARRY_OUTPUTS,
    }),
};
