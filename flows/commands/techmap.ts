import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Design, SignatureLookup } from "../../core/netlist/design.js";
import type { Node } from "../../core/netlist/netlist.js";
import { lowerToGates } from "../../core/passes/to-gates.js";
import { VerilogLibrary } from "../../core/verilog/index.js";
import { gateOf } from "../selection/gates.js";
import { cellsOf, typeOf } from "../selection/objects.js";
import type { Part } from "../selection/selection.js";
import { inputPaths, pathOf, type Session } from "../session.js";
import { mapCells } from "../techmap/map-cells.js";
import { Templates } from "../techmap/templates.js";
import { signatureOfNetlist } from "../workspace/modules.js";
import { isSystemVerilog } from "../workspace/sources.js";
import { anyPrimitive } from "../workspace/workspace.js";
import { command, each, flag, noEffect, refused, repeated, valuesOf } from "./command.js";
import { DEFINE, defineMacro, INCLUDE } from "./read-verilog.js";
import { lowerBuses, SELECTION, selectedParts } from "./selected.js";

/** The name of Yosys's own map file, which lowers words to gates. */
const BUILT_IN = "+/techmap.v";
const MOST_ROUNDS = 100;

function readTemplates(
  session: Session,
  design: Design,
  maps: string[],
  defines: string[],
  includeFolders: string[],
): Templates {
  const {
    diagnostics,
    workspace: { sources },
  } = session;
  const verilog = new VerilogLibrary();
  for (const definition of defines) defineMacro({ verilog }, definition);
  for (const { text: path } of inputPaths(maps.map((text) => ({ text })))) {
    if (path.startsWith("%"))
      fail("unsupported-option", "templates must come from Verilog files, not from a saved design");
    verilog.read(
      session.readSource(path),
      { systemVerilog: isSystemVerilog(path), includeFolders, redefinition: "keep" },
      diagnostics,
    );
  }
  for (const path of verilog.filesRead) session.filesRead.add(path);
  for (const [name, definition] of sources.verilog.definitions) {
    if (definition.isBlackBox && !verilog.has(name)) verilog.definitions.set(name, definition);
  }
  const externals: SignatureLookup = (type) => {
    const module = verilog.has(type) ? undefined : design.modules.get(type);
    return (
      anyPrimitive(type) ?? sources.imported.get(type)?.signature ?? (module && signatureOfNetlist(module))
    );
  };
  return new Templates(verilog, externals, diagnostics);
}

export const techmapCommand = command({
  name: "techmap",
  summary: "Replace cells by templates, or logic by single-bit gates",
  details: `A template is a Verilog module named after a cell type, or with the attribute techmap_celltype. It may use _TECHMAP_FAIL_, _TECHMAP_REPLACE_ and the _TECHMAP_ parameters, and may instantiate primitives, modules and other templates, but not cells such as $add.
Only the cell types that stat shows are there to be mapped, and single-bit ones also under names such as $_AND_ and $_DFF_P_. Without -map, or with -map ${BUILT_IN}, the rest is lowered as by simplemap.`,
  options: {
    map: repeated("FILE", "Read templates from this file."),
    D: DEFINE,
    I: INCLUDE,
    max_iter: {
      kind: "integer",
      placeholder: "N",
      least: 1,
      help: "Map the templates' own cells only N - 1 times more.",
    },
    assert: flag("Fail if a selected cell is left, unless its type ends in _."),
    ...noEffect("autoproc recursive wb"),
    ...each("extern dont_map", refused("Use a selection to choose the cells.")),
  },
  operands: SELECTION,
  async run(session, { options, operands }) {
    const maps = options.map ? valuesOf(options.map) : [BUILT_IN];
    const lowers = maps.includes(BUILT_IN);
    if (lowers) await lowerBuses(session);
    const design = await session.workspace.settle();
    const files = maps.filter((path) => path !== BUILT_IN);
    const templates = readTemplates(
      session,
      design,
      files,
      valuesOf(options.D),
      valuesOf(options.I).map(pathOf),
    );
    for (const part of selectedParts(session, design, operands)) {
      const left = mapPart(session, part, templates, lowers, options.max_iter);
      const stubborn = options.assert
        ? left.find((node) => !(gateOf(node)?.type ?? typeOf(node.cell)).endsWith("_"))
        : undefined;
      if (stubborn)
        fail("unmapped-cell", `no template maps this ${typeOf(stubborn.cell)}`, stubborn.origin.range);
    }
  },
});

/** Returns the cells that are left of the part. */
function mapPart(
  { diagnostics }: Session,
  { module, cells }: Part,
  templates: Templates,
  lowers: boolean,
  rounds?: number,
): Node[] {
  const [chosen, firstNew] = [new Set(cells()), module.nodeLimit];
  const left = (): Node[] => cellsOf(module).filter((node) => chosen.has(node) || node.id >= firstNew);
  const mapAll = (): void => {
    let pending = left();
    for (let round = 0; pending.length > 0 && round !== rounds; round++) {
      if (round === MOST_ROUNDS)
        fail("bad-template", `templates still bring in cells to map after ${round} rounds`);
      pending = mapCells(module, pending, templates, diagnostics);
    }
  };
  mapAll();
  if (!lowers) return left();
  lowerToGates(module, left(), "all");
  mapAll();
  return left();
}
