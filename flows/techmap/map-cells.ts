import { type Diagnostics, fail } from "../../core/diagnostics/diagnostic.js";
import type { Instance, Pin } from "../../core/netlist/cell.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { pinOutputs } from "../../core/netlist/operands.js";
import { NO_PROPERTIES } from "../../core/netlist/property.js";
import { isAll, isConstantNet, resize, X } from "../../core/netlist/value.js";
import { flatten } from "../../core/passes/flatten.js";
import { gateOf } from "../selection/gates.js";
import { attributesOf, type CellView, cellName, cellsOf, viewsOf } from "../selection/objects.js";
import type { Templates } from "./templates.js";

/** Tries each of `cells` once. Returns the cells that the templates brought in. */
export function mapCells(
  module: Netlist,
  cells: readonly Node[],
  templates: Templates,
  diagnostics: Diagnostics,
): Node[] {
  const used = new Map<string, Netlist>();
  const originals = new Map<string, Node>();
  for (const node of cells) {
    const match = findMatch(node, templates, diagnostics);
    if (!match) continue;
    // No module's name holds a blank.
    const type = `template ${used.size}`;
    used.set(type, match.template);
    originals.set(`${cellName(node)}._TECHMAP_REPLACE_`, node);
    replaceByInstance(module, node, match, type);
  }
  if (used.size === 0) return [];
  const firstNew = module.nodeLimit;
  flatten({ modules: new Map([...used, [module.name, module]]), top: module.name }, { keepHierarchy: false });
  const added = cellsOf(module).filter(({ id }) => id >= firstNew);
  for (const node of added) inheritName(node, originals);
  return added;
}

interface Match {
  readonly view: CellView;
  readonly template: Netlist;
}

function findMatch(node: Node, templates: Templates, diagnostics: Diagnostics): Match | undefined {
  const { cell, origin } = node;
  const parts = viewsOf(node);
  const isWhole = parts.length === 1 && cell.kind !== "memory";
  const part = isWhole ? undefined : parts.find(({ type }) => templates.namesFor(type).length > 0);
  if (part)
    diagnostics.warn(
      "unmapped-cell",
      `this cell is more than a plain ${part.type}, so no template fits it`,
      origin.range,
    );
  for (const view of [...(isWhole ? parts : []), gateOf(node) ?? []].flat()) {
    for (const name of templates.namesFor(view.type)) {
      const template = templates.instantiate(name, node, view);
      if (!template) continue;
      const hasInit = (cell.kind === "flipFlop" || cell.kind === "latch") && !isAll(cell.init, X);
      if (hasInit && !templates.declares(name, "_TECHMAP_WIREINIT_Q_")) {
        diagnostics.warn(
          "lost-initial-value",
          `the template ${name} drops this register's initial value`,
          origin.range,
        );
      }
      return { view, template };
    }
  }
  return undefined;
}

function replaceByInstance(module: Netlist, node: Node, { view, template }: Match, type: string): void {
  const netsOn = (port: string, isOutput: boolean) =>
    view.terminals.find((terminal) => terminal.port === port && terminal.isOutput === isOutput)?.nets ?? [];
  const pins = [...new Set(view.terminals.map(({ port }) => port))].map((name): Pin => {
    const port = template.ports.find((each) => each.name === name);
    const [input, output] = [netsOn(name, false), netsOn(name, true)];
    const direction = input.length === 0 ? "output" : output.length === 0 ? "input" : "inout";
    if (port?.direction !== direction) {
      fail(
        "unknown-port",
        `the template ${template.name} has no ${direction} '${name}'`,
        template.origin.range,
      );
    }
    const width = direction === "input" ? port.input.length : output.length;
    return { name, direction, width, input: direction === "input" ? resize(input, width) : input };
  });
  const cell: Instance = {
    kind: "instance",
    type,
    name: cellName(node),
    parameters: NO_PROPERTIES,
    attributes: NO_PROPERTIES,
    pins,
  };
  const shares = pinOutputs(cell, module.add(cell, node.origin).output);
  for (const [pin, { name }] of pins.entries()) {
    for (const [bit, net] of netsOn(name, true).entries())
      if (!isConstantNet(net)) module.replaceNet(net, shares[pin][bit]);
  }
  module.remove(node);
}

/** The instance named `_TECHMAP_REPLACE_` takes over the name and the attributes of the cell that was mapped. */
function inheritName(node: Node, originals: ReadonlyMap<string, Node>): void {
  const original = originals.get(cellName(node));
  if (!original || node.cell.kind !== "instance") return;
  const attributes = new Map([...attributesOf(original.cell), ...node.cell.attributes]);
  node.cell = { ...node.cell, name: cellName(original), attributes };
}
