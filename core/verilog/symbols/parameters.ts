import { fail } from "../../diagnostics/diagnostic.js";
import { Binder } from "../binding/binder.js";
import { type Bound, constantBound } from "../binding/bound.js";
import { evaluateConstant } from "../binding/constants.js";
import { bindAssigned, checkAssignable } from "../binding/conversions.js";
import { typeNamedBy } from "../binding/names.js";
import { evaluateAs } from "../evaluation/evaluate.js";
import type * as ast from "../syntax/ast.js";
import { resolveType } from "./resolve-type.js";
import type { Scope } from "./scope.js";
import type { Constant } from "./symbol.js";
import { stringType, type Type, vectorType } from "./type.js";

/** A value for a parameter from outside its module. An expression is read in the scope where it stands. */
export type Override = { readonly scope: Scope; readonly expression: ast.Expression } | Constant;

/** A parameter's type and value, by the rules of IEEE 1800-2017, 6.20.2. */
export function parameterConstant(own: Binder, syntax: ast.Declarator, override?: Override): Constant {
  const declared = declaredType(own.scope, syntax);
  const source = override ?? (syntax.initializer && { scope: own.scope, expression: syntax.initializer });
  if (!source) fail("missing-parameter", `the parameter '${syntax.name}' needs a value`, syntax.range);
  const binder = "scope" in source ? new Binder(source.scope) : own;
  let bound: Bound;
  if ("scope" in source) {
    bound = declared ? bindAssigned(binder, source.expression, declared) : binder.bind(source.expression);
  } else {
    bound = constantBound(source, syntax.range);
    if (declared) checkAssignable(bound, declared);
  }
  const type = finalType(syntax, declared, bound.type);
  return { type, value: evaluateConstant(binder, bound, (run) => evaluateAs(run, bound, type)) };
}

export function parameterType(scope: Scope, syntax: ast.TypeParameterDeclaration, override?: Override): Type {
  if (override) {
    const isWritten = "scope" in override;
    const type = isWritten ? typeNamedBy(new Binder(override.scope), override.expression) : undefined;
    const range = isWritten ? override.expression.range : syntax.range;
    return type ?? fail("not-a-type", `the parameter '${syntax.name}' takes a type`, range);
  }
  if (!syntax.initializer) {
    fail("missing-parameter", `the parameter '${syntax.name}' needs a type`, syntax.range);
  }
  return resolveType(scope, syntax.initializer);
}

/** None if the parameter takes the type of its value. An array with no element type holds integers. */
function declaredType(scope: Scope, { type, unpacked }: ast.Declarator): Type | undefined {
  if (type.kind !== "implicit" || type.dimensions.length > 0) return resolveType(scope, type, unpacked);
  if (unpacked.length === 0) return undefined;
  return resolveType(scope, { ...type, kind: "integer", keyword: "integer" }, unpacked);
}

function finalType(syntax: ast.Declarator, declared: Type | undefined, given: Type): Type {
  if (declared?.kind === "string") return stringType(given.width);
  if (declared) return given.text && syntax.type.kind === "implicit" ? { ...declared, text: true } : declared;
  const signed = syntax.type.kind === "implicit" ? syntax.type.signed : undefined;
  if (signed !== undefined) return vectorType(given.integral ? given.width : 32, signed);
  // The range is [size-1:0], whatever the range of the value.
  const isVector = given.kind === "array" && given.integral && given.element.width === 1 && !given.text;
  return isVector ? vectorType(given.width, given.signed) : given;
}
