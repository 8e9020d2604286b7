// Loads the bundled program quickly. Compiling it would take longer than synthesising a small design.
import { createRequire } from "node:module";
import type { Script } from "node:vm";
import type * as Program from "../cli/main.js";

// Unlike `import`, this does not load every optional part of a built-in module.
const require = createRequire(import.meta.url);
const fs: typeof import("node:fs") = require("node:fs");
const vm: typeof import("node:vm") = require("node:vm");

export const CODE_CACHE = new URL("program.cache", import.meta.url);

/** V8 takes the bytecode that the build left if the same release of it made that, and else compiles anew. */
export function loadProgram(): { readonly script: Script; readonly program: typeof Program } {
  const filename = require.resolve("./program.cjs");
  const cachedData = fs.existsSync(CODE_CACHE) ? fs.readFileSync(CODE_CACHE) : undefined;
  const source = `(function (require, module, bundleUrl) {${fs.readFileSync(filename, "utf8")}\n})`;
  const script = new vm.Script(source, { filename, cachedData });
  const module = { exports: {} as typeof Program };
  script.runInThisContext()(require, module, import.meta.url);
  return { script, program: module.exports };
}

export async function launch(argv: readonly string[]): Promise<void> {
  process.exitCode = await loadProgram().program.main(argv);
}
