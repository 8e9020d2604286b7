import { describe, expect, test } from "vitest";
import { type DspRule, mapMultipliers } from "../../../core/infer/multiply/index.js";
import type { DspWiring, Operand, Stage } from "../../../core/infer/multiply/rule.js";
import type { Builder } from "../../../core/netlist/builder.js";
import { plainFlipFlop } from "../../../core/netlist/operands.js";
import { repeat, resize, type Value, X, ZERO } from "../../../core/netlist/value.js";
import { ecp5Dsp } from "../../../targets/ecp5/dsp.js";
import { ice40Dsp } from "../../../targets/ice40/dsp.js";
import { xilinxDsp } from "../../../targets/xilinx/dsp.js";
import { expectRefines } from "../../support/simulator.js";
import { randomProduct } from "./random-product.js";
import { optimised, registerBits } from "./support.js";

/** The rule, with word-level cells that do what a wiring asks in place of its primitive. */
function simulated(rule: DspRule): DspRule {
  const place = (builder: Builder, { a, b, pipeline, sum, output }: DspWiring): Value => {
    const zero = repeat(ZERO, rule.outputWidth);
    const init = rule.powerUp === "zero" ? zero : repeat(X, rule.outputWidth);
    const through = (data: Value, stage?: Stage) =>
      stage
        ? builder.emit({ ...plainFlipFlop(data, ZERO), ...stage, resetValue: zero, clearValue: zero, init })
        : data;
    const operand = ({ value, signed, stage }: Operand) =>
      through(resize(value, rule.outputWidth, signed), stage);
    let value = pipeline.reduce(through, builder.multiply(operand(a), operand(b)));
    const result = builder.netlist.placeholder(rule.outputWidth);
    if (sum) {
      const addend = sum.addend ? operand(sum.addend) : result;
      value = sum.subtract ? builder.subtract(addend, value) : builder.add(addend, value);
      if (sum.load) value = builder.mux(sum.load.select, sum.load.value, value);
    }
    builder.netlist.replace(result, through(value, output));
    return result;
  };
  return { ...rule, place };
}

const SIGNED_25X18: DspRule = {
  ...ice40Dsp,
  inputWidths: [25, 18],
  hasUnsignedInputs: false,
  outputWidth: 48,
  powerUp: "zero",
  supports: () => true,
};

test.each([
  ["SB_MAC16", ice40Dsp, 0],
  ["MULT18X18D", ecp5Dsp, 100],
  ["a signed 25 x 18 block", SIGNED_25X18, 200],
])("random products behave the same in %s", (_, rule, firstSeed) => {
  for (let seed = firstSeed; seed < firstSeed + 10; seed++) {
    const verilog = randomProduct(seed);
    const netlist = optimised(verilog);
    mapMultipliers(netlist, simulated(rule), { report() {} });
    expect(() => expectRefines(optimised(verilog), netlist, 16, seed), verilog).not.toThrow();
  }
});

describe("what a product becomes", () => {
  const design = (body: string) => `module top(input clk, rst, en, input [31:0] x, y, z, output reg [63:0] q);
    wire [15:0] a = x, b = y; reg [15:0] ra, rb; reg [31:0] p, total; ${body} endmodule`;

  function map(body: string, rule: DspRule) {
    const [netlist, lines] = [optimised(design(body)), []];
    mapMultipliers(netlist, rule, { report: (line) => lines.push(line.split(": ")[1]) });
    return {
      outcome: lines.join("; "),
      adders: netlist.nodesOf("add").length,
      registers: registerBits(netlist),
    };
  }

  test.each([
    ["3 x 3", "q = a[2:0] * b[2:0]", "", ""],
    ["a simple constant", "q = x * 10", "", ""],
    ["a dense constant", "q = a * 16'h5a5b", "1 SB_MAC16", "1 MULT18X18D"],
    ["signed 18 x 18", "q = $signed(x[17:0]) * $signed(y[17:0])", "3 SB_MAC16", "1 MULT18X18D"],
    ["17 x 17, whose top bits are logic", "q = x[16:0] * y[16:0]", "1 SB_MAC16", "1 MULT18X18D"],
    ["the low half of 32 x 32", "q[31:0] = x * y", "3 SB_MAC16", "3 MULT18X18D"],
    ["all of 32 x 32", "q = x * y", "4 SB_MAC16", "4 MULT18X18D"],
  ])("%s", (_, statement, ice40, ecp5) => {
    expect([ice40Dsp, ecp5Dsp].map((rule) => map(`always @* ${statement};`, rule).outcome)).toEqual([
      ice40,
      ecp5,
    ]);
  });

  test("the blocks' own adders sum the tiles", () => {
    expect(map("always @* q[31:0] = x * y;", ice40Dsp).adders).toBe(0);
  });

  test.each([ice40Dsp, ecp5Dsp])("$cell takes a whole pipeline", (rule) => {
    const body = "always @(posedge clk) if (en) begin {ra, rb} <= {a, b}; p <= ra * rb; q <= p; end";
    const outcome = `1 ${rule.cell}, with input registers, pipeline registers, output register`;
    expect(map(body, rule)).toEqual({ outcome, adders: 0, registers: 0 });
  });

  test.each(["rst ? 0 : total + a * b", "en ? z : total - a * b"])(
    "total <= %s is an accumulator",
    (next) => {
      const outcome = "1 SB_MAC16, with accumulator, output register";
      expect(map(`always @(posedge clk) total <= ${next}; always @* q = total;`, ice40Dsp)).toEqual({
        outcome,
        adders: 0,
        registers: 0,
      });
    },
  );

  test.each([
    ["rounds", "always @* q[23:0] = (a * b + 32'd128) >> 8;", 0],
    ["rounds between registers", "always @(posedge clk) begin p <= a * b; q[31:0] <= p + 32'd64; end", 0],
    ["is signed", "always @* q[39:0] = $signed(a) * $signed(b) + 40'sd768;", 0],
    ["takes only its top", "always @* begin p = a * b; q[24:0] = p[31:8] + z[23:0]; end", 0],
    ["adds its own low half", "always @* begin p = a * b; q[16:0] = p[31:16] + (p[15:0] ^ z[15:0]); end", 1],
  ])("an adder above the low bits of a product that %s", (_, body, adders) => {
    const netlist = optimised(design(body));
    mapMultipliers(netlist, simulated(SIGNED_25X18), { report() {} });
    expectRefines(optimised(design(body)), netlist, 30);
    expect(map(body, xilinxDsp)).toMatchObject({ adders, registers: 0 });
  });

  test("a register stays outside if the block would start it wrongly", () => {
    const body = (init: number) => `initial p = ${init}; always @(posedge clk) p <= a * b; always @* q = p;`;
    expect(
      [map(body(0), ice40Dsp), map(body(0), ecp5Dsp), map(body(1), ecp5Dsp)].map(
        ({ registers }) => registers,
      ),
    ).toEqual([32, 0, 32]);
  });

  test.each([
    ["feed one adder", "always @* q[31:0] = a * b + x[31:16] * y[31:16];"],
    ["have a register between them", "always @(posedge clk) begin ra <= a * b; rb <= z; q <= ra * rb; end"],
  ])("two products that %s do not both take it", (_, body) => {
    const netlist = optimised(design(body));
    mapMultipliers(netlist, simulated(ice40Dsp), { report() {} });
    expectRefines(optimised(design(body)), netlist, 10);
    expect(map(body, ice40Dsp)).toMatchObject({ adders: 0, registers: 0 });
  });
});
