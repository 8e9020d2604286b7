// Run by the build: synthesises a design, and saves the bytecode of all that this needed.
import { writeFileSync } from "node:fs";
import { TARGETS } from "../../targets/registry.js";
import { CODE_CACHE, loadProgram } from "./launch.js";

const { script, program } = loadProgram();
const terminal = { out: (): void => {}, err: (text: string): void => void process.stderr.write(text) };
for (const { name } of TARGETS) {
  await program.main(["-j1", "-p", `synth_${name}; write_json`, ...process.argv.slice(2)], terminal);
}
writeFileSync(CODE_CACHE, script.createCachedData());
