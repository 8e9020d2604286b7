// Yosys's formal cells, for a design that is read in order to prove something.
import type { Diagnostics } from "../../diagnostics/diagnostic.js";
import {
  addCheck,
  addFormalCell,
  addSource,
  type CheckType,
  identical,
  isFreeType,
} from "../../netlist/formal.js";
import { plainFlipFlop } from "../../netlist/operands.js";
import { ONE, resize, ZERO } from "../../netlist/value.js";
import type { CellReader } from "./cell-reader.js";

/** Whether the cell is a formal one that has been added. */
export function importFormalCell(reader: CellReader, diagnostics: Diagnostics): boolean {
  const { builder, cell } = reader;
  const { type } = cell;
  if (type === "$assert" || type === "$assume")
    addCheck(builder, type, reader.bit("A"), reader.bit("EN"), cell.name);
  else if (type === "$check") return importTriggeredCheck(reader, diagnostics);
  else if (type === "$ff" || type === "$_FF_") importStepRegister(reader);
  else if (isFreeType(type) || type === "$initstate" || type === "$global_clock") {
    reader.output("Y", addSource(builder, type, reader.wires("Y").length));
  } else if (type === "$equiv") {
    const inputs = { A: reader.input("A", 1), B: reader.input("B", 1) };
    addFormalCell(builder, type, cell.name, inputs, 1);
    reader.output("Y", inputs.A);
  } else if (type === "$eqx" || type === "$nex") {
    const operands = [reader.input("A"), reader.input("B")];
    const width = Math.max(...operands.map((operand) => operand.length));
    const [a, b] = operands.map((operand) =>
      resize(operand, width, reader.flag("A_SIGNED") && reader.flag("B_SIGNED")),
    );
    const same = identical(builder, a, b);
    reader.output("Y", [type === "$eqx" ? same : builder.notBit(same)]);
  } else return false;
  return true;
}

function importStepRegister(reader: CellReader): void {
  const { builder, wiring } = reader;
  const wires = reader.wires("Q");
  const reserved = wiring.reserve(wires);
  wiring.defer("registers", () => {
    const register = plainFlipFlop(reader.input("D", wires.length), addSource(builder, "$global_clock")[0]);
    wiring.fulfil(reserved, builder.emit({ ...register, init: wiring.initialOf(wires) }));
  });
}

/** Whether the cell asserts or assumes anything. */
export function isCheck(reader: CellReader): boolean {
  const kind =
    reader.cell.type === "$check" && reader.has("FLAVOR") ? `$${reader.text("FLAVOR")}` : reader.cell.type;
  return ["$assert", "$assume", "$live", "$fair"].includes(kind);
}

/** A `$check` acts always, at power-up, or on the edges of its triggers. */
function importTriggeredCheck(reader: CellReader, diagnostics: Diagnostics): boolean {
  const { builder, cell } = reader;
  const flavour = reader.text("FLAVOR");
  if (flavour !== "assert" && flavour !== "assume") return false;
  const type: CheckType = `$${flavour}`;
  const triggers = reader.flag("TRG_ENABLE") ? reader.input("TRG") : undefined;
  let [holds, enable] = [reader.bit("A"), reader.bit("EN")];
  if (triggers?.length === 0) enable = builder.andBits(enable, addSource(builder, "$initstate")[0]);
  else if (triggers?.length === 1) {
    const fallingEdge = !reader.flag("TRG_POLARITY");
    [holds, enable] = builder.emit({
      ...plainFlipFlop([holds, enable], triggers[0]),
      fallingEdge,
      init: [ONE, ZERO],
    });
  } else if (triggers) {
    diagnostics.omitAssertion("it has several triggers", cell.origin.range);
    return true;
  }
  addCheck(builder, type, holds, enable, cell.name);
  return true;
}
