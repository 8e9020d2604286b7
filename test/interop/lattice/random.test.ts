import { describe, expect, test } from "vitest";
import { isSimple, randomMemory, toVerilog } from "../../core/infer/random-memory.js";
import { randomProduct } from "../../core/infer/random-product.js";
import { cosimulate } from "../../support/cosimulate.js";
import { inScratchFolder } from "../../support/tools.js";
import { cellsOf, writeSource } from "../infer/support.js";

const otherEdges = ["negedge clk", "posedge slow"];
const seeds = (count: number) => [...Array(count).keys()];
const memories = (limits) => seeds(200).map((seed) => randomMemory(seed, { ...limits, otherEdges }));

const SIMPLE = memories({ depths: [256, 700, 2500], widths: [1, 2, 4, 9, 16, 20, 36] }).filter(isSimple);
/** These may end up in logic, which is slow to simulate unless it is small. */
const MIXED = memories({ depths: [24, 64], widths: [4, 9, 16] }).filter((spec) => !isSimple(spec));

const netlistThatMatches = (family: string, verilog: string) =>
  inScratchFolder((folder) =>
    cosimulate({
      sources: [writeSource(folder, verilog)],
      flow: `synth_${family} -effort fast`,
      cycles: 300,
    }),
  );

describe.each(["machxo2", "nexus"])("%s", (family) => {
  test.each(seeds(3))("simple memory %i matches its source in block RAM", async (index) => {
    const module = await netlistThatMatches(family, toVerilog(SIMPLE[index], '(* ram_style = "block" *)'));
    expect(cellsOf(module, /DP8KC|16K/)).not.toHaveLength(0);
  });

  test.each(seeds(3))("memory %i with mixed ports matches its source", async (index) => {
    await netlistThatMatches(family, toVerilog(MIXED[index]));
  });
});

test.each(seeds(6))("product %i matches its source in the multipliers of Nexus", async (seed) => {
  expect(cellsOf(await netlistThatMatches("nexus", randomProduct(seed)), /MULT/)).not.toHaveLength(0);
});
