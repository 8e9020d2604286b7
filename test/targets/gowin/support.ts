import { expect } from "vitest";
import { script } from "../../flows/harness.js";

/** Synthesises a module and proves the netlist. Gives its cells, how many there are of each type, and the log. */
export async function proven(verilog: string, options = "-noiopads") {
  const { out, files } = await script(verilog, `synth_gowin -top top -verify -json out.json ${options}`);
  expect(out).toMatch(/^Proven/m);
  const cells = Object.values(JSON.parse(files["out.json"]).modules.top.cells);
  const counts = {};
  for (const { type } of cells) counts[type] = (counts[type] ?? 0) + 1;
  return { cells, counts, log: out };
}
