// The flow uses few of the modes of DSP48E1, but -verify needs the model for whichever a user instantiates.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { xilinxPrimitives } from "../../../targets/xilinx/primitives.js";
import { assertMatches, runIcarus } from "../../support/cosimulate.js";
import { Random } from "../../support/random.js";
import { inScratchFolder, pythonPackage, ROOT } from "../../support/tools.js";

const OUTPUTS = ["P", "ACOUT", "BCOUT", "PATTERNDETECT"];
const REGISTERS = "C D AD M ALUMODE CARRYIN CARRYINSEL INMODE OPMODE".split(" ");

/** What each operand of the adder may be: a product fills both X and Y. */
const XY = ["0101", "0101", "0000", "0010", "0011", "1000", "1100", "1110", "1111"];
const Z = ["000", "001", "010", "011", "101", "110"];

function instanceOf(random: Random, index: number) {
  const [a, b] = [random.below(3), random.below(3)];
  const settings = {
    ...Object.fromEntries(REGISTERS.map((name) => [`${name}REG`, random.below(2)])),
    ...{ AREG: a, ACASCREG: a, BREG: b, BCASCREG: Math.min(b, 1) },
    A_INPUT: random.pick(['"DIRECT"', '"CASCADE"']),
    USE_DPORT: random.pick(['"TRUE"', '"FALSE"']),
    USE_MULT: '"DYNAMIC"',
    USE_PATTERN_DETECT: '"PATDET"',
    MASK: "~48'h3",
  };
  const { ports } = xilinxPrimitives("DSP48E1");
  const outputs = ports.filter(({ name }) => OUTPUTS.includes(name));
  const pins = [
    ...ports.filter(({ direction }) => direction === "input").map(({ name }) => `.${name}(${name})`),
    ...outputs.map(({ name }) => `.${name}(${name}${index})`),
  ];
  const overrides = Object.entries(settings).map(([name, value]) => `.${name}(${value})`);
  return `${outputs.map(({ name, width }) => `wire [${width - 1}:0] ${name}${index};`).join(" ")}
    DSP48E1 #(${overrides}) u${index} (${pins});`;
}

function bench(instances: number, cycles: number): string {
  const random = new Random(1);
  const inputs = xilinxPrimitives("DSP48E1").ports.filter(({ direction }) => direction === "input");
  const levelsOf = ({ name, width }, cycle: number): string => {
    if (name === "OPMODE") return random.pick(Z) + random.pick(XY);
    if (name === "ALUMODE") return `00${random.levels(2).join("")}`;
    if (name === "CLK" || name === "CARRYINSEL") return "0";
    if (name.startsWith("RST")) return `${Number(cycle < 2 || random.chance(0.03))}`;
    return name.startsWith("CE") ? `${Number(random.chance(0.8))}` : random.levels(width).join("");
  };
  const indices = [...Array(instances).keys()];
  const shown = indices.flatMap((index) => OUTPUTS.map((name) => name + index));
  const steps = Array.from({ length: cycles }, (_, cycle) => {
    const assignments = inputs.map((port) => `${port.name} = ${port.width}'b${levelsOf(port, cycle)};`);
    return `${assignments.join(" ")} #50 CLK = 1; #50 if (${cycle} > 2) $display("= ${"%b ".repeat(shown.length)}", ${shown});`;
  });
  return `\`timescale 1ns / 1ps
    module bench;
      ${inputs.map(({ name, width }) => `reg [${width - 1}:0] ${name};`).join("\n")}
      ${indices.map((index) => instanceOf(random, index)).join("\n")}
      initial begin #10 ${steps.join("\n")} end
    endmodule`;
}

test("our model of DSP48E1 behaves as Yosys's does, with random registers and operations", () =>
  inScratchFolder(async (folder) => {
    writeFileSync(join(folder, "bench.v"), bench(12, 200));
    const expected = await runIcarus(
      [join(pythonPackage("pyosys"), "share/xilinx/cells_sim.v")],
      folder,
      "2012",
    );
    assertMatches(expected, await runIcarus([join(ROOT, "share/xilinx/cells_sim.v")], folder));
  }));
