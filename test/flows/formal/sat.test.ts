import { describe, expect, test } from "vitest";
import { script, scriptFailure, succeed } from "../harness.js";

const ADDER =
  "module top(input [3:0] a, b, output [3:0] y); wire [3:0] unread = a ^ b; assign y = a + b; endmodule";

/** It counts from 0 to 9 and starts again. */
const DECADE = `module top(input clk, rst, en, output reg [3:0] q = 0, output ok);
  always @(posedge clk) if (rst || en && q == 9) q <= 0; else if (en) q <= q + 1;
  assign ok = q != 15;
endmodule`;

const rowsOf = (log: string, name: string) =>
  Array.from(log.matchAll(new RegExp(`\\\\${name} +(\\S+) +\\S+ +([01x]+)$`, "gm")), (match) => match[2]);

describe("combinational problems", () => {
  test("a model meets the constraints, and is shown in Yosys's layout", async () => {
    const { out } = await script(ADDER, "sat -verify -set y 3 -set a 4'd5");
    expect(out).toContain("SAT solving finished - model found:");
    expect(out).toContain("  Signal Name             Dec       Hex           Bin");
    expect(out).toContain("  \\b                       14         e          1110");
  });

  test("a proof may name selects, concatenations and signals that nothing reads", async () => {
    const { out } = await script(
      ADDER,
      "sat -verify -prove y[0],y[0] unread[0],unread[0]; sat -falsify -prove y unread",
    );
    expect(out).toMatch(/no model found: SUCCESS![\s\S]*model found: FAIL!/);
  });

  test("indices are those of the declaration", async () => {
    const design = "module top(input [2:5] a, output y); assign y = a[2]; endmodule";
    await script(
      design,
      "sat -verify -prove y a[2]; sat -falsify -prove y a[5]; sat -verify -set a 8 -prove a[2:3] 2",
    );
    expect(await scriptFailure(design, "sat -prove y a[0]")).toContain("'a' has no bit 0");
  });

  test("-all lists each model once, and -max stops early", async () => {
    const { out } = await script(ADDER, "sat -all -set y 0 -show a");
    expect(new Set(rowsOf(out, "a")).size).toBe(16);
    expect(out).toContain("(after 16 distinct solutions)");
    expect(rowsOf((await script(ADDER, "sat -max 3 -set y 0")).out, "a")).toHaveLength(3);
  });

  test("a proof from contradictory constraints is warned of", async () => {
    const { out } = await script(ADDER, "sat -set a 0 -set b 0 -set y 1 -prove y 7");
    expect(out).toContain("[vacuous-proof]");
  });

  test("a search may give up, which -verify-no-timeout allows", async () => {
    const design =
      "module top(input [11:0] a, b, output [23:0] x, y); assign x = a * b, y = b * a; endmodule";
    expect((await script(design, "sat -timeout 1 -verify-no-timeout -prove x y")).out).toContain("TIMEOUT!");
  });

  test.each([
    ["sat -verify -prove y 0", "Called with -verify and proof did fail!"],
    ["sat -falsify -prove y y", "Called with -falsify and proof did succeed!"],
    ["sat -verify -set a 0 -set b 0 -set y 1", "Called with -verify and found no model!"],
    ["sat -falsify -set a 0", "Called with -falsify and found a model!"],
    ["sat -set a 16", "'a' has 4 bits, and cannot hold 16"],
    ["sat -set a 3'd1", "has 3"],
    ["sat -set a 4'bxxxx", "needs -enable_undef"],
    ["sat -set yy 1", "has no signal 'yy'"],
    ["opt; sat -prove unread 0", "[lost-signal]"],
    ["sat -tempinduct", "needs something to prove"],
    ["sat -maxsteps 3 -prove y y", "-maxsteps needs -tempinduct"],
    ["sat -seq 2 -prove-skip 2 -prove y y", "less than -seq"],
    ["sat -set-at 0 a 1", "steps count from 1"],
    ["sat -ignore_div_by_zero", "[unsupported-option]"],
    ["sat -prove-asserts", "[no-assertion]"],
    ["copy top other; sat", "needs one module, and 2 are selected"],
  ])("%s is an error", async (commands, message) => {
    expect(await scriptFailure(ADDER, commands)).toContain(message);
  });

  test("a black box or a loop is refused only if the answer depends on it", async () => {
    const design = `(* blackbox *) module box(output y); endmodule
      module top(input a, output boxed, looped, plain); box b(boxed); assign looped = a & ~looped, plain = a; endmodule`;
    await script(
      design,
      "sat -verify -prove plain a top; sat -falsify -ignore_unknown_cells -prove boxed 0 top",
    );
    expect(await scriptFailure(design, "sat -prove boxed 0 top")).toContain("[black-box]");
    expect(await scriptFailure(design, "sat -prove looped 0 top")).toContain("[logic-loop]");
  });

  test("a wire that nothing drives may have any level", () =>
    script(
      "module top(output y); wire open; assign y = ~open; endmodule",
      "sat -falsify -prove y 1; sat -falsify -prove y 0",
    ));
});

describe("x", () => {
  const design = `module top(input s, input [1:0] a, output [1:0] y, sum, output z);
    assign y = s ? a : 2'bxx, sum = y + 2'd1, z = s & a[0];
  endmodule`;

  test("is 0 unless it is modelled", async () => {
    const { out } = await script(
      design,
      "sat -verify -set s 0 -prove y 0; sat -falsify -enable_undef -set s 0 -prove y 0",
    );
    expect(out).toContain("Each x in the design was taken for 0");
  });

  test("spreads through a sum, and matches anything under -prove-x", () =>
    script(
      design,
      "sat -verify -set s 1 -set a 2'bx0 -enable_undef -prove sum 2'bxx; sat -verify -set-def-inputs -prove-x y a",
    ));

  test("-max_undef shows which inputs matter", async () => {
    const { out } = await script(design, "sat -max_undef -set z 1 -show a");
    expect(rowsOf(out, "a")).toEqual(["x1"]);
  });
});

describe("steps", () => {
  test("a register needs steps", async () => {
    expect(await scriptFailure(DECADE, "sat -prove q 0")).toContain("give -seq or -tempinduct");
  });

  test("the shortest way to a value is found, and written as a waveform", async () => {
    const { out, files } = await script(
      DECADE,
      "sat -falsify -seq 3 -set-at 3 q 3; sat -verify -seq 4 -set-at 4 q 3 -show q -dump_vcd m.vcd -dump_json m.json",
    );
    expect(rowsOf(out, "q")).toEqual(["0000", "0000", "0001", "0010", "0011"]);
    expect(files["m.vcd"]).toContain("#3\nb0011 !");
    expect(JSON.parse(files["m.json"]).signal).toEqual([
      { name: "q", wave: "====", data: ["0000", "0001", "0010", "0011"] },
    ]);
  });

  test("-set-at overrides -set, and -unset-at lifts it", () =>
    script(
      DECADE,
      `sat -verify -seq 4 -set rst 0 -set en 0 -set-at 2 en 1 -prove-skip 2 -prove q 1
      sat -verify -seq 3 -set en 0 -prove q 0
      sat -falsify -seq 3 -set en 0 -unset-at 2 en -prove q 0`,
    ));

  test("-set-init replaces an initial value, and -set-init-zero fills in the missing ones", async () => {
    await script(DECADE, "sat -falsify -seq 2 -set-init q 14 -prove ok 1");
    await script(
      DECADE.replace(" = 0,", ","),
      "sat -falsify -seq 1 -prove q 0; sat -verify -seq 1 -set-init-zero -prove q 0",
    );
  });

  test("induction grows until no simple path leads to a failure", async () => {
    const { out } = await script(
      DECADE,
      "sat -falsify -tempinduct -maxsteps 3 -prove ok 1; sat -verify -tempinduct -prove ok 1",
    );
    expect(out).toMatch(/proof failed[\s\S]*length 6 proven.\nInduction step proven: SUCCESS!/);
  });

  test("the base case finds a deep failure", async () => {
    const { out } = await script(
      DECADE,
      "sat -verify -tempinduct-baseonly -maxsteps 8 -prove q[3] 0; sat -falsify -tempinduct -prove q[3] 0",
    );
    expect(out).toMatch(/^ +9 \\q \[3\] +1 /m);
  });

  test("induction does not take a constraint that a later step lifts for one that always holds", () =>
    script(DECADE, "sat -falsify -tempinduct -set en 0 -unset-at 5 en -prove q 0"));

  test("a memory keeps what was written", () =>
    script(
      `module top(input clk, we, input [1:0] at, input [3:0] d, output [3:0] q);
        reg [3:0] m [0:3]; always @(posedge clk) if (we) m[at] <= d; assign q = m[at];
      endmodule`,
      `sat -verify -seq 3 -set we 1 -set-at 1 at,d 6'h15 -set-at 2 at 2 -set-at 3 at 1 -prove-skip 2 -prove q 5
      sat -falsify -seq 3 -set we 1 -set-at 1 at,d 6'h15 -set-at 3 at 1 -prove-skip 2 -prove q 5`,
    ));

  test("clk2fflogic tells the edges apart, which steps alone do not", async () => {
    const design = `module top(input clk, d, output reg p = 0, n = 0);
      always @(posedge clk) p <= d; always @(negedge clk) n <= d;
    endmodule`;
    const { out } = await script(
      design,
      "sat -verify -seq 4 -prove p n; clk2fflogic; sat -falsify -seq 4 -prove p n",
    );
    expect(out.match(/several-clocks/g)).toHaveLength(1);
  });

  test("a mapped netlist is read by its models", () =>
    script(DECADE, "synth_ice40; sat -verify -tempinduct -prove ok 1; sat -falsify -seq 10 -prove q[3] 0"));
});

describe("qbfsat", () => {
  const design = `module top(input [3:0] a, k, m, output [3:0] y, triple, output same);
    assign y = a * k + m, triple = a + a + a + 4'd5, same = y == triple;
  endmodule`;

  test("finds the constants that work for all other inputs", async () => {
    const { files } = await script(design, "qbfsat -sat -exists k,m -assume-outputs -write-solution s.txt");
    expect(files["s.txt"]).toBe("k = 4'0011\nm = 4'0101\n");
  });

  test("says when there are none, and heeds a premise", async () => {
    await script(
      design,
      "qbfsat -unsat -exists k -prove y triple; qbfsat -sat -exists k -set m 5 -prove y triple",
    );
    expect(await scriptFailure(design, "qbfsat -sat -exists k -prove y triple")).toContain(
      "expected problem to be SAT",
    );
  });

  test("-specialize puts each $anyconst into the design", () =>
    succeed(
      [
        "-p",
        "read_verilog -formal a.v; qbfsat -specialize; sat -verify -prove-asserts; sat -verify -prove k 9",
      ],
      {
        "a.v":
          "module top(input [3:0] a); wire [3:0] k = $anyconst; assert property (a - 4'd7 == a + k); endmodule",
      },
    ));
});
