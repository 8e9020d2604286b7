import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { JsonModule } from "../../../bitstream-json/format.js";
import { cellModels } from "../../support/cosimulate.js";
import { lutsmith, ROOT, run } from "../../support/tools.js";

export type Family = "ice40" | "ecp5";

/** Yosys's models of the logic cells, with ours of the RAM and DSP cells. Ours give x on a collision. */
export async function withOurBlocks(family: Family, folder: string): Promise<string[]> {
  const [shipped] = await cellModels(family, folder);
  const ours = join(ROOT, "share", family === "ice40" ? "ice40/blocks_sim.v" : "lattice/lutram_sim.v");
  const blocks = /\bmodule (SB_RAM40_4K\w*|SB_SPRAM256KA|SB_MAC16|TRELLIS_DPR16X4)\b/g;
  const rest = join(folder, "logic_models.v");
  writeFileSync(rest, readFileSync(shipped, "utf8").replace(blocks, "module $1_replaced"));
  return [rest, ours];
}

export function writeSource(folder: string, verilog: string): string {
  writeFileSync(join(folder, "top.v"), verilog);
  return join(folder, "top.v");
}

export async function synthesise(
  tool: "yosys" | "lutsmith",
  flow: string,
  source: string,
  folder: string,
): Promise<JsonModule> {
  const args = ["-q", "-p", `${flow} -top top -json ${tool}.json`, source];
  await (tool === "yosys" ? run("yosys", args, folder) : lutsmith(args, folder));
  return JSON.parse(readFileSync(join(folder, `${tool}.json`), "utf8")).modules.top;
}

export const cellsOf = (module: JsonModule, type: RegExp) =>
  Object.values(module.cells).filter((cell) => type.test(cell.type));
