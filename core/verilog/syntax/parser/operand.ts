import type { SourceRange } from "../../../diagnostics/source.js";
import { constant } from "../../../netlist/value.js";
import type {
  Argument,
  AssignmentPattern,
  Expression,
  FillLiteral,
  Identifier,
  PatternItem,
  SystemCall,
} from "../ast.js";
import type { Token } from "../lexer/token.js";
import type { Cursor } from "./cursor.js";
import { atTypeKeyword, parseDataType } from "./data-type.js";
import { parseAttributes, parseExpression, parseParenthesized, typicalOf } from "./expression.js";
import { parseNumber, parseReal, parseString } from "./literal.js";

/** A primary with its selects, calls and casts: an expression without operators, and so also a target. */
export function parseOperand(cursor: Cursor): Expression {
  const first = cursor.token;
  return parseSuffixes(cursor, parsePrimary(cursor), first);
}

export function parsePrimary(cursor: Cursor): Expression {
  const first = cursor.token;
  switch (first.kind) {
    case "identifier":
      return first.isSoftKeyword && first.text === "type" && cursor.peek().kind === "("
        ? parseTypeExpression(cursor)
        : parseIdentifier(cursor);
    case "number":
      return parseNumber(cursor);
    case "real-number":
      return parseReal(cursor);
    case "string-literal":
      return parseString(cursor);
    case "fill":
      return {
        kind: "fill",
        digit: first.text[1].toLowerCase() as FillLiteral["digit"],
        range: cursor.next(),
      };
    case "$":
      return { kind: "unbounded", range: cursor.next() };
    case "system-name":
      return parseSystemName(cursor);
    case "{":
      return parseBraces(cursor);
    case "'":
      cursor.next();
      return parsePattern(cursor, first);
    case "++":
    case "--":
      return parsePrefixStep(cursor);
    case "signed":
    case "unsigned":
    case "const":
      return parseKeywordCast(cursor);
    default:
      return atTypeKeyword(cursor) ? parseTypeExpression(cursor) : cursor.expected("an expression");
  }
}

function parseTypeExpression(cursor: Cursor): Expression {
  const type = parseDataType(cursor);
  return { kind: "type", type, range: type.range };
}

function parseIdentifier(cursor: Cursor): Identifier {
  const first = cursor.next();
  if (!cursor.accept("::")) return { kind: "identifier", name: first.text, scope: undefined, range: first };
  const { name } = cursor.name();
  if (cursor.at("::")) cursor.fail("unsupported", "the members of classes cannot be synthesized");
  return { kind: "identifier", name, scope: first.text, range: cursor.rangeFrom(first) };
}

function parseSystemName(cursor: Cursor): Expression {
  if (cursor.token.text === "$unit") return parseIdentifier(cursor);
  if (cursor.token.text !== "$root") return parseSystemCall(cursor);
  return { kind: "identifier", name: "$root", scope: undefined, range: cursor.next() };
}

export function parseSystemCall(cursor: Cursor): SystemCall {
  const first = cursor.next();
  const values = cursor.at("(") ? parseArguments(cursor).flatMap((argument) => argument.value ?? []) : [];
  return { kind: "system-call", name: first.text, arguments: values, range: cursor.rangeFrom(first) };
}

function parseKeywordCast(cursor: Cursor): Expression {
  if (cursor.peek().kind !== "'") cursor.expected("an expression");
  const first = cursor.next();
  cursor.next();
  const operand = parseParenthesized(cursor);
  if (first.kind === "const") return operand;
  return { kind: "sign-cast", signed: first.kind === "signed", operand, range: cursor.rangeFrom(first) };
}

function parsePrefixStep(cursor: Cursor): Expression {
  const sign = cursor.next();
  cursor.enter();
  const target = parseOperand(cursor);
  cursor.leave();
  return step(target, sign, false, cursor.rangeFrom(sign));
}

function step(target: Expression, sign: Token, yieldsOldValue: boolean, range: SourceRange): Expression {
  const value: Expression = {
    kind: "number",
    bits: constant(1, 32),
    signed: true,
    sized: false,
    range: sign,
  };
  return {
    kind: "assignment",
    target,
    operator: sign.kind === "++" ? "+" : "-",
    value,
    yieldsOldValue,
    range,
  };
}

export function parseSuffixes(cursor: Cursor, primary: Expression, first: Token): Expression {
  let operand = primary;
  for (;;) {
    const longer = parseSuffix(cursor, operand, first);
    if (longer === undefined) return operand;
    if (operand !== primary) cursor.checkNesting(++cursor.tallest);
    operand = longer;
  }
}

function parseSuffix(cursor: Cursor, base: Expression, first: Token): Expression | undefined {
  switch (cursor.token.kind) {
    case "[":
      return parseSelect(cursor, base, first);
    case ".": {
      cursor.next();
      // The methods of arrays have the names of gates.
      const isMethod = ["and", "or", "xor", "unique"].includes(cursor.token.kind);
      const member = isMethod ? { name: cursor.token.text, range: cursor.next() } : cursor.name();
      return { kind: "member", base, member, range: cursor.rangeFrom(first) };
    }
    case "(*":
    case "(": {
      if (base.kind !== "identifier" && base.kind !== "member") return undefined;
      parseAttributes(cursor);
      return {
        kind: "call",
        callee: base,
        arguments: parseArguments(cursor),
        range: cursor.rangeFrom(first),
      };
    }
    case "'":
      cursor.next();
      if (cursor.at("{")) return parsePattern(cursor, first, base);
      return {
        kind: "cast",
        target: base,
        operand: parseParenthesized(cursor),
        range: cursor.rangeFrom(first),
      };
    case "++":
    case "--":
      return step(base, cursor.next(), true, cursor.rangeFrom(first));
    default:
      return undefined;
  }
}

function parseSelect(cursor: Cursor, base: Expression, first: Token): Expression {
  cursor.next();
  const left = parseExpression(cursor);
  const mode = cursor.token.kind;
  if (mode !== ":" && mode !== "+:" && mode !== "-:") {
    cursor.expect("]");
    return { kind: "index", base, index: left, range: cursor.rangeFrom(first) };
  }
  cursor.next();
  const right = parseExpression(cursor);
  cursor.expect("]");
  return { kind: "slice", base, mode, left, right, range: cursor.rangeFrom(first) };
}

/** `(a, , .name(b))`. */
export function parseArguments(cursor: Cursor): Argument[] {
  cursor.expect("(");
  if (cursor.accept(")")) return [];
  const list = cursor.list(parseArgument);
  if (!cursor.accept(")")) cursor.expected("',' or ')'");
  return list;
}

export function parseArgument(cursor: Cursor): Argument {
  const first = cursor.token;
  if (cursor.at(",") || cursor.at(")")) return { range: first };
  if (!cursor.accept(".")) return { value: parseExpression(cursor), range: cursor.rangeFrom(first) };
  const { name } = cursor.name();
  cursor.expect("(");
  const value = cursor.at(")") ? undefined : typicalOf(cursor, parseExpression(cursor));
  cursor.expect(")");
  return { name, value, range: cursor.rangeFrom(first) };
}

function parseBraces(cursor: Cursor): Expression {
  const first = cursor.next();
  if (cursor.at("<<") || cursor.at(">>")) return parseStreaming(cursor, first);
  const parts = cursor.at("}") && cursor.lexer.systemVerilog ? [] : cursor.list(parseExpression);
  if (parts.length === 1 && cursor.at("{")) {
    const repeated = parseExpression(cursor);
    cursor.expect("}");
    const inner = repeated.kind === "concatenation" ? repeated.parts : [repeated];
    return { kind: "replication", count: parts[0], parts: inner, range: cursor.rangeFrom(first) };
  }
  if (!cursor.accept("}")) cursor.expected("',' or '}'");
  return { kind: "concatenation", parts, range: cursor.rangeFrom(first) };
}

function parseBracedList(cursor: Cursor): Expression[] {
  cursor.expect("{");
  const parts = cursor.list(parseExpression);
  cursor.expect("}");
  return parts;
}

function parseStreaming(cursor: Cursor, first: Token): Expression {
  const direction = cursor.next().kind === "<<" ? "<<" : ">>";
  const sliceSize = cursor.at("{") ? undefined : parseExpression(cursor);
  const parts = parseBracedList(cursor);
  cursor.expect("}");
  return { kind: "streaming", direction, sliceSize, parts, range: cursor.rangeFrom(first) };
}

function parsePattern(cursor: Cursor, first: Token, type?: Expression): AssignmentPattern {
  cursor.expect("{");
  let items = cursor.at("}") ? [] : cursor.list(parsePatternItem);
  let count: Expression | undefined;
  if (items.length === 1 && items[0].key === undefined && cursor.at("{")) {
    count = items[0].value;
    items = parseBracedList(cursor).map((value) => ({ value, range: value.range }));
  }
  if (!cursor.accept("}")) cursor.expected("',' or '}'");
  const odd = items.find((item) => (item.key === undefined) !== (items[0].key === undefined));
  if (odd) cursor.fail("syntax-error", "a pattern cannot mix items with and without keys", odd.range);
  return { kind: "pattern", type, count, items, range: cursor.rangeFrom(first) };
}

function parsePatternItem(cursor: Cursor): PatternItem {
  const first = cursor.token;
  const head = cursor.accept("default") ? "default" : parseExpression(cursor);
  if (head !== "default" && !cursor.at(":")) return { value: head, range: head.range };
  cursor.expect(":");
  return { key: head, value: parseExpression(cursor), range: cursor.rangeFrom(first) };
}
