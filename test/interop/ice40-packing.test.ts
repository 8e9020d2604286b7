import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inScratchFolder, lutsmith, run } from "../support/tools.js";

const WIDTH = 16;
const MASKED_COMPARISON = `module top(input [${WIDTH - 1}:0] a, b, mask, output y);
  assign y = a < (b & mask);
endmodule`;

test("the gates before a comparison share the cells of its carry chain", () =>
  inScratchFolder(async (folder) => {
    writeFileSync(join(folder, "top.v"), MASKED_COMPARISON);
    await lutsmith(
      ["synth_ice40", "-verify", "-json", "top.json", "-report", "report.json", "top.v"],
      folder,
    );
    const log = await run(
      "nextpnr-ice40",
      ["--hx8k", "--package", "ct256", "--json", "top.json", "--pack-only"],
      folder,
    );
    const report = JSON.parse(readFileSync(join(folder, "report.json"), "utf8"));
    expect(log).toMatch(`${WIDTH} LUTs merged into carry LCs`);
    expect(report.resources.total["logic cells"]).toBe(WIDTH + 1);
  }));
