// Commands that change attributes, parameters and types.
import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Instance } from "../../core/netlist/cell.js";
import { declare, isKind, type NodeOf } from "../../core/netlist/netlist.js";
import {
  describeProperty,
  isSet,
  NO_PROPERTIES,
  type Properties,
  type Property,
  textProperty,
} from "../../core/netlist/property.js";
import type { Use } from "../script/arguments.js";
import { parseLiteral, splitAssignment, tryLiteral } from "../script/literals.js";
import type { Word } from "../script/statements.js";
import { cellName, typeOf, updateWires } from "../selection/objects.js";
import type { Part } from "../selection/selection.js";
import type { Session } from "../session.js";
import { checkPins } from "../workspace/link.js";
import { isBlackbox, signatureOfNetlist } from "../workspace/modules.js";
import { anyPrimitive } from "../workspace/workspace.js";
import { command, flag, repeated, text } from "./command.js";
import { moduleName } from "./hierarchy.js";
import { editSelected, SELECTION, selectedParts } from "./selected.js";

type Change = (properties: Properties) => Properties;
type Entry = readonly [name: string, value: Property];

function changeModule({ module, isWhole }: Part, change: Change): void {
  if (isWhole) module.attributes = change(module.attributes);
}

function changeContents(part: Part, change: Change): void {
  updateWires(part.module, part.wires(), (wire) => ({ attributes: change(wire.attributes) }));
  for (const node of part.cells()) {
    if ("attributes" in node.cell) node.cell = { ...node.cell, attributes: change(node.cell.attributes) };
  }
}

/** What a series of `-set` and `-unset` does. */
function settings(uses: readonly Use[]): Change {
  const steps = uses
    .filter(({ name }) => name === "set" || name === "unset")
    .map(({ values: [name, value] }) => ({
      name,
      value: value === undefined ? undefined : parseLiteral(value),
    }));
  return (properties) => {
    const changed = new Map(properties);
    for (const { name, value } of steps) {
      if (value) changed.set(name, value);
      else changed.delete(name);
    }
    return changed;
  };
}

/** Logic and registers have no attributes of their own, so these go on a name for the cell's output. */
function markBuiltInCells(part: Part, attributes: Properties): void {
  if (attributes.size === 0) return;
  for (const node of part.cells()) {
    if ("attributes" in node.cell) continue;
    part.module.names.push({ ...declare(cellName(node), node.origin), attributes, value: node.output });
  }
}

const setattr = command({
  name: "setattr",
  summary: "Set and remove attributes",
  details: "An attribute of logic or of a register goes on a wire at its output.",
  options: {
    mod: flag("Work on modules, not on their wires and cells."),
    set: repeated("NAME VALUE", "Set an attribute."),
    unset: repeated("NAME", "Remove an attribute."),
  },
  operands: SELECTION,
  async run(session, { options, uses, operands }) {
    const change = settings(uses);
    const added = change(NO_PROPERTIES);
    // The choice of the top module must see this attribute, so the edit cannot wait for it.
    if (options.mod && isSet(added, "top")) await session.workspace.settle();
    await editSelected(session, operands, (part) => {
      if (options.mod) return changeModule(part, change);
      changeContents(part, change);
      markBuiltInCells(part, added);
    });
  },
});

/** One option of `attrmap`, as what it makes of an attribute. */
function mappingOf({ name: option, values }: Use): (entry: Entry) => Entry[] {
  const parse = (given: string): [string, Property | undefined] => {
    const [name, value] = splitAssignment(given);
    return [name, value === undefined ? undefined : (tryLiteral(value) ?? textProperty(value))];
  };
  const [[oldName, oldValue], [newName, newValue] = []] = values.map(parse);
  const fold = (given: string): string =>
    option === "tocase" || option === "imap" ? given.toLowerCase() : given;
  const hasValue = (value: Property): boolean =>
    !oldValue ||
    (oldValue.kind === value.kind && fold(describeProperty(oldValue)) === fold(describeProperty(value)));
  return ([name, value]) => {
    if (fold(name) !== fold(oldName) || !hasValue(value)) return [[name, value]];
    return option === "remove" ? [] : [[newName ?? oldName, newValue ?? value]];
  };
}

const attrmap = command({
  name: "attrmap",
  summary: "Rename, rewrite and remove attributes",
  options: {
    tocase: repeated("NAME", "Spell an attribute so, whatever its case."),
    rename: repeated("OLD NEW", "Rename an attribute."),
    map: repeated("OLD=VALUE NEW=VALUE", "Replace an attribute that has this value."),
    imap: repeated("OLD=VALUE NEW=VALUE", "As -map, ignoring case."),
    remove: repeated("NAME[=VALUE]", "Remove an attribute."),
    modattr: flag("Work on modules, not on their wires and cells."),
  },
  operands: SELECTION,
  run(session, { options, uses, operands }) {
    const mappings = uses.filter(({ name }) => name !== "modattr").map(mappingOf);
    const change: Change = (properties) =>
      properties.size === 0
        ? properties
        : new Map(mappings.reduce<Entry[]>((all, next) => all.flatMap(next), [...properties]));
    return editSelected(session, operands, (part) =>
      (options.modattr ? changeModule : changeContents)(part, change),
    );
  },
});

/** Changes the selected instances of the types concerned, and checks that they still fit. */
async function changeInstances(
  session: Session,
  selection: readonly Word[],
  isConcerned: (type: string) => boolean,
  change: (cell: Instance) => Instance,
): Promise<void> {
  const design = await session.workspace.settle();
  for (const part of selectedParts(session, design, selection)) {
    for (const node of part.cells().filter(({ cell }) => isConcerned(typeOf(cell)))) {
      if (!isKind(node, "instance")) {
        fail(
          "bad-selection",
          `${session.activity} works on instances, but a ${typeOf(node.cell)} cell is selected`,
        );
      }
      node.cell = change(node.cell);
      const module = design.modules.get(node.cell.type);
      if (module && !isBlackbox(module)) requireNoParameters(node);
      const signature = module ? signatureOfNetlist(module) : anyPrimitive(node.cell.type);
      if (signature) checkPins(node, signature);
    }
  }
}

function requireNoParameters({ cell, origin }: NodeOf<"instance">): void {
  if (cell.parameters.size === 0) return;
  fail(
    "fixed-parameters",
    `'${cell.type}' is already elaborated; set its parameters with chparam`,
    origin.range,
  );
}

const setparam = command({
  name: "setparam",
  summary: "Set and remove parameters of primitives and black boxes",
  options: {
    set: repeated("NAME VALUE", "Set a parameter."),
    unset: repeated("NAME", "Remove a parameter."),
    type: text("TYPE", "Change the instances' type too."),
  },
  operands: SELECTION,
  run(session, { options, uses, operands }) {
    const change = settings(uses);
    return changeInstances(
      session,
      operands,
      () => true,
      (cell) => ({
        ...cell,
        type: moduleName(options.type ?? cell.type),
        parameters: change(cell.parameters),
      }),
    );
  },
});

const chtype = command({
  name: "chtype",
  summary: "Change the type of instances",
  options: {
    set: text("TYPE", "Give them this type."),
    map: repeated("OLD NEW", "Change one type to another."),
  },
  operands: SELECTION,
  run(session, { options, operands }) {
    const types = new Map(options.map?.map(([from, to]) => [moduleName(from), moduleName(to)]));
    const fallback = options.set && moduleName(options.set);
    const isConcerned = (type: string): boolean => fallback !== undefined || types.has(type);
    return changeInstances(session, operands, isConcerned, (cell) => ({
      ...cell,
      type: types.get(cell.type) ?? fallback ?? cell.type,
    }));
  },
});

export const attributeCommands = [setattr, attrmap, setparam, chtype];
