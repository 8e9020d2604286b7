import type { FlipFlop } from "../../core/netlist/cell.js";
import type { Node } from "../../core/netlist/netlist.js";
import { NO_PROPERTIES } from "../../core/netlist/property.js";
import { type Net, ONE, ZERO } from "../../core/netlist/value.js";
import type { CellView } from "./objects.js";

type Gate = readonly [name: string, inputs: Readonly<Record<string, Net>>];

/** A cell of one bit as the gate that Yosys has for it, such as `$_AND_` or `$_DFFE_PP_`. */
export function gateOf({ cell, output }: Node): CellView | undefined {
  const gate = output.length === 1 ? describe(cell) : undefined;
  if (!gate) return undefined;
  const [name, inputs] = gate;
  const terminals = Object.entries(inputs).map(([port, net]) => ({ port, nets: [net], isOutput: false }));
  terminals.push({ port: "D" in inputs ? "Q" : "Y", nets: [output[0]], isOutput: true });
  return { type: `$_${name}_`, parameters: NO_PROPERTIES, terminals };
}

function describe(cell: Node["cell"]): Gate | undefined {
  switch (cell.kind) {
    case "not":
      return ["NOT", { A: cell.a[0] }];
    case "and":
    case "or":
    case "xor":
      return [cell.kind.toUpperCase(), { A: cell.a[0], B: cell.b[0] }];
    case "mux":
      return ["MUX", { A: cell.ifFalse[0], B: cell.ifTrue[0], S: cell.select }];
    case "tristate":
      return ["TBUF", { A: cell.data[0], E: cell.enable }];
    case "latch":
      return ["DLATCH_P", { D: cell.data[0], E: cell.enable }];
    case "flipFlop":
      return describeFlipFlop(cell);
    default:
      return undefined;
  }
}

function describeFlipFlop(cell: FlipFlop): Gate | undefined {
  const [hasClear, hasReset, hasEnable] = [cell.clear !== ZERO, cell.reset !== ZERO, cell.enable !== ONE];
  if (cell.load !== ZERO || (hasClear && hasReset)) return undefined;
  const inputs: Record<string, Net> = { C: cell.clock, D: cell.data[0] };
  let polarities = cell.fallingEdge ? "N" : "P";
  if (hasClear || hasReset) {
    inputs.R = hasClear ? cell.clear : cell.reset;
    polarities += (hasClear ? cell.clearValue : cell.resetValue)[0] === ONE ? "P1" : "P0";
  }
  const stem = hasReset ? "SDFF" : "DFF";
  if (!hasEnable) return [`${stem}_${polarities}`, inputs];
  const suffix = hasReset && !cell.resetOverEnable ? "CE" : "E";
  return [`${stem}${suffix}_${polarities}P`, { ...inputs, E: cell.enable }];
}
