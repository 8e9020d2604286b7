import { describe, expect, test } from "vitest";
import {
  COUNTER,
  cellTypes,
  constantOn,
  failure,
  modulesAfter,
  script,
  scriptFailure,
  succeed,
} from "./harness.js";

const SHOWS_PARAMETER = "module top #(parameter P = 1) (output [7:0] y); assign y = P; endmodule";
const WITH_PRIMITIVE = `module top(input a, output y);
  (* KEEP = "TRUE", note = "a" *) wire w = ~a;
  (* keep = "false" *) wire v = ~w;
  SB_LUT4 #(.LUT_INIT(16'h1)) lut(.I0(v), .O(y));
endmodule`;
const binary = (digits) => Number.parseInt(digits, 2);

describe("reading Verilog", () => {
  test("defaults are pushed, added to and popped", async () => {
    const files = {
      "inc/v.vh": "`define V 3",
      "b.v": '`include "v.vh"\nmodule b(output logic [7:0] y); assign y = `V + `W; endmodule',
    };
    const setUp =
      "verilog_defaults -push; verilog_defaults -add -defer -sv; verilog_defaults -add -Iinc -DW=4";
    expect(constantOn((await modulesAfter(COUNTER, `${setUp}; read_verilog "b.v"`, files)).b, "y")).toBe(7);
    expect(await scriptFailure(COUNTER, `${setUp}; verilog_defaults -pop; read_verilog b.v`, files)).toMatch(
      "v.vh",
    );
  });

  test("macros follow the mode of each command", async () => {
    const shows = (name) =>
      `module ${name}(output [7:0] y); assign y = 0 \`ifdef SYNTHESIS +1 \`endif \`ifdef FORMAL +2 \`endif \`ifdef X +4 \`endif; endmodule`;
    const files = { "b.v": shows("b"), "c.v": shows("c"), "d.v": shows("d") };
    const commands =
      "read_verilog -formal b.v; read -define X; read -sv c.v; verilog_defines -UX; read_verilog -nosynthesis d.v";
    const modules = await modulesAfter(shows("a"), commands, files);
    expect(["a", "b", "c", "d"].map((name) => constantOn(modules[name], "y"))).toEqual([1, 2, 5, 0]);
  });

  test("wildcards and here-documents name inputs", async () => {
    const files = { "rtl/x.v": "module x(input a); endmodule", "rtl/y.v": "module y(input a); endmodule" };
    const modules = await modulesAfter(
      SHOWS_PARAMETER,
      "read_verilog r*/*.v\nread_verilog <<E\nmodule z(input a); endmodule\nE\nproc",
      files,
    );
    expect(Object.keys(modules).sort()).toEqual(["top", "x", "y", "z"]);
  });

  test("a second module of one name needs -overwrite or -nooverwrite", async () => {
    const files = { "b.v": SHOWS_PARAMETER.replace("P = 1", "P = 2") };
    const valueAfter = async (commands) =>
      constantOn((await modulesAfter(SHOWS_PARAMETER, commands, files)).top, "y");
    expect(await valueAfter("read_verilog -overwrite b.v")).toBe(2);
    expect(await valueAfter("prep; read_verilog -overwrite b.v")).toBe(2);
    expect(await valueAfter("read_verilog -nooverwrite b.v")).toBe(1);
    expect(await valueAfter("delete top; read_verilog b.v")).toBe(2);
    expect(await scriptFailure(SHOWS_PARAMETER, "read_verilog b.v", files)).toMatch("'top'");
  });

  test("+/ leads to the cell models, and Yosys's libraries of primitives need not be there", async () => {
    await script(
      COUNTER,
      "read_verilog +/ice40/cells_sim.v; hierarchy -top SB_CARRY; select -assert-any SB_CARRY/o:CO",
    );
    await script(COUNTER, "read_verilog -lib +/ecp5/cells_bb.v +/lattice/cells_sim_ecp5.v");
  });

  test("a black box does not hide the primitive of its name", async () => {
    const files = { "stub.v": "module SB_LUT4(input I0, output O); endmodule" };
    const { top } = await modulesAfter(WITH_PRIMITIVE, "read_verilog -lib stub.v; synth_ice40", files);
    expect(binary(top.cells.lut.parameters.LUT_INIT)).toBe(1);
  });
});

describe("parameters and the top module", () => {
  test.each([
    "chparam -set P 9 top",
    "chparam -set P 8'h09",
    "chparam -set P 2 top; chparam -set P 9 $abstract\\top; hierarchy -top top",
    "hierarchy -top top -chparam P 9",
    "hierarchy -check -top top; stat; opt; setattr -set a 1; chparam -set P 9 top",
  ])("%s", async (commands) => {
    expect(constantOn((await modulesAfter(SHOWS_PARAMETER, `${commands}; synth_ice40`)).top, "y")).toBe(9);
  });

  test("a string keeps its quotes until it is a value", async () => {
    expect(constantOn((await modulesAfter(SHOWS_PARAMETER, 'chparam -set P "1" top')).top, "y")).toBe(49);
  });

  test.each([
    ["chparam -set Q 1 top", /Q/],
    ["chparam -set P abc top", /double quotes/],
    ["chparam -set P 1 tpo", /did you mean 'top'/],
    ["synth_ice40; chparam -set P 2 top", /set its parameters earlier/],
  ])("%s is refused", async (commands, message) => {
    expect(await scriptFailure(SHOWS_PARAMETER, commands)).toMatch(message);
  });

  test("a module outside the hierarchy is never elaborated", async () => {
    const verilog = `${SHOWS_PARAMETER} module unused(input a); BUFG b(.I(a)); endmodule`;
    expect(
      Object.keys(await modulesAfter(verilog, "proc; attrmap -remove x; opt; synth_ice40 -top top")),
    ).toEqual(["top"]);
  });

  test("a primitive of another family is refused, even after hierarchy accepted it", async () => {
    expect(await scriptFailure(WITH_PRIMITIVE, "hierarchy -check -top top; synth_ecp5")).toMatch(
      /a\.v:4.*SB_LUT4/,
    );
  });

  test("-run knows the labels of stages that the options have emptied", async () => {
    const flow = "synth_xilinx -nodsp -noclkbuf";
    const inSteps = `${flow} -run :map_dsp; ${flow} -run map_dsp:finalize; ${flow} -run finalize:`;
    expect(await modulesAfter(COUNTER, inSteps)).toEqual(await modulesAfter(COUNTER, flow));
  });

  test("-noflatten keeps the hierarchy, and -run splits a flow", async () => {
    expect(Object.keys(await modulesAfter(COUNTER, "synth_ice40 -noflatten"))).toHaveLength(3);
    const early = await modulesAfter(COUNTER, "synth_ice40 -run :map_ram");
    expect(cellTypes(early.top)).toContain("$add");
    const resumed = await modulesAfter(COUNTER, "synth_ice40 -run :map_ffram; synth_ice40 -run map_ffram:");
    expect(resumed).toEqual(await modulesAfter(COUNTER, "synth_ice40"));
  });
});

describe("RTLIL beside Verilog", () => {
  const RTLIL = `attribute \\top 1
    module \\outer
      wire width 8 output 0 \\y
      cell \\top \\inner
        parameter \\P 6
        connect \\y \\y
      end
    end`;

  test("RTLIL instantiates Verilog with parameters", async () => {
    const { outer } = await modulesAfter(SHOWS_PARAMETER, "read_rtlil b.il; synth_ice40", { "b.il": RTLIL });
    expect(constantOn(outer, "y")).toBe(6);
  });

  test("Verilog instantiates RTLIL", async () => {
    const verilog = `${SHOWS_PARAMETER} module board(output [7:0] y); outer o(y); endmodule`;
    const { board } = await modulesAfter(verilog, "read_ilang b.il; synth_ice40", {
      "b.il": RTLIL.replace("attribute \\top 1", ""),
    });
    expect(constantOn(board, "y")).toBe(6);
  });

  test("an unknown cell passes through to Verilog, and stops a flow", async () => {
    expect((await succeed(["-q", "-p", "write_verilog", "b.il"], { "b.il": RTLIL })).out).toMatch(/top #\(/);
    expect(await failure(["synth_ice40", "b.il"], { "b.il": RTLIL })).toMatch(/b\.il:4.*'top' is neither/);
  });
});

describe("attributes", () => {
  test("LiteX's attrmap makes keep a number", async () => {
    const attrmap = 'attrmap -tocase keep -imap keep="true" keep=1 -imap keep="false" keep=0 -remove keep=0';
    const { netnames } = (
      await modulesAfter(WITH_PRIMITIVE, `${attrmap} -rename note remark; hierarchy -top top`)
    ).top;
    expect(binary(netnames.w.attributes.keep)).toBe(1);
    expect(netnames.w.attributes.remark).toBe("a");
    expect(netnames.v.attributes.keep).toBeUndefined();
  });

  test("setattr reaches every variant of a module, before the top is known", async () => {
    expect(
      Object.keys(await modulesAfter(COUNTER, "setattr -mod -set keep_hierarchy 1 counter; synth_ice40")),
    ).toHaveLength(3);
    expect(
      Object.keys(await modulesAfter(COUNTER, "setattr -set keep_hierarchy 1 top/second; synth_ice40")),
    ).toHaveLength(2);
  });

  test("an edit does not reach what is read after it", async () => {
    const modules = await modulesAfter(SHOWS_PARAMETER, "setattr -mod -set a 1; read_verilog b.v", {
      "b.v": "module b(output y); assign y = 1; endmodule",
    });
    expect([modules.top, modules.b].map(({ attributes }) => "a" in attributes)).toEqual([true, false]);
  });

  test("setparam and chtype change instances, and check them", async () => {
    const { top } = await modulesAfter(
      WITH_PRIMITIVE,
      "setparam -set LUT_INIT 16'h8 t:SB_LUT4; chtype -map SB_LUT4 MINE",
    );
    expect(top.cells.lut).toMatchObject({ type: "MINE", parameters: { LUT_INIT: "0000000000001000" } });
    expect(await scriptFailure(WITH_PRIMITIVE, "chtype -map SB_LUT4 SB_DFF")).toMatch("'SB_DFF' has no");
    expect(await scriptFailure(WITH_PRIMITIVE, "setparam -set A 1 t:$not")).toMatch("works on instances");
  });
});

describe("structure", () => {
  test("flatten can be held to some instances", async () => {
    const modules = await modulesAfter(COUNTER, "hierarchy -top top; flatten top/second");
    expect(Object.keys(modules)).toEqual(["top", "counter"]);
    expect(cellTypes(modules.top)).toEqual(expect.arrayContaining(["counter", "$add"]));
  });

  test("the attribute top marks the top, with no hierarchy command", async () => {
    const { counter } = await modulesAfter(`(* top *) ${COUNTER}`, "proc");
    expect(counter.attributes).toHaveProperty("top");
  });

  test("opt finds enables unless told not to", async () => {
    await script(COUNTER, "opt -nodffe; select -assert-none t:$dffe; opt; select -assert-none t:$dff");
  });

  test("rename takes instances along", async () => {
    const modules = await modulesAfter(
      COUNTER,
      "hierarchy -top top; rename counter c4; cd c4; rename count value; cd; rename -top board",
    );
    expect(modules.board.cells.first).toMatchObject({
      type: "c4",
      connections: { value: modules.board.ports.low.bits },
    });
    expect(await scriptFailure(COUNTER, "rename counter top")).toMatch("already a module");
  });

  test("delete removes cells and ports", async () => {
    const { top } = await modulesAfter(
      COUNTER,
      "delete top/second; delete -port top/enable counter/enable w:$nothing",
    );
    expect(Object.keys(top.cells)).toEqual(["first"]);
    expect(Object.keys(top.ports)).toEqual(["clk", "low", "high"]);
    expect(top.cells.first.connections).toEqual({ clk: top.ports.clk.bits, count: top.ports.low.bits });
  });

  test("a black box stays an instance through a flow", async () => {
    const { top } = await modulesAfter(COUNTER, "hierarchy -top top; blackbox counter; synth_ice40");
    expect(cellTypes(top).filter((type) => type.includes("counter"))).toHaveLength(2);
  });

  test("saved designs are copies", async () => {
    const before = await modulesAfter(COUNTER, "prep -top top");
    expect(await modulesAfter(COUNTER, "prep -top top; design -save a; synth_ice40; design -load a")).toEqual(
      before,
    );
    expect(
      await modulesAfter(COUNTER, "prep -top top; design -push; select -assert-none *; design -pop"),
    ).toEqual(before);
    const copies = "prep -top top; design -stash a; design -copy-from a -as c top; design -import a -as b";
    expect(Object.keys(await modulesAfter(COUNTER, copies))).toEqual(
      expect.arrayContaining(["c", "b", "b.counter"]),
    );
    expect(await scriptFailure(COUNTER, "design -load a")).toMatch("no design is saved");
  });
});

describe("wiring", () => {
  test("setundef defines outputs and, on request, initial values", async () => {
    const verilog =
      "module top(input clk, d, output [3:0] y, output reg q); assign y = 4'bx01x; always @(posedge clk) q <= d; endmodule";
    expect(constantOn((await modulesAfter(verilog, "setundef -one")).top, "y")).toBe(0b1011);
    expect(await scriptFailure(verilog, "setundef -zero -init; check -noinit -assert")).toMatch(
      "found 1 problems",
    );
    await script(verilog, "setundef -zero; check -noinit -assert");
  });

  test("splitnets splits ports on both sides", async () => {
    const { top, counter } = await modulesAfter(COUNTER, "hierarchy -top top; splitnets -ports -format _");
    expect(Object.keys(counter.ports)).toEqual(["clk", "enable", "count_0", "count_1", "count_2", "count_3"]);
    expect(top.cells.first.connections.count_2).toEqual(top.ports.low_2.bits);
  });

  test("hilomap drives constants from cells", async () => {
    const cells = "hilomap -hicell VCC P -locell GND G";
    expect(cellTypes((await modulesAfter(SHOWS_PARAMETER, cells)).top)).toEqual([
      ...Array(7).fill("GND"),
      "VCC",
    ]);
    expect(cellTypes((await modulesAfter(SHOWS_PARAMETER, `${cells} -singleton`)).top)).toEqual([
      "GND",
      "VCC",
    ]);
  });

  test("iopadmap puts each kind of buffer between the port and the logic", async () => {
    const verilog =
      "module top(input e, d, output y, t, inout p); assign t = e ? d : 1'bz, p = d ? e : 1'bz, y = p; endmodule";
    const pads = "-inpad IB O:I -outpad OB I:O -toutpad OBT E:I:O -tinoutpad IOB E:O:I:IO";
    const { cells, ports } = (await modulesAfter(verilog, `iopadmap -bits ${pads}; opt`)).top;
    const [e, d, y, t, p] = ["e", "d", "y", "t", "p"].map((port) => cells[`$iopadmap$${port}`].connections);
    expect(cellTypes({ cells })).toEqual(["IB", "IB", "IOB", "OB", "OBT"]);
    expect(e.I).toEqual(ports.e.bits);
    expect(t).toEqual({ E: e.O, I: d.O, O: ports.t.bits });
    expect(p).toEqual({ E: d.O, I: e.O, O: y.I, IO: ports.p.bits });
  });
});

describe("inspection", () => {
  const LOOP =
    "module top(input a, output y, output [2:0] c); assign y = ~(a & y), c = {c[1:0], a} ^ {3{y}}; endmodule";

  test("stat adds up the hierarchy", async () => {
    const { files } = await script(COUNTER, "synth_ice40 -noflatten; tee -q -o stat.json stat -json");
    const { design, modules } = JSON.parse(files["stat.json"]);
    expect([modules["\\counter"], design].map((tally) => tally.num_cells_by_type.SB_DFFE)).toEqual([4, 10]);
    expect((await script(COUNTER, "prep -flatten -top top; stat -width")).out).toMatch(/^ +\$dffe_6 +1$/m);
  });

  test("check and scc find real loops only", async () => {
    await script(COUNTER, "check -assert; scc -expect 0; synth_ice40; check -assert -mapped");
    await script(LOOP, "scc -expect 1; opt; scc -expect 1");
    expect(await scriptFailure(LOOP, "check -assert")).toMatch("found 1 problems");
    expect(await scriptFailure(COUNTER, "check -assert -mapped")).toMatch("check found");
  });

  test.each([
    "module top(input a, b, output y); assign y = a; assign y = b; endmodule",
    "module top(input a, output y); wire w; assign y = a & w; endmodule",
  ])("check -assert fails on %s", async (verilog) => {
    expect(await scriptFailure(verilog, "check -assert")).toMatch(/check found|drivers/);
  });

  test("an undriven net that a flow has removed is no problem", async () => {
    await script(
      "module top(input a, output y); wire w, v = w & a; assign y = a; endmodule",
      "synth_ice40; check -assert",
    );
  });

  test("ltp counts the cells of the longest path", async () => {
    const verilog =
      "module top(input [3:0] a, b, c, output [3:0] y); assign y = ((a + b) ^ c) & (a | b); endmodule";
    expect((await script(verilog, "ltp -noff")).out).toMatch(/\(length=3\):\n.*\$add.*\n.*\$xor.*\n.*\$and/);
  });

  test("dump prints modules, or the selected parts", async () => {
    expect((await script(COUNTER, "dump counter")).out).toMatch(/flipFlop/);
    expect((await script(WITH_PRIMITIVE, "dump t:SB_LUT4")).out).toMatch(
      /^cell top\/lut .*\n {2}parameter LUT_INIT = 1$/m,
    );
  });
});
