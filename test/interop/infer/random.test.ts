import { describe, expect, test } from "vitest";
import {
  isSimple,
  plainTiling,
  randomMemory,
  type Shapes,
  toVerilog,
} from "../../core/infer/random-memory.js";
import { randomProduct } from "../../core/infer/random-product.js";
import { compareWithSource } from "../../support/cosimulate.js";
import { inScratchFolder } from "../../support/tools.js";
import { cellsOf, type Family, synthesise, withOurBlocks, writeSource } from "./support.js";

const RAMS: Record<Family, { type: RegExp; bits: number; shapes: Shapes }> = {
  ice40: {
    type: /SB_RAM40/,
    bits: 4096,
    shapes: [
      [2, 2, 2048],
      [4, 4, 1024],
      [8, 8, 512],
      [16, 1, 256],
    ],
  },
  ecp5: {
    type: /DP16KD/,
    bits: 18432,
    shapes: [
      [4, 4, 4096],
      [9, 9, 2048],
      [18, 9, 1024],
      [36, 9, 512],
    ],
  },
};

const LIMITS = {
  depths: [256, 700, 1024, 2500],
  widths: [1, 4, 8, 9, 16, 20],
  otherEdges: ["negedge clk", "posedge slow"],
};
/** What no simple RAM can hold may end up in logic, which is slow to simulate unless it is small. */
const SMALL_LIMITS = { ...LIMITS, depths: [24, 64], widths: [4, 9, 16] };

const seeds = (count: number) => [...Array(count).keys()];

function cosimulate(family: Family, flags: string, verilog: string) {
  return inScratchFolder(async (folder) => {
    const [flow, source] = [`synth_${family} -effort fast ${flags}`, writeSource(folder, verilog)];
    const module = await synthesise("lutsmith", flow, source, folder);
    await compareWithSource(module, {
      sources: [source],
      flow,
      models: await withOurBlocks(family, folder),
      cycles: 300,
    });
    return module;
  });
}

describe.each(["ice40", "ecp5"] as const)("%s", (family) => {
  const { type, bits, shapes } = RAMS[family];
  const simple = seeds(200)
    .map((seed) => randomMemory(seed, LIMITS))
    .filter(isSimple);
  const others = seeds(200)
    .map((seed) => randomMemory(seed, SMALL_LIMITS))
    .filter((spec) => !isSimple(spec));

  test.each(seeds(6))(
    "simple memory %i matches its source, in no more blocks than a plain tiling",
    async (index) => {
      const spec = simple[index];
      const blocks = cellsOf(
        await cosimulate(family, "", toVerilog(spec, '(* ram_style = "block" *)')),
        type,
      ).length;
      expect(blocks).toBeGreaterThanOrEqual((spec.width * spec.depth) / bits);
      expect(blocks).toBeLessThanOrEqual(plainTiling(spec, shapes));
    },
  );

  test.each(seeds(5))("memory %i with mixed ports matches its source", async (index) => {
    await cosimulate(family, "", toVerilog(others[index]));
  });

  test.each(seeds(5))("product %i matches its source", async (seed) => {
    const module = await cosimulate(family, family === "ice40" ? "-dsp" : "", randomProduct(seed));
    expect(cellsOf(module, /SB_MAC16|MULT18X18D/)).not.toHaveLength(0);
  });
});
