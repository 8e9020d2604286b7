// What only simulators and formal tools act on. It is read far enough to find its end.
import { wordSet } from "../lexer/token.js";
import type { Cursor } from "./cursor.js";
import { parseStatement } from "./statement.js";

const STRENGTH = /^(?:(?:supply|strong|pull|weak|highz)[01]|small|medium|large)$/;
export const ASSERTIONS = wordSet("assert assume cover restrict expect");
/** What may hold an assertion that is skipped with it. */
const HOLDERS_OF_ASSERTIONS = wordSet("assert assume restrict expect bind checker program");

const CLOSING_WORDS = new Map([
  ["specify", "endspecify"],
  ["property", "endproperty"],
  ["sequence", "endsequence"],
  ["covergroup", "endgroup"],
  ["clocking", "endclocking"],
  ["checker", "endchecker"],
  ["class", "endclass"],
  ["program", "endprogram"],
]);

export function skipDelay(cursor: Cursor): void {
  if (!cursor.accept("#")) return;
  cursor.accept("#");
  if (cursor.at("(")) cursor.skipGroup();
  else if (!cursor.accept("number") && !cursor.accept("real-number")) {
    do cursor.name("a delay");
    while (cursor.accept("::") || cursor.accept("."));
  }
}

export function skipStrength(cursor: Cursor): void {
  if (!cursor.at("(") || !STRENGTH.test(cursor.peek().text)) return;
  // A gate's first terminal may be a net with the name of a strength.
  if (cursor.peek(2).kind === ")" || STRENGTH.test(cursor.peek(3).text)) cursor.skipGroup();
}

export function skipAssertion(cursor: Cursor): void {
  const { kind } = cursor.next();
  if (["property", "sequence", "final"].includes(cursor.token.text)) cursor.next();
  skipDelay(cursor);
  if (!cursor.at("(")) cursor.expected("'('");
  cursor.skipGroup();
  skipActions(cursor, kind);
}

/** Skips what a simulator does when an assertion of this kind passes or fails. */
export function skipActions(cursor: Cursor, kind: string): void {
  // After a bare semicolon, an `else` belongs to an enclosing `if`.
  if (cursor.accept(";")) return;
  if (!cursor.at("else")) skipStatement(cursor);
  if (kind !== "cover" && cursor.accept("else")) skipStatement(cursor);
}

function skipStatement(cursor: Cursor): void {
  const { isDiscarding } = cursor;
  cursor.isDiscarding = true;
  parseStatement(cursor);
  cursor.isDiscarding = isDiscarding;
}

/** Skips an item that adds nothing to a circuit, if one lies ahead. */
export function skipSimulationItem(cursor: Cursor): boolean {
  const kind = cursor.keyword();
  const closing = CLOSING_WORDS.get(kind);
  const hidesAssertions =
    HOLDERS_OF_ASSERTIONS.has(kind) || (kind === "default" && cursor.peek().text === "disable");
  if (hidesAssertions) cursor.diagnostics.omitAssertion(`'${kind}' is not supported here`, cursor.token);
  if (closing) cursor.skipPast(closing);
  else if (ASSERTIONS.has(kind)) skipAssertion(cursor);
  else if (kind === "final") {
    cursor.next();
    skipStatement(cursor);
  } else if (kind === "default" || kind === "global" || kind === "virtual") skipQualifiedItem(cursor);
  else if (kind === "interface" && cursor.peek().text === "class") cursor.skipPast("endclass");
  else if (["timeunit", "timeprecision", "let", "extern"].includes(kind)) cursor.skipPastSemicolon();
  else if (kind === "bind") {
    cursor.diagnostics.warn("ignored-construct", "'bind' is left out of the circuit", cursor.token);
    cursor.skipPastSemicolon();
  } else return false;
  return true;
}

/** `default clocking`, `global clocking`, `default disable iff`, `virtual class` or a virtual interface. */
function skipQualifiedItem(cursor: Cursor): void {
  const { text } = cursor.peek();
  if (text === "class") cursor.skipPast("endclass");
  else if (text === "clocking" && !(cursor.peek(2).kind === "identifier" && cursor.peek(3).kind === ";")) {
    cursor.skipPast("endclocking");
  } else if (text === "clocking" || text === "disable" || cursor.at("virtual")) cursor.skipPastSemicolon();
  else cursor.expected("a declaration, an assignment, a process or an instance");
}

export function skipFork(cursor: Cursor): void {
  const opening = cursor.token;
  let depth = 0;
  do {
    if (cursor.at("end-of-file")) cursor.expected("'join'", [{ message: "to close this", range: opening }]);
    const before = cursor.previous.text;
    const { text, kind } = cursor.next();
    if (kind === "string-literal") continue;
    if (text === "fork" && before !== "wait" && before !== "disable") depth++;
    if (text === "join" || text === "join_any" || text === "join_none") depth--;
  } while (depth > 0);
  if (cursor.accept(":")) cursor.name();
}
