import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../core/diagnostics/diagnostic.js";
import { SourceFile } from "../../core/diagnostics/source.js";
import { describeProperty } from "../../core/netlist/property.js";
import { toDigits } from "../../core/netlist/value.js";
import { matcher } from "../../flows/patterns.js";
import { parseCall } from "../../flows/script/arguments.js";
import { parseFileList } from "../../flows/script/file-list.js";
import { tryLiteral } from "../../flows/script/literals.js";
import { parseScript, statementOf } from "../../flows/script/statements.js";
import { formatList, parseList, parseTcl } from "../../flows/tcl/parser.js";

const fileOf = (text) => new SourceFile("s", text);
const split = (text) => parseScript(fileOf(text)).map(({ words }) => words.map((word) => word.text));

describe("script syntax", () => {
  test.each([
    ["a b; c\nd", [["a", "b"], ["c"], ["d"]]],
    ["read a.v;proc", [["read", "a.v;proc"]]],
    ["a ; ;b", [["a"], [";b"]]],
    ["opt;; x;;;", [["opt"], ["clean"], ["x"], ["clean", "-purge"]]],
    ["a b#c # d; e\n# f", [["a", "b#c"]]],
    ["a \\\n  b\\\n c", [["a", "b", "c"]]],
    ['a "b c; d"; -Dx="e f"', [["a", '"b c; d"'], ['-Dx="e f"']]],
    ["select \\top", [["select", "\\top"]]],
    ["!ls -l; rm", [["exec", "--", "ls -l; rm"]]],
  ])("%j", (text, expected) => expect(split(text)).toEqual(expected));

  test("a here-document is taken as it stands, and the script goes on after it", () => {
    const [read, stat, last] = parseScript(fileOf("read_verilog -sv <<EOT; stat\n# a; b\n  EOT\nls"));
    expect(read.words.map(({ text }) => text)).toEqual(["read_verilog", "-sv"]);
    expect(read.hereDocument.text).toBe("# a; b\n");
    expect([stat.words[0].text, last.words[0].text]).toEqual(["stat", "ls"]);
    expect(() => split("read_rtlil << end\nmodule")).toThrow("no line 'end'");
  });
});

describe("options", () => {
  const options = {
    top: { kind: "text", placeholder: "M", help: "" },
    n: { kind: "integer", placeholder: "N", least: 2, most: 8, help: "" },
    goal: { kind: "choice", choices: ["area", "speed"], help: "" },
    fast: { kind: "flag", help: "" },
    D: { kind: "repeated", placeholders: ["NAME"], attached: true, help: "" },
    set: { kind: "repeated", placeholders: ["NAME", "VALUE"], help: "" },
    old: { kind: "refused", help: "" },
  } as const;
  const parse = (line) => parseCall({ name: "c", options }, statementOf(line.split(" ")));

  test("every spelling is understood", () => {
    const call = parse('c -top a --top="b" x -n 3 -fast -DA=1 -D B -set P -1 -- -y');
    expect(call.options).toEqual({ top: "b", n: 3, fast: true, D: [["A=1"], ["B"]], set: [["P", "-1"]] });
    expect(call.operands.map(({ text }) => text)).toEqual(["x", "-y"]);
  });

  test.each([
    ["c -tpo a", "has no option -tpo"],
    ["c -constructor", "has no option"],
    ["c -top", "needs M"],
    ["c -set P", "needs NAME VALUE"],
    ["c -n 9", "from 2 to 8"],
    ["c -n 2.5", "whole number"],
    ["c -goal fast", "one of area, speed"],
    ["c -fast=1", "takes no value"],
    ["c -old", "not supported"],
  ])("%s is refused", (line, message) => expect(() => parse(line)).toThrow(message));
});

describe("values", () => {
  test.each([
    ["4'b10x", "010x"],
    ["6'hx", "xxxxxx"],
    ["8'd2_55", "11111111"],
    ["3'o17", "111"],
    ["4'10z1", "10z1"],
    ["-2", `${"1".repeat(31)}0`],
    ["4294967296", `01${"0".repeat(32)}`],
  ])("%s", (text, digits) => expect(toDigits(tryLiteral(text).bits)).toBe(digits));

  test("strings need quotes, and reals a point or an exponent", () => {
    expect(tryLiteral('"1"')).toEqual({ kind: "text", text: "1" });
    expect(describeProperty(tryLiteral("2.5e3"))).toBe("2500");
    for (const text of ["abc", "4'b2", "0'b0", "8'dx", ""]) expect(tryLiteral(text)).toBeUndefined();
  });
});

test.each([
  ["SB_DFF*", "SB_DFFE", true],
  ["a?c", "abbc", false],
  ["lane[0]", "lane[0]", true],
  ["lane[0-3]", "lane2", true],
  ["lane[!0-3]", "lane2", false],
  ["$add", "$add", true],
  ["a.b", "axb", false],
  ["x[9-0]", "x[9-0]", true],
])("the pattern %s on %s", (pattern, name, fits) => expect(matcher(pattern)(name)).toBe(fits));

test("a Tcl list holds any elements", () => {
  const element = fc.string({ unit: fc.constantFrom(...'a {}"\\$[]\n;#') });
  fc.assert(
    fc.property(fc.array(element), (elements) => {
      expect(parseList(fileOf(formatList(elements)))).toEqual(elements);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("any text gives the parsers a result or a clean error", () => {
  const pieces = [...'a {}"\\$[]()\n;#!', "read <<E", "\nE\n", "/*", "*/", "//"];
  const parsers = [parseScript, parseFileList, (file) => parseTcl({ file, start: 0, end: file.text.length })];
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30 }), (text) => {
      for (const parse of parsers) {
        try {
          expect(parse(fileOf(text))).toBeInstanceOf(Array);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});
