import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import { isConstant, isKnown, trimSign, trimZeros, type Value } from "../../netlist/value.js";
import { checkLimit } from "../limits.js";
import { isUnpackedArray, lengthOf, type Type, vectorType } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { type Binder, describeKind } from "./binder.js";
import { type Bound, type BoundAssignment, converted } from "./bound.js";
import { constantInteger } from "./constants.js";
import { typeNamedBy } from "./names.js";
import { combine } from "./operators.js";

/** Binds a value that is to be assigned to something of this type. */
export function bindAssigned(binder: Binder, syntax: ast.Expression, type: Type): Bound {
  const bound = binder.bind(syntax, type);
  checkAssignable(bound, type);
  if (
    bound.kind === "constant" &&
    bound.type.width > type.width &&
    type.kind !== "string" &&
    losesBits(bound.value, bound.type, type)
  ) {
    const message = `this constant does not fit in ${type.width} bit${type.width === 1 ? "" : "s"}, and is truncated`;
    binder.scope.universe.diagnostics.warn("truncated-constant", message, syntax.range);
  }
  return bound;
}

function losesBits(value: Value, from: Type, to: Type): boolean {
  if (!from.integral || !to.integral || !isKnown(value)) return false;
  return trimZeros(value).length > to.width && trimSign(value).length > to.width;
}

export function checkAssignable(bound: Bound, to: Type): void {
  if (bound.kind === "stream" ? bound.type.width <= to.width : isAssignable(bound.type, to)) return;
  // Tools take `'0` for a whole unpacked array, though the standard wants a pattern.
  if (bound.kind === "constant" && bound.fill !== undefined) return;
  fail("type-mismatch", `${describeKind(bound.type)} cannot be assigned to ${describeKind(to)}`, bound.range);
}

function isAssignable(from: Type, to: Type): boolean {
  if (from.kind === "void" || to.kind === "void") return false;
  if (isUnpackedArray(from) && isUnpackedArray(to) && lengthOf(from) !== lengthOf(to)) return false;
  const isNumber = (type: Type): boolean => type.integral || type.kind === "real";
  return (isNumber(from) && isNumber(to)) || from.width === to.width;
}

export function bindCast(binder: Binder, syntax: ast.Cast): Bound {
  const type = typeNamedBy(binder, syntax.target);
  if (type) {
    const operand = binder.bind(syntax.operand, type);
    // A bit-stream cast may change the shape of an array.
    if (operand.type.width !== type.width) checkAssignable(operand, type);
    return converted(operand, type, syntax.range);
  }
  const width = constantInteger(binder, syntax.target);
  if (width < 1) fail("bad-cast", `a value cannot be cast to ${width} bits`, syntax.target.range);
  checkLimit("vectorWidth", width, syntax.range);
  const operand = binder.number(syntax.operand);
  const sized = vectorType(width, operand.type.signed);
  checkAssignable(operand, sized);
  return converted(operand, sized, syntax.range);
}

export function bindSignCast(operand: Bound, signed: boolean, range: SourceRange): Bound {
  return converted(operand, vectorType(operand.type.integral ? operand.type.width : 32, signed), range);
}

export function bindAssignment(
  binder: Binder,
  syntax: Pick<ast.Assignment, "target" | "operator" | "value" | "range">,
  yieldsOldValue = false,
): BoundAssignment {
  const { operator, range } = syntax;
  // A pattern of targets takes its shape from the value.
  const shape =
    syntax.target.kind === "pattern" && !syntax.target.type ? binder.bind(syntax.value).type : undefined;
  const target = bindTarget(binder, syntax.target, shape);
  const isPlain = operator === undefined && target.kind !== "stream";
  const value = isPlain ? bindAssigned(binder, syntax.value, target.type) : binder.bind(syntax.value);
  if (operator) combine(operator, target, value, range);
  return { kind: "assignment", type: target.type, range, target, operator, value, yieldsOldValue };
}

/** Binds something that is written to. */
export function bindTarget(binder: Binder, syntax: ast.Expression, shape?: Type): Bound {
  const target = binder.bind(syntax, shape);
  checkWritable(target);
  return target;
}

export function isWritable(bound: Bound): boolean {
  switch (bound.kind) {
    case "variable":
      // Each module is built on its own, so they cannot share a package's variable.
      return bound.variable.scope.kind !== "package";
    case "field":
    case "select":
      return bound.base.kind !== "concatenation" && isWritable(bound.base);
    case "concatenation":
      return bound.count === 1 && bound.parts.every(isWritable);
    case "stream":
      return isWritable(bound.operand);
    case "conversion":
      return bound.operand.type.width === bound.type.width && isWritable(bound.operand);
    default:
      return false;
  }
}

function checkWritable(target: Bound): void {
  if (!isWritable(target)) fail("not-assignable", "this cannot be assigned to", target.range);
}

/** For what only a simulator could work out from a signal: reals, strings and such. */
export function requireConstant(value: Value, source: Bound): Value {
  if (isConstant(value)) return value;
  return fail("not-constant", "this must be constant in order to be synthesised", source.range);
}
