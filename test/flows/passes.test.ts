// The commands that rewrite logic must keep what a design does.
import { describe, expect, test } from "vitest";
import { parseNetlist } from "../../core/netlist/text/parse.js";
import { ZERO } from "../../core/netlist/value.js";
import { expectRefines } from "../support/simulator.js";
import { cellTypes, failure, modulesAfter, script, scriptFailure, succeed } from "./harness.js";

const DESIGN = `
module driver(input on, input [2:0] value, output [2:0] bus); assign bus = on ? value : 3'bz; endmodule
module top(input clk, input [1:0] op, input [2:0] a, b, output [2:0] y, output reg [2:0] total = 1);
  wire [2:0] bus;
  driver first(op[0], a * b, bus), second(!op[0], a - b, bus);
  reg [2:0] history [0:3];
  initial {history[0], history[1], history[2], history[3]} = 12'o1234;
  always @(posedge clk) begin
    history[op] <= bus;
    if (a == 0) total <= 5;
    else if (op[1]) total <= total + (bus >> b[1:0]);
  end
  assign y = history[a[1:0]];
endmodule`;

/** Gives the JSON modules that the commands leave. */
async function expectSameBehaviour(verilog: string, commands: string, files = {}) {
  const dump = "hierarchy -auto-top; flatten; tribuf; dump -o netlist";
  const before = await script(verilog, dump);
  const after = await script(verilog, `${commands}; write_json out.json; ${dump}`, files);
  expectRefines(parseNetlist(before.files.netlist), parseNetlist(after.files.netlist), 16, 1, ZERO);
  return JSON.parse(after.files["out.json"]).modules;
}

const STATE = /^\$(s?dffc?e?|mem_v2)$/;

test.each([
  ["proc; opt -full; wreduce; alumacc; share; fsm; memory -nomap; opt_clean", /./],
  ["opt_expr; memory;;", /^(?!\$mem)/],
  ["prep -flatten", /./],
  ["synth", /^\$(not|and|or|xor|mux)$/],
  ["synth -noabc", /^\$(not|and|or|xor|mux)$/],
  ["synth -lut 3 -flowmap", /^\$lut$/],
  ["techmap", /^\$(not|and|or|xor|mux)$/],
  ["simplemap; aigmap", /^\$(not|and)$/],
  ["abc -g AND", /^\$(not|and)$/],
  ["abc -lut 4:6 -fast", /^\$lut$/],
  ["abc9 -luts 2:1,2 -goal area", /^\$lut$/],
  ["flowmap -maxlut 4", /^\$lut$/],
  ["setundef -random 1; splitnets", /./],
])("%s keeps the behaviour", async (commands, allowed) => {
  const { top } = await expectSameBehaviour(DESIGN, commands);
  expect(cellTypes(top).filter((type) => !STATE.test(type) && !allowed.test(type))).toEqual([]);
});

test.each([2, 5, 8])("abc -lut %i makes LUTs of up to that size", async (size) => {
  const { top } = await modulesAfter(
    "module top(input [7:0] a, output y); assign y = ^a; endmodule",
    `abc -lut ${size}`,
  );
  const sizes = Object.values(top.cells).map(({ connections }) => connections.A.length);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(size);
  expect(sizes).toHaveLength(Math.ceil(7 / (size - 1)));
});

test.each(["abc -lut 9", "abc -lut x", "abc -luts 1", "abc -script a", "flowmap -maxlut 1"])(
  "%s is refused",
  async (commands) => {
    expect(await scriptFailure(DESIGN, commands)).toMatch(/bad-option|unsupported-option/);
  },
);

describe("what is written can be read back", () => {
  test.each([
    ["write_rtlil f", "read_rtlil f"],
    ["write_json f", "read_json f"],
    ["write_verilog -noattr f", "read_verilog f"],
    ["synth -lut 4; write_blif f", "read_blif -wideports f"],
  ])("%s", (write, read) =>
    expectSameBehaviour(DESIGN, `hierarchy -top top; ${write}; design -reset; ${read}`),
  );

  test.each(["write_aiger f.aig", "write_aiger -ascii f.aig"])("%s", (write) => {
    const verilog = `module top(input clk, a, b, c, output reg q = 1, output y);
      always @(posedge clk) if (a & b) q <= 0; else if (c) q <= ~q;
      assign y = q ^ a;
    endmodule`;
    return expectSameBehaviour(verilog, `opt; ${write}; design -reset; read_aiger f.aig`);
  });

  test("a flow writes every format", async () => {
    const { files } = await script(DESIGN, "synth_ice40 -blif a.blif -edif a.edif -vout out.v -json a.json");
    expect(files["a.blif"]).toMatch(/^\.gate SB_LUT4 .*\n(\.attr .*\n)*\.param LUT_INIT/m);
    expect(files["a.edif"]).toMatch(/^\(edif /);
    expect(files["out.v"]).toMatch(/SB_LUT4 #\(/);
  });
});

describe("formulas and graphs", () => {
  test("write_cnf is satisfied exactly by the inputs that make an output 1", async () => {
    const { files } = await script(
      "module top(input [2:0] a, output y); assign y = a * a == 3'd4; endmodule",
      "write_cnf f",
    );
    const lines = files.f.trim().split("\n");
    const inputs = lines
      .filter((line) => line.startsWith("c input"))
      .map((line) => Number(line.split(" ")[2]));
    const variables = Number(lines.find((line) => line.startsWith("p")).split(" ")[2]);
    const clauses = lines
      .filter((line) => /^[-\d]/.test(line))
      .map((line) => line.split(" ").slice(0, -1).map(Number));
    const solutions = new Set();
    for (let bits = 0; bits < 2 ** variables; bits++) {
      const level = (variable) => (bits >> (variable - 1)) & 1;
      if (
        !clauses.every((clause) => clause.some((literal) => level(Math.abs(literal)) === Number(literal > 0)))
      )
        continue;
      solutions.add(inputs.reduce((value, variable, bit) => value + (level(variable) << bit), 0));
    }
    expect([...solutions].sort()).toEqual([2, 6]);
  });

  test.each([
    ["write_cnf f", "always @(posedge a) y <= b;", /register bits/],
    ["write_aiger f", "always @(posedge a, posedge b) y <= b ? 0 : !y;", /a\.v:1.*asynchronous/],
    ["write_aiger f", "always @* if (a) y = b;", /a latch/],
  ])("%s refuses %s", async (command, body, message) => {
    expect(await scriptFailure(`module top(input a, b, output reg y); ${body} endmodule`, command)).toMatch(
      message,
    );
  });

  test("a truncated AIGER file is an error at once", async () => {
    expect(
      await failure(["-p", "read_aiger a.aag; log after"], { "a.aag": "aag 3 2 0 1 1\n2\n4\n" }),
    ).toMatch("a.aag");
    await succeed(["-p", "select -assert-count 2 a/i:*", "a.aag"], {
      "a.aag": "aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n",
    });
  });
});

describe("techmap with templates", () => {
  const SUMS =
    "module top(input [3:0] a, b, input [1:0] c, output [3:0] y, output [1:0] z); assign y = a + b, z = c + 2'd1; endmodule";
  const ADDER_HEAD = `(A, B, Y);
    parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1, _TECHMAP_CONSTMSK_B_ = 0;
    input [A_WIDTH-1:0] A; input [B_WIDTH-1:0] B; output [Y_WIDTH-1:0] Y;`;

  test("they are tried in turn, and their own cells are mapped again", async () => {
    const map = `(* techmap_celltype = "$add $sub" *) module a_ripple ${ADDER_HEAD}
        wire _TECHMAP_FAIL_ = _TECHMAP_CONSTMSK_B_ != 0;
        wire [1023:0] _TECHMAP_DO_ = "proc; opt";
        wire [Y_WIDTH:0] carry;
        assign carry[0] = 0;
        FULL bits [Y_WIDTH-1:0] (A, B, carry[Y_WIDTH-1:0], Y, carry[Y_WIDTH:1]);
      endmodule
      module FULL(input a, b, c, output s, o); assign s = a ^ b ^ c, o = a & b | c & (a | b); endmodule`;
    await expectSameBehaviour(SUMS, "techmap -map map.v; opt", { "map.v": map });
    const typesAfter = async (commands) =>
      cellTypes((await modulesAfter(SUMS, commands, { "map.v": map })).top);
    expect(await typesAfter("techmap -map map.v -max_iter 1")).toEqual([
      "$add",
      "FULL",
      "FULL",
      "FULL",
      "FULL",
    ]);
    expect(await typesAfter("techmap -map map.v")).not.toContain("FULL");
    expect(await scriptFailure(SUMS, "techmap -assert -map map.v", { "map.v": map })).toMatch(
      "no template maps",
    );
  });

  test("an instance keeps its name and attributes through _TECHMAP_REPLACE_", async () => {
    const verilog = `(* blackbox *) module FLIP #(parameter T = 0) (input i, output o); endmodule
      module top(input a, output y); (* LOC = "here" *) FLIP #(1) mine(a, y); endmodule`;
    const map =
      "module FLIP #(parameter T = 0) (input i, output o); SB_LUT4 #(.LUT_INIT(T + `MORE)) _TECHMAP_REPLACE_(.I0(i), .O(o)); endmodule";
    const { top } = await modulesAfter(verilog, "techmap -map map.v -D MORE=4; synth_ice40", {
      "map.v": map,
    });
    expect(top.cells.mine).toMatchObject({
      type: "SB_LUT4",
      attributes: { LOC: "here" },
      parameters: { LUT_INIT: "0000000000000101" },
    });
  });

  test("gates go by Yosys's names, and a lost initial value is reported", async () => {
    const verilog =
      "module top(input clk, input [1:0] d, output reg [1:0] q = 1); always @(negedge clk) q <= d; endmodule";
    const map = "module \\$_DFF_N_ (input C, D, output Q); SB_DFFN ff(.C(C), .D(D), .Q(Q)); endmodule";
    const commands = "techmap -map +/techmap.v -map map.v; select -assert-count 2 t:SB_DFFN";
    expect((await script(verilog, commands, { "map.v": map })).out).toMatch("lost-initial-value");
  });

  test("a template that brings its own cell back is stopped", async () => {
    const map = `module \\$add ${ADDER_HEAD} assign Y = A + B; endmodule`;
    expect(await scriptFailure(SUMS, "techmap -map map.v", { "map.v": map })).toMatch("after 100 rounds");
  });
});
