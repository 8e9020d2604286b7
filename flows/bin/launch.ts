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

/**
 * A run is short, and most of its code is only lukewarm: by default V8 spends more time optimising that than
 * running it. Other releases name and tune these flags differently, so they are left alone.
 */
function restrainOptimiser(): void {
  if (!process.versions.v8.startsWith("11.3.")) return;
  const v8: typeof import("node:v8") = require("node:v8");
  v8.setFlagsFromString("--interrupt-budget=120000");
  v8.setFlagsFromString("--max-inlined-bytecode-size-cumulative=150");
  v8.setFlagsFromString("--no-turbo-loop-peeling");
}

export async function launch(argv: readonly string[]): Promise<void> {
  const { program } = loadProgram();
  // Only now, because V8 refuses bytecode that was saved under other flags.
  restrainOptimiser();
  process.exitCode = await program.main(argv);
}
