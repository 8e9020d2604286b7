import { describe, expect, test } from "vitest";
import { failure, script, scriptFailure, succeed } from "../harness.js";

const PORTS = "(input clk, rst, input [3:0] a, b, output [3:0] y)";
const pair = (gold: string, gate: string) =>
  `module gold${PORTS}; ${gold} endmodule module gate${PORTS}; ${gate} endmodule`;
const register = (name: string, next: string, events = "posedge clk", init = 0) =>
  `reg [3:0] ${name} = ${init}; always @(${events}) ${name} <= ${next}; assign y = ${name};`;
const boxed = (input: string, size = 1) => `box #(${size}) u(${input}, y);`;
const BOX = "(* blackbox *) module box #(parameter N = 0) (input [3:0] a, output [3:0] y); endmodule";
const EQUIV =
  "equiv_make gold gate equiv; equiv_simple equiv; equiv_induct equiv; equiv_status -assert equiv";

describe("equiv_make, equiv_simple and equiv_induct", () => {
  test.each([
    ["logic", "assign y = a - b;", "assign y = ~(~a + b);"],
    ["registers of one name", register("r", "r + a"), register("r", "a + r")],
    [
      "hidden registers under other names",
      "reg [3:0] r = 0; always @(posedge clk) r <= r + a; assign y = &r;",
      "reg [3:0] s = 15; always @(posedge clk) s <= s - a; assign y = ~|s;",
    ],
    [
      "a retimed pipeline",
      register("r", "a & b"),
      "reg [3:0] p = 0, q = 0; always @(posedge clk) {p, q} <= {a, b}; assign y = p & q;",
    ],
    [
      "an inverted clock",
      register("r", "a", "negedge clk"),
      `wire n = ~clk; ${register("r", "a", "posedge n")}`,
    ],
    ["floating outputs", "assign y = rst ? a : 4'bz;", "assign y = !rst ? 4'bz : a;"],
    ["black boxes", boxed("a + b"), boxed("b + a")],
  ])("prove %s", async (_, gold, gate) => {
    expect((await script(pair(gold, gate) + BOX, EQUIV)).out).toContain("Equivalence successfully proven!");
  });

  test.each([
    ["logic", "assign y = a - b;", "assign y = b - a;"],
    [
      "opposite outputs, whose equality would imply anything",
      register("r", "a"),
      register("r", "a").replace("= r;", "= ~r;"),
    ],
    ["a rare step", register("r", "r + 1"), register("r", "r == 14 && a == 3 ? 0 : r + 1")],
    ["initial values", register("r", "r + a"), register("r", "r + a", "posedge clk", 1)],
    ["clock edges", register("r", "a"), register("r", "a", "negedge clk")],
    ["clocks", register("r", "a"), register("r", "a", "posedge rst")],
    [
      "kinds of reset",
      register("r", "rst ? 0 : a"),
      register("r", "rst ? 0 : a", "posedge clk, posedge rst"),
    ],
    ["z and 0", "assign y = rst ? a : 4'bz;", "assign y = rst ? a : 0;"],
    ["the inputs of a black box", boxed("a"), boxed("b")],
    ["the parameters of a black box", boxed("a"), boxed("a", 2)],
  ])("tell apart %s", async (_, gold, gate) => {
    expect(await scriptFailure(pair(gold, gate) + BOX, EQUIV)).toContain("unproven $equiv cells");
  });

  test("an inner signal that differs is listed, unless it is blacklisted", async () => {
    const design = pair("wire [3:0] t = a; assign y = t;", "wire [3:0] t = ~a; assign y = ~t;");
    const { out } = await script(
      design,
      `design -save read; ${EQUIV.replace(" -assert", "")}; design -load read; ${EQUIV.replace("make", "make -blacklist names")}`,
      { names: "t\n" },
    );
    expect(out).toContain("4 are proven and 4 are unproven.\n  Unproven $equiv t[0]");
  });

  test("-undef lets only the gold design's x match", async () => {
    const [loose, tight] = ["assign y = rst ? a : 4'bx;", "assign y = a;"];
    const commands = EQUIV.replace("induct", "induct -undef");
    await script(pair(loose, tight), commands);
    await scriptFailure(pair(loose, tight), EQUIV);
    await scriptFailure(pair(tight, loose), commands);
  });

  test("-make_assert leaves the proof to sat", () =>
    script(
      pair("assign y = a;", "assign y = a | b;"),
      "equiv_make -make_assert gold gate e; sat -verify -prove-asserts -set b 0 e; sat -falsify -prove-asserts e",
    ));

  test("the ports must agree, and a status needs something to report", async () => {
    const design = `${pair("assign y = a;", "assign y = a;")} module other(input a); endmodule`;
    expect(await scriptFailure(design, "equiv_make gold other e")).toContain("[port-mismatch]");
    expect(await scriptFailure(design, "equiv_make gold gate other")).toContain("[duplicate-module]");
    expect(await scriptFailure(design, "equiv_status -assert")).toContain("run equiv_make first");
  });
});

describe("miter", () => {
  test("has Yosys's ports", async () => {
    const commands = "miter -equiv -make_outputs -make_outcmp gold gate m; eval -set in_a 5 -set in_b 3 m";
    const { out } = await script(pair("assign y = a;", "assign y = a & b;"), commands);
    expect(out.match(/\\\w+ = \S+/g)).toEqual([
      "\\gold_y = 4'0101.",
      "\\gate_y = 4'0001.",
      "\\cmp_y = 1'0.",
      "\\trigger = 1'1.",
    ]);
  });

  test("-ignore_gold_x ignores an x, and no 0", async () => {
    const commands = (verdict: string) =>
      `miter -equiv -flatten -make_assert -ignore_gold_x gold gate m; sat ${verdict} -prove-asserts m`;
    await script(pair("assign y = rst ? a : 4'bx;", "assign y = a;"), commands("-verify"));
    await script(pair("assign y = 0;", "assign y = a;"), commands("-falsify"));
  });

  test("can be written as a formula", async () => {
    const commands = "miter -equiv -make_assert gold gate m; hierarchy -top m; flatten; write_cnf m.cnf";
    const { files } = await script(pair("assign y = a;", "assign y = a;"), commands);
    expect(files["m.cnf"]).toContain("c output 1 trigger");
  });
});

describe("equiv_opt", () => {
  const design = `module top(input clk, rst, we, input [1:0] at, input [3:0] d, output reg [3:0] sum, output [3:0] q);
    reg [3:0] m [0:3];
    always @(posedge clk) if (we) m[at] <= d;
    always @(posedge clk, posedge rst) if (rst) sum <= 5; else sum <= sum + q;
    assign q = m[at];
  endmodule`;

  test("proves a flow, and leaves both designs saved", () =>
    script(
      design,
      "equiv_opt -assert -async2sync -map +/ice40/cells_sim.v synth_ice40; select -assert-none t:SB_*; design -load postopt; select -assert-min 16 t:SB_DFFE",
    ));

  test("proves a block RAM and a latch, and finds a fault in their company", async () => {
    const stored = `module top(input clk, we, input [7:0] at, input [3:0] d, output reg [3:0] q, held);
      reg [3:0] m [0:255];
      always @(posedge clk) if (we) m[at] <= d; else q <= m[at];
      always @* if (we) held = d;
    endmodule`;
    await script(
      stored,
      "equiv_opt -assert -nocheck synth_ice40; design -load postopt; select -assert-count 1 t:SB_RAM40_4K",
    );
    const files = { "bad.ys": "synth_ice40; setparam -set LUT_INIT 0 t:SB_LUT4" };
    expect(await scriptFailure(stored, "equiv_opt -assert -nocheck script bad.ys", files)).toContain(
      "unproven",
    );
  });

  test("fails for a command that changes the function", async () => {
    const map =
      "module \\$add #(parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1) (input [A_WIDTH-1:0] A, input [B_WIDTH-1:0] B, output [Y_WIDTH-1:0] Y); assign Y = A ^ B; endmodule";
    expect(await scriptFailure(design, "equiv_opt -assert techmap -map bad.v", { "bad.v": map })).toContain(
      "unproven",
    );
  });

  test("can stop before its proof, and leave that to a miter", () =>
    script(
      design,
      "equiv_opt -run :prove synth_ecp5 -nolutram; miter -equiv -make_assert -flatten gold gate m; sat -verify -prove-asserts -seq 3 -set-init-zero -set-at 1 in_rst 1 m",
    ));
});

describe("cec", () => {
  test("shows inputs that tell two modules apart", async () => {
    const design = pair("assign y = a;", "assign y = a ^ (a == 9 && b == 6) << 2;");
    const errors = await failure(["-l", "/dev/stderr", "a.v", "-p", "cec gold gate"], { "a.v": design });
    expect(errors).toMatch(/\\a +9 .*\n.*\\b +6 [\s\S]*NOT EQUIVALENT[\s\S]*differ in y\[2\] /);
  });

  test("compares files of different formats, by name or by order", async () => {
    const files = {
      "a.v": "module a(input [1:0] x, output y); assign y = &x; endmodule",
      "b.blif": ".model b\n.inputs x[0] x[1]\n.outputs y\n.names x[0] x[1] y\n11 1\n.end\n",
      "c.aag": "aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n",
    };
    await succeed(["-p", "cec a.v b.blif; cec -n a.v c.aag"], files);
    expect(await failure(["-p", "cec a.v c.aag"], files)).toContain("[port-mismatch]");
  });

  test("pairs registers by name", async () => {
    await script(pair(register("r", "r - a"), register("r", "~(~r + a)")), "cec gold gate");
    expect(
      await scriptFailure(pair(register("r", "r - a"), register("r", "r + a")), "cec gold gate"),
    ).toMatch(/differ in .*r\[/);
    expect(
      await scriptFailure(pair(register("r", "a"), register("r", "a", "posedge clk", 2)), "cec gold gate"),
    ).toContain("initial values differ");
    expect(
      await scriptFailure(pair(register("r", "a"), register("r", "a", "negedge clk")), "cec gold gate"),
    ).toMatch(/differ in .*r\[/);
  });
});

test("copy, rename -top and A:top serve scripts that set two designs side by side", () =>
  script(
    "module top(a, y, z); input a; output y; output wire z = a; assign y = a; endmodule",
    `rename -top first; copy first second; prep -top second; design -stash saved
    design -copy-from saved -as third A:top; sat -verify -prove z y third`,
  ));
