import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Diagnostics } from "../../../../core/diagnostics/diagnostic.js";
import { SourceFile } from "../../../../core/diagnostics/source.js";
import { readSource } from "../../../../core/files/read.js";
import { MacroTable } from "../../../../core/verilog/syntax/index.js";
import { preprocess } from "../../../../core/verilog/syntax/preprocessor/preprocessor.js";
import { inScratchFolder } from "../../../support/tools.js";
import { errorsOf, optionsWith, problemsOf } from "./support.js";

const squeeze = (text: string) =>
  text
    .replace(/\/\/.*/g, "")
    .replace(/\s+/g, " ")
    .trim();
const expand = (text: string, overrides = {}) =>
  squeeze(preprocess(new SourceFile("t.v", text), optionsWith(overrides)).text);

test.each([
  ["a macro is expanded where it is used", "`define A `B\n`define B 1\n`A `undef B\n`define B 2\n`A", "1 2"],
  ["a line comment is no part of a macro", "`define A 1 // one\n`A + 2", "1 + 2"],
  ["a comment may continue a macro", "`define A 1 // one \\\n + 2\n`A", "1 + 2"],
  ["blanks may follow the backslash", "`define A 1 \\  \n + 2\n`A", "1 + 2"],
  ["a comment opener in a string is text", '`define A "a/*b" c\n`A', '"a/*b" c'],
  ["commas in brackets and strings split nothing", '`define F(a, b) b a\n`F({1, 2}, "x,)")', '"x,)" {1, 2}'],
  ["a space before the parenthesis makes it text", "`define F (a) a\n`F", "(a) a"],
  [
    "defaults fill empty and missing arguments",
    "`define F(a=1, b=(2,3), c=) a b c.\n`F(,) `F(4)",
    "1 (2,3) . 4 (2,3) .",
  ],
  ["a macro may be its own argument", "`define F(a) (a+1)\n`F(`F(0))", "((0+1)+1)"],
  ["arguments are replaced at once", "`define F(a, b) a b\n`F(b, a)", "b a"],
  [
    "strings, digits and longer names are no formals",
    '`define F(h, a) "a" 8\'h a ab $a\n`F(1, 2)',
    '"a" 8\'h 2 ab $a',
  ],
  ["pasting joins names", "`define F(a) x_``a``_y\n`F(1)", "x_1_y"],
  ["pasting can name a macro", "`define M_1 one\n`define F(a) `M_``a\n`F(1)", "one"],
  ["a macro's value can be pasted", "`define P pre\n`define F(a) `P``a\n`F(fix)", "prefix"],
  ["an argument can name a macro", "`define M one\n`define F(a) `a\n`F(M)", "one"],
  [
    "quoting takes in arguments and macros",
    '`define N 3\n`define S(a) `"a `N `\\`"a`\\`"`"\n`S(x)',
    '"x 3 \\"x\\""',
  ],
  ["arguments may follow the macro that gave the name", "`define F(a) <a>\n`define G `F\n`G(1)", "<1>"],
  ["a macro can define a macro", "`define D(n) `define n``_W 8\n`D(A)\n`A_W", "8"],
  ["a macro can hold conditionals", "`define C `ifdef X 1 `else 2 `endif\n`C\n`define X\n`C", "2 1"],
  ["only the first true branch counts", "`ifdef X a `elsif YOSYS b `elsif SYNTHESIS c `else d `endif", "b"],
  ["nothing in a dead branch counts", '`ifdef X `ifndef X a `else b `endif `NO `include "no" `endif c', "c"],
  ["an escaped name keeps its closing space", "`define E \\a+b \n`E;", "\\a+b ;"],
  ["the file and line are those of the use", "`define L `__FILE__ `__LINE__\n\n`L", '"t.v" 3'],
  ["directives for simulators vanish", "`timescale 1 ns/10ps a `celldefine b\n`pragma x y\nc", "a b c"],
  ["undefineall keeps outside macros", "`define A\n`undefineall `ifdef A a `endif `YOSYS", "1"],
])("%s", (_, source, expected) => {
  expect(expand(source)).toBe(expected);
});

test("translate_off hides code and directives, with one warning", () => {
  const diagnostics = new Diagnostics();
  const source = `a // synopsys translate_off
    \`define SIM \`NO
    // synopsys translate_on
    \`ifdef SIM b \`endif c // synthesis translate_off
    d /* synthesis translate_on */ e // pragma translate_off
    f`;
  expect(expand(source, { diagnostics })).toBe("a c e f");
  expect(diagnostics.warnings.map(({ code }) => code)).toEqual(["translate-off"]);
});

test("macros carry over to later files until the table is reset", () => {
  const macros = new MacroTable();
  expand("`define A 7", { macros });
  expect(expand("`A", { macros })).toBe("7");
  macros.reset();
  expect(macros.names()).toEqual(["SYNTHESIS", "YOSYS"]);
});

test("includes are found beside the file and then in the folders, and may be named by macros", () =>
  inScratchFolder((folder) => {
    mkdirSync(join(folder, "inc"));
    const files = {
      "top.v": '`define N(x) `"x.vh`"\n`include "near.vh" `include `N(far) `include "inc\\near.vh" end',
      "near.vh": "near // no newline",
      "inc/near.vh": "shadowed",
      "inc/far.vh": "far",
      "self.v": '`include "self.v"',
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const seen = [];
    const options = optionsWith({
      includeFolders: [join(folder, "inc")],
      onInclude: (path) => seen.push(path),
    });
    expect(squeeze(preprocess(readSource(join(folder, "top.v")), options).text)).toBe(
      "near far shadowed end",
    );
    expect(seen).toEqual(["near.vh", "inc/far.vh", "inc/near.vh"].map((name) => join(folder, name)));
    expect(() => preprocess(readSource(join(folder, "self.v")), options)).toThrow("include itself");
  }));

test.each([
  ["\n `NO", "2:2 undefined-macro"],
  ["`ifdef A\n", "1:1 unbalanced-conditional"],
  ["`endif", "1:1 unbalanced-conditional"],
  ["`ifdef A `else `else `endif", "1:16 unbalanced-conditional"],
  ["`define F(a) a\n`F", "2:1 macro-arguments"],
  ["`define F(a) a\n`F(1, 2)", "2:1 macro-arguments"],
  ["`define F(a, b) a\n`F(1)", "2:1 macro-arguments"],
  ["`define F(a) a\n`F(1", "2:1 macro-arguments"],
  ['`include "absent.vh"', "1:10 missing-include"],
  ["`include absent", "1:1 bad-directive"],
  ["a /* b", "1:3 unclosed-comment"],
  ["`pragma protect begin_protected", "1:1 unsupported"],
  ["`define A `A\n`A", "2:1 limit-exceeded"],
])("%j is refused at %s", (source, expected) => {
  expect(errorsOf(source)).toEqual([expect.stringContaining(expected)]);
});

test("a macro that doubles forty times is refused", () => {
  const source = `\`define D(a) a a\n${"`D(".repeat(40)}${"x".repeat(1000)}${")".repeat(40)}`;
  expect(errorsOf(source)).toEqual([expect.stringContaining("limit-exceeded")]);
});

test("an error in a macro points at the use, and leads through each macro", () => {
  const [{ range }] = problemsOf("`define IN = +\n`define OUT a `IN\nmodule m; assign `OUT * endmodule `OUT");
  expect(range.file.positionOf(range.start).line).toBe(3);
  const [inner] = problemsOf("`define IN = ;\n`define OUT a `IN\nmodule m; assign `OUT endmodule");
  expect([inner.range.expansion.macro, inner.range.expansion.body.expansion.macro]).toEqual(["OUT", "IN"]);
});
