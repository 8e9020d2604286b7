import { fail } from "../../diagnostics/diagnostic.js";
import { evaluate } from "../evaluation/evaluate.js";
import { bitsToBytes, bytesToBits, toInteger } from "../evaluation/numbers.js";
import { checkLimit } from "../limits.js";
import { type ArrayType, arrayType, asArray, BIT, isAscending, vectorType } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { type Binder, describeKind } from "./binder.js";
import { type Bound, converted, integerBound, primitive } from "./bound.js";
import { constantInteger } from "./constants.js";
import { requireConstant } from "./conversions.js";

export function bindIndex(binder: Binder, base: Bound, syntax: ast.IndexSelect): Bound {
  const index = bindPosition(binder, syntax.index);
  if (base.type.kind === "string") return bindCharacter(base, index, syntax);
  const array = selectable(base);
  return { kind: "select", type: array.element, range: syntax.range, base, array, index, shift: 0, count: 1 };
}

export function bindSlice(binder: Binder, base: Bound, syntax: ast.RangeSelect): Bound {
  const array = selectable(base);
  const { index, shift, count } =
    syntax.mode === ":" ? fixedSpan(binder, array, syntax) : movingSpan(binder, syntax);
  const bounds = isAscending(array) ? { left: 0, right: count - 1 } : { left: count - 1, right: 0 };
  const type = arrayType(array.element, bounds, array.integral);
  checkLimit("vectorWidth", type.width, syntax.range);
  return { kind: "select", type, range: syntax.range, base, array, index, shift, count };
}

interface Span {
  readonly index: Bound;
  readonly shift: number;
  readonly count: number;
}

function fixedSpan(binder: Binder, array: ArrayType, syntax: ast.RangeSelect): Span {
  const left = constantInteger(binder, syntax.left);
  const right = constantInteger(binder, syntax.right);
  if (left !== right && array.left !== array.right && left < right !== isAscending(array)) {
    const message = `[${left}:${right}] runs against the declared range [${array.left}:${array.right}]`;
    fail("reversed-select", message, syntax.range);
  }
  return {
    index: integerBound(Math.min(left, right), syntax.range),
    shift: 0,
    count: Math.abs(left - right) + 1,
  };
}

function movingSpan(binder: Binder, syntax: ast.RangeSelect): Span {
  const count = constantInteger(binder, syntax.right);
  if (count < 1) fail("bad-select", `a select cannot be ${count} wide`, syntax.right.range);
  return { index: bindPosition(binder, syntax.left), shift: syntax.mode === "-:" ? 1 - count : 0, count };
}

function bindPosition(binder: Binder, syntax: ast.Expression): Bound {
  const index = binder.number(syntax);
  return index.type.integral ? index : converted(index, vectorType(32, true));
}

function selectable(base: Bound): ArrayType {
  return asArray(base.type) ?? fail("bad-select", `${describeKind(base.type)} cannot be indexed`, base.range);
}

function bindCharacter(text: Bound, index: Bound, { range }: ast.Located): Bound {
  return primitive(vectorType(8, true, BIT), range, (run) => {
    const bytes = bitsToBytes(requireConstant(evaluate(run, text), text));
    const place = toInteger(requireConstant(evaluate(run, index), index), index.type.signed);
    return bytesToBits([bytes[place] ?? 0]);
  });
}
