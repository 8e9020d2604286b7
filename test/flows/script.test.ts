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
import { COUNTER, constantOn, failure, succeed } from "./harness.js";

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

describe("scripting", () => {
  const output = async (commands, files = {}, flags = []) =>
    (await succeed(["-QT", ...flags, "-p", commands], files)).out;

  test("script runs between labels", async () => {
    const files = { "s.ys": "log a\none:\nlog b\ntwo: log c\nthree:\nlog d" };
    expect(await output("script s.ys one:three; script s.ys :one; script s.ys two", files)).toBe(
      "b\nc\na\nc\n",
    );
  });

  test("echo logs the commands", async () => {
    expect(await output("echo on; log a; echo off; log b")).toBe(
      "lutsmith> log a\na\nlutsmith> echo off\nb\n",
    );
  });

  test("an error of a pass that had to wait points at that pass", async () => {
    const files = { "a.v": COUNTER, "s.ys": "read_verilog a.v\nopt top %x %q\nsynth_ice40" };
    expect(await failure(["s.ys"], files)).toMatch(/^s\.ys:2:/);
  });

  test("tee writes and appends", async () => {
    const { out, files } = await succeed(["-QT", "-p", "tee -o t log -n a; tee -q -a t log b; log c"]);
    expect([out, files.t]).toEqual(["ac\n", "ab\n"]);
  });

  test("programs run only with --allow-exec", async () => {
    for (const commands of ["exec -- echo hi", "!echo hi"]) {
      expect(await failure(["-p", commands])).toMatch("--allow-exec");
      expect(await output(commands, {}, ["--allow-exec"])).toBe("hi\n");
    }
    expect(await failure(["--allow-exec", "-p", "!exit 3"])).toMatch("ended with 3");
    expect(await failure(["--allow-exec", "-p", "exec -expect-stdout ^b -- echo ab"])).toMatch("no line");
  });

  test("the scratchpad keeps values, and says that ABC's have no effect", async () => {
    expect(await output("scratchpad -set a 1 -copy a b -unset a -assert b 1 -assert-unset a -get b")).toBe(
      "1\n",
    );
    expect(await output("scratchpad -copy abc9.script.flow3 abc9.script")).toMatch("-effort");
    expect(await failure(["-p", "scratchpad -assert-set a"])).toMatch("not set");
  });
});

describe("Tcl", () => {
  test("runs what Edalize generates", async () => {
    const files = {
      "the top.v": 'module top #(parameter S = "a") (output [7:0] y); assign y = S + `A * `B; endmodule',
      "procs.tcl": `proc nothing {} {\n}
        proc read_files {} {
          set defines {{A 2} {B 3}}
          foreach d \${defines} {
            set key [lindex $d 0]
            verilog_defines "-D$key=[lindex $d 1]"
          }
          read_verilog {the top.v}
          chparam -set S {"0"} top
        }
        proc synth {top} { procs; synth_ice40 \\\n -top $top }
        set top top; set name out`,
      "main.tcl":
        "yosys -import\nsource procs.tcl\nnothing\nyosys -import\n# comment\nread_files\nsynth $top\nwrite_json $name.json",
    };
    const result = await succeed(["-p", "tcl main.tcl"], files);
    expect(constantOn(JSON.parse(result.files["out.json"]).modules.top, "y")).toBe(48 + 6);
  });

  test("gets the arguments after --", async () => {
    expect(
      (await succeed(["-q", "-c", "a.tcl", "--", "x", "-y z"], { "a.tcl": "puts [lindex $argv 1]$argc" }))
        .out,
    ).toBe("-y z2\n");
  });

  test.each([
    ["\nif {1} {}", /a\.tcl:2.*'if' is not supported/],
    ["stat", /'yosys -import' missing/],
    ["set a 1\nproc p {} {\n  puts $a\n}\np", /a\.tcl:3.*'a' is not set/],
    ["proc p {} {", /never closed/],
    ["proc p {} {p}\np", /more than 100 deep/],
    ["list {*}$argv", /\{\*\} is not supported/],
  ])("%j is refused", async (text, message) => {
    expect(await failure(["a.tcl"], { "a.tcl": text })).toMatch(message);
  });
});
