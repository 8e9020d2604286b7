import { gzipSync } from "node:zlib";
import { afterEach, describe, expect, test, vi } from "vitest";
import { COUNTER, cellTypes, constantOn, failure, runProgram, succeed } from "./harness.js";

const DESIGN = { "top.v": COUNTER };
const SHOWS_MACRO = "module top(output [7:0] y); assign y = `VALUE; endmodule";
const WARNS = { "a.v": "module top(input a, output y);\n  assign w = a;\n  assign y = w;\nendmodule\n" };
const topOf = ({ files }) => JSON.parse(files["out.json"]).modules.top;
const TO_JSON = ["-p", "synth_ice40 -json out.json"];

afterEach(() => vi.unstubAllEnvs());

describe("the ways to run a flow", () => {
  test("all give the same netlist", async () => {
    const flow = "synth_ice40 -top top -json out.json";
    const files = {
      ...DESIGN,
      "build.ys": `read_verilog top.v\n${flow}`,
      "build.tcl": `yosys read_verilog top.v\nyosys ${flow}`,
    };
    const forms = [
      [...flow.split(" "), "top.v"],
      ["-q", "synth_ice40", "top.v", "-j", "1", "--json=out.json"],
      ["-ql", "build.log", "-p", flow, "top.v"],
      ["build.ys"],
      ["-s", "build.ys"],
      ["-c", "build.tcl"],
      ["-o", "out.json", "-p", "synth_ice40", "-r", "top", "top.v"],
    ];
    const outputs = [];
    for (const argv of forms) outputs.push((await succeed(argv, files)).files["out.json"]);
    expect(cellTypes(JSON.parse(outputs[0]).modules.top)).toContain("SB_DFFE");
    expect(new Set(outputs).size).toBe(1);
  });

  test("synth_lattice -family ecp5 is synth_ecp5", async () => {
    const lattice = await succeed(
      ["-p", "synth_lattice -family ecp5 -nowidelut -json out.json", "top.v"],
      DESIGN,
    );
    const direct = await succeed(["synth_ecp5", "-nowidelut", "-json", "out.json", "top.v"], DESIGN);
    expect(topOf(lattice)).toEqual(topOf(direct));
    expect(await failure(["-p", "synth_lattice -family xp2"])).toMatch("one of ecp5");
  });

  test("the order is fixed, wherever a flag stands", async () => {
    const files = { "first.ys": "log one", "second.ys": "log two" };
    const { out } = await succeed(
      ["-QT", "-p", "log three", "-s", "second.ys", "-p", "log four", "first.ys"],
      files,
    );
    expect(out).toBe("one\ntwo\nthree\nfour\n");
  });

  test.each([[["-DVALUE=5"]], [["-D", "VALUE=5"]], [["+define+OTHER+VALUE=5"]], [["--define", "VALUE=5"]]])(
    "%j defines a macro, even after the file",
    async (flags) => {
      expect(
        constantOn(topOf(await succeed([...TO_JSON, "a.v", ...flags], { "a.v": SHOWS_MACRO })), "y"),
      ).toBe(5);
    },
  );

  test("scripts and file lists may be saved in any way", async () => {
    const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
    const files = {
      "größe 1.v": COUNTER,
      "a.f": utf16('// list\r"größe 1.v"'),
      "a.ys": utf16("synth_ice40 \\\r\n -json out.json\r\n"),
    };
    expect(cellTypes(topOf(await succeed(["-f", "a.f", "a.ys"], files)))).toContain("SB_DFFE");
  });

  test("-f names a reader, and .gz is unpacked", async () => {
    await succeed(["-f", "verilog -sv", "-p", "select -assert-any top", "a.txt"], {
      "a.txt": "module top(output logic y); always_comb y = 1; endmodule",
    });
    await succeed(["-p", "select -assert-any top", "a.v.gz"], { "a.v.gz": gzipSync(COUNTER) });
  });
});

describe("the log", () => {
  test("gives the stages with their times, and the resources", async () => {
    const { out, err } = await succeed([...TO_JSON, "top.v"], DESIGN);
    expect(out).toMatch(/^ {2}map logic +\d+\.\d\d s$/m);
    expect(out).toMatch(/^ {2}flip-flops +10$/m);
    expect(err).toBe("");
  });

  test("-q leaves warnings on stderr, and the file gets everything", async () => {
    const { out, err, files } = await succeed(["-ql", "log", ...TO_JSON, "a.v"], WARNS);
    expect(out).toBe("");
    expect(err).toMatch(/^a\.v:2.*Warning: /);
    expect(files.log).toContain(err);
    expect(files.log).toContain("Resources of top");
    expect(await succeed(["-qq", ...TO_JSON, "a.v"], WARNS)).toMatchObject({ out: "", err: "" });
  });

  test("-v3 shows the stages only", async () => {
    const { out } = await succeed(["-v3", ...TO_JSON, "top.v"], DESIGN);
    expect(out).toContain("map logic");
    expect(out).not.toContain("Resources");
  });

  test("a writer without a file has the standard output to itself under -q", async () => {
    const { out } = await succeed(["-q", "-p", "write_json", "top.v"], DESIGN);
    expect(Object.keys(JSON.parse(out).modules)).toContain("top");
  });

  test("-E names what was read and written", async () => {
    const files = {
      "my top.v": `\`include "v.vh"\n${SHOWS_MACRO}`,
      "v.vh": "`define VALUE 1",
      "b.ys": "synth_ice40 -json out.json",
    };
    const [targets, sources] = (await succeed(["-E", "deps", "my top.v", "b.ys"], files)).files.deps.split(
      ": ",
    );
    expect(targets).toBe("out.json");
    expect(
      sources
        .trim()
        .split(/(?<!\\) /)
        .sort(),
    ).toEqual(["b.ys", "my\\ top.v", "v.vh"]);
  });
});

describe("warnings", () => {
  const diagnosticsOf = (err) =>
    err
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));

  test("come as JSON, and are silenced or made fatal by their code", async () => {
    const { err } = await succeed(["--diagnostics", "json", ...TO_JSON, "a.v"], WARNS);
    const [{ code, ...warning }] = diagnosticsOf(err);
    expect(warning).toMatchObject({ severity: "warning", file: "a.v", line: 2 });
    for (const flags of [[`-Wno-${code}`], ["-w", "'w'"], ["-Werror", `-Wno-${code}`]]) {
      expect((await succeed(["-q", ...flags, ...TO_JSON, "a.v"], WARNS)).err).toBe("");
    }
    for (const flags of [["-Werror"], [`-Werror=${code}`], ["-e", ".*"]]) {
      const result = await runProgram(["--diagnostics=json", ...flags, ...TO_JSON, "a.v"], WARNS);
      expect(result.code).toBe(1);
      expect(diagnosticsOf(result.err)).toMatchObject([{ severity: "error", code }]);
      expect(result.files["out.json"]).toBeUndefined();
    }
  });
});

describe("errors", () => {
  test.each([
    [["synth_ice40", "-json", "out.json", "none.v"], /cannot read 'none.v'/],
    [["synth_ice40", "-json", "out.json", "bad.v"], /^bad\.v:1.*ERROR/],
    [["synth_ice40", "-json", "out.json", "-top", "tpo", "top.v"], /no module 'tpo'.*did you mean 'top'/s],
    [["synth_ice40", "-json", "out.json", "-nobarm", "top.v"], /no option -nobarm.*did you mean '-nobram'/s],
    [["synth_ice40", "-json", "out.json"], /no module to synthesise/],
    [["synth_ice40", "-json", "out.json", "-run", "corase:", "top.v"], /did you mean 'coarse'/],
    [["synth_ice40", "-json", "none/out.json", "top.v"], /folder does not exist/],
    [["typo.ys"], /^typo\.ys:2.*unknown command 'synth_ice4'.*did you mean 'synth_ice40'/s],
    [["-p", "synth_ice40 top.v"], /does not take the argument 'top.v'/],
    [["-p", "ghdl top"], /ghdl --synth/],
    [["-m", "ghdl", "-p", "stat"], /ghdl --synth/],
    [["-p", "write_cxxrtl"], /AMARANTH_USE_YOSYS/],
    [["-p", "synth_gatemate"], /the flows are synth_ice40, synth_ecp5/],
    [["-p", "read_verilog bad-port.v"], /bad-port\.v:1.*ERROR/],
    [["-p", "script loop.ys"], /more than 100 deep/],
    [["-p", "synth_ice40\u00a0-top top"], /a no-break space/],
    [["-p", "read_verilog \u201ctop.v\u201d"], /a curly quote/],
    [["-p", "synth_ice40 \u2013top top"], /a dash that is not/],
    [["-Z"], /unknown option -Z/],
    [["synth_ice40", "-tpo", "top", "top.v"], /did you mean .-top./],
    [["--quite"], /did you mean '--quiet'/],
    [["-p"], /needs a value/],
    [["-j0", "top.v"], /whole number/],
    [["-w", "(", "top.v"], /not a regular expression/],
    [["-l", "none/log", "-p", "stat"], /cannot write 'none\/log'/],
    [["-o", "out.xyz", "top.v"], /does not tell its format/],
    [["notes.txt"], /does not tell its format/],
  ])("%j exits with 1, and leaves the output as it was", async (argv, message) => {
    const { code, err, files } = await runProgram(argv, {
      ...DESIGN,
      "out.json": "earlier",
      "bad.v": "module top(; endmodule",
      "bad-port.v": "module a(input x); endmodule module b(input x); a i(.y(x)); endmodule",
      "typo.ys": "read_verilog top.v\nsynth_ice4",
      "loop.ys": "script loop.ys",
    });
    expect(code).toBe(1);
    expect(err).toMatch(message);
    expect(err).not.toMatch(/^\s+at |internal-error/m);
    expect(files["out.json"]).toBe("earlier");
  });

  test("an internal failure names its stage, and shows its stack only on request", async () => {
    const { TARGETS } = await import("../../targets/registry.js");
    const broken = { label: "coarse", title: "break", run: () => JSON.parse("{") };
    const stages = vi.spyOn(TARGETS[0], "stages").mockReturnValue([broken]);
    const plain = await runProgram([...TO_JSON, "top.v"], DESIGN);
    vi.stubEnv("LUTSMITH_DEBUG", "1");
    const debugged = await runProgram([...TO_JSON, "top.v"], DESIGN);
    stages.mockRestore();
    expect(plain.err).toMatch(/internal failure in synth_ice40, at the stage 'break'.*bug in lutsmith/s);
    expect([plain.code, /^\s+at /m.test(plain.err), /^\s+at /m.test(debugged.err)]).toEqual([1, false, true]);
  });
});

describe("projects", () => {
  const PROJECT = {
    "lists/all.f":
      "// sources\n+incdir+inc +define+BASE=4 /* and more */\n-F $(PARTS)/parts.f\n-y cells -v lib.v # rest\n",
    "parts/parts.f": '"the top.sv"\npkg.sv',
    "parts/pkg.sv": "package pkg; localparam int STEP = 2; endpackage",
    "parts/the top.sv": `\`include "scale.vh"
      module top #(parameter P = 0) (output [7:0] y);
        wire [7:0] a, b;
        from_folder one(a);
        from_file two(b);
        assign y = \`BASE * \`SCALE + pkg::STEP + a + b + P;
      endmodule`,
    "inc/scale.vh": "`define SCALE 10",
    "cells/from_folder.v": "module from_folder(output [7:0] y); assign y = 100; endmodule",
    "lib.v": `module from_file(output [7:0] y); assign y = 7; endmodule
      module deep(output [7:0] y); deeper d(y); endmodule
      module deeper(output [7:0] y); deepest d(y); endmodule`,
  };

  test.each([
    [["-f", "lists/all.f", "-GP=50", ...TO_JSON]],
    [["-p", "read_slang -f lists/all.f --top top -G P=50 --single-unit; synth_ice40 -json out.json"]],
  ])("%j reads lists, libraries and parameters", async (argv) => {
    vi.stubEnv("PARTS", "parts");
    expect(constantOn(topOf(await succeed(argv, PROJECT)), "y")).toBe(199);
  });

  test("-G takes a constant of a package, with its sign", async () => {
    const files = {
      "a.sv": `package p; typedef enum integer { A, B = 5 } kind; localparam signed [3:0] MINUS = -2; endpackage
        module top #(parameter p::kind K = p::A, parameter N = 0) (output [7:0] y); assign y = K + N; endmodule`,
    };
    expect(
      constantOn(topOf(await succeed(["-GK=p::B", "-GN=p::MINUS", ...TO_JSON, "a.sv"], files)), "y"),
    ).toBe(3);
    expect(await failure(["-GK=p::C", ...TO_JSON, "a.sv"], files)).toMatch("'C'");
  });

  test.each([
    ["a.v\n$NOT_SET_ANYWHERE/b.v", /^list\.f:2.*NOT_SET_ANYWHERE is not set/],
    ["-f list.f", /includes itself/],
    ["\nmissing.v", /^list\.f:2.*cannot read 'missing.v'/],
    ["+notimingchecks", /unknown option \+notimingchecks/],
    ["/* a.v", /never ends/],
  ])("the list %j is refused", async (list, message) => {
    expect(await failure(["-f", "list.f", "-p", "stat"], { "list.f": list })).toMatch(message);
  });
});

describe("help", () => {
  test("covers the program and each command", async () => {
    expect((await succeed(["--help"])).out).toMatch(/-p, --commands/);
    expect((await succeed(["-H"])).out).toMatch(/^ {2}read_verilog +Read Verilog/m);
    for (const argv of [
      ["help", "synth_ice40"],
      ["-h", "synth_ice40"],
      ["synth_ice40", "--help"],
    ]) {
      expect((await succeed(argv)).out).toMatch(/^ {2}-device hx\|lp\|u /m);
    }
  });

  test("under Yosys's name a message has the form that Icestudio matches", async () => {
    expect(await failure(["--as-yosys", "-p", "stat", "main.v"], { "main.v": "\nmodule ;" })).toMatch(
      /^main\.v:2: ERROR: /,
    );
  });

  test("the version takes Yosys's form only under Yosys's name", async () => {
    expect((await succeed(["-V"])).out).toMatch(/^lutsmith \d+\.\d+\.\d+\n$/);
    expect((await succeed(["--as-yosys", "--version"])).out).toMatch(
      /^Yosys 0\.\d\d \(git sha1 [0-9a-f]+, lutsmith /,
    );
  });
});
