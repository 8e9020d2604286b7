import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { JsonModule } from "../../../bitstream-json/format.js";
import { compareWithSource } from "../../support/cosimulate.js";
import { run } from "../../support/tools.js";

export const yosys = (script: string, folder: string) => run("yosys", ["-q", "-p", script], folder);

/** The newest Yosys that the tests pin, which runs inside Python. */
export function currentYosys(script: string, folder: string) {
  const program = "import sys; from pyosys import libyosys as ys; ys.run_pass(sys.argv[1], ys.Design())";
  return run("python", ["-c", program, script], folder);
}

/** Rejects unless module `top` of a Verilog text gives every output bit that module `top` of `source` defines. */
export function compareVerilog(
  verilog: string,
  source: string,
  ports: JsonModule["ports"],
  folder: string,
  cycles = 200,
) {
  const candidate = join(folder, "candidate.v");
  writeFileSync(candidate, verilog.replace(/\bmodule top\b/, "module candidate"));
  let next = 0;
  const numbered = Object.entries(ports).map(([name, port]) => [
    name,
    { ...port, bits: port.bits.map(() => next++) },
  ]);
  const connections = Object.fromEntries(numbered.map(([name, port]) => [`\\${name} `, port.bits]));
  const wrapper = {
    ports: Object.fromEntries(numbered),
    cells: { dut: { type: "candidate", parameters: {}, connections } },
  };
  return compareWithSource(wrapper, { sources: [source], flow: "", models: [candidate], cycles });
}
