import { fail } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { Lazy } from "../symbols/lazy.js";
import { resolveType } from "../symbols/resolve-type.js";
import type { Scope } from "../symbols/scope.js";
import type { Entity, Forward, Genvar, Routine, ScopeArray, ScopeName, TypeName } from "../symbols/symbol.js";
import { arrayType, type Type } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { Binder } from "./binder.js";
import type { Bound } from "./bound.js";
import { bindRoutineCall } from "./calls.js";
import { apart, constantInteger } from "./constants.js";
import { bindMethod } from "./methods.js";
import { bindIndex, bindSlice } from "./selects.js";

/** What a name with selects and dots comes to: a value, or something that is none. */
export type Resolved = Bound | TypeName | Routine | Genvar | ScopeName | ScopeArray;

const NOT_VALUES = {
  "type-name": "a type",
  genvar: "a genvar outside its loop",
  scope: "a block or an instance",
  "scope-array": "an array of blocks or instances",
};

export function lookUp(
  scope: Scope,
  syntax: ast.Name & { readonly scope?: string },
): Exclude<Entity, Forward> {
  const { name, range } = syntax;
  if (syntax.scope === undefined) {
    const entity = scope.lookup(name) ?? enclosingModule(scope, syntax);
    return (
      entity ??
      fail("unknown-name", `'${name}' is not declared`, range, didYouMean(name, scope.visibleNames()))
    );
  }
  const home = scope.universe.packageScope(syntax.scope, range);
  const message = `'${name}' is not declared in '${syntax.scope}'`;
  return (
    home.exported(name) ?? fail("unknown-name", message, range, didYouMean(name, [...home.entities.keys()]))
  );
}

/** A hierarchical name may start with the name of the module that it is written in. */
function enclosingModule(scope: Scope, name: ast.Name): ScopeName | undefined {
  if (scope.module?.name !== name.name) return undefined;
  let root = scope;
  while (root.kind !== "module" && root.parent) root = root.parent;
  return { kind: "scope", name: name.name, range: name.range, scope: new Lazy(name, () => root) };
}

export function bindName(binder: Binder, syntax: ast.Expression): Bound {
  return asValue(binder, resolve(binder, syntax), syntax);
}

export function resolve(binder: Binder, syntax: ast.Expression): Resolved {
  switch (syntax.kind) {
    case "identifier":
      return refer(binder, lookUp(binder.scope, syntax), syntax);
    case "member":
      return resolveMember(binder, resolve(binder, syntax.base), syntax);
    case "index": {
      const base = resolve(binder, syntax.base);
      if (base.kind === "scope-array") return elementOf(base, constantInteger(binder, syntax.index), syntax);
      return bindIndex(binder, asValue(binder, base, syntax.base), syntax);
    }
    case "slice":
      return resolveSlice(binder, resolve(binder, syntax.base), syntax);
    default:
      return binder.bind(syntax);
  }
}

/** The type that an expression names or has. It is not evaluated. */
export function typeOrValue(binder: Binder, syntax: ast.Expression): { type: Type; isType: boolean } {
  if (syntax.kind === "type") return { type: resolveType(binder.scope, syntax.type), isType: true };
  const resolved = apart(binder, () => resolve(binder, syntax));
  if (resolved.kind === "type-name") return { type: resolved.type.value, isType: true };
  return { type: asValue(binder, resolved, syntax).type, isType: false };
}

export function typeNamedBy(binder: Binder, syntax: ast.Expression): Type | undefined {
  if (syntax.kind === "pattern") return undefined;
  const { type, isType } = typeOrValue(binder, syntax);
  return isType ? type : undefined;
}

export function asValue(binder: Binder, resolved: Resolved, syntax: ast.Located): Bound {
  switch (resolved.kind) {
    case "routine":
      return bindRoutineCall(binder, resolved, [], syntax.range);
    case "type-name":
    case "genvar":
    case "scope":
    case "scope-array":
      return fail(
        "not-a-value",
        `'${resolved.name}' is ${NOT_VALUES[resolved.kind]}, not a value`,
        syntax.range,
      );
    default:
      return resolved;
  }
}

export function findModport(scope: Scope, name: string): ast.Modport | undefined {
  return scope.module?.items.find(
    (item): item is ast.Modport => item.kind === "modport" && item.name === name,
  );
}

export function resolveMember(binder: Binder, base: Resolved, syntax: ast.MemberAccess): Resolved {
  if (base.kind === "scope") return memberOfScope(binder, base, syntax);
  const value = asValue(binder, base, syntax.base);
  const { name, range } = syntax.member;
  if (value.type.kind !== "struct" && value.type.kind !== "union") {
    return bindMethod(binder, value, syntax, []);
  }
  const { fields } = value.type;
  const field = fields.find((candidate) => candidate.name === name);
  if (!field) {
    const names = fields.map((candidate) => candidate.name);
    fail("unknown-name", `there is no field '${name}'`, range, didYouMean(name, names));
  }
  return { kind: "field", type: field.type, range: syntax.range, base: value, offset: field.offset };
}

function refer(binder: Binder, entity: Exclude<Entity, Forward>, { range }: ast.Located): Resolved {
  if (entity.kind === "parameter") {
    const { type, value } = entity.constant.value;
    return { kind: "constant", type, range, value, name: entity.name };
  }
  if (entity.kind !== "variable") return entity;
  binder.variablesMet++;
  return { kind: "variable", type: entity.type.value, range, variable: entity };
}

function memberOfScope(binder: Binder, base: ScopeName, syntax: ast.MemberAccess): Resolved {
  const scope = base.scope.value;
  const { name, range } = syntax.member;
  const renamed = base.modport?.ports.find((port) => port.name === name)?.value;
  if (renamed) {
    binder.variablesMet++;
    return new Binder(scope).bind(renamed);
  }
  const entity = scope.member(name);
  if (entity) return refer(binder, entity, syntax);
  const modport = findModport(scope, name);
  if (modport) return { ...base, modport };
  const suggestion = didYouMean(name, [...scope.entities.keys()]);
  return fail("unknown-name", `'${name}' is not declared in '${base.name}'`, range, suggestion);
}

function elementOf(array: ScopeArray, index: number, { range }: ast.Located): ScopeName | ScopeArray {
  return (
    array.elements.value.get(index) ?? fail("unknown-name", `there is no '${array.name}[${index}]'`, range)
  );
}

function resolveSlice(binder: Binder, base: Resolved, syntax: ast.RangeSelect): Resolved {
  if (base.kind !== "scope-array" && base.kind !== "type-name") {
    return bindSlice(binder, asValue(binder, base, syntax.base), syntax);
  }
  const left = constantInteger(binder, syntax.left);
  const right = constantInteger(binder, syntax.right);
  if (base.kind === "type-name") {
    return { ...base, type: new Lazy(base, () => arrayType(base.type.value, { left, right }, true)) };
  }
  const other = { ":": right, "+:": left + right - 1, "-:": left - right + 1 }[syntax.mode];
  for (const end of [left, other]) elementOf(base, end, syntax);
  const chosen = [...base.elements.value].filter(([index]) => (index - left) * (index - other) <= 0);
  return { ...base, elements: new Lazy(base, () => new Map(chosen)) };
}
