import type { SourceRange } from "../../../diagnostics/source.js";
import type { Attribute, BinaryOperator, Expression, UnaryOperator, ValueRange } from "../ast.js";
import { type Token, wordSet } from "../lexer/token.js";
import type { Cursor } from "./cursor.js";
import { parseOperand, parsePrimary, parseSuffixes } from "./operand.js";

/** From the loosest to the tightest (IEEE 1800-2017, table 11-2). */
const LEVELS = [
  "-> <->",
  "?",
  "||",
  "&&",
  "| ~|",
  "^ ~^ ^~",
  "& ~&",
  "== != === !== ==? !=?",
  "< <= > >= inside",
  "<< >> <<< >>>",
  "+ -",
  "* / %",
  "**",
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, index) => level.split(" ").map((operator) => [operator, index + 1] as const)),
);
/** Up to this precedence, operators group from the right. */
const CONDITIONAL = 2;
const UNARY = LEVELS.length + 1;
/** Most expressions are one token, and need no stack. */
const STANDS_ALONE = wordSet("identifier number");
const ENDS_EXPRESSION = wordSet("; , ) ] } :");
const UNARY_OPERATORS = wordSet("+ - ! ~ & ~& | ~| ^ ~^ ^~");
const ASSIGNMENT_OPERATORS = wordSet("= += -= *= /= %= &= |= ^= <<= >>= <<<= >>>=");

/** An operator that waits for its last operand, or a `(` that waits for its `)`. */
interface Pending {
  readonly operator: string;
  /** 0 for a parenthesis. */
  readonly precedence: number;
  readonly first: Token;
  readonly left: Expression | undefined;
  readonly ifTrue: Expression | undefined;
  /** The height that the operands so far give the result. */
  readonly height: number;
  readonly below: Pending | undefined;
}

export function parseExpression(cursor: Cursor): Expression {
  const { tallest } = cursor;
  if (STANDS_ALONE.has(cursor.token.kind) && ENDS_EXPRESSION.has(cursor.peek().kind))
    return parsePrimary(cursor);
  cursor.enter();
  const parser = new OperatorParser(cursor);
  const expression = parser.parse();
  cursor.leave();
  cursor.tallest = Math.max(tallest, parser.height);
  return expression;
}

/** Keeps operators and parentheses on a stack of its own, as generated code chains thousands of them. */
class OperatorParser {
  /** How deeply a walk must recurse into the operand. */
  height = 0;
  private pending: Pending | undefined;
  /** Where the operand starts, with its parentheses. */
  private first: Token;

  constructor(private readonly cursor: Cursor) {
    this.first = cursor.token;
  }

  parse(): Expression {
    let operand = this.parsePrefixed();
    for (;;) {
      const precedence = this.precedenceAhead();
      while (
        this.pending &&
        this.pending.precedence > (precedence > CONDITIONAL ? precedence - 1 : precedence)
      ) {
        operand = this.reduce(this.pending, operand);
      }
      if (precedence > 0) operand = this.parseOperator(operand, precedence);
      else if (this.pending) operand = this.closeParenthesis(this.pending, operand);
      else return operand;
    }
  }

  /** 0 if no operator follows. */
  private precedenceAhead(): number {
    const { token } = this.cursor;
    if (token.kind === "*" && this.cursor.peek().kind === ")") return 0;
    return PRECEDENCE.get(token.isSoftKeyword ? token.text : token.kind) ?? 0;
  }

  private push(
    operator: string,
    precedence: number,
    height: number,
    left?: Expression,
    ifTrue?: Expression,
  ): void {
    this.pending = { operator, precedence, first: this.first, left, ifTrue, height, below: this.pending };
  }

  private parsePrefixed(): Expression {
    const { cursor } = this;
    for (;;) {
      this.first = cursor.token;
      const { kind } = cursor.token;
      if (kind === "(*") parseAttributes(cursor);
      else if (kind === "(" || UNARY_OPERATORS.has(kind))
        this.push(cursor.next().kind, kind === "(" ? 0 : UNARY, 0);
      else break;
    }
    cursor.tallest = 0;
    const operand = parseOperand(cursor);
    this.setHeight(cursor.tallest + 1);
    return operand;
  }

  /** Consumes an operator, and returns the operand that is then the latest. */
  private parseOperator(left: Expression, precedence: number): Expression {
    const { cursor } = this;
    const operator = cursor.next().text;
    cursor.tallest = this.height;
    if (operator === "inside") {
      cursor.expect("{");
      const set = cursor.list(parseSetMember);
      cursor.expect("}");
      this.setHeight(cursor.tallest + 1);
      return { kind: "inside", operand: left, set, range: cursor.rangeFrom(this.first) };
    }
    if (operator === "?") {
      const ifTrue = parseExpression(cursor);
      cursor.expect(":");
      this.push(operator, precedence, cursor.tallest + 1, left, ifTrue);
    } else {
      this.push(operator, precedence, left.kind === "binary" ? this.height : this.height + 1, left);
    }
    return this.parsePrefixed();
  }

  private reduce(pending: Pending, last: Expression): Expression {
    const { first, left, ifTrue, height } = pending;
    const operator = pending.operator === "^~" ? "~^" : pending.operator;
    const range = this.cursor.rangeFrom(first);
    const extendsChain = ifTrue !== undefined && last.kind === "conditional";
    this.pending = pending.below;
    this.first = first;
    this.setHeight(Math.max(height, extendsChain ? this.height : this.height + 1));
    if (!left) return { kind: "unary", operator: operator as UnaryOperator, operand: last, range };
    if (ifTrue) return { kind: "conditional", condition: left, ifTrue, ifFalse: last, range };
    if (operator !== "~&" && operator !== "~|")
      return { kind: "binary", operator: operator as BinaryOperator, left, right: last, range };
    // No standard has these between two operands, but Yosys and Icarus accept them.
    const operand: Expression = {
      kind: "binary",
      operator: operator === "~&" ? "&" : "|",
      left,
      right: last,
      range,
    };
    return { kind: "unary", operator: "~", operand, range };
  }

  private closeParenthesis(opening: Pending, content: Expression): Expression {
    const { cursor } = this;
    cursor.tallest = this.height;
    const inner = atAssignmentOperator(cursor)
      ? parseAssignmentTo(cursor, content)
      : typicalOf(cursor, content);
    if (!cursor.accept(")")) cursor.expected("')'", [{ message: "to close this", range: opening.first }]);
    this.pending = opening.below;
    this.first = opening.first;
    const whole = parseSuffixes(cursor, inner, opening.first);
    this.setHeight(whole === content ? this.height : cursor.tallest + 1);
    return whole;
  }

  private setHeight(height: number): void {
    this.height = height;
    this.cursor.checkNesting(height);
  }
}

/** Of `min:typ:max`, the middle one counts. */
export function typicalOf(cursor: Cursor, first: Expression): Expression {
  if (!cursor.accept(":")) return first;
  const typical = parseExpression(cursor);
  cursor.expect(":");
  parseExpression(cursor);
  return typical;
}

export const atAssignmentOperator = (cursor: Cursor): boolean => ASSIGNMENT_OPERATORS.has(cursor.token.kind);

/** The `+` of `+=`, and nothing for `=`. */
export function operatorOfAssignment({ kind }: Token): BinaryOperator | undefined {
  return kind === "=" ? undefined : (kind.slice(0, -1) as BinaryOperator);
}

function parseAssignmentTo(cursor: Cursor, target: Expression): Expression {
  const operator = operatorOfAssignment(cursor.next());
  const value = parseExpression(cursor);
  return {
    kind: "assignment",
    target,
    operator,
    value,
    yieldsOldValue: false,
    range: cursor.rangeFrom(target.range),
  };
}

export function parseParenthesized(cursor: Cursor): Expression {
  cursor.expect("(");
  const expression = parseExpression(cursor);
  cursor.expect(")");
  return expression;
}

export function parseSetMember(cursor: Cursor): Expression | ValueRange {
  const first: SourceRange = cursor.token;
  if (!cursor.accept("[")) return parseExpression(cursor);
  const low = parseExpression(cursor);
  cursor.expect(":");
  const high = parseExpression(cursor);
  cursor.expect("]");
  return { kind: "value-range", low, high, range: cursor.rangeFrom(first) };
}

export const NO_ATTRIBUTES: readonly Attribute[] = [];

export function parseAttributes(cursor: Cursor): readonly Attribute[] {
  if (!cursor.at("(*")) return NO_ATTRIBUTES;
  const attributes: Attribute[] = [];
  while (cursor.accept("(*")) {
    do {
      // Tools have attributes whose names are keywords, such as `signed`.
      if (!/^[A-Za-z_]/.test(cursor.token.text) && !cursor.at("identifier"))
        cursor.expected("an attribute's name");
      const range = cursor.next();
      attributes.push({
        name: range.text,
        value: cursor.accept("=") ? parseExpression(cursor) : undefined,
        range,
      });
    } while (cursor.accept(","));
    if (!cursor.accept("*") || !cursor.accept(")")) cursor.expected("'*)'");
  }
  return attributes;
}
