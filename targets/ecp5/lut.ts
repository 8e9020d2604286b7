import type { Builder } from "../../core/netlist/builder.js";
import { integerProperty } from "../../core/netlist/property.js";
import { tabulate, widenTable } from "../../core/netlist/truth.js";
import { type Net, resize, type Value } from "../../core/netlist/value.js";
import type { HeadControls, WideMuxRule } from "../../core/passes/muxes/chains.js";

export const LUT_INPUTS = 4;

const outputs = { Z: 1 };

/** A wide LUT is a tree of muxes over its last inputs. nextpnr wants each mux to have LUTs of its own. */
export function placeLut(builder: Builder, inputs: Value, table: bigint): Net {
  if (inputs.length <= LUT_INPUTS) {
    const [A, B, C, D] = resize(inputs, LUT_INPUTS).map((net) => [net]);
    const INIT = integerProperty(widenTable(table, inputs.length, LUT_INPUTS), 1 << LUT_INPUTS);
    return builder.primitive("LUT4", { parameters: { INIT }, inputs: { A, B, C, D }, outputs }).Z[0];
  }
  const rest = inputs.slice(0, -1);
  const rows = 1 << rest.length;
  const low = placeLut(builder, rest, BigInt.asUintN(rows, table));
  const high = placeLut(builder, rest, table >> BigInt(rows));
  return placeMux(builder, rest.length === LUT_INPUTS, inputs[rest.length], high, low);
}

/** `PFUMX` joins two LUTs, and `L6MUX21` two muxes. */
export function placeMux(builder: Builder, joinsLuts: boolean, select: Net, high: Net, low: Net): Net {
  const { Z } = joinsLuts
    ? builder.primitive("PFUMX", { inputs: { ALUT: [high], BLUT: [low], C0: [select] }, outputs })
    : builder.primitive("L6MUX21", { inputs: { D0: [low], D1: [high], SD: [select] }, outputs });
  return Z[0];
}

/** The halves of a wide mux need not share inputs, so eight LUTs choose among sixteen signals. */
export const WIDE_MUX: WideMuxRule = { mostInputs: 16, build: placeHead };

const PAIR = tabulate(LUT_INPUTS, ([even, odd, select, isIdle]) => (isIdle ? select : select ? odd : even));

function placeHead(builder: Builder, inputs: Value, controls: HeadControls): Net {
  const { selects, isIdle } = controls;
  if (inputs.length === 2) return placeLut(builder, [...inputs, selects[0], isIdle], PAIR);
  const half = inputs.length / 2;
  const [low, high] = [inputs.slice(0, half), inputs.slice(half)].map((part) =>
    placeHead(builder, part, controls),
  );
  return placeMux(builder, half === 2, selects[Math.log2(half)], high, low);
}
