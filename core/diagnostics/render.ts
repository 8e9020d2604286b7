import type { Diagnostic, Note } from "./diagnostic.js";
import { describeRange, type SourceRange } from "./source.js";

/** A longer source line is cut down to the part around the caret. */
const EXCERPT_WIDTH = 120;
const MOST_MACRO_NOTES = 8;

/**
 * A diagnostic as lines for a terminal, without a final newline. The first is `file:line:column: ERROR: text`.
 * Icestudio matches only Yosys's `file:line: ERROR: text`, so `likeYosys` moves the column behind the text.
 */
export function renderDiagnostic(diagnostic: Diagnostic, { likeYosys = false } = {}): string {
  const { range } = diagnostic;
  const lines = [heading(diagnostic, likeYosys), ...(range ? excerpt(range) : [])];
  for (const note of allNotes(diagnostic)) {
    if (note.range) lines.push(`${describeRange(note.range)}: note: ${note.message}`, ...excerpt(note.range));
    else lines.push(`  note: ${note.message}`);
  }
  return lines.join("\n");
}

function heading({ severity, message, code, range }: Diagnostic, likeYosys: boolean): string {
  const text = `${severity === "error" ? "ERROR" : "Warning"}: ${printable(message)}`;
  if (!range) return `${text} [${code}]`;
  if (!likeYosys) return `${describeRange(range)}: ${text} [${code}]`;
  const { line, column } = range.file.positionOf(range.start);
  return `${range.file.path}:${line}: ${text} (column ${column}) [${code}]`;
}

/** A diagnostic as one line of JSON, for editors and CI. */
export function renderDiagnosticJson(diagnostic: Diagnostic): string {
  const { severity, code, message, range } = diagnostic;
  const notes = allNotes(diagnostic).map((note) => ({ message: note.message, ...locate(note.range) }));
  return JSON.stringify({ severity, code, message, ...locate(range), notes });
}

function locate(range: SourceRange | undefined): object {
  if (!range) return {};
  const end = range.file.positionOf(range.end);
  return {
    file: range.file.path,
    ...range.file.positionOf(range.start),
    endLine: end.line,
    endColumn: end.column,
  };
}

/** The path through macros, outermost first, and then the diagnostic's own notes. */
function allNotes({ range, notes = [] }: Diagnostic): Note[] {
  const path: Note[] = [];
  for (let step = range?.expansion; step && path.length < MOST_MACRO_NOTES; step = step.body.expansion) {
    path.push({ message: `in the macro \`${step.macro}`, range: step.body });
  }
  return [...path, ...notes];
}

/** The first source line of a range, and under it a caret. */
function excerpt(range: SourceRange): string[] {
  const { line, column } = range.file.positionOf(range.start);
  const whole = range.file.lineText(line);
  const from = whole.length > EXCERPT_WIDTH ? Math.max(0, column - 1 - EXCERPT_WIDTH / 2) : 0;
  const to = from + EXCERPT_WIDTH;
  const before = (from > 0 ? "..." : "") + printable(whole.slice(from, column - 1));
  const marked = printable(whole.slice(column - 1, Math.min(to, column - 1 + range.end - range.start)));
  const text = before + printable(whole.slice(column - 1, to)) + (to < whole.length ? "..." : "");
  const gutter = String(line).padStart(5);
  const caret = " ".repeat(displayWidth(before)) + "^".padEnd(displayWidth(marked), "~");
  return [`${gutter} | ${text}`.trimEnd(), `${" ".repeat(gutter.length)} | ${caret}`];
}

/** Control characters in a source file must not reach the terminal. */
function printable(text: string): string {
  return text.replaceAll("\t", "    ").replace(/(?!\n)[\p{Cc}\p{Cf}]/gu, "\ufffd");
}

/** East Asian characters take two columns. */
function displayWidth(text: string): number {
  return text.replace(/[\u2e80-\ud7a3\uff01-\uff60]/g, "  ").length;
}
