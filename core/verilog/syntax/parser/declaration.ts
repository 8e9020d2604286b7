import type {
  Attribute,
  BlockDeclaration,
  DataType,
  Direction,
  Import,
  Lifetime,
  NetDeclaration,
  NetKind,
  ParameterDeclaration,
  PortDeclaration,
  Typedef,
  TypeParameterDeclaration,
  VariableDeclaration,
} from "../ast.js";
import { wordSet } from "../lexer/token.js";
import type { Cursor } from "./cursor.js";
import {
  atDataType,
  isOmitted,
  parseDataType,
  parseDeclarator,
  parseDimensions,
  parseTypeOrImplicit,
} from "./data-type.js";
import { parseOperand } from "./operand.js";
import { skipDelay, skipStrength } from "./skipped.js";

export const NET_KINDS = wordSet("wire tri uwire trireg wand triand wor trior tri0 tri1 supply0 supply1");
const DECLARATION_KEYWORDS = wordSet(
  "parameter localparam specparam typedef import const var static automatic",
);

type Attributes = readonly Attribute[];
type Parameter = ParameterDeclaration | TypeParameterDeclaration;

export function atBlockDeclaration(cursor: Cursor): boolean {
  const kind = cursor.keyword();
  if (DECLARATION_KEYWORDS.has(kind)) return true;
  return atDataType(cursor) && cursor.peek().kind !== "'";
}

/** One declaration with its semicolon, as one node for each name. */
export function parseBlockDeclaration(cursor: Cursor, attributes: Attributes): BlockDeclaration[] {
  const declarations = parseDeclarationBody(cursor, attributes);
  cursor.semicolon();
  return declarations;
}

function parseDeclarationBody(cursor: Cursor, attributes: Attributes): BlockDeclaration[] {
  switch (cursor.token.kind) {
    case "parameter":
    case "localparam":
    case "specparam": {
      let previous: Parameter | undefined;
      return cursor.list(() => (previous = parseParameter(cursor, attributes, previous)));
    }
    case "typedef":
      return parseTypedef(cursor);
    case "import":
      return parseImports(cursor);
    default:
      return parseVariables(cursor, attributes);
  }
}

export function parseLifetime(cursor: Cursor): Lifetime | undefined {
  if (cursor.accept("automatic")) return "automatic";
  return cursor.acceptSoft("static") ? "static" : undefined;
}

function parseVariables(cursor: Cursor, attributes: Attributes): VariableDeclaration[] {
  const isConst = cursor.accept("const");
  cursor.accept("var");
  const lifetime = parseLifetime(cursor);
  cursor.accept("var");
  const type = parseTypeOrImplicit(cursor);
  return cursor.list(() => {
    const { name, unpacked, initializer, range } = parseDeclarator(cursor, type);
    return { kind: "variable", name, type, unpacked, initializer, lifetime, isConst, attributes, range };
  });
}

export function parseNets(cursor: Cursor, attributes: Attributes): NetDeclaration[] {
  const netKind = cursor.next().kind as NetKind;
  skipStrength(cursor);
  if (!cursor.acceptSoft("vectored")) cursor.acceptSoft("scalared");
  const type = parseTypeOrImplicit(cursor);
  skipDelay(cursor);
  const nets = cursor.list((): NetDeclaration => {
    const { name, unpacked, initializer, range } = parseDeclarator(cursor, type);
    return { kind: "net", name, type, unpacked, initializer, netKind, attributes, range };
  });
  cursor.semicolon();
  return nets;
}

/** One parameter of a list. A bare name is of the same sort and type as the `previous` one. */
export function parseParameter(cursor: Cursor, attributes: Attributes, previous?: Parameter): Parameter {
  const hasKeyword = cursor.accept("parameter") || cursor.accept("localparam") || cursor.accept("specparam");
  const isLocal = hasKeyword ? cursor.previous.kind !== "parameter" : (previous?.isLocal ?? false);
  if (cursor.peek().kind !== "(" && cursor.acceptSoft("type")) return parseTypeParameter(cursor, isLocal);
  const written = parseTypeOrImplicit(cursor);
  const model = !hasKeyword && isOmitted(written) ? previous : undefined;
  if (model?.kind === "type-parameter") return parseTypeParameter(cursor, isLocal);
  return { kind: "parameter", ...parseDeclarator(cursor, model?.type ?? written), isLocal, attributes };
}

function parseTypeParameter(cursor: Cursor, isLocal: boolean): TypeParameterDeclaration {
  const { name, range } = cursor.name();
  const initializer = cursor.accept("=") ? parseDataType(cursor) : undefined;
  return { kind: "type-parameter", name, isLocal, initializer, range };
}

function parseTypedef(cursor: Cursor): Typedef[] {
  cursor.next();
  const isForward = cursor.peek().kind === ";" || (cursor.peek(2).kind === ";" && namesSortOfType(cursor));
  if (isForward) {
    while (!cursor.at(";")) cursor.next();
    return [];
  }
  const type =
    cursor.peek(cursor.peekPastBrackets(1)).kind === "." ? parseInterfaceType(cursor) : parseDataType(cursor);
  const { name, range } = cursor.name();
  return [{ kind: "typedef", name, type, unpacked: parseDimensions(cursor), range }];
}

const namesSortOfType = ({ token }: Cursor): boolean =>
  ["enum", "struct", "union", "class"].includes(token.text);

function parseInterfaceType(cursor: Cursor): DataType {
  const operand = parseOperand(cursor);
  return { kind: "type-of", operand, range: operand.range };
}

/** An import or export without its semicolon. One of the DPI gives nothing. */
export function parseImports(cursor: Cursor): Import[] {
  const kind = cursor.next().text === "import" ? "import" : "export";
  if (cursor.at("string-literal")) {
    while (!cursor.at(";")) cursor.skipGroup();
    return [];
  }
  return cursor.list(() => {
    const first = cursor.token;
    const scope = kind === "export" && cursor.accept("*") ? "*" : cursor.name("a package's name").name;
    cursor.expect("::");
    const member = cursor.accept("*") ? undefined : cursor.name().name;
    return { kind, scope, member, range: cursor.rangeFrom(first) };
  });
}

export function parseDirection(cursor: Cursor): Direction | undefined {
  const { kind } = cursor.token;
  if (kind === "input" || kind === "output" || kind === "inout") {
    cursor.next();
    return kind;
  }
  if (kind === "const" && cursor.peek().text === "ref") cursor.next();
  return cursor.acceptSoft("ref") ? "ref" : undefined;
}

/**
 * One port of a list. A bare name is like the `previous` one in all, and any port without a direction has
 * that of the previous one, or else the `usual` one.
 */
export function parsePort(
  cursor: Cursor,
  attributes: Attributes,
  usual: Direction,
  previous?: PortDeclaration,
): PortDeclaration {
  const written = parseDirection(cursor);
  const netKind = parseNetKind(cursor);
  const isVar = cursor.accept("var");
  const type = parseTypeOrImplicit(cursor);
  if (previous && !written && !netKind && !isVar && isOmitted(type)) {
    const inherited = attributes.length > 0 ? attributes : previous.attributes;
    return { ...previous, ...parseDeclarator(cursor, previous.type), attributes: inherited };
  }
  const direction = written ?? previous?.direction ?? usual;
  return { kind: "port", ...parseDeclarator(cursor, type), direction, netKind, isVar, attributes };
}

function parseNetKind(cursor: Cursor): NetKind | undefined {
  return NET_KINDS.has(cursor.token.kind) ? (cursor.next().kind as NetKind) : undefined;
}

/** `input [3:0] a, b;` in the body of a module, a function or a task. */
export function parsePortsInBody(cursor: Cursor, attributes: Attributes): PortDeclaration[] {
  const first = parsePort(cursor, attributes, "input");
  const ports = [first];
  while (cursor.accept(",")) ports.push({ ...first, ...parseDeclarator(cursor, first.type) });
  cursor.semicolon();
  return ports;
}

export function atDirection(cursor: Cursor): boolean {
  const kind = cursor.keyword();
  return kind === "input" || kind === "output" || kind === "inout" || kind === "ref";
}
