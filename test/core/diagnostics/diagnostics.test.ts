import { expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { renderDiagnostic, renderDiagnosticJson } from "../../../core/diagnostics/render.js";
import { SourceFile } from "../../../core/diagnostics/source.js";
import { nearestName } from "../../../core/diagnostics/suggest.js";

const file = new SourceFile("main.v", "`define M cuont\n\tassign y = `M;\n");
const range = { file, start: 28, end: 30, expansion: { macro: "M", body: { file, start: 10, end: 15 } } };
const error = {
  severity: "error",
  code: "unknown-name",
  message: "no 'cuont'",
  range,
  notes: [{ message: "try again" }],
};

test("a diagnostic shows its line, the macros that led there and its notes", () => {
  expect(renderDiagnostic(error).split("\n")).toEqual([
    "main.v:2:13: ERROR: no 'cuont' [unknown-name]",
    "    2 |     assign y = `M;",
    "      |                ^~",
    "main.v:1:11: note: in the macro `M",
    "    1 | `define M cuont",
    "      |           ^~~~~",
    "  note: try again",
  ]);
});

test("Yosys's form has no column before the severity", () => {
  expect(renderDiagnostic(error, { likeYosys: true })).toMatch(/^main\.v:2: ERROR: no 'cuont' \(column 13\)/);
});

test("a long line is cut around the caret, and control characters are not passed on", () => {
  const long = new SourceFile("t.v", `${"a".repeat(5000)}\x1bhere${"b".repeat(5000)}`);
  const [, text, caret] = renderDiagnostic({ ...error, range: { file: long, start: 5001, end: 5005 } }).split(
    "\n",
  );
  expect(text.length).toBeLessThan(140);
  expect(text).not.toContain("\x1b");
  expect(text.slice(caret.indexOf("^"), caret.length)).toBe("here");
});

test("the JSON form is located", () => {
  expect(JSON.parse(renderDiagnosticJson(error))).toMatchObject({
    code: "unknown-name",
    file: "main.v",
    line: 2,
    column: 13,
    endColumn: 15,
    notes: [{ line: 1 }, { message: "try again" }],
  });
});

test("a warning is given once for each code and line", () => {
  const diagnostics = new Diagnostics();
  for (const [code, start] of [
    ["a", 0],
    ["a", 5],
    ["b", 5],
    ["a", 20],
  ])
    diagnostics.warn(code, "", { file, start, end: start });
  expect(diagnostics.warnings.map(({ code }) => code)).toEqual(["a", "b", "a"]);
});

test.each([
  ["cuont", "count"],
  ["CLK", "clk"],
  ["counter", "counters"],
  ["x", undefined],
  ["reset", undefined],
])("the name nearest to %s is %s", (name, expected) => {
  expect(nearestName(name, ["y", "clk", "count", "counters"])).toBe(expected);
});
