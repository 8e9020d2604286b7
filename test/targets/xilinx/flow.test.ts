import { describe, expect, test } from "vitest";
import { cellTypes, modulesAfter, script, scriptFailure } from "../../flows/harness.js";
import { brokenRules } from "./packer.js";

const design = (body: string) =>
  `module top(input clk, rst, en, input [7:0] s, input [63:0] a, b, output reg [63:0] y); ${body} endmodule`;

const topOf = async (verilog: string, flags = "") =>
  (await modulesAfter(verilog, `synth_xilinx -top top ${flags}`)).top;

/** How many cells of each kind there are, without the buffers. All LUTs are one kind. */
function countsIn(module) {
  const counts = {};
  for (const type of cellTypes(module).filter((name) => !name.includes("BUF")))
    counts[type.replace(/^LUT\d$/, "LUT")] = (counts[type.replace(/^LUT\d$/, "LUT")] ?? 0) + 1;
  return counts;
}

const SUM = "always @* y = {a[15:0] + b[15:0]};";
const PRODUCT = "always @* y = {$signed(a[24:0]) * $signed(b[17:0]) + 43'sd0};";

const ram = (width: number, depth: number, read: string, contents = "") =>
  `reg [${width - 1}:0] mem [0:${depth - 1}]; ${contents}
  wire [${Math.log2(depth) - 1}:0] w = b, r = b >> 16;
  always @(posedge clk) if (en) mem[w] <= a;
  ${read}`;
const UNCLOCKED = "always @* y = mem[r];";
const CLOCKED = "always @(posedge clk) y <= mem[r];";
const CONTENTS = "initial mem[3] = 1;";

const delay = (stages: number, attribute = "") =>
  `${attribute} reg [${stages - 1}:0] line = 5;
  always @(posedge clk) if (en) line <= {line, a[0]};
  always @* y = line[${stages - 1}];`;

const busMux = (count: number) => {
  const arms = Array.from({ length: count }, (_, arm) => `${arm}: y = both[${7 * arm} +: 16];`);
  return `wire [127:0] both = {a, b}; always @* case (s[${Math.log2(count) - 1}:0]) ${arms.join(" ")} endcase`;
};

describe("within the packer's rules, and proven", () => {
  test.each([
    ["a sum", SUM, "", { LUT: 16, CARRY4: 4 }],
    [
      "a sum of a chosen operand",
      "always @* y = {a[15:0] + (en ? b[15:0] : b[31:16])};",
      "",
      { LUT: 16, CARRY4: 4 },
    ],
    [
      "two comparisons in one chain, two bits to a link",
      "always @* y = {$signed(a[15:0]) < $signed(b[15:0]), a[15:0] < b[15:0]};",
      "",
      { LUT: 17, CARRY4: 2 },
    ],
    [
      "a function of 7 inputs",
      "always @* y = 1'b1 & 128'h9e3779b97f4a7c15f39cc0605cedc834 >> s[6:0];",
      "",
      { LUT: 2, MUXF7: 1 },
    ],
    ["a mux of 8 buses", busMux(8), "", { LUT: 32, MUXF7: 16 }],
    ["a mux of 16 buses", busMux(16), "", { LUT: 64, MUXF7: 32, MUXF8: 16 }],
    [
      "a set and a reset",
      "always @(posedge clk) if (rst) y <= 1; else if (en) y <= a[1:0];",
      "",
      { FDSE: 1, FDRE: 1 },
    ],
    [
      "asynchronous ones",
      "always @(negedge clk, posedge rst) if (rst) y <= 1; else y <= a[1:0];",
      "",
      { FDPE_1: 1, FDCE_1: 1 },
    ],
    ["a short delay", delay(17), "", { SRL16E: 1, FDRE: 1 }],
    ["a long delay", delay(66), "", { SRLC32E: 2, FDRE: 2 }],
    ["a delay under -nosrl", delay(17), "-nosrl", { FDRE: 17 }],
    ["a delay that forbids it", delay(17, '(* shreg_extract = "no" *)'), "", { FDRE: 17 }],
    ["a variable delay", delay(32).replace("line[31]", "line[s[4:0]]"), "", { SRLC32E: 1 }],
    ["32 x 6 of LUT RAM", ram(6, 32, UNCLOCKED), "", { RAM32M: 1 }],
    ["64 x 3 of LUT RAM", ram(3, 64, UNCLOCKED), "", { RAM64M: 1 }],
    ["the same with contents", ram(3, 64, UNCLOCKED, CONTENTS), "", { RAM64X1D: 3 }],
    ["128 x 1 of LUT RAM", ram(1, 128, UNCLOCKED), "", { RAM128X1D: 1 }],
    ["256 x 1 with one port", ram(1, 256, "always @* y = mem[w];"), "", { RAM256X1S: 1 }],
    ["1024 x 18 of block RAM", ram(18, 1024, CLOCKED, CONTENTS), "", { RAMB18E1: 1 }],
    ["512 x 64 of block RAM", ram(64, 512, CLOCKED), "", { RAMB36E1: 1 }],
    ["a product", PRODUCT, "", { DSP48E1: 1 }],
  ])("%s", async (_, body, flags, expected) => {
    const { out, files } = await script(
      design(body),
      `synth_xilinx -top top ${flags} -verify -json out.json`,
    );
    const { top } = JSON.parse(files["out.json"]).modules;
    expect(countsIn(top)).toEqual(expected);
    expect(brokenRules(top)).toEqual([]);
    expect(out).toMatch(/^Proven/m);
  });
});

test("one DSP48E1 takes a pre-adder, two input registers, a pipeline and an accumulator", async () => {
  const top = await topOf(
    design(`reg signed [15:0] p, q, early, late; reg signed [16:0] sum; reg signed [32:0] product; reg signed [47:0] total;
      always @(posedge clk) begin
        {p, q, early, late} <= {a[31:0], b[15:0], early};
        sum <= p - q;
        product <= sum * late;
        if (rst) total <= 0; else total <= total + product;
      end
      always @* y = {total};`),
  );
  expect(countsIn(top)).toEqual({ DSP48E1: 1 });
  expect(brokenRules(top)).toEqual([]);
});

test.each([
  ["-nocarry", SUM, "CARRY4"],
  ["-nowidelut", busMux(8), "MUXF7"],
  ["-nodsp", "always @* y = a[7:0] * b[7:0];", "DSP48E1"],
  ["-nolutram", ram(2, 32, UNCLOCKED), "RAM32M"],
  ["-nobram", ram(18, 512, CLOCKED), "RAMB18E1"],
  ["-noiopad", SUM, "IBUF"],
  ["-noclkbuf", delay(2), "BUFG"],
])("%s turns its cells off", async (flag, body, type) => {
  expect(cellTypes(await topOf(design(body)))).toContain(type);
  expect(cellTypes(await topOf(design(body), flag))).not.toContain(type);
});

test("a latch is a cell, with its reset", async () => {
  const top = await topOf(
    design("always @* if (rst) y = 1; else if (en) y = a[1:0];").replace("[63:0] y", "[1:0] y"),
  );
  expect(countsIn(top)).toEqual({ LDPE: 1, LDCE: 1 });
});

test("ports that can float get OBUFT and IOBUF", async () => {
  const top = await topOf(`module top(input a, float, output y, sensed, inout pad);
    assign y = float ? 1'bz : a, pad = float ? 1'bz : a, sensed = pad; endmodule`);
  expect(cellTypes(top)).toEqual(["IBUF", "IBUF", "IOBUF", "OBUF", "OBUFT"]);
  expect(brokenRules(top)).toEqual([]);
});

describe("clock buffers", () => {
  const REGISTER = "module register(input c, d, output reg q); always @(posedge c) q <= d; endmodule";
  const clocked = (clock: string, port = "") =>
    `${REGISTER} module top(${port} input clk, input d, output q); wire c; ${clock} register r(c, d, q); endmodule`;

  test.each([
    ["a clock gets one", clocked("assign c = clk;"), "", 1],
    ["so does one for a module that is kept", clocked("assign c = clk;"), "-noflatten", 1],
    ["and a divided one", clocked("register half(clk, !c, c);"), "", 2],
    ["the user's own is not doubled", clocked("BUFG own(.I(clk), .O(c));"), "", 1],
    ["clkbuf_inhibit forbids it", clocked("assign c = clk;", "(* clkbuf_inhibit *)"), "", 0],
  ])("%s", async (_, verilog, flags, count) => {
    const types = Object.values(await modulesAfter(verilog, `synth_xilinx -top top ${flags}`)).flatMap(
      cellTypes,
    );
    expect(types.filter((type) => type === "BUFG")).toHaveLength(count);
  });

  test("there are no more than the device has", async () => {
    const many = `${REGISTER} module top(input [33:0] c, d, output [33:0] q); register r [33:0] (c, d, q); endmodule`;
    const { out, err, files } = await script(many, "synth_xilinx -top top -json out.json");
    const types = cellTypes(JSON.parse(files["out.json"]).modules.top);
    expect(types.filter((type) => type === "BUFG")).toHaveLength(32);
    expect(out + err).toMatch(/2 clocks take ordinary routes/);
  });
});

test("a black box says which of its pins are pads, and which take or give a buffered clock", async () => {
  const top = await topOf(`(* blackbox *)
    module LINK((* iopad_external_pin *) input RX, (* clkbuf_sink *) input CLK, (* clkbuf_driver *) output SLOW, output D);
    endmodule
    module top(input rx, clk, output reg q);
      wire slow, d;
      LINK link(rx, clk, slow, d);
      always @(posedge slow) q <= d;
    endmodule`);
  expect(cellTypes(top)).toEqual(["BUFG", "FDRE", "IBUF", "LINK", "OBUF"]);
  const buffer = Object.values(top.cells).find(({ type }) => type === "BUFG");
  expect(top.cells.link.connections).toMatchObject({ RX: top.ports.rx.bits, CLK: buffer.connections.O });
});

test("a user's FDSE states the initial 1 that nextpnr would not assume", async () => {
  const { cells } = await topOf("module top(input c, d, output q); FDSE own(.C(c), .D(d), .Q(q)); endmodule");
  expect(cells.own.parameters).toEqual({ INIT: "1" });
});

test.each([
  ["-family xcup", /xc7/],
  ["-part xc7a1t", /xc7a35t/],
  ["-ise", /ISE/],
])("%s is refused", async (flags, message) => {
  expect(await scriptFailure(design(SUM), `synth_xilinx ${flags}`)).toMatch(message);
});

test("the report measures a design against its part, and times it", async () => {
  const { files } = await script(
    design("always @(posedge clk) y <= y + a;"),
    "synth_xilinx -part xc7a35t -report out.json -report out.html",
  );
  expect(files["out.html"]).toMatch(/xc7a35t/);
  expect(files["out.json"]).toMatch(/CARRY4/);
});

test.each([
  ["LUT6_2 u(.O5(y), .I0(a));", "LUT6_2 is of a type that is packed"],
  ["MUXF7 u(y, a, c, a);", "MUXF7 joins two LUTs of its own"],
  [
    "wire [3:0] carries; assign y = carries[1]; CARRY4 u(.CO(carries), .S(a));",
    "CARRY4 gives no carry from its middle",
  ],
  ["FDRE #(.INIT(0), .IS_R_INVERTED(1)) u(y, c, a, a, a);", "FDRE inverts no pin by a parameter"],
  ["SRLC32E u(.Q31(y), .CLK(c), .D(a));", "SRLC32E leaves Q31 open"],
  ["RAM64M #(.INIT_A(1)) u(.DOA(y), .WCLK(c));", "RAM64M starts cleared"],
  ["RAMB18E1 #(.READ_WIDTH_A(36)) u(.DOADO(y));", "RAMB18E1 has widths that its mode has"],
])("the packer's rules catch %s", async (body, rule) => {
  expect(brokenRules(await topOf(`module top(input a, c, output y); ${body} endmodule`))).toEqual([rule]);
});
