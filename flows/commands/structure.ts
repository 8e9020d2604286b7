// Commands that remove and rename modules and their parts.
import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Direction } from "../../core/netlist/cell.js";
import type { Design } from "../../core/netlist/design.js";
import { Netlist, type Port, portWidth } from "../../core/netlist/netlist.js";
import { pinOutputs } from "../../core/netlist/operands.js";
import { integerProperty } from "../../core/netlist/property.js";
import { repeat, X } from "../../core/netlist/value.js";
import { cellName, cellsOf, isPort, updateWires, wiresOf } from "../selection/objects.js";
import type { Part } from "../selection/selection.js";
import type { Session } from "../session.js";
import { instancesOf, mainModule, requireModule } from "../workspace/modules.js";
import { command, each, flag, noEffect, refused } from "./command.js";
import { moduleName } from "./hierarchy.js";
import { SELECTION, selectedParts, wholeModuleOf } from "./selected.js";

/** Turns ports into plain wires. What an input drove, and what instances took from an output, becomes x. */
function demotePorts(design: Design, module: Netlist, ports: readonly Port[]): void {
  const names = new Set(ports.map((port) => port.name));
  if (names.size === 0) return;
  module.ports = module.ports.filter((port) => !names.has(port.name));
  module.names = module.names.filter(({ name }) => !names.has(name));
  for (const { direction, input, output, ...declaration } of ports) {
    module.replace(input, direction === "inout" ? output : repeat(X, input.length));
    module.names.push({ ...declaration, value: direction === "input" ? input : output });
  }
  for (const [parent, node] of instancesOf(design, module.name)) {
    const pins = node.cell.pins.filter((pin) => !names.has(pin.name));
    const outputs = pinOutputs(node.cell, node.output).filter(
      (_, pin) => !names.has(node.cell.pins[pin].name),
    );
    parent.replace(outputs.flat(), parent.add({ ...node.cell, pins }, node.origin).output);
    parent.remove(node);
    parent.sweep();
  }
}

function deleteContents(design: Design, part: Part): void {
  const { module } = part;
  const wires = part.wires();
  const cells = part.cells();
  const names = new Set(wires.map((wire) => wire.name));
  demotePorts(design, module, wires.filter(isPort));
  module.names = module.names.filter(({ name }) => !names.has(name));
  for (const node of cells) module.remove(node);
  for (const read of module.nodesOf("memoryRead"))
    if (module.driver(read.cell.memory)?.removed) module.remove(read);
}

const remove = command({
  name: "delete",
  summary: "Remove modules, cells and wires",
  details: "What a removed cell drove becomes x. A wire is only a name, so its logic stays connected.",
  options: {
    input: flag("Instead, turn the selected inputs into plain wires."),
    output: flag("Instead, turn the selected outputs into plain wires."),
    port: flag("Instead, turn the selected ports into plain wires."),
  },
  operands: SELECTION,
  async run(session, { options, uses, operands }) {
    const design = await session.workspace.settle();
    const isDemoted = (direction: Direction): boolean =>
      options.port || (direction !== "inout" && options[direction]) || false;
    for (const part of selectedParts(session, design, operands)) {
      if (uses.length > 0)
        demotePorts(
          design,
          part.module,
          part
            .wires()
            .filter(isPort)
            .filter((port) => isDemoted(port.direction)),
        );
      else if (part.isWhole) session.workspace.remove(part.module.name);
      else deleteContents(design, part);
      part.module.sweep();
    }
  },
});

function blackboxOf(module: Netlist): Netlist {
  const box = new Netlist(module.name);
  box.origin = module.origin;
  box.attributes = new Map(module.attributes).set("blackbox", integerProperty(1));
  for (const port of module.ports) {
    const width = portWidth(port);
    box.addPort(port, port.direction, width).output = port.direction === "input" ? [] : repeat(X, width);
  }
  return box;
}

const blackbox = command({
  name: "blackbox",
  summary: "Empty modules, and keep their ports",
  options: {},
  operands: SELECTION,
  async run(session, { operands }) {
    const design = await session.workspace.settle();
    for (const part of selectedParts(session, design, operands)) {
      design.modules.set(part.module.name, blackboxOf(wholeModuleOf(part, "blackbox")));
    }
  },
});

function renameModule({ workspace }: Session, design: Design, from: string, to: string): void {
  const module = requireModule(design, from);
  if (from === to) return;
  if (design.modules.has(to)) fail("duplicate-name", `there is already a module '${to}'`);
  for (const [, node] of instancesOf(design, from)) node.cell = { ...node.cell, type: to };
  if (design.top === from) design.top = to;
  workspace.remove(from);
  module.name = to;
  design.modules.set(to, module);
}

function renameObject(design: Design, module: Netlist, from: string, to: string): void {
  const [wires, cells] = [wiresOf(module), cellsOf(module)];
  if (wires.some(({ name }) => name === to) || cells.some((node) => cellName(node) === to)) {
    fail("duplicate-name", `'${module.name}' already has a wire or cell '${to}'`);
  }
  const node = cells.find((each) => cellName(each) === from);
  const wire = wires.find(({ name }) => name === from);
  if (node && "name" in node.cell) node.cell = { ...node.cell, name: to };
  else if (wire) updateWires(module, [wire], () => ({ name: to }));
  else fail("unknown-name", `'${module.name}' has no wire, instance or memory '${from}'`);
  for (const [, instance] of wire ? instancesOf(design, module.name) : []) {
    const pins = instance.cell.pins.map((pin) => (pin.name === from ? { ...pin, name: to } : pin));
    instance.cell = { ...instance.cell, pins };
  }
}

const rename = command({
  name: "rename",
  summary: "Rename a module, or after cd a wire or an instance",
  details: "Instances follow the new name of their module or port.",
  options: {
    top: flag("Rename the top module; give only the new name."),
    ...noEffect("wire src enumerate", "cells are named after wires of the source as they are written"),
    ...each("hide output scramble-name", refused("Names can only be changed one by one.")),
  },
  operands: "OLD NEW",
  async run(session, { options, uses, operands }) {
    if (uses.length > 0 && !options.top) return;
    const design = await session.workspace.settle();
    const names = operands.map((word) => moduleName(word.text));
    if (options.top) names.unshift(mainModule(design).name);
    if (names.length !== 2)
      fail("bad-argument", "rename takes the old name and the new, or -top and the new");
    const module = options.top ? undefined : design.modules.get(session.selections.module ?? "");
    if (module) renameObject(design, module, names[0], names[1]);
    else renameModule(session, design, names[0], names[1]);
  },
});

export const structureCommands = [remove, blackbox, rename];
