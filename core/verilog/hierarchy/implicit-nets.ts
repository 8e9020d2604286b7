import { declare } from "../symbols/declare.js";
import type { Scope } from "../symbols/scope.js";
import type * as ast from "../syntax/ast.js";

/** Declares a one-bit net for each unknown name that is assigned to or connected (IEEE 1800-2017, 6.10). */
export function declareImplicitNets(scope: Scope, item: ast.ModuleItem): void {
  if (item.kind === "continuous-assign") declareWithin(scope, item.target);
  else if (item.kind === "gate") for (const terminal of item.terminals) declareWithin(scope, terminal);
  else if (item.kind === "alias") for (const net of item.nets) declareWithin(scope, net);
  else if (item.kind === "instance") {
    for (const { value, shorthand } of item.connections) if (value && !shorthand) declareWithin(scope, value);
  }
}

function declareWithin(scope: Scope, syntax: ast.Expression): void {
  if (syntax.kind === "concatenation") for (const part of syntax.parts) declareWithin(scope, part);
  const netKind = scope.module?.defaultNetKind ?? "none";
  if (syntax.kind !== "identifier" || syntax.scope || netKind === "none" || scope.knows(syntax.name)) return;
  const { name, range } = syntax;
  const type: ast.DataType = { kind: "implicit", dimensions: [], range };
  declare(scope, { kind: "net", name, range, netKind, type, unpacked: [], attributes: [] });
  scope.universe.diagnostics.warn(
    "implicit-net",
    `'${name}' is not declared, and so is a net of one bit`,
    range,
  );
}
