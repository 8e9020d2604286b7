import { fail } from "../diagnostics/diagnostic.js";
import type { Cell, Instance } from "../netlist/cell.js";
import type { Design } from "../netlist/design.js";
import { isKind, type Netlist, type Node, type NodeOf, type Origin } from "../netlist/netlist.js";
import { mapInputs, pinOutputs } from "../netlist/operands.js";
import { isSet } from "../netlist/property.js";
import { FIRST_SIGNAL, type Net, repeat, X, Z } from "../netlist/value.js";
import { mayRelease } from "./tristates.js";

export interface FlattenOptions {
  /** Keeps every module, and not only those marked `keep_hierarchy`. */
  readonly keepHierarchy: boolean;
  /** Copies the marked modules too. */
  readonly overridesMarks?: boolean;
}

/**
 * Copies instantiated modules into their parents, and drops those that the top no longer uses. A module
 * that takes part in a tristate bus is always copied, because a bus is lowered with all its drivers in view.
 */
export function flatten(design: Design, { keepHierarchy, overridesMarks }: FlattenOptions): void {
  const top = design.top === undefined ? undefined : design.modules.get(design.top);
  const used = new Set(top ? [top] : design.modules.values());
  const tristate = findTristateModules(design);
  for (const module of used) {
    const instances = module.nodesOf("instance");
    for (const instance of instances) {
      const child = design.modules.get(instance.cell.type);
      if (!child) continue;
      const isMarked = [child, instance.cell].some(({ attributes }) => isSet(attributes, "keep_hierarchy"));
      const isKept = (keepHierarchy || (isMarked && !overridesMarks)) && !tristate.has(child);
      if (isKept || isSet(child.attributes, "blackbox")) used.add(child);
      else for (const inner of inline(module, instance, child)) instances.push(inner);
    }
    module.sweep();
  }
  for (const [name, module] of design.modules) if (!used.has(module)) design.modules.delete(name);
}

/** The modules that may leave a port undriven, themselves or by a module within. Refuses a cyclic hierarchy. */
function findTristateModules(design: Design): Set<Netlist> {
  const tristate = new Set<Netlist>();
  const settled = new Set<Netlist>();
  const childrenOf = (module: Netlist): Netlist[] =>
    module.nodesOf("instance").flatMap((node) => design.modules.get(node.cell.type) ?? []);
  let waiting = [...design.modules.values()].map((module) => ({ module, children: childrenOf(module) }));
  while (waiting.length > 0) {
    const before = waiting.length;
    for (const { module, children } of waiting) {
      if (!children.every((child) => settled.has(child))) continue;
      settled.add(module);
      const hasInout = module.ports.some((port) => port.direction === "inout");
      const releases = module.nodes().some((node) => mayRelease(node.cell));
      if (hasInout || releases || children.some((child) => tristate.has(child))) tristate.add(module);
    }
    waiting = waiting.filter(({ module }) => !settled.has(module));
    if (waiting.length === before) {
      const { name, origin } = waiting[0].module;
      fail("recursive-module", `the hierarchy under module '${name}' contains itself`, origin.range);
    }
  }
  return tristate;
}

/** Replaces an instance by a copy of its module, and returns the instances in that copy. */
function inline(parent: Netlist, instance: Node<Instance>, child: Netlist): NodeOf<"instance">[] {
  const path = instance.cell.name;
  const relocate = (origin: Origin): Origin => ({
    range: origin.range,
    scope: origin.scope ? `${path}.${origin.scope}` : path,
    module: origin.module ?? child.name,
  });
  const nets = repeat(X, child.netLimit);
  for (let net = 0; net < FIRST_SIGNAL; net++) nets[net] = net;
  const translate = (net: Net): Net => nets[child.resolve(net)];

  const { pins } = instance.cell;
  const pinsByName = new Map(pins.map((pin) => [pin.name, pin]));
  for (const port of child.ports) {
    const given = pinsByName.get(port.name)?.input ?? [];
    for (const [bit, net] of port.input.entries()) nets[net] = given[bit] ?? Z;
  }
  const copies: Node[] = [];
  for (const node of child.nodes()) {
    if (node.cell.kind === "input") continue;
    const copy = parent.add(withPath(node.cell, path), relocate(node.origin));
    for (let bit = 0; bit < node.output.length; bit++) nets[node.output[bit]] = copy.output[bit];
    copies.push(copy);
  }
  for (const copy of copies) copy.cell = mapInputs(copy.cell, translate);
  for (const name of child.names) {
    const value = name.value.map(translate);
    parent.names.push({ ...name, name: `${path}.${name.name}`, origin: relocate(name.origin), value });
  }

  const driven = new Map(child.ports.map((port) => [port.name, port.output]));
  const outputs = pinOutputs(instance.cell, instance.output).flatMap((nets, pin) =>
    nets.map((_, bit) => translate(driven.get(pins[pin].name)?.[bit] ?? Z)),
  );
  parent.replaceNode(instance, outputs);
  return copies.filter((copy) => isKind(copy, "instance"));
}

function withPath(cell: Cell, path: string): Cell {
  const isNamed = cell.kind === "instance" || cell.kind === "memory" || cell.kind === "bus";
  return isNamed && cell.name !== "" ? { ...cell, name: `${path}.${cell.name}` } : cell;
}
