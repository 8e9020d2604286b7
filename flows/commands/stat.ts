import type { Design } from "../../core/netlist/design.js";
import { isKind, type Netlist, portWidth } from "../../core/netlist/netlist.js";
import { version } from "../installation.js";
import { cellsOf, isPort, typeOf, type Wire, wiresOf } from "../selection/objects.js";
import type { Part } from "../selection/selection.js";
import { addCount, type Counts, countUses, sortedCounts, tabulate } from "../statistics.js";
import { requireModule, topModule } from "../workspace/modules.js";
import { command, each, flag, refused, text } from "./command.js";
import { moduleName } from "./hierarchy.js";
import { SELECTION, selectedParts } from "./selected.js";

/** `totals` is keyed as Yosys's JSON is. */
interface Tally {
  readonly totals: Counts;
  readonly cells: Counts;
}

const TITLES = {
  num_wires: "wires",
  num_wire_bits: "wire bits",
  num_pub_wires: "public wires",
  num_pub_wire_bits: "public wire bits",
  num_ports: "ports",
  num_port_bits: "port bits",
  num_memories: "memories",
  num_memory_bits: "memory bits",
  num_processes: "processes",
  num_cells: "cells",
};

const emptyTally = (): Tally => ({
  totals: new Map(Object.keys(TITLES).map((key) => [key, 0])),
  cells: new Map(),
});
const widthOf = (wire: Wire): number => (isPort(wire) ? portWidth(wire) : wire.value.length);

function count(
  { totals, cells }: Tally,
  part: Pick<Part, "wires" | "cells">,
  times: number,
  withWidths = false,
): void {
  const add = (things: keyof typeof TITLES, bits: keyof typeof TITLES, width: number): void => {
    addCount(totals, things, times);
    addCount(totals, bits, times * width);
  };
  for (const wire of part.wires()) {
    add("num_wires", "num_wire_bits", widthOf(wire));
    if (!wire.name.startsWith("$")) add("num_pub_wires", "num_pub_wire_bits", widthOf(wire));
    if (isPort(wire)) add("num_ports", "num_port_bits", widthOf(wire));
  }
  for (const node of part.cells()) {
    const { cell, output } = node;
    if (isKind(node, "memory")) add("num_memories", "num_memory_bits", node.cell.width * node.cell.depth);
    const width =
      cell.kind === "lut" ? cell.inputs.length : Math.max(output.length, "a" in cell ? cell.a.length : 0);
    const hasWidth = withWidths && cell.kind !== "instance" && cell.kind !== "memory";
    addCount(totals, "num_cells", times);
    addCount(cells, hasWidth ? `${typeOf(cell)}_${width}` : typeOf(cell), times);
  }
}

function tallyHierarchy(design: Design, top: Netlist, withWidths: boolean | undefined): Tally {
  const tally = emptyTally();
  const uses = countUses(design, top);
  const inner = new Set([...uses.keys()].map((module) => module.name));
  for (const [module, times] of uses) {
    const cells = cellsOf(module).filter(({ cell }) => !inner.has(typeOf(cell)));
    count(tally, { wires: () => wiresOf(module), cells: () => cells }, times, withWidths);
  }
  return tally;
}

function toLines(title: string, { totals, cells }: Tally): string[] {
  const rows = Object.entries(TITLES).map(([key, name]): [string, number] => [
    `Number of ${name}:`,
    totals.get(key) ?? 0,
  ]);
  return [`=== ${title} ===`, "", ...tabulate(rows, "   "), ...tabulate(sortedCounts(cells), "     "), ""];
}

const toJson = ({ totals, cells }: Tally): object => ({
  ...Object.fromEntries(totals),
  num_cells_by_type: Object.fromEntries(sortedCounts(cells)),
});

type Titled = readonly [title: string, tally: Tally];

function reportAsText(modules: readonly Titled[], whole: Tally | undefined): string[] {
  const sum: Titled[] = whole && modules.length > 1 ? [["design hierarchy", whole]] : [];
  return [...modules, ...sum].flatMap(([title, tally]) => toLines(title, tally));
}

/** Modules go by their names in RTLIL. */
function reportAsJson(modules: readonly Titled[], whole: Tally | undefined): string[] {
  const report = {
    creator: `lutsmith ${version()}`,
    modules: Object.fromEntries(
      modules.map(([name, tally]) => [name.replace(/^(?!\$)/, "\\"), toJson(tally)]),
    ),
    design: whole && toJson(whole),
  };
  return [JSON.stringify(report, null, 2)];
}

export const statCommand = command({
  name: "stat",
  summary: "Count the wires and cells",
  options: {
    top: text("MODULE", "Add up the hierarchy under this module. The default is the top module."),
    width: flag("Tell cells apart by their width."),
    json: flag("Print JSON, in Yosys's layout. Use tee to put it in a file."),
    ...each("liberty tech", refused("There are no area estimates; a flow's log has a table of resources.")),
  },
  operands: SELECTION,
  async run(session, { options, operands }) {
    const design = await session.workspace.view();
    const isWhole = operands.length === 0 && session.selections.current === undefined;
    const topName = options.top === undefined ? undefined : moduleName(options.top);
    const top = topName === undefined ? isWhole && topModule(design) : requireModule(design, topName);
    const whole = top ? tallyHierarchy(design, top, options.width) : undefined;
    const tallies = selectedParts(session, design, operands).map((part): Titled => {
      const tally = emptyTally();
      count(tally, part, 1, options.width);
      return [part.module.name, tally];
    });
    for (const line of (options.json ? reportAsJson : reportAsText)(tallies, whole)) session.log.line(line);
  },
});
