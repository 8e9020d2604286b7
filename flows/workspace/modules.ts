import { fail } from "../../core/diagnostics/diagnostic.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import type { Design, Signature } from "../../core/netlist/design.js";
import { isFormalType } from "../../core/netlist/formal.js";
import { type Netlist, type NodeOf, portWidth } from "../../core/netlist/netlist.js";
import { describeProperty, isSet, NO_PROPERTIES } from "../../core/netlist/property.js";
import type { Target } from "../../targets/target.js";

export const emptyDesign = (): Design => ({ modules: new Map(), top: undefined });
export const isBlackbox = (module: Netlist): boolean => isSet(module.attributes, "blackbox");

/** The name in the source, which a variant for other parameters shares. */
export function sourceName(module: Netlist): string {
  const name = module.attributes.get("hdlname");
  return name ? describeProperty(name) : module.name;
}

export function topModule(design: Design): Netlist | undefined {
  return design.top === undefined ? undefined : design.modules.get(design.top);
}

/** The module with the attribute `top`. */
export function markedTop(design: Design): Netlist | undefined {
  return [...design.modules.values()].find(
    (module) => isSet(module.attributes, "top") && !isBlackbox(module),
  );
}

/** The top module, or else the only one that has contents. */
export function mainModule(design: Design): Netlist {
  const modules = [...design.modules.values()].filter((module) => !isBlackbox(module));
  const main = topModule(design) ?? (modules.length === 1 ? modules[0] : undefined);
  return (
    main ?? fail("no-top", `there are ${modules.length} modules and no top; name one with 'hierarchy -top'`)
  );
}

export function noSuchModule(name: string, known: Iterable<string>): never {
  return fail("unknown-module", `there is no module '${name}'`, undefined, didYouMean(name, known));
}

export function requireModule(design: Design, name: string): Netlist {
  return design.modules.get(name) ?? noSuchModule(name, design.modules.keys());
}

export function signatureOfNetlist({ name, ports }: Netlist): Signature {
  return {
    name,
    ports: ports.map((port) => ({ name: port.name, direction: port.direction, width: portWidth(port) })),
    parameters: NO_PROPERTIES,
  };
}

export function instantiatedIn(module: Netlist): string[] {
  return [...new Set(module.nodesOf("instance").map(({ cell }) => cell.type))];
}

/** A module and all that it contains, at any depth. */
export function modulesUnder(design: Design, top: Netlist): Set<Netlist> {
  const found = new Set([top]);
  for (const module of found) {
    for (const type of instantiatedIn(module)) found.add(design.modules.get(type) ?? top);
  }
  return found;
}

/** Refuses a design with an instance that is neither one of its modules nor a primitive of `targets`. */
export function requireKnownTypes(design: Design, targets: readonly Target[]): void {
  const isKnown = (type: string): boolean =>
    design.modules.has(type) || isFormalType(type) || targets.some((target) => target.primitives(type));
  for (const module of design.modules.values()) {
    const stranger = module.nodesOf("instance").find(({ cell }) => !isKnown(cell.type));
    if (!stranger) continue;
    const { type } = stranger.cell;
    const family = targets.length === 1 ? ` of ${targets[0].title}` : "";
    const message = `'${type}' is neither a module of the design nor a primitive${family}`;
    fail("unknown-module", message, stranger.origin.range, didYouMean(type, design.modules.keys()));
  }
}

/** Each instance of a module, with the module that holds it. */
export function instancesOf(design: Design, type: string): [Netlist, NodeOf<"instance">][] {
  return [...design.modules.values()].flatMap((parent) =>
    parent
      .nodesOf("instance")
      .filter(({ cell }) => cell.type === type)
      .map((node): [Netlist, NodeOf<"instance">] => [parent, node]),
  );
}
