// Bundles the fuzzer that the first argument names, and runs it with the other arguments.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const [name] = process.argv.splice(2, 1);
// Two folders below the root, as test/support is, which finds the root from its own place.
const bundle = new URL(`../build/fuzz/${name}.js`, import.meta.url);
await build({
  entryPoints: [fileURLToPath(new URL(`${name}/main.ts`, import.meta.url))],
  outfile: fileURLToPath(bundle),
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
  logLevel: "warning",
});
await import(bundle.href);
