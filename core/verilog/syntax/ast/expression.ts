import type { Value } from "../../../netlist/value.js";
import type { DataType } from "./data-type.js";
import type { Located, Name } from "./node.js";

/**
 * Parentheses, attributes and `min:typ:max` leave no node.
 *
 * The parser bounds how deeply nodes nest, with two exceptions that generated code needs: the `left`
 * chain of binary expressions and the `ifFalse` chain of conditionals. Walk those with a loop.
 */
export type Expression =
  | NumberLiteral
  | FillLiteral
  | RealLiteral
  | StringLiteral
  | Unbounded
  | Identifier
  | MemberAccess
  | IndexSelect
  | RangeSelect
  | UnaryExpression
  | BinaryExpression
  | ConditionalExpression
  | InsideExpression
  | Concatenation
  | Replication
  | Streaming
  | AssignmentPattern
  | Cast
  | SignCast
  | Call
  | SystemCall
  | AssignmentExpression
  | TypeExpression;

/** `12`, `'hff` or `4'sb10x?`. */
export interface NumberLiteral extends Located {
  readonly kind: "number";
  /** Already cut or padded to the literal's size. Without a size, it has 32 bits or as many as it needs. */
  readonly bits: Value;
  readonly signed: boolean;
  /** An unsized literal whose top bit is x or z fills its whole context with that bit. */
  readonly sized: boolean;
}

/** `'0`, `'1`, `'x` or `'z`. */
export interface FillLiteral extends Located {
  readonly kind: "fill";
  readonly digit: "0" | "1" | "x" | "z";
}

/** `1.5e3`, or a time such as `10ns`, which is given in nanoseconds. */
export interface RealLiteral extends Located {
  readonly kind: "real";
  readonly value: number;
}

export interface StringLiteral extends Located {
  readonly kind: "string";
  /** With its escapes resolved, for file names and messages. */
  readonly text: string;
  /** Its value as a vector, leftmost character first: UTF-8, and one byte for each numeric escape. */
  readonly bytes: readonly number[];
}

/** `$`, as in `inside {[4:$]}`. */
export interface Unbounded extends Located {
  readonly kind: "unbounded";
}

/** `name` or `scope::name`. It may turn out to name a type, or a function called without parentheses. */
export interface Identifier extends Name {
  readonly kind: "identifier";
  /** A package, or `$unit`. */
  readonly scope?: string;
}

/** `base.member`: a field, a method without parentheses, or a step of a hierarchical name. */
export interface MemberAccess extends Located {
  readonly kind: "member";
  readonly base: Expression;
  readonly member: Name;
}

/** `base[index]`. */
export interface IndexSelect extends Located {
  readonly kind: "index";
  readonly base: Expression;
  readonly index: Expression;
}

/** `base[left:right]`, `base[left +: right]` or `base[left -: right]`. */
export interface RangeSelect extends Located {
  readonly kind: "slice";
  readonly base: Expression;
  readonly mode: ":" | "+:" | "-:";
  readonly left: Expression;
  readonly right: Expression;
}

/** `^~` is read as `~^`, here and among the binary operators. */
export type UnaryOperator = "+" | "-" | "!" | "~" | "&" | "~&" | "|" | "~|" | "^" | "~^";

export interface UnaryExpression extends Located {
  readonly kind: "unary";
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

export type BinaryOperator =
  | ("+" | "-" | "*" | "/" | "%" | "**")
  | ("&" | "|" | "^" | "~^")
  | ("<<" | ">>" | "<<<" | ">>>")
  | ("<" | "<=" | ">" | ">=")
  | ("==" | "!=" | "===" | "!==" | "==?" | "!=?")
  | ("&&" | "||" | "->" | "<->");

export interface BinaryExpression extends Located {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface ConditionalExpression extends Located {
  readonly kind: "conditional";
  readonly condition: Expression;
  readonly ifTrue: Expression;
  readonly ifFalse: Expression;
}

/** `[low:high]`, in the set of an `inside`. */
export interface ValueRange extends Located {
  readonly kind: "value-range";
  readonly low: Expression;
  readonly high: Expression;
}

export interface InsideExpression extends Located {
  readonly kind: "inside";
  readonly operand: Expression;
  readonly set: readonly (Expression | ValueRange)[];
}

/** `{a, b}`, most significant part first. */
export interface Concatenation extends Located {
  readonly kind: "concatenation";
  readonly parts: readonly Expression[];
}

/** `{count{a, b}}`. */
export interface Replication extends Located {
  readonly kind: "replication";
  readonly count: Expression;
  readonly parts: readonly Expression[];
}

/** `{<< sliceSize {a, b}}`. */
export interface Streaming extends Located {
  readonly kind: "streaming";
  readonly direction: "<<" | ">>";
  /** A number of bits, or a type. */
  readonly sliceSize?: Expression;
  readonly parts: readonly Expression[];
}

/** `'{a, b}`, `'{count{a, b}}` or `'{key: a, default: b}`. Either every item has a key, or none has. */
export interface AssignmentPattern extends Located {
  readonly kind: "pattern";
  /** The `T` of `T'{...}`. */
  readonly type?: Expression;
  readonly count?: Expression;
  readonly items: readonly PatternItem[];
}

export interface PatternItem extends Located {
  /** A field's name (as an identifier), an index or a type. */
  readonly key?: Expression | "default";
  readonly value: Expression;
}

/** `target'(operand)`. */
export interface Cast extends Located {
  readonly kind: "cast";
  /** A type, or a number of bits. */
  readonly target: Expression;
  readonly operand: Expression;
}

/** `signed'(operand)` or `unsigned'(operand)`. */
export interface SignCast extends Located {
  readonly kind: "sign-cast";
  readonly signed: boolean;
  readonly operand: Expression;
}

/** An argument of a call, or a parameter of an instance: `value` or `.name(value)`. */
export interface Argument extends Located {
  readonly name?: string;
  /** Absent in `.name()` and between two commas. */
  readonly value?: Expression;
}

/** A call of a function, a task or, where the callee is a member, a method such as `state.next()`. */
export interface Call extends Located {
  readonly kind: "call";
  readonly callee: Identifier | MemberAccess;
  readonly arguments: readonly Argument[];
}

/** `$name` or `$name(a, b)`. Empty arguments are left out. */
export interface SystemCall extends Located {
  readonly kind: "system-call";
  /** With its `$`. */
  readonly name: string;
  readonly arguments: readonly Expression[];
}

/** An assignment used for its value: `(a = b)`, `(a += b)`, `++a` or `a++`. The last two add a literal `1`. */
export interface AssignmentExpression extends Located {
  readonly kind: "assignment";
  readonly target: Expression;
  readonly operator?: BinaryOperator;
  readonly value: Expression;
  /** True for `a++` and `a--`. */
  readonly yieldsOldValue: boolean;
}

/**
 * A type that starts with a keyword, where an expression may stand too: `$bits(logic [3:0])`.
 * A type's name there is an identifier, and `word_t [3:0]` is a slice of one.
 */
export interface TypeExpression extends Located {
  readonly kind: "type";
  readonly type: DataType;
}
