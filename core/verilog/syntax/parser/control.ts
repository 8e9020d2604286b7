import type {
  Attribute,
  Branch,
  CaseArm,
  CaseStatement,
  DataType,
  Expression,
  ForeachLoop,
  ForLoop,
  IfStatement,
  Qualifier,
  Statement,
  VariableDeclaration,
} from "../ast.js";
import type { Token } from "../lexer/token.js";
import type { Cursor } from "./cursor.js";
import { atDataType, parseDataType, parseDeclarator } from "./data-type.js";
import { NO_ATTRIBUTES, parseExpression, parseParenthesized, parseSetMember } from "./expression.js";
import { parseAssignmentOrCall, parseStatement } from "./statement.js";

type Attributes = readonly Attribute[];
type Parse<Node> = (cursor: Cursor) => Node;

export function parseQualified(cursor: Cursor, attributes: Attributes, qualifier: Qualifier): Statement {
  cursor.next();
  if (cursor.at("if")) return parseIf(cursor, attributes, qualifier);
  if (!cursor.token.kind.startsWith("case")) cursor.expected("'if' or 'case'");
  return parseCase(cursor, attributes, qualifier);
}

export function parseIf(cursor: Cursor, attributes: Attributes, qualifier?: Qualifier): IfStatement {
  const first = cursor.token;
  const { branches, otherwise } = parseBranches(cursor, parseStatement);
  return { kind: "if", qualifier, branches, otherwise, attributes, range: cursor.rangeFrom(first) };
}

/** A chain of `if` and `else if`, of statements or of generate blocks. */
export function parseBranches<Body>(
  cursor: Cursor,
  parseBody: Parse<Body>,
): { branches: Branch<Body>[]; otherwise?: Body } {
  const branches: Branch<Body>[] = [];
  while (cursor.at("if")) {
    const first = cursor.next();
    const condition = parseParenthesized(cursor);
    branches.push({ condition, body: parseBody(cursor), range: cursor.rangeFrom(first) });
    if (!cursor.accept("else")) return { branches };
  }
  return { branches, otherwise: parseBody(cursor) };
}

export function parseCase(cursor: Cursor, written: Attributes, qualifier?: Qualifier): CaseStatement {
  const first = cursor.next();
  const subject = parseParenthesized(cursor);
  const isInside = cursor.token.isSoftKeyword && cursor.token.text === "inside";
  if (isInside) cursor.next();
  const attributes = withPragmas(written, cursor.token);
  const matching = isInside ? "inside" : (first.kind as CaseStatement["matching"]);
  const { arms, otherwise } = parseArms(
    cursor,
    first,
    isInside ? parseSetMember : parseExpression,
    parseStatement,
  );
  return {
    kind: "case",
    matching,
    qualifier,
    subject,
    arms,
    otherwise,
    attributes,
    range: cursor.rangeFrom(first),
  };
}

function withPragmas(attributes: Attributes, range: Token): Attributes {
  const names = range.pragma?.match(/\b(?:full|parallel)_case\b/g);
  return names ? [...attributes, ...names.map((name) => ({ name, range }))] : attributes;
}

/** The arms of a `case` and its `endcase`, of statements or of generate blocks. */
export function parseArms<Body, Label>(
  cursor: Cursor,
  opening: Token,
  parseLabel: Parse<Label>,
  parseBody: Parse<Body>,
): { arms: CaseArm<Body, Label>[]; otherwise?: Body } {
  const arms: CaseArm<Body, Label>[] = [];
  let otherwise: Body | undefined;
  while (!cursor.accept("endcase")) {
    const first = cursor.token;
    if (first.kind.startsWith("end"))
      cursor.expected("'endcase'", [{ message: "to close this", range: opening }]);
    if (cursor.accept("default")) {
      if (otherwise) cursor.problems.report("syntax-error", "a case can have only one default", first);
      cursor.accept(":");
      otherwise = parseBody(cursor);
      continue;
    }
    const labels = cursor.list(parseLabel);
    cursor.expect(":");
    arms.push({ labels, body: parseBody(cursor), range: cursor.rangeFrom(first) });
  }
  return { arms, otherwise };
}

export function parseFor(cursor: Cursor): ForLoop {
  const first = cursor.next();
  cursor.expect("(");
  const declares = cursor.at("var") || cursor.at("automatic") || atDataType(cursor);
  const declarations = declares ? parseLoopVariables(cursor) : [];
  const initializers = declares || cursor.at(";") ? [] : cursor.list(parseAssignmentOrCall);
  cursor.expect(";");
  const condition = cursor.at(";") ? undefined : parseExpression(cursor);
  cursor.expect(";");
  const steps = cursor.at(")") ? [] : cursor.list(parseAssignmentOrCall);
  cursor.expect(")");
  const range = cursor.rangeFrom(first);
  return { kind: "for", declarations, initializers, condition, steps, body: parseStatement(cursor), range };
}

function parseLoopVariables(cursor: Cursor): VariableDeclaration[] {
  let type: DataType | undefined;
  return cursor.list(() => {
    if (!cursor.accept("var")) cursor.accept("automatic");
    if (!type || atDataType(cursor)) type = parseDataType(cursor);
    const declarator = parseDeclarator(cursor, type);
    if (!declarator.initializer) cursor.expected("'='");
    return {
      kind: "variable",
      ...declarator,
      lifetime: "automatic",
      isConst: false,
      attributes: NO_ATTRIBUTES,
    };
  });
}

export function parseForeach(cursor: Cursor): ForeachLoop {
  const first = cursor.next();
  cursor.expect("(");
  const array = parseIteratedArray(cursor);
  cursor.expect("[");
  const indices = cursor.list(() => (cursor.at("identifier") ? cursor.name() : undefined));
  cursor.expect("]");
  cursor.expect(")");
  const range = cursor.rangeFrom(first);
  return { kind: "foreach", array, indices, body: parseStatement(cursor), range };
}

/** A name with its members and indices, but for the last brackets, which hold the loop's variables. */
function parseIteratedArray(cursor: Cursor): Expression {
  const first = cursor.token;
  const head = cursor.name().name;
  const scope = cursor.accept("::") ? head : undefined;
  const name = scope === undefined ? head : cursor.name().name;
  let base: Expression = { kind: "identifier", name, scope, range: cursor.rangeFrom(first) };
  for (let depth = 1; ; depth++) {
    cursor.checkNesting(depth);
    if (cursor.accept("."))
      base = { kind: "member", base, member: cursor.name(), range: cursor.rangeFrom(first) };
    else if (cursor.at("[") && !atLoopVariables(cursor)) {
      cursor.next();
      const index = parseExpression(cursor);
      cursor.expect("]");
      base = { kind: "index", base, index, range: cursor.rangeFrom(first) };
    } else return base;
  }
}

function atLoopVariables(cursor: Cursor): boolean {
  let distance = 1;
  while (cursor.peek(distance).kind === "identifier" || cursor.peek(distance).kind === ",") distance++;
  return cursor.peek(distance).kind === "]" && cursor.peek(distance + 1).kind === ")";
}

/** `while`, `do`, `repeat` or `forever`. */
export function parseLoop(cursor: Cursor): Statement {
  const range = cursor.next();
  if (range.kind === "forever") return { kind: "forever", body: parseStatement(cursor), range };
  if (range.kind === "repeat") {
    return { kind: "repeat", count: parseParenthesized(cursor), body: parseStatement(cursor), range };
  }
  if (range.kind === "while") {
    return { kind: "while", condition: parseParenthesized(cursor), body: parseStatement(cursor), range };
  }
  const body = parseStatement(cursor);
  cursor.expect("while");
  const condition = parseParenthesized(cursor);
  cursor.semicolon();
  return { kind: "do-while", condition, body, range };
}
