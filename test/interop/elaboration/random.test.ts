import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toDigits } from "../../../core/netlist/value.js";
import { elaborateText } from "../../core/verilog/support.js";
import { runIcarus } from "../../support/cosimulate.js";
import { Random } from "../../support/random.js";
import { Simulator } from "../../support/simulator.js";
import { inScratchFolder } from "../../support/tools.js";
import { declarationOf, INPUTS, SourceGenerator, widthOf } from "./random-source.js";

const CYCLES = 24;
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 8) }, (_, count) => FIRST_SEED + count);

function benchFor(vectors: Record<string, number[]>[], outputs: string[]): string {
  const display = `$display("= ${outputs.map(() => "%b").join(" ")}", ${outputs.map((name) => `dut.${name}`)});`;
  const cycles = vectors.map((vector) => {
    const inputs = INPUTS.map(({ name }) => `${name} = 'b${toDigits(vector[name])};`);
    return `#1 ${inputs.join(" ")} #1 clk = 1; #1 ${display} clk = 0;`;
  });
  return `module bench;
    reg clk = 0;
    ${INPUTS.map((input) => `reg ${declarationOf(input)};`).join("\n")}
    top dut (.clk(clk), ${INPUTS.map(({ name }) => `.${name}(${name})`)});
    initial begin ${cycles.join("\n")} end
  endmodule`;
}

test.each(SEEDS)(
  "random expressions and processes give every bit that Icarus defines (seed %i)",
  async (seed) => {
    const random = new Random(seed);
    const source = new SourceGenerator(random).module(40, 5);
    const vectors = Array.from({ length: CYCLES }, () =>
      Object.fromEntries(INPUTS.map((input) => [input.name, random.levels(widthOf(input))])),
    );
    const { top } = elaborateText(source, { path: "top.v" });
    const outputs = top.ports.filter((port) => port.direction === "output").map((port) => port.name);
    const expected = await inScratchFolder((folder) => {
      writeFileSync(join(folder, "top.v"), source);
      writeFileSync(join(folder, "bench.v"), benchFor(vectors, outputs));
      return runIcarus(["top.v"], folder);
    });
    if (process.env.KEEP) writeFileSync(`${process.env.KEEP}/${seed}.v`, source);

    const simulator = new Simulator(top);
    const faults = new Map<string, string>();
    vectors.forEach((vector, cycle) => {
      simulator.set({ clk: [0] });
      simulator.set(vector);
      simulator.set({ clk: [1] });
      expected[cycle].split(" ").forEach((want, place) => {
        const name = outputs[place];
        const got = toDigits(simulator.get(name));
        if (faults.has(name) || [...want].every((digit, at) => digit === "x" || digit === got[at])) return;
        const inputs = INPUTS.map((input) => `${input.name}=${toDigits(vector[input.name])}`);
        const line = source.split("\n").find((text) => text.startsWith(`assign ${name} `)) ?? name;
        faults.set(name, `${line} gives ${got}, not ${want}, in cycle ${cycle} for ${inputs.join(" ")}`);
      });
    });
    expect([...faults.values()]).toEqual([]);
  },
);
