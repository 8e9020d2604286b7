import { describe, expect, test } from "vitest";
import { script, scriptFailure } from "../../flows/harness.js";
import { proven } from "./support.js";

const logic = (body: string) =>
  `module top(input clk, s, t, input [7:0] a, b, output reg [7:0] y); ${body} endmodule`;

const SUM = logic("always @* y = a + b;");
const REGISTER = logic("always @(posedge clk) if (s) y <= a;");
const WIDE_MUX = `module top(input [127:0] a, input [3:0] s, output reg [7:0] y);
    always @* case (s) ${Array.from({ length: 16 }, (_, word) => `${word}: y = a[${8 * word} +: 8];`).join(" ")} endcase
  endmodule`;

test.each([
  ["a sum takes one cell a bit", SUM, { ALU: 8 }],
  ["a difference needs no inverters", logic("always @* y = a - b;"), { ALU: 8 }],
  ["nor does a switched one", logic("always @* y = a + (s ? b : ~b);"), { ALU: 8 }],
  ["a word that one signal inverts needs one", logic("always @* y = (a ^ {8{s}}) + b;"), { ALU: 8, LUT4: 1 }],
  ["an enable", REGISTER, { DFFE: 8 }],
  ["a falling edge", logic("always @(negedge clk) y <= a;"), { DFFN: 8 }],
  [
    "a reset wins over the enable",
    logic("always @(posedge clk) if (t) y <= 8'h07; else if (s) y <= a;"),
    { DFFSE: 3, DFFRE: 5 },
  ],
  [
    "an asynchronous reset",
    logic("always @(negedge clk, posedge t) if (t) y <= 8'h07; else y <= a;"),
    { DFFNP: 3, DFFNC: 5 },
  ],
  [
    "an initial 1 takes a set that never acts",
    logic("initial y = 8'h07; always @(posedge clk) y <= a;"),
    { DFFS: 3, DFF: 5 },
  ],
  [
    "a reset to another level than the initial one is logic",
    logic("initial y = 8'h01; always @(posedge clk) y <= t ? 0 : a;"),
    { DFFS: 1, DFFR: 7, LUT4: 1 },
  ],
  ["a latch that is open while low", logic("always @* if (!s) y = a;"), { DLN: 8 }],
  ["a latch with a reset", logic("always @* if (t) y = 8'h07; else if (s) y = a;"), { DLP: 3, DLC: 5 }],
])("%s", async (_, verilog, expected) => {
  expect((await proven(verilog)).counts).toEqual(expected);
});

test("a mux of 16 buses takes one tile for each bit", async () => {
  expect((await proven(WIDE_MUX)).counts).toMatchObject({ MUX2_LUT5: 32, MUX2_LUT6: 16, MUX2_LUT7: 8 });
});

const memory = (width: number, depth: number, body: string) =>
  `module top(input clk, we, re, input [${Math.log2(depth) - 1}:0] a, b, input [${width - 1}:0] d,
      output reg [${width - 1}:0] q, r);
    (* no_rw_check *) reg [${width - 1}:0] mem [0:${depth - 1}];
    ${body}
  endmodule`;

const WRITE_OR_READ = "always @(posedge clk) if (we) mem[a] <= d; else q <= mem[b];";
const BLOCK_RAM = memory(8, 2048, WRITE_OR_READ);
const LUT_RAM = memory(8, 16, "always @(posedge clk) if (we) mem[a] <= d; always @* q = mem[b];");

const product = (width: number, body = "always @* y = a * b;") =>
  `module top(input clk, rst, en, input signed [${width - 1}:0] a, b, output reg signed [${2 * width - 1}:0] y);
    ${body}
  endmodule`;

const blocksOf = (cells) =>
  cells.map(({ type }) => type).filter((type) => !/^(LUT|DFF|ALU|MUX|[IOT]BUF)/.test(type));

async function synthesised(verilog: string, options = "") {
  const { files } = await script(verilog, `synth_gowin -top top -json out.json ${options}`);
  return Object.values(JSON.parse(files["out.json"]).modules.top.cells);
}

describe("hard blocks", () => {
  test.each([
    ["a write and a read", BLOCK_RAM, ["SDPB"]],
    ["the same with a ninth bit", memory(9, 2048, WRITE_OR_READ), ["SDPX9B"]],
    ["an unclocked read", LUT_RAM, ["RAM16SDP4", "RAM16SDP4"]],
    ["a small product", product(8), ["MULT9X9"]],
    ["a larger one", product(18), ["MULT18X18"]],
    ["the largest", product(32), ["MULT36X36"]],
  ])("%s", async (_, verilog, expected) => {
    expect(blocksOf((await proven(verilog)).cells)).toEqual(expected);
  });

  test("a multiplier takes in the registers around it", async () => {
    const body = `reg signed [15:0] p, q;
      always @(posedge clk) if (rst) {p, q, y} <= 0; else if (en) begin {p, q} <= {a, b}; y <= p * q; end`;
    const types = (await synthesised(product(16, body))).map(({ type }) => type);
    expect(types.filter((type) => /DFF|MULT/.test(type))).toEqual(["MULT18X18"]);
  });
});

describe("options", () => {
  test.each([
    ["-noalu", SUM, /ALU/],
    ["-nodffe", REGISTER, /DFFE/],
    ["-nowidelut", WIDE_MUX, /MUX2/],
    ["-nobram", memory(4, 512, WRITE_OR_READ), /SDPB/],
    ["-nolutram", LUT_RAM, /RAM16/],
    ["-nodram", LUT_RAM, /RAM16/],
    ["-nodsp", product(8), /MULT/],
    ["-noiopads", SUM, /BUF/],
    ["-part gw1n-4", LUT_RAM, /RAM16/],
    ["-part gw1nz-1", product(8), /MULT/],
  ])("%s", async (option, verilog, type) => {
    const has = (cells) => cells.some((cell) => type.test(cell.type));
    expect(has(await synthesised(verilog))).toBe(true);
    expect(has(await synthesised(verilog, option))).toBe(false);
  });

  test.each([
    ["-family gw5a", /gw1n, gw2a/],
    ["-part gw5a-25a", /gw1n-9c/],
    ["-family gw2a -speed 6", /for GW2A, -speed takes one of 7, 8, 9/],
  ])("%s is an error that lists the choices", async (options, message) => {
    expect(await scriptFailure(SUM, `synth_gowin ${options}`)).toMatch(message);
  });

  test.each([
    ["", "GW1N at speed grade 6"],
    ["-speed 9", "GW2A at speed grade 9"],
    ["-part gw2a-18c", "GW2A at speed grade 8"],
  ])("with '%s' the timing is of %s", async (options, title) => {
    expect((await script(REGISTER, `synth_gowin ${options}`)).out).toContain(title);
  });
});

test("every port gets a buffer of its kind", async () => {
  const { counts } = await proven(
    `module top(input a, en, unused, output y, floats, inout pad);
      assign y = pad, floats = en ? 1'bz : a, pad = en ? 1'bz : a;
    endmodule`,
    "",
  );
  expect(counts).toEqual({ IBUF: 3, OBUF: 1, TBUF: 1, IOBUF: 1 });
});

test("a path from an asynchronous reset goes on through its register", async () => {
  const verilog = `module top(input clk, a, output reg y);
      reg reset, held;
      always @(posedge clk) {reset, y} <= {a, held};
      always @(posedge clk, posedge reset) held <= reset ? 0 : !y;
    endmodule`;
  const { out } = await script(verilog, "synth_gowin; sta");
  expect(out).toMatch(/DFF\.Q +reset.*\n.* 1\.86 .*DFFC\.Q +held.*\n.*DFF\.D +y/);
});
