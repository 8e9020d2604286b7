import { Builder } from "../../core/netlist/builder.js";
import type { FlipFlop, Instance, Lut } from "../../core/netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../core/netlist/netlist.js";
import { lookUp, moveInputs } from "../../core/netlist/truth.js";
import { isConstantNet, type Net, ONE, type Value, ZERO } from "../../core/netlist/value.js";
import { defined } from "../../core/passes/lanes.js";
import { Readers } from "../../core/passes/readers.js";
import { resetLevelOf } from "../common/flip-flops.js";
import { inferredCells, inputsOf, LUT_INPUTS, placeFunction, placeLut, tableOf } from "./lut.js";
import { netsOnPins, PinChooser } from "./pins.js";
import { bypassDecidedCarries, dropRepeatedPins } from "./repeated-inputs.js";

/** Turns mapped LUTs and legal flip-flops into the family's cells. */
export function packCells(netlist: Netlist): void {
  bypassDecidedCarries(netlist);
  foldIntoChains(netlist);
  const builder = new Builder(netlist);
  const pins = new PinChooser(netlist);
  for (const node of netlist.nodes()) {
    const { cell } = node;
    builder.origin = node.origin;
    if (cell.kind === "flipFlop") netlist.replaceNode(node, placeFlipFlop(builder, cell));
    if (cell.kind === "lut")
      netlist.replaceNode(node, [placeMapped(builder, cell, pins.choose(cell.inputs))]);
  }
  dropRepeatedPins(netlist);
}

function placeMapped(builder: Builder, { inputs, table }: Lut, pinOf: readonly number[]): Net {
  return placeLut(builder, netsOnPins(inputs, pinOf), moveInputs(table, pinOf, LUT_INPUTS));
}

function placeFlipFlop(builder: Builder, bit: FlipFlop): Value {
  const inputs: Record<string, Value> = { C: [bit.clock], D: bit.data.map(defined) };
  let type = bit.fallingEdge ? "SB_DFFN" : "SB_DFF";
  if (bit.enable !== ONE) {
    inputs.E = [bit.enable];
    type += "E";
  }
  if (bit.clear !== ZERO || bit.reset !== ZERO) {
    const pin = resetLevelOf(bit) === ONE ? "S" : "R";
    inputs[pin] = [bit.clear === ZERO ? bit.reset : bit.clear];
    type += bit.clear === ZERO ? `S${pin}` : pin;
  }
  return builder.primitive(type, { inputs, outputs: { Q: 1 } }).Q;
}

/** Merges a LUT into the sum LUT before it, where that has no other reader and enough pins to spare. */
function foldIntoChains(netlist: Netlist): void {
  const readers = new Readers(netlist);
  for (const sum of inferredCells(netlist, "SB_LUT4")) {
    const reader = readers.soleReader(sum.output[0]);
    if (!isKind(reader, "lut") || reader.removed) continue;
    const carryIn = inputsOf(sum.cell)[LUT_INPUTS - 1];
    const hasCarry = isConstantNet(carryIn) || readers.count(carryIn) > 1;
    const pins = pinsForBoth(sum, reader.cell, hasCarry);
    if (pins)
      netlist.replaceNode(reader, [placeMerged(new Builder(netlist, sum.origin), pins, sum, reader.cell)]);
  }
  netlist.sweep();
}

/** Beside a carry only I0 is free. The last LUT of a chain has no carry, and is tied only by I3. */
function pinsForBoth(sum: Node<Instance>, reader: Lut, hasCarry: boolean): Value | undefined {
  const pins = inputsOf(sum.cell);
  const free = (hasCarry ? [0] : [0, 1, 2]).filter((pin) => isConstantNet(pins[pin]));
  const missing = reader.inputs.filter((net) => net !== sum.output[0] && !pins.includes(net));
  if (missing.length > free.length) return undefined;
  for (const [index, net] of missing.entries()) pins[free[index]] = net;
  return pins;
}

function placeMerged(builder: Builder, pins: Value, sum: Node<Instance>, reader: Lut): Net {
  const sumTable = tableOf(sum.cell);
  return placeFunction(builder, pins, (levelOf) => {
    const total = lookUp(sumTable, inputsOf(sum.cell).map(levelOf));
    return lookUp(
      reader.table,
      reader.inputs.map((net) => (net === sum.output[0] ? total : levelOf(net))),
    );
  });
}
