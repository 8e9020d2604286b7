import type { DataType, Declarator, Dimension, EnumMember, IntegerType, SimpleType } from "../ast.js";
import { wordSet } from "../lexer/token.js";
import { type Cursor, isSystemVerilogWord, NEEDS_SYSTEM_VERILOG } from "./cursor.js";
import { parseAttributes, parseExpression, parseParenthesized } from "./expression.js";

const INTEGER_TYPES = wordSet("reg logic bit byte shortint int longint integer time");
const SIMPLE_TYPES = wordSet("real realtime shortreal string void event chandle");
const COMPOSITE_TYPES = wordSet("enum struct union");

export function atTypeKeyword(cursor: Cursor): boolean {
  const { kind, text, isSoftKeyword } = cursor.token;
  if (!isSoftKeyword) return INTEGER_TYPES.has(kind) || SIMPLE_TYPES.has(kind) || COMPOSITE_TYPES.has(kind);
  const following = cursor.peek().kind;
  if (text === "type") return following === "(";
  const isType = INTEGER_TYPES.has(text) || SIMPLE_TYPES.has(text);
  return isType && (following === "identifier" || following === "signed" || following === "unsigned");
}

/** If a type's name and then another name lie ahead, the distance of that other name. */
export function peekPastTypeName(cursor: Cursor): number | undefined {
  if (!cursor.at("identifier") && cursor.token.text !== "$unit") return undefined;
  const distance = cursor.peekPastBrackets(cursor.peek().kind === "::" ? 3 : 1);
  return cursor.peek(distance).kind === "identifier" ? distance : undefined;
}

export const atDataType = (cursor: Cursor): boolean =>
  atTypeKeyword(cursor) || peekPastTypeName(cursor) !== undefined;

/** The type before a declared name, which may be left out. */
export function parseTypeOrImplicit(cursor: Cursor): DataType {
  if (atDataType(cursor)) return parseDataType(cursor);
  const first = cursor.token;
  const signed = parseSigning(cursor);
  return { kind: "implicit", signed, dimensions: parseDimensions(cursor), range: cursor.rangeFrom(first) };
}

export function isOmitted(type: DataType): boolean {
  return type.kind === "implicit" && type.signed === undefined && type.dimensions.length === 0;
}

export function parseDataType(cursor: Cursor): DataType {
  const first = cursor.token;
  const word = first.isSoftKeyword ? first.text : first.kind;
  if (INTEGER_TYPES.has(word)) {
    cursor.next();
    const keyword = word as IntegerType["keyword"];
    const signed = parseSigning(cursor);
    return {
      kind: "integer",
      keyword,
      signed,
      dimensions: parseDimensions(cursor),
      range: cursor.rangeFrom(first),
    };
  }
  if (SIMPLE_TYPES.has(word)) {
    return { kind: word === "realtime" ? "real" : (word as SimpleType["kind"]), range: cursor.next() };
  }
  if (word === "type") {
    cursor.next();
    return { kind: "type-of", operand: parseParenthesized(cursor), range: cursor.rangeFrom(first) };
  }
  if (!COMPOSITE_TYPES.has(word)) return parseNamedType(cursor);
  cursor.enter();
  const type = word === "enum" ? parseEnum(cursor) : parseStruct(cursor);
  cursor.leave();
  return type;
}

function parseNamedType(cursor: Cursor): DataType {
  const first = cursor.token;
  if (!cursor.at("identifier") && first.text !== "$unit") cursor.expected("a type");
  if (!cursor.lexer.systemVerilog && isSystemVerilogWord(first.text)) {
    cursor.fail("needs-systemverilog", `'${first.text}' is SystemVerilog: ${NEEDS_SYSTEM_VERILOG}`);
  }
  cursor.next();
  const scope = cursor.accept("::") ? first.text : undefined;
  const name = scope === undefined ? first.text : cursor.name().name;
  return { kind: "named", scope, name, dimensions: parseDimensions(cursor), range: cursor.rangeFrom(first) };
}

function parseSigning(cursor: Cursor): boolean | undefined {
  return cursor.at("signed") || cursor.at("unsigned") ? cursor.next().kind === "signed" : undefined;
}

function parseEnum(cursor: Cursor): DataType {
  const first = cursor.next();
  const base = cursor.at("{")
    ? undefined
    : cursor.at("[")
      ? parseTypeOrImplicit(cursor)
      : parseDataType(cursor);
  cursor.expect("{");
  const members = cursor.list(parseEnumMember);
  if (!cursor.accept("}")) cursor.expected("',' or '}'");
  return { kind: "enum", base, members, dimensions: parseDimensions(cursor), range: cursor.rangeFrom(first) };
}

function parseEnumMember(cursor: Cursor): EnumMember {
  const { name, range } = cursor.name();
  const suffixes = cursor.at("[") ? parseDimension(cursor) : undefined;
  return { name, suffixes, value: cursor.accept("=") ? parseExpression(cursor) : undefined, range };
}

function parseStruct(cursor: Cursor): DataType {
  const first = cursor.next();
  if (cursor.keyword() === "tagged") cursor.fail("unsupported", "tagged unions are not supported");
  const packed = cursor.accept("packed");
  const signed = parseSigning(cursor) ?? false;
  const fields: Declarator[] = [];
  cursor.expect("{");
  do {
    parseAttributes(cursor);
    if (!cursor.acceptSoft("rand")) cursor.acceptSoft("randc");
    const type = parseDataType(cursor);
    do fields.push(parseDeclarator(cursor, type));
    while (cursor.accept(","));
    cursor.semicolon();
  } while (!cursor.accept("}"));
  const kind = first.kind === "union" ? "union" : "struct";
  return {
    kind,
    packed,
    signed,
    fields,
    dimensions: parseDimensions(cursor),
    range: cursor.rangeFrom(first),
  };
}

export function parseDeclarator(cursor: Cursor, type: DataType): Declarator {
  const { name, range } = cursor.name();
  const unpacked = parseDimensions(cursor);
  return {
    name,
    type,
    unpacked,
    initializer: cursor.accept("=") ? parseExpression(cursor) : undefined,
    range,
  };
}

const NO_DIMENSIONS: readonly Dimension[] = [];

export function parseDimensions(cursor: Cursor): readonly Dimension[] {
  if (!cursor.at("[")) return NO_DIMENSIONS;
  const dimensions: Dimension[] = [];
  while (cursor.at("[")) cursor.checkNesting(dimensions.push(parseDimension(cursor)));
  return dimensions;
}

function parseDimension(cursor: Cursor): Dimension {
  const first = cursor.token;
  const { kind, text, isSoftKeyword } = cursor.peek();
  const isKeyed = isSoftKeyword && text === "string";
  if (kind === "]" || kind === "$" || kind === "*" || isKeyed) {
    cursor.skipGroup();
    return { kind: "dynamic", range: cursor.rangeFrom(first) };
  }
  cursor.next();
  const left = parseExpression(cursor);
  const right = cursor.accept(":") ? parseExpression(cursor) : undefined;
  cursor.expect("]");
  const range = cursor.rangeFrom(first);
  if (right) return { kind: "range", left, right, range };
  return left.kind === "type" ? { kind: "dynamic", range } : { kind: "size", size: left, range };
}
