import type { SourceRange } from "../../../diagnostics/source.js";
import type {
  Attribute,
  Block,
  BlockDeclaration,
  EventTerm,
  Expression,
  PortDeclaration,
  SimulationStatement,
  Statement,
} from "../ast.js";
import { wordSet } from "../lexer/token.js";
import { parseAssertion } from "./assertion.js";
import { parseCase, parseFor, parseForeach, parseIf, parseLoop, parseQualified } from "./control.js";
import type { Cursor } from "./cursor.js";
import { atBlockDeclaration, atDirection, parseBlockDeclaration, parsePortsInBody } from "./declaration.js";
import {
  atAssignmentOperator,
  operatorOfAssignment,
  parseAttributes,
  parseExpression,
  parseParenthesized,
} from "./expression.js";
import { parseOperand } from "./operand.js";
import { ASSERTIONS, skipDelay, skipFork } from "./skipped.js";

/** Where a block whose `end` is missing runs into what follows it. */
const AFTER_BLOCK = wordSet(`
  end endcase endfunction endtask endgenerate endmodule endinterface endpackage end-of-file
  always always_comb always_ff always_latch initial module function task`);

export function parseStatement(cursor: Cursor, attributes = parseAttributes(cursor)): Statement {
  cursor.enter();
  const isLabelled = cursor.at("identifier") && cursor.peek().kind === ":";
  const statement = isLabelled ? parseLabelled(cursor) : parseUnlabelled(cursor, attributes);
  cursor.leave();
  return statement;
}

function parseLabelled(cursor: Cursor): Statement {
  const first = cursor.next();
  cursor.next();
  if (cursor.at("begin")) return parseBlock(cursor, first.text);
  if (ASSERTIONS.has(cursor.keyword())) return parseAssertion(cursor, first.text);
  const inner = parseStatement(cursor);
  if (inner.kind === "empty") return inner;
  return {
    kind: "block",
    label: first.text,
    declarations: [],
    body: [inner],
    range: cursor.rangeFrom(first),
  };
}

function parseUnlabelled(cursor: Cursor, attributes: readonly Attribute[]): Statement {
  const first = cursor.token;
  const kind = cursor.keyword();
  switch (kind) {
    case ";":
      return { kind: "empty", range: cursor.next() };
    case "begin":
      return parseBlock(cursor);
    case "if":
      return parseIf(cursor, attributes);
    case "case":
    case "casez":
    case "casex":
      return parseCase(cursor, attributes);
    case "unique":
    case "unique0":
    case "priority":
      return parseQualified(cursor, attributes, kind);
    case "for":
      return parseFor(cursor);
    case "foreach":
      return parseForeach(cursor);
    case "while":
    case "do":
    case "repeat":
    case "forever":
      return parseLoop(cursor);
    case "#":
      skipDelay(cursor);
      return parseStatement(cursor);
    case "@":
      return {
        kind: "event-control",
        events: parseEvents(cursor),
        body: parseStatement(cursor),
        range: first,
      };
    case "wait":
    case "fork":
    case "force":
    case "release":
    case "assign":
    case "deassign":
    case "->":
      return parseSimulationStatement(cursor, kind);
    default:
      return ASSERTIONS.has(kind) ? parseAssertion(cursor) : parseUpToSemicolon(cursor);
  }
}

function parseUpToSemicolon(cursor: Cursor): Statement {
  const first = cursor.token;
  let statement: Statement;
  if (cursor.accept("break") || cursor.accept("continue")) {
    statement = { kind: first.kind === "break" ? "break" : "continue", range: first };
  } else if (cursor.accept("return")) {
    const value = cursor.at(";") ? undefined : parseExpression(cursor);
    statement = { kind: "return", value, range: cursor.rangeFrom(first) };
  } else if (cursor.accept("disable")) {
    statement = { kind: "disable", target: parseOperand(cursor), range: cursor.rangeFrom(first) };
  } else statement = parseAssignmentOrCall(cursor);
  cursor.semicolon();
  return statement;
}

const STARTS_TARGET = wordSet("identifier system-name { ' ++ -- void");

/** Without a semicolon, as in the header of a loop. */
export function parseAssignmentOrCall(cursor: Cursor): Statement {
  const first = cursor.token;
  if (!STARTS_TARGET.has(first.kind)) cursor.expected("a statement");
  cursor.tallest = 0;
  const target = parseOperand(cursor);
  if (!cursor.at("<=") && !atAssignmentOperator(cursor)) return asStatement(cursor, target);
  const sign = cursor.next();
  const blocking = sign.kind !== "<=";
  skipDelay(cursor);
  if (cursor.at("@") || cursor.at("repeat")) {
    while (!cursor.at(";")) cursor.skipGroup();
    return { kind: "simulation-only", construct: "wait", range: cursor.rangeFrom(first) };
  }
  const operator = blocking ? operatorOfAssignment(sign) : undefined;
  const value = parseExpression(cursor);
  return { kind: "assign", blocking, target, operator, value, range: cursor.rangeFrom(first) };
}

function asStatement(cursor: Cursor, expression: Expression): Statement {
  const { range } = expression;
  if (expression.kind === "assignment") {
    const { target, operator, value } = expression;
    return { kind: "assign", blocking: true, target, operator, value, range };
  }
  const isVoided = expression.kind === "cast" && expression.target.kind === "type";
  const call = isVoided ? expression.operand : expression;
  if (call.kind === "call" || call.kind === "system-call") return { kind: "call", call, range };
  const endsHere = cursor.at(";") || cursor.at(")");
  if (!endsHere || (call.kind !== "identifier" && call.kind !== "member")) cursor.expected("'=' or '<='");
  return { kind: "call", call: { kind: "call", callee: call, arguments: [], range }, range };
}

function parseSimulationStatement(cursor: Cursor, construct: SimulationStatement["construct"]): Statement {
  const range = cursor.token;
  if (construct === "fork") skipFork(cursor);
  else if (construct === "wait" && cursor.peek().kind === "(") {
    cursor.next();
    parseParenthesized(cursor);
    parseStatement(cursor);
  } else cursor.skipPastSemicolon();
  return { kind: "simulation-only", construct, range };
}

export function parseEvents(cursor: Cursor): EventTerm[] | "*" {
  cursor.expect("@");
  if (cursor.accept("*")) return "*";
  if (!cursor.accept("(")) {
    const { name, range } = cursor.name("'(' or '*'");
    return [{ signal: { kind: "identifier", name, range }, range }];
  }
  const events = cursor.accept("*") ? "*" : parseEventTerms(cursor);
  cursor.expect(")");
  return events;
}

function parseEventTerms(cursor: Cursor): EventTerm[] {
  const terms: EventTerm[] = [];
  let open = 0;
  do {
    for (; cursor.at("(") && /^(?:pos|neg)edge$/.test(cursor.peek().kind); open++) cursor.next();
    const first = cursor.token;
    const isEither = cursor.peek().kind === "identifier" && cursor.acceptSoft("edge");
    const hasEdge = isEither || cursor.accept("posedge") || cursor.accept("negedge");
    const edge = hasEdge ? (first.text as EventTerm["edge"]) : undefined;
    const signal = parseExpression(cursor);
    const guard = cursor.acceptSoft("iff") ? parseExpression(cursor) : undefined;
    terms.push({ edge, signal, guard, range: cursor.rangeFrom(first) });
    while (open > 0 && cursor.accept(")")) open--;
  } while (cursor.accept("or") || cursor.accept(","));
  return terms;
}

function parseBlock(cursor: Cursor, outerLabel?: string): Block {
  const first = cursor.next();
  const label = cursor.accept(":") ? cursor.name().name : outerLabel;
  const { declarations, body } = parseBlockContents(cursor);
  parseEnd(cursor, "end", first, label);
  return { kind: "block", label, declarations, body, range: cursor.rangeFrom(first) };
}

/** Declarations and statements up to a closing keyword. In a subroutine, ports are added to `ports`. */
export function parseBlockContents(
  cursor: Cursor,
  ports?: PortDeclaration[],
): Pick<Block, "declarations" | "body"> {
  const declarations: BlockDeclaration[] = [];
  const body: Statement[] = [];
  const parseMember = (): void => {
    const attributes = parseAttributes(cursor);
    if (ports && atDirection(cursor))
      for (const port of parsePortsInBody(cursor, attributes)) ports.push(port);
    else if (!atBlockDeclaration(cursor)) body.push(parseStatement(cursor, attributes));
    else for (const declaration of parseBlockDeclaration(cursor, attributes)) declarations.push(declaration);
  };
  while (!AFTER_BLOCK.has(cursor.token.kind)) {
    if (cursor.at("identifier") && !cursor.token.isSoftKeyword) parseOrSkipLine(cursor, parseMember);
    else parseMember();
  }
  return { declarations, body };
}

/** After an error in an assignment, its semicolon is a safe place to go on from. */
function parseOrSkipLine(cursor: Cursor, parse: () => void): void {
  if (cursor.attempt(parse)) return;
  while (!cursor.accept(";")) {
    if (AFTER_BLOCK.has(cursor.token.kind) || cursor.at("begin")) cursor.giveUp();
    cursor.next();
  }
}

/** A closing keyword, and the label that may repeat the name of what it closes. */
export function parseEnd(
  cursor: Cursor,
  keyword: string,
  opening: SourceRange,
  name: string | undefined,
): void {
  if (!cursor.accept(keyword))
    cursor.expected(`'${keyword}'`, [{ message: "to close this", range: opening }]);
  if (!cursor.accept(":")) return;
  const label = cursor.name();
  if (label.name === name) return;
  const message = `the label '${label.name}' closes ${name === undefined ? "a block without a name" : `'${name}'`}`;
  cursor.diagnostics.warn("label-mismatch", message, label.range);
}
