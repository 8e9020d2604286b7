import { fail } from "../../diagnostics/diagnostic.js";
import { fromDigits, isKnownNet } from "../../netlist/value.js";
import { bytesToBits, realToBits } from "../evaluation/numbers.js";
import type { Run } from "../procedures/run.js";
import type { Scope } from "../symbols/scope.js";
import { LOGIC, REAL, type Type, textType, vectorType } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { bindConcatenation, bindPattern, bindStream } from "./aggregates.js";
import type { Bound } from "./bound.js";
import { bindCall } from "./calls.js";
import { bindAssignment, bindCast, bindSignCast } from "./conversions.js";
import { bindName } from "./names.js";
import { bindBinary, bindConditional, bindInside, bindUnary } from "./operators.js";
import { bindSystemCall } from "./system-functions.js";

/** Resolves the names in expressions, and works out their types. */
export class Binder {
  /** How many variables it has met: an expression during which this stands still is constant. */
  variablesMet = 0;
  /** Whether a type depended on a variable's present value, as that of `a[i:0]` does in an unrolled loop. */
  volatile = false;

  constructor(
    readonly scope: Scope,
    /** The process that is running, if the expression is part of one. */
    readonly run?: Run,
  ) {}

  /** `expected` is the type of what the value is assigned to, from which a pattern takes its shape. */
  bind(syntax: ast.Expression, expected?: Type): Bound {
    switch (syntax.kind) {
      case "number":
      case "fill":
      case "real":
      case "string":
        return bindLiteral(syntax);
      case "identifier":
      case "member":
      case "index":
      case "slice":
        return bindName(this, syntax);
      case "unary":
        return bindUnary(this, syntax);
      case "binary":
        return bindBinary(this, syntax);
      case "conditional":
        return bindConditional(this, syntax, expected);
      case "inside":
        return bindInside(this, syntax);
      case "concatenation":
      case "replication":
        return bindConcatenation(this, syntax, expected);
      case "streaming":
        return bindStream(this, syntax);
      case "pattern":
        return bindPattern(this, syntax, expected);
      case "cast":
        return bindCast(this, syntax);
      case "sign-cast":
        return bindSignCast(this.number(syntax.operand), syntax.signed, syntax.range);
      case "call":
        return bindCall(this, syntax.callee, syntax.arguments, syntax.range);
      case "system-call":
        return bindSystemCall(this, syntax);
      case "assignment":
        return bindAssignment(this, syntax, syntax.yieldsOldValue);
      case "unbounded":
        return fail("unsupported", "'$' can only be the end of a range in a set", syntax.range);
      case "type":
        return fail("not-a-value", "a type cannot be used as a value", syntax.range);
    }
  }

  /** Binds what must be an integer or a real. */
  number(syntax: ast.Expression): Bound {
    return requireNumber(this.bind(syntax));
  }

  integral(syntax: ast.Expression): Bound {
    return requireIntegral(this.bind(syntax));
  }
}

export function requireNumber(bound: Bound): Bound {
  return bound.type.kind === "real" ? bound : requireIntegral(bound);
}

export function requireIntegral(bound: Bound): Bound {
  if (bound.type.integral) return bound;
  return fail(
    "type-mismatch",
    `${describeKind(bound.type)} cannot be used here; a vector is needed`,
    bound.range,
  );
}

export function describeKind(type: Type): string {
  if (type.integral) return `a vector of ${type.width} bits`;
  if (type.kind === "void") return "something without a value";
  return type.kind === "real" ? "a real" : `an unpacked ${type.kind} of ${type.width} bits`;
}

function bindLiteral(
  syntax: ast.NumberLiteral | ast.FillLiteral | ast.RealLiteral | ast.StringLiteral,
): Bound {
  const range = syntax.range;
  switch (syntax.kind) {
    case "number": {
      const { bits, signed, sized } = syntax;
      const top = bits[bits.length - 1];
      const fill = sized || isKnownNet(top) ? undefined : top;
      return { kind: "constant", type: vectorType(bits.length, signed), range, value: bits, fill };
    }
    case "fill": {
      const value = fromDigits(syntax.digit);
      return { kind: "constant", type: LOGIC, range, value, fill: value[0] };
    }
    case "real":
      return { kind: "constant", type: REAL, range, value: realToBits(syntax.value) };
    case "string": {
      const value = bytesToBits(syntax.bytes.length > 0 ? syntax.bytes : [0]);
      return { kind: "constant", type: textType(value.length), range, value };
    }
  }
}
