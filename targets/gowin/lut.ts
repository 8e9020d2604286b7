import type { Builder } from "../../core/netlist/builder.js";
import { integerProperty } from "../../core/netlist/property.js";
import { moveInputs } from "../../core/netlist/truth.js";
import { type Net, type Value, ZERO } from "../../core/netlist/value.js";
import type { LutCells } from "../common/luts.js";

/**
 * The pins that a LUT of each size uses. `I3` takes little more than half the time of `I1`, and nextpnr does not
 * swap pins, so a small function is a `LUT4` with its slow pins tied rather than a `LUT2` or `LUT3`.
 */
export const LUT_PINS: readonly (readonly number[])[] = [[], [3], [2, 3], [0, 2, 3], [0, 1, 2, 3]];

export const GOWIN_LUTS: LutCells = { inputs: 4, lut: placeLut, mux: placeMux };

function placeLut(builder: Builder, inputs: Value, table: bigint): Net {
  const pins = LUT_PINS[inputs.length];
  const [I0, I1, I2, I3] = LUT_PINS[4].map((pin) => [inputs[pins.indexOf(pin)] ?? ZERO]);
  const parameters = { INIT: integerProperty(moveInputs(table, pins, 4), 16) };
  return builder.primitive("LUT4", { parameters, inputs: { I0, I1, I2, I3 }, outputs: { F: 1 } }).F[0];
}

function placeMux(builder: Builder, level: number, select: Net, high: Net, low: Net): Net {
  const inputs = { I0: [low], I1: [high], S0: [select] };
  return builder.primitive(`MUX2_LUT${5 + level}`, { inputs, outputs: { O: 1 } }).O[0];
}
