import { describe, expect, test } from "vitest";
import { failure, modulesAfter, script, scriptFailure } from "../../flows/harness.js";

const top = (body: string, outputs = "output reg [7:0] y") =>
  `module top(input clk, s, t, input [7:0] a, b, ${outputs}); ${body} endmodule`;

const cellsOf = async (verilog: string, flow: string) =>
  Object.values((await modulesAfter(verilog, flow)).top.cells);

/** The count of each type of cell but the ports' plain buffers and the constants, in a netlist that is proven to match its source. */
async function provenCells(verilog: string, flow: string) {
  const { out, files } = await script(verilog, `${flow} -effort fast -verify -json out.json`);
  expect(out).toMatch(/^Proven/m);
  const counts = {};
  for (const { type } of Object.values(JSON.parse(files["out.json"]).modules.top.cells))
    if (!/^(IB|OB|VLO|VHI)$/.test(type)) counts[type] = (counts[type] ?? 0) + 1;
  return counts;
}

const SUM = top("always @* y = a + b;");
const WITH_CARRY = top("always @* y = a + b + s;");
const PRODUCT = top("always @* y = a * b;", "output reg [15:0] y");
const LUT_RAM = top(
  "reg [3:0] m [0:15]; initial m[15] = 9; always @(posedge clk) if (s) m[a[3:0]] <= b; always @* y = m[a[7:4]];",
);
const blockRam = (rest: string) =>
  top(`reg [7:0] m [0:255]; initial m[3] = 77; always @(posedge clk) begin if (s) m[a] <= b; ${rest} end`);

describe("cells", () => {
  test.each([
    ["machxo2", "a difference", top("always @* y = a - b;"), { CCU2D: 4, LUT4: 1 }],
    ["machxo2", "a carry that nextpnr feeds in", WITH_CARRY, { CCU2D: 4 }],
    ["machxo2", "a masked operand", top("always @* y = a + (b & {8{s}}) + t;"), { CCU2D: 4 }],
    ["machxo2", "a falling edge", top("always @(negedge clk) y <= a;"), { TRELLIS_FF: 8 }],
    ["machxo2", "LUT RAM", LUT_RAM, { TRELLIS_DPR16X4: 1 }],
    ["machxo2", "a read-first RAM", blockRam("y <= m[a];"), { DP8KC: 1 }],
    ["nexus", "a carry that the first half takes in", WITH_CARRY, { CCU2: 4, LUT4: 1 }],
    ["nexus", "an odd sum", top("always @* y = {1'b0, a[6:0] + b[6:0] + s};"), { CCU2: 4 }],
    ["nexus", "a falling edge", top("always @(negedge clk) y <= a;"), { FD1P3IX: 8, INV: 1 }],
    ["nexus", "a reset", top("always @(posedge clk) y <= s ? 7 : a;"), { FD1P3IX: 5, FD1P3JX: 3 }],
    [
      "nexus",
      "an asynchronous reset",
      top("always @(posedge clk, posedge s) if (s) y <= 7; else if (t) y <= a;"),
      { FD1P3DX: 5, FD1P3BX: 3 },
    ],
    ["nexus", "LUT RAM", LUT_RAM, { DPR16X4: 1 }],
    ["nexus", "a read of the old word", blockRam("y <= m[b];"), { PDPSC16K: 1 }],
    ["nexus", "a product", PRODUCT, { MULT9X9: 1 }],
    ["nexus", "a port that can float", top("always @* y = s ? 8'bz : a;"), { OBZ: 8 }],
  ])("%s: %s", async (family, _, verilog, expected) => {
    expect(await provenCells(verilog, `synth_${family}`)).toEqual(expected);
  });

  test.each([
    ["synth_machxo2 -noccu2", SUM, "CCU2D"],
    ["synth_machxo2 -nolutram", LUT_RAM, "TRELLIS_DPR16X4"],
    ["synth_nexus -noccu2", SUM, "CCU2"],
    ["synth_nexus -nolutram", LUT_RAM, "DPR16X4"],
    ["synth_nexus -nodsp", PRODUCT, "MULT9X9"],
    ["synth_nexus -nobram", blockRam("y <= m[b];"), "PDPSC16K"],
    ["synth_nexus -noiopad", SUM, "IB"],
  ])("%s does without a cell", async (flow, verilog, type) => {
    const has = async (commands: string) =>
      (await cellsOf(verilog, `${commands} -effort fast`)).some((cell) => cell.type === type);
    expect([await has(flow.split(" ")[0]), await has(flow)]).toEqual([true, false]);
  });

  test("a MachXO2 adder is cut into chains that fit a row", async () => {
    const verilog = "module top(input [199:0] a, b, output [199:0] y); assign y = a + b; endmodule";
    const { out, files } = await script(verilog, "synth_machxo2 -verify -json out.json");
    expect(out).toMatch(/^Proven/m);
    const carries = Object.values(JSON.parse(files["out.json"]).modules.top.cells)
      .filter(({ type }) => type === "CCU2D")
      .map(({ connections }) => connections);
    const carriesOut = new Set(carries.map(({ COUT }) => COUT[0]).filter((bit) => bit !== "x"));
    expect(carries.filter(({ CIN }) => !carriesOut.has(CIN[0]))).toHaveLength(3);
  });
});

describe("the form that nextpnr takes", () => {
  test.each([
    ["nexus", "LUT4 #(.INIT(16'h0a5c)) u(.A(s), .Z(y));", "LUT4", { INIT: "0x0A5C" }],
    ["nexus", "CCU2 u(.A0(s), .S0(y));", "CCU2", { INJECT: "YES", INIT1: "0x1111 " }],
    [
      "nexus",
      `MULT9X9 #(.REGINPUTA("BYPASS")) u(.A(a), .Z(y));`,
      "MULT9X9",
      { REGINPUTA: "BYPASS", REGOUTPUT: "REGISTER" },
    ],
    ["nexus", "OFD1P3BX u(.D(s), .CK(clk), .Q(y));", "FD1P3BX", {}],
    ["machxo2", "TRELLIS_FF u(.DI(s), .CLK(clk), .Q(y));", "TRELLIS_FF", { CLKMUX: "CLK" }],
    [
      "machxo2",
      "PDPW8KC u(.CLKR(clk), .DO0(y));",
      "DP8KC",
      { DATA_WIDTH_B: (9).toString(2).padStart(32, "0") },
    ],
  ])("%s: %s", async (family, instance, type, parameters) => {
    const cells = await cellsOf(top(instance, "output y"), `synth_${family}`);
    expect(cells.find((cell) => cell.type === type)).toMatchObject({ parameters });
  });

  test.each(["", "-noiopad -noflatten"])("cells drive all constants of synth_nexus %s", async (flags) => {
    const verilog = `module part(input a, b, output [1:0] y); assign y = {a ^ b, 1'b1}; endmodule
      module top(input a, output [2:0] y); part u(a, 1'b0, y[1:0]); assign y[2] = 0; endmodule`;
    const bits = Object.values(await modulesAfter(verilog, `synth_nexus ${flags}`)).flatMap(
      ({ ports, cells }) => [
        ...Object.values(ports).flatMap((port) => port.bits),
        ...Object.values(cells).flatMap((cell) => Object.values(cell.connections).flat()),
      ],
    );
    expect(new Set(bits.map((bit) => typeof bit))).toEqual(new Set(["number"]));
  });

  test("the LOC of a Nexus port reaches its buffer", async () => {
    const verilog = `module top((* LOC = "L13" *) input a, (* LOC = "E17" *) output y); assign y = a; endmodule`;
    const places = (await cellsOf(verilog, "synth_nexus")).map(
      (cell) => `${cell.type} ${cell.attributes.LOC}`,
    );
    expect(places.sort()).toEqual(["IB L13", "OB E17"]);
  });
});

describe("families and parts", () => {
  test.each([
    ["synth_lattice -family xo3", "synth_machxo2"],
    ["synth_lattice -family lfd2nx", "synth_nexus"],
  ])("%s gives the netlist of %s", async (flow, own) => {
    expect(await cellsOf(SUM, flow)).toEqual(await cellsOf(SUM, own));
  });

  test.each([
    ["synth_lattice -family xo2", "lcmxo2-256"],
    ["synth_machxo2 -family xo3", "lcmxo3-1300"],
    ["synth_lattice -family lfd2nx", "lfd2nx-17"],
  ])("the report of %s measures against the %s", async (flow, name) => {
    const { files } = await script(SUM, `${flow} -report r.json`);
    expect(JSON.parse(files["r.json"]).part).toMatchObject({ name, fits: true });
  });

  test.each([
    ["synth_lattice -family xp2", /ecp5, xo2, xo3, xo3d, lifcl, lfd2nx/],
    ["synth_nexus -family xo2", /lifcl, lfd2nx/],
    ["synth_nexus -part lifcl-33", /its parts are lifcl-17, lifcl-40/],
    ["synth_lattice -family xo2 -part lcmxo3-6900", /means -family xo3/],
    ["synth_lattice -family ecp5 -nolram", /nolram/],
  ])("%s is refused", async (flow, message) => {
    expect(await scriptFailure(SUM, flow)).toMatch(message);
  });

  test("a primitive of another family is refused", async () => {
    const files = { "a.v": top("CCU2C u(.A0(s), .S0(y));", "output y") };
    expect(await failure(["synth_machxo2", "a.v"], files)).toMatch(/a\.v:1.*CCU2C/);
  });
});

describe("timing", () => {
  test.each([
    ["machxo2", `OSCH #(.NOM_FREQ("16.63")) u(.OSC(k));`, "16.6"],
    ["machxo2", "EHXPLLJ #(.CLKFB_DIV(5), .CLKOS_DIV(16)) u(.CLKI(clk), .CLKOS(k));", "30.0"],
    ["nexus", `OSCA #(.HF_CLK_DIV("8")) u(.HFCLKOUT(k));`, "50.0"],
    [
      "nexus",
      `PLL #(.REF_MMD_DIG("1"), .FBK_MMD_DIG("10"), .DIVA("7"), .DIVB("15")) u(.REFCK(clk), .CLKOS(k));`,
      "60.0",
    ],
  ])("%s: %s makes %s MHz", async (family, instance, megahertz) => {
    const verilog = top(`wire k; ${instance} always @(posedge k) y <= !y;`, "output reg y");
    const { out } = await script(verilog, `synth_${family} -pcf t.pcf`, { "t.pcf": "set_frequency clk 12" });
    expect(out).toMatch(new RegExp(`Fmax of k .* meets ${megahertz} MHz`));
  });

  test("a Nexus clock passes through the inverter of a falling edge", async () => {
    const verilog = top("reg [7:0] x; always @(posedge clk) x <= a; always @(negedge clk) y <= x;");
    expect((await script(verilog, "synth_nexus; sta")).out).toMatch(/from posedge clk to negedge clk/);
  });

  test.each([
    ["machxo2", "1", "6"],
    ["nexus", "7", "9"],
  ])("%s is slower at speed grade %s than at %s", async (family, ...speeds) => {
    const counter = top("always @(posedge clk) y <= y + a;");
    const { out } = await script(counter, `synth_${family}; sta -speed ${speeds.join("; sta -speed ")}`);
    const [, slow, fast] = Array.from(out.matchAll(/Fmax of clk +([\d.]+)/g), (match) => Number(match[1]));
    expect(slow).toBeLessThan(fast);
  });
});
