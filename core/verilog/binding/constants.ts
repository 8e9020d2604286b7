import { fail } from "../../diagnostics/diagnostic.js";
import { isConstant, isKnown, ONE, type Value } from "../../netlist/value.js";
import { evaluate, evaluateAs, evaluateTruth } from "../evaluation/evaluate.js";
import { toInteger } from "../evaluation/numbers.js";
import { Run } from "../procedures/run.js";
import type { Constant } from "../symbols/symbol.js";
import { type Type, vectorType } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import type { Binder } from "./binder.js";
import type { Bound } from "./bound.js";
import { bindAssigned } from "./conversions.js";

/**
 * Evaluates what the language wants constant. Within a process a variable will do too, as in Yosys, if its
 * value is known at that point.
 */
export function evaluateConstant(binder: Binder, bound: Bound, compute: (run: Run) => Value): Value {
  const process = binder.variablesMet > 0 ? binder.run : undefined;
  if (process) binder.volatile = true;
  const value = compute(process ?? Run.forConstants(binder.scope.universe));
  if (!isConstant(value)) {
    fail("not-constant", "this must be constant, but it depends on a signal", bound.range);
  }
  return value;
}

export function constantOf(binder: Binder, syntax: ast.Expression): Constant {
  return apart(binder, () => {
    const bound = binder.bind(syntax);
    return { type: bound.type, value: evaluateConstant(binder, bound, (run) => evaluate(run, bound)) };
  });
}

export function constantOfType(binder: Binder, syntax: ast.Expression, type: Type): Value {
  const bound = bindAssigned(binder, syntax, type);
  return evaluateConstant(binder, bound, (run) => evaluateAs(run, bound, type));
}

export function constantTruth(binder: Binder, syntax: ast.Expression): boolean {
  const bound = binder.number(syntax);
  return evaluateConstant(binder, bound, (run) => [evaluateTruth(run, bound)])[0] === ONE;
}

/** A bound of a range, a count or an index. */
export function constantInteger(binder: Binder, syntax: ast.Expression): number {
  if (syntax.kind === "number" && syntax.bits.length <= 32 && isKnown(syntax.bits)) {
    return toInteger(syntax.bits, syntax.signed);
  }
  return apart(binder, () => {
    const bound = binder.number(syntax);
    const type = bound.type.integral ? bound.type : vectorType(64, true);
    const value = evaluateConstant(binder, bound, (run) => evaluateAs(run, bound, type));
    if (!isKnown(value)) fail("not-constant", "this must be a number, but it has x or z bits", syntax.range);
    // `[WIDTH-1:0]` with an unsigned WIDTH of 0 is `[-1:0]` in every tool.
    const integer = toInteger(value, type.signed || value.length === 32);
    if (Math.abs(integer) > 2 ** 40) fail("limit-exceeded", "this number is too large here", syntax.range);
    return integer;
  });
}

/** Binds part of an expression whose variables do not count for the rest, nor the rest's for it. */
export function apart<Result>(binder: Binder, action: () => Result): Result {
  const met = binder.variablesMet;
  binder.variablesMet = 0;
  const result = action();
  binder.variablesMet = met;
  return result;
}
