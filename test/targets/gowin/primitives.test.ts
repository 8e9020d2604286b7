import { expect, test } from "vitest";
import { script, scriptFailure } from "../../flows/harness.js";
import { proven } from "./support.js";

const around = (body: string) => `module top(input clk, input [15:0] a, output [3:0] y); ${body} endmodule`;
const bits = (count: number) => Array.from({ length: count }, (_, bit) => `a[${bit}]`).join(", ");
const typesOf = (counts) => Object.keys(counts).filter((type) => type !== "TBUF");

test.each([
  ["constants and an inverter", "VCC high(y[0]); GND low(y[1]); INV u(y[2], a[0]);", ["LUT4"]],
  ["a wide LUT", `LUT6 #(64'h9ac501f76e83d42b) u(y[0], ${bits(6)});`, ["LUT4", "MUX2_LUT5", "MUX2_LUT6"]],
  ["a mux", `MUX2 u(y[0], ${bits(3)});`, ["LUT4"]],
  [
    "a LUT RAM of one address",
    "RAM16S4 #(.INIT_2(16'h1234)) u(y, a[3:0], a[7:4], a[8], clk);",
    ["RAM16SDP4"],
  ],
  ["a flip-flop that starts at its own level", "DFFSE u(y[0], a[0], clk, a[1], a[2]);", ["DFFSE"]],
  ["one that starts at the other", "DFFNR #(1'b1) u(y[0], a[0], clk, a[1]);", ["DFFNS", "LUT4"]],
  ["such a latch", "DLN #(1'b1) u(y[0], a[0], clk);", ["DLNP"]],
])("%s takes the cells that nextpnr knows", async (_, body, expected) => {
  expect(typesOf((await proven(around(body))).counts).sort()).toEqual(expected);
});

test("each input of a MUX8 is chosen by its own number", async () => {
  expect(typesOf((await proven(around(`MUX8 u(y[0], ${bits(11)});`))).counts)).toContain("LUT4");
});

test.each([...Array(10).keys()])("an ALU in mode %i becomes an adder-subtractor", async (mode) => {
  const { cells } = await proven(around(`ALU #(${mode}) u(y[0], y[1], ${bits(4)});`));
  const modes = cells.filter(({ type }) => type === "ALU").map(({ parameters }) => parameters.ALU_MODE);
  expect(modes.map((bits) => Number.parseInt(bits, 2))).toEqual([2]);
});

test.each([0, 1])("the user's own block RAM is kept, and proven in READ_MODE %i", async (mode) => {
  const ram = `SP #(.BIT_WIDTH(4), .READ_MODE(${mode}))
    u(.CLK(clk), .WRE(write), .AD({address, 2'b0}), .DI({28'b0, data}), .DO(y),
      .CE(1'b1), .OCE(1'b1), .RESET(1'b0), .BLKSEL(3'b0));`;
  const ports = "input clk, write, input [11:0] address, input [3:0] data, output [3:0] y";
  expect((await proven(`module top(${ports}); ${ram} endmodule`)).counts).toEqual({ SP: 1 });
});

test.each([
  ["ALU #(10) u(.SUM(y[0]));", /a\.v:1:.*ALU_MODE of ALU must be 0 to 9, not 10/],
  ['SP #(.RESET_MODE("async")) u(.DO(y));', /a\.v:1:.*RESET_MODE/],
  ["SP #(.BIT_WIDTH(9)) u(.DO(y));", /a\.v:1:.*BIT_WIDTH of SP must be one of 1, 2, 4, 8, 16, 32, not 9/],
  ["DPX9B #(.BIT_WIDTH_1(36)) u(.DOA(y));", /a\.v:1:.*BIT_WIDTH_1 of DPX9B must be one of 9, 18, not 36/],
  ["rPLL u(.CLOCK(clk));", /a\.v:1:.*CLOCK/],
])("%s is an error", async (body, message) => {
  expect(await scriptFailure(around(body), "synth_gowin")).toMatch(message);
});

test("the user's own buffer is not doubled, and a differential cell gets one on each pad", async () => {
  const { counts } = await proven(
    `module top(input a, output p, n);
      wire inner;
      IBUF own(.I(a), .O(inner));
      TLVDS_OBUF pair(.I(inner), .O(p), .OB(n));
    endmodule`,
    "",
  );
  expect(counts).toEqual({ IBUF: 1, TLVDS_OBUF: 1, OBUF: 2 });
});

test("a two-way differential cell reaches each pad through the input of a buffer", async () => {
  const { files } = await script(
    `module top(input a, floats, output y, inout p, n);
      TLVDS_IOBUF pair(.I(a), .OEN(floats), .O(y), .IO(p), .IOB(n));
    endmodule`,
    "synth_gowin -json out.json",
  );
  const { cells, ports } = JSON.parse(files["out.json"]).modules.top;
  const bufferOn = (port) =>
    Object.values(cells).find(
      ({ type, connections }) => type === "IOBUF" && connections.IO[0] === port.bits[0],
    );
  expect(bufferOn(ports.p).connections.I).toEqual(cells.pair.connections.IO);
  expect(bufferOn(ports.n).connections.I).toEqual(cells.pair.connections.IOB);
});

test.each([
  ["rPLL #(.IDIV_SEL(2), .FBDIV_SEL(3)) u(.CLKIN(clk), .CLKOUT(made));", "36.0"],
  ["rPLL #(.FBDIV_SEL(3), .DYN_SDIV_SEL(6)) u(.CLKIN(clk), .CLKOUTD(made));", "18.0"],
  ['CLKDIV #(.DIV_MODE("5")) u(.HCLKIN(clk), .RESETN(a[0]), .CLKOUT(made));', "5.4"],
  ['OSC #(.FREQ_DIV(10), .DEVICE("GW1N-9C")) u(made);', "25.0"],
])("from 27 MHz, %s makes %s", async (body, megahertz) => {
  const verilog = around(`wire made; reg q; ${body} always @(posedge made) q <= !q; assign y = q;`);
  const constraints = { "a.sdc": "create_clock -period 37.037 [get_ports clk]" };
  expect((await script(verilog, "synth_gowin -sdc a.sdc", constraints)).out).toContain(
    `meets ${megahertz} MHz`,
  );
});
