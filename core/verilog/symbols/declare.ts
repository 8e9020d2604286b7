import { fail } from "../../diagnostics/diagnostic.js";
import { Binder } from "../binding/binder.js";
import { lookUp } from "../binding/names.js";
import type * as ast from "../syntax/ast.js";
import { declareEnums } from "./enums.js";
import { Lazy } from "./lazy.js";
import { type Override, parameterConstant, parameterType } from "./parameters.js";
import { resolveType } from "./resolve-type.js";
import type { Scope } from "./scope.js";
import type { RoutineInterior, Variable } from "./symbol.js";
import { LOGIC, type Type } from "./type.js";

export type Declaration = ast.PackageItem | ast.PortDeclaration;

/** Enters a declaration's names in a scope. Its types and values are worked out when they are first used. */
export function declare(scope: Scope, item: Declaration, override?: Override): void {
  switch (item.kind) {
    case "variable":
    case "net":
    case "port":
      if (item.kind === "variable" && isNamedConstant(scope, item)) declareParameter(scope, item);
      else declareVariable(scope, item);
      break;
    case "parameter":
      declareParameter(scope, item, override);
      break;
    case "type-parameter":
      if (item.initializer) declareEnums(scope, item.initializer);
      declareType(scope, item, () => parameterType(scope, item, override));
      break;
    case "typedef":
      declareEnums(scope, item.type);
      declareType(scope, item, () => resolveType(scope, item.type, item.unpacked));
      break;
    case "import":
    case "export":
      declareImport(scope, item);
      break;
    case "function":
    case "task": {
      const interior = new Lazy(item, () => openRoutine(scope, item));
      scope.declare({ kind: "routine", name: item.name, range: item.range, syntax: item, scope, interior });
    }
  }
}

/** Declares a variable that has no declaration of its own: an implicit net, a loop index or a result. */
export function declareImplied(
  scope: Scope,
  { name, range }: ast.Name,
  type: () => Type = () => LOGIC,
): Variable {
  const variable: Variable = {
    kind: "variable",
    name,
    range,
    scope,
    type: new Lazy({ name, range }, type),
    automatic: scope.automatic,
    port: undefined,
    data: undefined,
  };
  scope.declare(variable);
  return variable;
}

/** The scope of a `begin` block: its own if it has a label or declarations, else the one around it. */
export function blockScope(scope: Scope, block: ast.Block): Scope {
  if (block.label === undefined && block.declarations.length === 0) return scope;
  const known = scope.blocks.get(block);
  if (known) return known;
  const inner = scope.child("block", block.label);
  scope.blocks.set(block, inner);
  for (const declaration of block.declarations) declare(inner, declaration);
  for (const statement of block.body) declareBlockName(inner, statement);
  return inner;
}

/** Lets hierarchical names reach the variables of a labelled block. */
export function declareBlockName(scope: Scope, statement: ast.Statement): void {
  const block = statement.kind === "event-control" ? statement.body : statement;
  if (block.kind !== "block" || block.label === undefined || scope.entities.has(block.label)) return;
  const name = { name: block.label, range: block.range };
  scope.declare({ kind: "scope", ...name, scope: new Lazy(name, () => blockScope(scope, block)) });
}

/** A `const` outside procedural code is as good as a parameter. A module's table stays an array, to be a ROM. */
function isNamedConstant({ kind }: Scope, { isConst, unpacked }: ast.VariableDeclaration): boolean {
  return isConst && (kind === "package" || (kind !== "block" && kind !== "routine" && unpacked.length === 0));
}

function declareType(scope: Scope, { name, range }: ast.Name, type: () => Type): void {
  scope.declare({ kind: "type-name", name, range, type: new Lazy({ name, range }, type) });
}

function declareParameter(scope: Scope, item: ast.Declarator, override?: Override): void {
  declareEnums(scope, item.type);
  const constant = new Lazy(item, () => parameterConstant(new Binder(scope), item, override));
  scope.declare({ kind: "parameter", name: item.name, range: item.range, constant });
}

function declareImport(scope: Scope, item: ast.Import): void {
  if (item.member === undefined || item.kind === "export") {
    scope.imports.push(item);
    return;
  }
  if (scope.entities.get(item.member)?.kind === "forward") return;
  const name = { name: item.member, range: item.range, scope: item.scope };
  const target = new Lazy(name, () => lookUp(scope, name));
  scope.declare({ kind: "forward", name: item.member, range: item.range, target });
}

function declareVariable(
  scope: Scope,
  item: ast.VariableDeclaration | ast.NetDeclaration | ast.PortDeclaration,
): void {
  declareEnums(scope, item.type);
  const earlier = scope.entities.get(item.name);
  if (earlier?.kind === "variable" && completes(earlier, item)) {
    if (item.kind === "port") earlier.port = item;
    else earlier.data = item;
    return;
  }
  const isAutomatic = item.kind === "variable" && item.lifetime === "automatic";
  if (item.kind === "variable") warnIfStatic(scope, item);
  const variable: Variable = {
    kind: "variable",
    name: item.name,
    range: item.range,
    scope,
    type: new Lazy(item, () => variableType(variable, item)),
    automatic: scope.automatic || (isAutomatic && (scope.kind === "block" || scope.kind === "routine")),
    port: item.kind === "port" ? item : undefined,
    data: item.kind === "port" ? undefined : item,
  };
  scope.declare(variable);
}

function warnIfStatic(
  scope: Scope,
  { name, range, initializer, lifetime, isConst }: ast.VariableDeclaration,
): void {
  if (!initializer || lifetime || isConst || scope.kind !== "block" || scope.automatic) return;
  const message = `'${name}' is static, so it gets this value only at power-up; declare it automatic or static`;
  scope.universe.diagnostics.warn("implicit-static", message, range);
}

/** Whether this is the second half of a pair such as `output q; reg q;`. */
function completes(earlier: Variable, item: Declaration): boolean {
  return item.kind === "port" ? !earlier.port : earlier.port !== undefined && !earlier.data;
}

function variableType({ scope, port, data }: Variable, first: ast.Declarator): Type {
  if (!port || !data) return resolveType(scope, first.type, first.unpacked);
  const asPort = resolveType(scope, port.type, port.unpacked);
  const asData = resolveType(scope, data.type, data.unpacked);
  if (
    asPort.kind !== "bit" &&
    asData.kind !== "bit" &&
    asPort.width !== asData.width &&
    data.unpacked.length === 0
  ) {
    const note = { message: `as a port it has ${asPort.width} bits`, range: port.range };
    fail("type-mismatch", `'${data.name}' is declared with ${asData.width} bits`, data.range, [note]);
  }
  const type = asData.kind === "bit" ? asPort : asData;
  return asPort.signed || asData.signed ? { ...type, signed: true } : type;
}

/** A function's variables never outlast a call. A static task's do: they are the module's. */
function openRoutine(outer: Scope, syntax: ast.Subroutine): RoutineInterior {
  const header = outer.child("routine", undefined);
  const lifetime = syntax.lifetime ?? outer.module?.lifetime;
  header.automatic = syntax.kind === "function" || lifetime === "automatic" || !outer.module;
  const scope = header.child("routine", syntax.name);
  for (const declaration of [...syntax.ports, ...syntax.declarations]) declare(scope, declaration);
  const formals = scope.variables.slice(0, syntax.ports.length);
  if (syntax.returnType.kind === "void") return { scope, formals, result: undefined };
  // The result has a scope of its own, so that an argument may bear the function's name.
  const result = declareImplied(header, syntax, () => resolveType(outer, syntax.returnType));
  return { scope, formals, result };
}
