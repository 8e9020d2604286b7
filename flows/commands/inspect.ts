// Commands that only look at the design.
import { type Diagnostics, fail, InputError, type Problem } from "../../core/diagnostics/diagnostic.js";
import { describeRange } from "../../core/diagnostics/source.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { operandsOf } from "../../core/netlist/operands.js";
import { describeProperty } from "../../core/netlist/property.js";
import { printNetlist } from "../../core/netlist/text/print.js";
import { isAll, isConstantNet, toDigits, type Value, X } from "../../core/netlist/value.js";
import { cloneDesign, cloneNetlist } from "../../core/passes/clone.js";
import { flatten } from "../../core/passes/flatten.js";
import { isUndefinedNet } from "../../core/passes/lanes.js";
import { findLoops, longestPath } from "../../core/passes/paths.js";
import { lowerTristates } from "../../core/passes/tristates.js";
import { cellName, cellsOf, netsOf, typeOf, viewsOf } from "../selection/objects.js";
import type { Part } from "../selection/selection.js";
import { command, each, flag, noEffect, refused, text } from "./command.js";
import { SELECTION, selectedParts, viewSelected } from "./selected.js";

function describeCell(node: Node): string {
  const { range } = node.origin;
  return `${cellName(node)} (${typeOf(node.cell)})${range ? ` at ${describeRange(range)}` : ""}`;
}

/** The text form describes a module as a whole, so a part of one is listed instead. */
function describePart({ module, isWhole, wires, cells }: Part): string {
  if (isWhole) return printNetlist(module);
  const spell = (nets: readonly number[]): string =>
    nets
      .map((net) => (isConstantNet(net) ? toDigits([net]) : `n${net}`))
      .reverse()
      .join(" ");
  const lines = wires().map((wire) => `wire ${module.name}/${wire.name} = ${spell(netsOf(wire))}`);
  for (const node of cells()) {
    lines.push(`cell ${module.name}/${describeCell(node)}`);
    for (const { parameters, terminals } of viewsOf(node)) {
      for (const [name, value] of parameters) lines.push(`  parameter ${name} = ${describeProperty(value)}`);
      for (const { port, nets } of terminals) lines.push(`  ${port} = ${spell(nets)}`);
    }
  }
  return lines.join("\n");
}

const dump = command({
  name: "dump",
  summary: "Print the netlist in lutsmith's text form",
  details: "For RTLIL, use write_rtlil.",
  options: {
    o: text("FILE", "Write it to a file."),
    m: flag("Print whole modules, however little of them is selected."),
  },
  operands: SELECTION,
  async run(session, { options, operands }) {
    const parts = await viewSelected(session, operands);
    const printed = parts
      .map((part) => `${describePart(options.m ? { ...part, isWhole: true } : part).trimEnd()}\n`)
      .join("\n");
    if (options.o === undefined) session.log.write(printed);
    else session.writeOutput({ text: options.o }, printed);
  },
});

/** An undriven net is an x in the netlist. So elaboration's warnings count for as long as an x is read. */
function countUndriven(modules: readonly Netlist[], { warnings }: Diagnostics): number {
  const inputsOf = ({ cell }: Node): readonly Value[] =>
    cell.kind === "flipFlop" ? operandsOf({ ...cell, loadData: [] }) : operandsOf(cell);
  const read = modules.flatMap((module) => [...module.observedValues(), ...module.nodes().flatMap(inputsOf)]);
  const readsUndefined = read.some((value) => value.some(isUndefinedNet));
  return readsUndefined ? warnings.filter(({ code }) => code === "undriven").length : 0;
}

function connectionProblems(module: Netlist): Problem[] {
  try {
    lowerTristates(module);
  } catch (error) {
    if (error instanceof InputError) return [...error.problems];
    throw error;
  }
  return findLoops(module).map(([first, ...others]) => ({
    code: "logic-loop",
    message: `a loop of ${others.length + 1} cells in '${module.name}' has no register`,
    range: first.origin.range,
  }));
}

function cellProblems(
  module: Netlist,
  options: { noinit?: boolean; mapped?: boolean; "allow-tbuf"?: boolean },
): Problem[] {
  return cellsOf(module).flatMap(({ cell, origin: { range } }): Problem[] => {
    const hasInit = (cell.kind === "flipFlop" || cell.kind === "latch") && !isAll(cell.init, X);
    const isMapped = cell.kind === "instance" || (cell.kind === "tristate" && options["allow-tbuf"]);
    if (options.noinit && hasInit)
      return [{ code: "initial-value", message: "this register has an initial value", range }];
    if (!options.mapped || isMapped) return [];
    return [
      { code: "unmapped-cell", message: `a ${typeOf(cell)} cell in '${module.name}' is not mapped`, range },
    ];
  });
}

const check = command({
  name: "check",
  summary: "Look for multiple drivers, undriven nets and logic loops",
  options: {
    assert: flag("Fail if there is any problem."),
    noinit: flag("Count a register with an initial value as a problem."),
    mapped: flag("Count a cell that is not a primitive or an instance as a problem."),
    "allow-tbuf": flag("Under -mapped, allow tristate buffers."),
    ...noEffect("initdrv", "only registers have initial values"),
    ...noEffect("force-detailed-loop-check", "loops are always followed bit by bit"),
  },
  operands: SELECTION,
  async run(session, { options, operands }) {
    const design = await session.workspace.view();
    const chosen = selectedParts(session, design, operands).map((part) => part.module);
    const copy = cloneDesign(design);
    flatten(copy, { keepHierarchy: true });
    const problems = chosen.flatMap((module) => {
      const gathered = copy.modules.get(module.name);
      return [...(gathered ? connectionProblems(gathered) : []), ...cellProblems(module, options)];
    });
    for (const { code, message, range, notes } of problems)
      session.diagnostics.warn(code, message, range, notes);
    const count = problems.length + countUndriven(chosen, session.diagnostics);
    session.log.line(`Found ${count} problems.`);
    if (options.assert && count > 0) fail("assertion-failed", `check found ${count} problems`);
  },
});

const scc = command({
  name: "scc",
  summary: "List the logic loops",
  options: {
    expect: { kind: "integer", placeholder: "N", help: "Fail unless there are exactly N." },
    ...each(
      "select set_attr max_depth nofeedback all_cell_types specify",
      refused("Only loops of logic are listed."),
    ),
  },
  operands: SELECTION,
  async run(session, { options, operands }) {
    let count = 0;
    for (const { module } of await viewSelected(session, operands)) {
      for (const loop of findLoops(cloneNetlist(module))) {
        session.log.line(`Loop ${++count}, in ${module.name}:`);
        for (const node of loop) session.log.line(`  ${describeCell(node)}`);
      }
    }
    session.log.line(`Found ${count} SCCs.`);
    if (count !== (options.expect ?? count))
      fail("assertion-failed", `there are ${count} loops, not ${options.expect}`);
  },
});

const ltp = command({
  name: "ltp",
  summary: "Print the longest path, counted in cells",
  details:
    "A path ends at a register or memory, but leads through instances. To end it at a primitive, leave that out of the selection, as in 'ltp t:SB_DFF* %n'.",
  options: noEffect("noff", "paths never lead through registers"),
  operands: SELECTION,
  async run(session, { operands }) {
    for (const { module, cells } of await viewSelected(session, operands)) {
      const { path, hasLoops } = longestPath(module, cells());
      if (hasLoops)
        session.diagnostics.warn("path-loop", `cells on or behind a loop in '${module.name}' are left out`);
      session.log.line(`Longest topological path in ${module.name} (length=${path.length}):`);
      for (const [at, node] of path.entries())
        session.log.line(`${String(at + 1).padStart(5)}: ${describeCell(node)}`);
    }
  },
});

export const inspectionCommands = [dump, check, scc, ltp];
