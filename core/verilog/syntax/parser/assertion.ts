// Assertions and assumptions, as far as a proof can use them: a condition, with at most one implication before it.
import type { Assertion, Expression, ModuleItem, Statement } from "../ast.js";
import { type Token, wordSet } from "../lexer/token.js";
import type { Cursor } from "./cursor.js";
import { parseExpression, parseParenthesized } from "./expression.js";
import { skipActions, skipAssertion, skipDelay } from "./skipped.js";
import { parseEvents } from "./statement.js";

const TEMPORAL_WORDS = wordSet(`
  # @ accept_on always and case dist eventually first_match if iff implies intersect nexttime not or reject_on
  s_always s_eventually s_nexttime s_until s_until_with strong sync_accept_on sync_reject_on throughout until
  until_with weak within`);
/** After a `[`, these start a repetition. */
const REPETITIONS = wordSet("* = -> +");
const IMPLICATIONS: Readonly<Record<string, string>> = { "| ->": "|->", "|= >": "|=>" };

const NOT_FORMAL = "it was read for synthesis; read it with read_verilog -formal";
const TOO_TEMPORAL =
  "a property may hold only a clock, 'disable iff', and one |-> or |=> between expressions";

/** An assertion among statements. One that is left out becomes an empty statement, and is noted. */
export function parseAssertion(cursor: Cursor, label?: string): Statement {
  const first = cursor.token;
  const isProperty = cursor.peek().text === "property";
  const obstacle = obstacleAhead(cursor, isProperty);
  const role = cursor.checkRoles[first.kind === "expect" ? "assert" : first.kind];
  if (obstacle || !role) {
    if (obstacle && role) cursor.diagnostics.omitAssertion(obstacle, first);
    skipAssertion(cursor);
    return { kind: "empty", range: first };
  }
  cursor.next();
  if (isProperty || cursor.token.text === "final") cursor.next();
  skipDelay(cursor);
  cursor.expect("(");
  const events = cursor.at("@") ? parseEvents(cursor) : undefined;
  const property = parseProperty(cursor);
  cursor.expect(")");
  const range = cursor.rangeFrom(first);
  skipActions(cursor, first.kind);
  const body: Assertion = { kind: "assertion", isAssumed: role === "assume", label, ...property, range };
  return events ? { kind: "event-control", events, body, range } : body;
}

/** An assertion among a module's items, as the process that checks it. */
export function parseAssertionItem(cursor: Cursor, label?: string): ModuleItem[] {
  const body = parseAssertion(cursor, label);
  if (body.kind === "empty") return [];
  const keyword = body.kind === "assertion" ? "always_comb" : "always";
  return [{ kind: "process", keyword, body, attributes: [], range: body.range }];
}

function parseProperty(cursor: Cursor): Pick<Assertion, "disable" | "premise" | "condition"> {
  let disable: Expression | undefined;
  if (cursor.token.text === "disable") {
    cursor.next();
    cursor.next();
    disable = parseParenthesized(cursor);
  }
  const condition = parseExpression(cursor);
  if (!cursor.at("|->") && !cursor.at("|=>")) return { disable, condition };
  const isDelayed = cursor.next().kind === "|=>";
  cursor.next();
  return { disable, premise: { condition, isDelayed }, condition: parseExpression(cursor) };
}

/** Why the assertion that lies ahead cannot be kept, if so. */
function obstacleAhead(cursor: Cursor, isProperty: boolean): string | undefined {
  if (!cursor.isFormal) return NOT_FORMAL;
  if (cursor.isDiscarding) return "it stands in code that only a simulator runs";
  if (cursor.at("expect")) return TOO_TEMPORAL;
  if (!isProperty) return undefined;
  const tokens = propertyTokens(cursor);
  const implications = tokens.filter(({ token }) => token.kind === "|->" || token.kind === "|=>");
  const isTemporal = tokens.some(
    ({ token, next }) =>
      (token.kind !== "string-literal" && TEMPORAL_WORDS.has(token.text)) ||
      (token.kind === "[" && REPETITIONS.has(next.kind)),
  );
  return isTemporal || implications.length > 1 || implications[0]?.depth > 0 ? TOO_TEMPORAL : undefined;
}

interface Lookahead {
  readonly token: Token;
  readonly next: Token;
  /** How many parentheses of the property are around it. */
  readonly depth: number;
}

/**
 * The tokens of a property, without its clock and its `disable iff`. The lexer splits an implication in two, so
 * the first half is given the kind of the whole, at which an expression ends.
 */
function propertyTokens(cursor: Cursor): Lookahead[] {
  const afterGroup = (start: number): number => {
    let at = start;
    for (let depth = 0; (at === start || depth > 0) && cursor.peek(at).kind !== "end-of-file"; at++)
      depth += nesting(cursor.peek(at));
    return at;
  };
  // Past `assert`, `property` and the parenthesis.
  let at = 3;
  if (cursor.peek(at).kind === "@") at = afterGroup(at + 1);
  if (cursor.peek(at).text === "disable") at = afterGroup(at + 2);
  const tokens: Lookahead[] = [];
  for (let depth = 0; depth >= 0 && cursor.peek(at).kind !== "end-of-file"; at++) {
    const [token, next] = [cursor.peek(at), cursor.peek(at + 1)];
    token.kind = IMPLICATIONS[`${token.kind} ${next.kind}`] ?? token.kind;
    tokens.push({ token, next, depth });
    depth += nesting(token);
  }
  return tokens;
}

function nesting({ kind }: Token): number {
  if (kind === "(" || kind === "(*") return 1;
  return kind === ")" ? -1 : 0;
}
