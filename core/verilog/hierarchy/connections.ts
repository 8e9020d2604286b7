import { fail } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type * as ast from "../syntax/ast.js";
import type { InstanceGroup } from "./instance.js";

/** The names of a module's ports, in order. One that has none is called after its position. */
export function portNamesOf(module: ast.ModuleDeclaration): string[] {
  return module.ports.map((port, position) => port.name ?? `port$${position + 1}`);
}

/** What an instantiation connects to each port. A port that it expressly leaves open is there with no value. */
export function connectionsOf(
  { syntax, scope }: InstanceGroup,
  ports: readonly string[],
): Map<string, ast.Expression | undefined> {
  const module = syntax.module.name;
  const known = new Set(ports);
  const connections = new Map<string, ast.Expression | undefined>();
  syntax.connections.forEach(({ name: given, value, range }, position) => {
    const name = given ?? ports[position];
    if (name === undefined && !value) return;
    if (name === undefined) fail("unknown-port", `'${module}' has only ${ports.length} ports`, range);
    if (!known.has(name)) {
      fail("unknown-port", `'${module}' has no port '${name}'`, range, didYouMean(name, ports));
    }
    if (connections.has(name)) fail("duplicate-connection", `the port '${name}' is connected twice`, range);
    connections.set(name, value);
  });
  for (const name of syntax.wildcard ? ports : []) {
    if (!connections.has(name) && scope.knows(name)) {
      connections.set(name, { kind: "identifier", name, range: syntax.range });
    }
  }
  return connections;
}
