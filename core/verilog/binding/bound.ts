import type { SourceRange } from "../../diagnostics/source.js";
import { constant, type Net, type Value } from "../../netlist/value.js";
import type { Run } from "../procedures/run.js";
import type { Constant, Routine, Variable } from "../symbols/symbol.js";
import { type ArrayType, INTEGER, type Type } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";

/**
 * An expression with its names resolved. `type` is its self-determined type: the context's width and sign
 * reach the operands during evaluation.
 */
export type Bound =
  | BoundConstant
  | BoundVariable
  | BoundField
  | BoundSelect
  | BoundUnary
  | BoundBinary
  | BoundConditional
  | BoundConcatenation
  | BoundStream
  | BoundConversion
  | BoundCall
  | BoundAssignment
  | BoundPrimitive;

interface Typed {
  readonly type: Type;
  readonly range: SourceRange;
}

export interface BoundConstant extends Typed {
  readonly kind: "constant";
  readonly value: Value;
  /** What fills a wider context, for `'1` and `'bx`. */
  readonly fill?: Net;
  /** The parameter that it is the value of. */
  readonly name?: string;
}

export interface BoundVariable extends Typed {
  readonly kind: "variable";
  readonly variable: Variable;
}

export interface BoundField extends Typed {
  readonly kind: "field";
  readonly base: Bound;
  readonly offset: number;
}

/** The `count` elements of `base` whose indices rise from `index + shift`. */
export interface BoundSelect extends Typed {
  readonly kind: "select";
  readonly base: Bound;
  readonly array: ArrayType;
  readonly index: Bound;
  readonly shift: number;
  readonly count: number;
}

export interface BoundUnary extends Typed {
  readonly kind: "unary";
  readonly operator: ast.UnaryOperator;
  readonly operand: Bound;
}

export interface BoundBinary extends Typed {
  readonly kind: "binary";
  readonly operator: ast.BinaryOperator;
  readonly left: Bound;
  readonly right: Bound;
}

export interface BoundConditional extends Typed {
  readonly kind: "conditional";
  readonly condition: Bound;
  readonly ifTrue: Bound;
  readonly ifFalse: Bound;
}

/** `count` copies of the parts, most significant first. Assignment patterns become this too. */
export interface BoundConcatenation extends Typed {
  readonly kind: "concatenation";
  readonly parts: readonly Bound[];
  readonly count: number;
}

/** The operand with its slices in reverse order. One slice as wide as the operand stands for `>>`. */
export interface BoundStream extends Typed {
  readonly kind: "stream";
  readonly operand: Bound;
  readonly slice: number;
}

/** The operand as a variable of this type would hold it. */
export interface BoundConversion extends Typed {
  readonly kind: "conversion";
  readonly operand: Bound;
}

export interface BoundCall extends Typed {
  readonly kind: "call";
  readonly routine: Routine;
  /** One for each formal; none for an output that is left open. */
  readonly actuals: readonly (Bound | undefined)[];
}

export interface BoundAssignment extends Typed {
  readonly kind: "assignment";
  readonly target: Bound;
  readonly operator: ast.BinaryOperator | undefined;
  readonly value: Bound;
  readonly yieldsOldValue: boolean;
}

/** A system function, a method or a set membership: it evaluates itself, and is self-determined. */
export interface BoundPrimitive extends Typed {
  readonly kind: "primitive";
  readonly evaluate: (run: Run) => Value;
  /** Present if it is as wide as its context after all, as `$anyconst` is. */
  readonly evaluateAt?: (run: Run, width: number) => Value;
}

/** A member of the set of an `inside`, or a label of a `case`. */
export type SetMember = Bound | { readonly kind: "interval"; readonly low?: Bound; readonly high?: Bound };

export function constantBound({ type, value }: Constant, range: SourceRange): BoundConstant {
  return { kind: "constant", type, range, value };
}

export function integerBound(integer: number, range: SourceRange): BoundConstant {
  const type = integer === (integer | 0) ? INTEGER : { ...INTEGER, width: 64 };
  return { kind: "constant", type, range, value: constant(integer, type.width) };
}

export function converted(operand: Bound, type: Type, range = operand.range): Bound {
  return { kind: "conversion", type, range, operand };
}

export function primitive(type: Type, range: SourceRange, evaluate: (run: Run) => Value): Bound {
  return { kind: "primitive", type, range, evaluate };
}
