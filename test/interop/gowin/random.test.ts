import { expect, test } from "vitest";
import { isSimple, randomMemory, toVerilog } from "../../core/infer/random-memory.js";
import { randomProduct } from "../../core/infer/random-product.js";
import { cosimulate } from "../../support/cosimulate.js";
import { inScratchFolder } from "../../support/tools.js";
import { cellsOf, writeSource } from "../infer/support.js";

/** What no RAM can hold ends up in logic, which is slow to simulate unless it is small. */
const LIMITS = { depths: [24, 64], widths: [4, 9, 16], otherEdges: ["negedge clk", "posedge slow"] };
const SEEDS = [...Array(4).keys()];

const matching = (verilog: string) =>
  inScratchFolder((folder) =>
    cosimulate({
      sources: [writeSource(folder, verilog)],
      flow: "synth_gowin -effort fast",
      cycles: 300,
      seconds: 60,
    }),
  );

test.each(SEEDS)("random memory %i matches its source on Gowin", async (seed) => {
  await matching(toVerilog(randomMemory(seed, LIMITS)));
});

test.each(SEEDS)("simple memory %i matches its source in Gowin's block RAM", async (index) => {
  const limits = { ...LIMITS, depths: [256, 700, 1024, 2500], widths: [1, 4, 8, 9, 16, 20, 32] };
  const specs = Array.from({ length: 200 }, (_, seed) => randomMemory(seed, limits)).filter(isSimple);
  const netlist = await matching(toVerilog(specs[index], '(* ram_style = "block" *)'));
  expect(cellsOf(netlist, /^(S?DP|SP|pROM)/)).not.toHaveLength(0);
});

test.each(SEEDS)("random product %i matches its source on Gowin", async (seed) => {
  expect(cellsOf(await matching(randomProduct(seed)), /^MULT/)).not.toHaveLength(0);
});
