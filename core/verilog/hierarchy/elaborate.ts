import { type Diagnostics, fail } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { Design, SignatureLookup } from "../../netlist/design.js";
import { Netlist } from "../../netlist/netlist.js";
import { integerProperty, NO_PROPERTIES, type Properties, textProperty } from "../../netlist/property.js";
import { repeat, X } from "../../netlist/value.js";
import { declarationOf } from "../circuit/names.js";
import type { VerilogLibrary } from "../library.js";
import { checkLimit } from "../limits.js";
import { attributesOf, attributesOfVariable, fromProperty } from "../symbols/properties.js";
import { Body } from "./body.js";
import { ModuleBuilder } from "./module.js";
import { overridableParameters } from "./outline.js";
import { variantName } from "./variant-name.js";
import { World } from "./world.js";

export interface ElaborationOptions {
  readonly top: string;
  /** Values for the top's parameters. */
  readonly parameters?: Properties;
  /** The primitives, and the modules that were read from other formats. */
  readonly externals: SignatureLookup;
  readonly diagnostics: Diagnostics;
  /** Name the top after its parameters, as if it were instantiated, rather than plainly. */
  readonly nameByParameters?: boolean;
}

/** Builds a netlist for the top, and for each module below it with each set of parameters. */
export function elaborate(library: VerilogLibrary, options: ElaborationOptions): Design {
  const world = new World(library, options.externals, options.diagnostics);
  const top = openTop(world, options);
  const modules = new Map<string, Netlist>();
  const bodies = new Map<string, Body>();
  const add = (name: string, body: Body): string => {
    if (bodies.has(name)) return name;
    checkLimit("variants", bodies.size + 1, body.definition.syntax.range);
    bodies.set(name, body);
    return name;
  };
  const topName = add(options.nameByParameters ? variantName(top) : options.top, top);
  const register = (body: Body): string => {
    const name = variantName(body);
    // The top has taken the plain name, though its parameters are not the defaults.
    const isDisplaced = name === topName && name !== variantName(top);
    return add(isDisplaced ? `${name}#()` : name, body);
  };
  const children = new Map<string, Set<string>>();
  for (const [name, body] of bodies) {
    const netlist = createNetlist(name, body);
    const used = new Set<string>();
    modules.set(name, netlist);
    children.set(name, used);
    if (body.definition.isBlackBox) continue;
    new ModuleBuilder(netlist, body, (child) => {
      const type = register(child);
      used.add(type);
      return type;
    }).build();
  }
  world.throwErrors();
  checkRecursion(children, bodies);
  return { modules, top: topName };
}

function openTop(world: World, { top, parameters = NO_PROPERTIES }: ElaborationOptions): Body {
  const definition = world.library.definition(top);
  const names = overridableParameters(definition.syntax);
  for (const name of parameters.keys()) {
    if (!names.includes(name)) {
      fail("unknown-parameter", `'${top}' has no parameter '${name}'`, undefined, didYouMean(name, names));
    }
  }
  const overrides = new Map([...parameters].map(([name, value]) => [name, fromProperty(value)]));
  return new Body(world, definition, overrides, [], undefined);
}

function createNetlist(name: string, body: Body): Netlist {
  const { syntax, isBlackBox } = body.definition;
  const netlist = new Netlist(name);
  netlist.origin = { range: syntax.range, scope: "" };
  body.attempt(syntax.range, () => {
    const attributes = new Map(attributesOf(body.scope, syntax.attributes));
    if (name !== syntax.name) attributes.set("hdlname", textProperty(syntax.name));
    if (isBlackBox) attributes.set("blackbox", integerProperty(1));
    netlist.attributes = attributes;
    for (const port of isBlackBox ? body.ports.value : []) {
      const { inside } = port;
      const marks = inside.kind === "variable" ? attributesOfVariable(inside.variable) : NO_PROPERTIES;
      const added = netlist.addPort(declarationOf(port, port.type, marks), port.direction, port.type.width);
      if (port.direction !== "input") added.output = repeat(X, port.type.width);
    }
  });
  return netlist;
}

/** Takes away the modules that instantiate nothing that is left. Any that remain are on or above a cycle. */
function checkRecursion(children: ReadonlyMap<string, Set<string>>, bodies: ReadonlyMap<string, Body>): void {
  const parents = new Map([...children.keys()].map((name): [string, string[]] => [name, []]));
  for (const [name, used] of children) for (const child of used) parents.get(child)?.push(name);
  const finished = [...children.keys()].filter((name) => children.get(name)?.size === 0);
  for (const name of finished) {
    for (const parent of parents.get(name) ?? []) {
      const used = children.get(parent);
      if (used?.delete(name) && used.size === 0) finished.push(parent);
    }
  }
  const stuck = [...bodies].findLast(([name]) => children.get(name)?.size !== 0)?.[1].definition.syntax;
  if (stuck) fail("recursive-module", `'${stuck.name}' instantiates itself without end`, stuck.range);
}
