import { describe, expect, test } from "vitest";
import { SourceFile } from "../../../core/diagnostics/source.js";
import { readVcd } from "../../../core/formats/vcd/read.js";
import { COUNTER, failure, script, scriptFailure, succeed } from "../harness.js";

/** The changes of one signal, as `time:digits`. */
const changesOf = (vcd: string, path: string) =>
  readVcd(new SourceFile("out.vcd", vcd))
    .traces.find((trace) => trace.path.join(".") === path)
    .changes.map(({ time, digits }) => `${time}:${digits}`)
    .join(" ");

const TIMER = `module top(input clk, rst_n, input [1:0] step, output reg [3:0] q);
  always @(posedge clk) if (!rst_n) q <= 0; else q <= q + step;
endmodule`;
const RUN = "sim -clock clk -resetn rst_n";

describe("sim", () => {
  test("clocks and resets have Yosys's timing", async () => {
    const { files, out } = await script(TIMER, `${RUN} -rstlen 2 -n 4 -set step 3 -vcd out.vcd`);
    expect(changesOf(files["out.vcd"], "top.clk")).toBe("0:0 10:1 15:0 20:1 25:0 30:1 35:0 40:1");
    expect(changesOf(files["out.vcd"], "top.rst_n")).toBe("0:0 20:1");
    expect(changesOf(files["out.vcd"], "top.q")).toBe("0:xxxx 10:0000 30:0011 40:0110");
    expect(out).toContain("q = 4'0110");
  });

  test("inner signals are written in their scopes, and -zinit starts them at 0", async () => {
    const { files } = await script(COUNTER, "sim -clock clk -set enable 1 -zinit -n 17 -vcd out.vcd top");
    expect(changesOf(files["out.vcd"], "top.second.count")).toBe("0:000000 160:000001");
  });

  test("random inputs follow their seed", async () => {
    const steps = async (seed: number) =>
      changesOf((await script(TIMER, `${RUN} -seed ${seed} -vcd out.vcd`)).files["out.vcd"], "top.step");
    expect(await steps(1)).toBe(await steps(1));
    expect(await steps(1)).not.toBe(await steps(2));
  });

  test.each(["ice40", "ecp5"])("a netlist for %s repeats the waveform of its source", async (family) => {
    const { out } = await script(
      TIMER,
      `${RUN} -random -n 30 -vcd rtl.vcd; synth_${family}; sim -r rtl.vcd -sim-gate; sim -r rtl.vcd -start 10ns -sim-cmp`,
    );
    expect(out.match(/All \d\d values of outputs match/g)).toHaveLength(2);
  });

  test("a difference from the waveform is given with its time", async () => {
    const { files } = await script(TIMER, `${RUN} -set step 1 -vcd rtl.vcd`);
    const broken = TIMER.replace("q + step", "q == 5 ? 0 : q + step");
    expect(await scriptFailure(broken, "sim -r rtl.vcd -sim-cmp", { "rtl.vcd": files["rtl.vcd"] })).toContain(
      "time 70: 'q' is 0000, and 0110 in the waveform",
    );
    await script(broken, "sim -r rtl.vcd -sim-cmp -stop 65; sim -r rtl.vcd -sim-cmp -clock clk -n 6", {
      "rtl.vcd": files["rtl.vcd"],
    });
  });

  test("a register stores the old level of an input that changes with its clock", async () => {
    const header =
      "$scope module tb $end $var wire 1 c clk $end $var wire 1 r rst_n $end $var wire 1 l step [0] $end $var wire 1 h step [1] $end $upscope $end $enddefinitions $end";
    const vcd = `${header} #0 0c 0r 1l 0h #1 1c 1r #2 0c #3 1c 1h #4 0c #5 1c`;
    const { files } = await script(TIMER, "sim -r in.vcd -scope tb -vcd out.vcd", { "in.vcd": vcd });
    expect(changesOf(files["out.vcd"], "top.q")).toBe("0:xxxx 1:0000 3:0001 5:0100");
  });

  test("derived clocks, latches and pads", async () => {
    const design = `module top(input clk, output reg half = 0, quarter = 0, held, inout pad, output seen);
      always @(posedge clk) half <= !half;
      always @(posedge half) quarter <= !quarter;
      always @* if (!clk) held = half;
      assign pad = quarter ? half : 1'bz, seen = pad;
    endmodule`;
    const { files } = await script(design, "sim -clock clk -n 4 -vcd out.vcd");
    expect(changesOf(files["out.vcd"], "top.quarter")).toBe("0:0 10:1 30:0");
    expect(changesOf(files["out.vcd"], "top.held")).toBe("0:0 15:1 25:0 35:1");
    expect(changesOf(files["out.vcd"], "top.seen")).toBe("0:z 10:1 20:0 30:z");
  });

  test("-w makes the last state the first", () =>
    script(TIMER, `${RUN} -set step 2 -n 4 -w; sat -verify -seq 1 -prove q 6`));

  test("a failed assertion is a warning, or with -assert an error", async () => {
    const files = {
      "a.sv": TIMER.replace("endmodule", "always_comb if (rst_n) low: assert (q < 2); endmodule"),
    };
    expect((await succeed(["a.sv", "-p", `${RUN} -set step 1`], files)).out).toContain(
      "the assertion low fails at time 30 [failed-check]",
    );
    expect(await failure(["a.sv", "-p", `${RUN} -set step 1 -assert`], files)).toContain(
      "[assertion-failed]",
    );
  });

  test("a circuit that never comes to rest is an error", async () => {
    const design = "module top(input rst, output y); assign y = ~(y | rst); endmodule";
    expect(await scriptFailure(design, "sim -reset rst")).toContain("[oscillation]");
  });

  const clockOnly = "$scope module tb $end $var wire 1 c clk $end $upscope $end $enddefinitions $end";
  test.each([
    ["sim -clock clock", "has no input 'clock'"],
    ["sim -clock clk -reset clk", "driven twice"],
    ["sim -sim-cmp", "-sim-cmp needs -r"],
    ["sim -r in.vcd -random", "cannot be used with -r"],
    ["sim -r in.vcd", "the waveform lacks the input 'rst_n'"],
    ["sim -r in.vcd -scope dut", "no scope 'dut'"],
    ["sim -r a.v", "a.v:1:1: ERROR: expected a declaration"],
    ["sim -timescale fast", "not a unit of time"],
    ["sim -fst out.fst", "[unsupported-option]"],
    ["synth_ice40; sim -w", "without primitives"],
  ])("%s is an error", async (commands, message) => {
    expect(await scriptFailure(TIMER, commands, { "in.vcd": clockOnly })).toContain(message);
  });
});

describe("eval", () => {
  const design = `module top(input clk, s, input [1:0] a, b, output [1:0] y, output reg r, output z);
    wire [1:0] t = a + b; assign y = s ? t : a, z = r ^ s; always @(posedge clk) r <= s;
  endmodule`;

  test("needs only the inputs that matter, and may set inner signals and registers", async () => {
    const { out } = await script(
      design,
      "eval -set s 0 -set a 2 -show y; eval -set s,t 3'b101 -set r 1 -show y,z; eval -set-undef -set s 1 -show y[0]",
    );
    expect(out.match(/Eval.*/g)).toEqual([
      "Eval result: \\y = 2'10.",
      "Eval result: \\y = 2'01.",
      "Eval result: \\z = 1'0.",
      "Eval result: \\y [0] = 1'x.",
    ]);
  });

  test("names an input that is missing", async () => {
    expect(await scriptFailure(design, "eval -set s 1 -set a 1 -show y")).toContain("Missing value for \\b.");
  });

  test("makes a table", async () => {
    const { out } = await script(design, "synth_ice40; eval -set a 1 -set b[1] 1 -table s,b[0] -show y");
    expect(out).toContain(
      [
        " \\s \\b [0] |   \\y",
        " --- ------ | ----",
        " 1'0    1'0 | 2'01",
        " 1'0    1'1 | 2'01",
        " 1'1    1'0 | 2'11",
        " 1'1    1'1 | 2'00",
      ].join("\n"),
    );
  });
});
