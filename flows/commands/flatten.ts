import { isKind, type Netlist } from "../../core/netlist/netlist.js";
import { cloneDesign } from "../../core/passes/clone.js";
import { flatten } from "../../core/passes/flatten.js";
import type { Part } from "../selection/selection.js";
import { command, noEffect } from "./command.js";
import { editDesign, SELECTION, selectedParts } from "./selected.js";

/** No module's name holds a blank, so this sets the types of the chosen instances apart from all others. */
const CHOSEN = "chosen ";

/** `flat` holds a flattened copy of every module. */
function flattenPart({ module, cells }: Part, flat: ReadonlyMap<string, Netlist>): void {
  const modules = new Map([[module.name, module]]);
  const chosen = cells().filter((node) => isKind(node, "instance"));
  for (const node of chosen) {
    const child = flat.get(node.cell.type);
    node.cell = { ...node.cell, type: CHOSEN + node.cell.type };
    if (child) modules.set(node.cell.type, child);
  }
  flatten({ modules, top: module.name }, { keepHierarchy: false });
  for (const node of chosen) node.cell = { ...node.cell, type: node.cell.type.slice(CHOSEN.length) };
}

export const flattenCommand = command({
  name: "flatten",
  summary: "Replace instances by the contents of their modules",
  details:
    "Modules and instances with the attribute keep_hierarchy stay. Modules that the top no longer uses are dropped.",
  options: noEffect("wb noscopeinfo"),
  operands: SELECTION,
  run(session, { operands }) {
    const state = session.selections;
    return editDesign(session, (design) => {
      const isPartial = operands.length > 0 || state.current !== undefined;
      if (isPartial) {
        const flat = { ...cloneDesign(design), top: undefined };
        flatten(flat, { keepHierarchy: false });
        for (const part of selectedParts(session, design, operands, state)) flattenPart(part, flat.modules);
      }
      flatten(design, { keepHierarchy: isPartial });
    });
  },
});
