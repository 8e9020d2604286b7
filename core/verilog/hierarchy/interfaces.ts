import { fail } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { Binder } from "../binding/binder.js";
import { findModport, resolve } from "../binding/names.js";
import { Lazy } from "../symbols/lazy.js";
import { resolveBounds } from "../symbols/resolve-type.js";
import type { ScopeArray, ScopeName } from "../symbols/symbol.js";
import { type Bounds, indicesOf, lengthOf } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import type { Body } from "./body.js";
import { connectionsOf, portNamesOf } from "./connections.js";
import { declareInstances, type Instance } from "./instance.js";

type Handle = ScopeName | ScopeArray;

/** A declaration as an interface port, if it is one. The parser cannot tell an interface's name from a type's. */
export function interfacePortOf(
  body: Body,
  item: ast.ModuleItem | ast.HeaderPort,
): ast.InterfacePort | undefined {
  if (item.kind === "interface-port") {
    const name = item.interfaceName;
    if (name === undefined || body.world.library.definitions.get(name)?.syntax.kind === "interface") {
      return item;
    }
    const suggestion = didYouMean(name, [
      ...body.world.library.definitions.keys(),
      ...body.scope.visibleNames(),
    ]);
    fail(
      "unknown-module",
      `there is no interface '${name}', and this port has no direction`,
      item.range,
      suggestion,
    );
  }
  if ((item.kind !== "port" && item.kind !== "variable") || item.type.kind !== "named" || item.type.scope) {
    return undefined;
  }
  const { name, range, attributes, unpacked, type } = item;
  if (
    body.world.library.definitions.get(type.name)?.syntax.kind !== "interface" ||
    body.scope.knows(type.name)
  ) {
    return undefined;
  }
  return { kind: "interface-port", name, range, attributes, unpacked, interfaceName: type.name };
}

export function interfacePortsOf(body: Body): ast.InterfacePort[] {
  const { ports, items } = body.definition.syntax;
  const declarations = ports.some((port) => port.kind === "port-reference") ? items : ports;
  return declarations.flatMap((item) => interfacePortOf(body, item) ?? []);
}

/** An interface port is another name for the instance that is connected to it. The top gets one of its own. */
export function declareInterfacePort(body: Body, port: ast.InterfacePort): void {
  const { instance, scope } = body;
  const { name, range, interfaceName } = port;
  if (instance) {
    scope.declare({
      kind: "forward",
      name,
      range,
      target: new Lazy(port, () => connectedHandle(body, instance, port)),
    });
    return;
  }
  if (interfaceName === undefined) {
    fail("unsupported", "the top module must name the interface of this port", range);
  }
  const holder = scope.child("generate", undefined);
  const module = { name: interfaceName, range };
  const unconnected = { parameters: [], connections: [], wildcard: false, attributes: [] };
  body.groups.push(
    declareInstances(body, holder, {
      kind: "instance",
      name,
      range,
      module,
      dimensions: port.unpacked,
      ...unconnected,
    }),
  );
  const target = new Lazy(port, () => {
    const handle = resolve(new Binder(holder), { kind: "identifier", name, range });
    return adapt(asHandle(handle, port, port), port, boundsOf(body, port), port);
  });
  scope.declare({ kind: "forward", name, range, target });
}

/** The interfaces of an array, from left to right. */
export function leavesOf(handle: Handle): ScopeName[] {
  return handle.kind === "scope" ? [handle] : [...handle.elements.value.values()].flatMap(leavesOf);
}

function boundsOf(body: Body, port: ast.InterfacePort): Bounds[] {
  return port.unpacked.map((dimension) => resolveBounds(body.scope, dimension));
}

function connectedHandle(body: Body, instance: Instance, port: ast.InterfacePort): Handle {
  const syntax = connectionsOf(instance.group, portNamesOf(body.definition.syntax)).get(port.name);
  if (!syntax) {
    fail(
      "unconnected-interface",
      `the interface port '${port.name}' must be connected`,
      instance.syntax.range,
    );
  }
  const handle = asHandle(resolve(new Binder(instance.group.scope), syntax), port, syntax);
  const dimensions = boundsOf(body, port);
  const leaves = leavesOf(handle);
  const isShared = dimensions.length > 0 || leaves.length !== instance.group.members.value.length;
  return adapt(isShared ? handle : leaves[instance.place], port, dimensions, syntax);
}

function asHandle(
  resolved: ReturnType<typeof resolve>,
  port: ast.InterfacePort,
  { range }: ast.Located,
): Handle {
  if (resolved.kind === "scope" || resolved.kind === "scope-array") return resolved;
  return fail("type-mismatch", `the port '${port.name}' takes an interface`, range);
}

/** The handle with the port's indices, and seen through the port's modport. */
function adapt(
  handle: Handle,
  port: ast.InterfacePort,
  dimensions: readonly Bounds[],
  place: ast.Located,
): Handle {
  if (
    handle.kind === "scope-array" &&
    handle.elements.value.size === (dimensions[0] && lengthOf(dimensions[0]))
  ) {
    const indices = indicesOf(dimensions[0]);
    const adapted = [...handle.elements.value.values()].map((element) =>
      adapt(element, port, dimensions.slice(1), place),
    );
    return {
      ...handle,
      elements: new Lazy(port, () => new Map(adapted.map((element, at) => [indices[at], element]))),
    };
  }
  if (handle.kind === "scope-array" || dimensions.length > 0) {
    fail("type-mismatch", `this does not have the dimensions of the port '${port.name}'`, place.range);
  }
  const scope = handle.scope.value;
  if (scope.module?.kind !== "interface" || scope.module.name !== (port.interfaceName ?? scope.module.name)) {
    fail(
      "type-mismatch",
      `the port '${port.name}' takes an interface ${port.interfaceName ?? ""}`.trim(),
      place.range,
    );
  }
  if (port.modport === undefined) return handle;
  const modport = findModport(scope, port.modport);
  if (!modport) fail("unknown-name", `'${scope.module.name}' has no modport '${port.modport}'`, port.range);
  return { ...handle, modport };
}
