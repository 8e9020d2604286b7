// Bundles the calibration, which reads the product's own tables of delays, and runs it.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

// Two folders below the root, as its sources are, which find the root from their own place.
const bundle = new URL("../../build/bench/timing.js", import.meta.url);
await build({
  entryPoints: [fileURLToPath(new URL("main.js", import.meta.url))],
  outfile: fileURLToPath(bundle),
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
  logLevel: "warning",
});
await import(bundle.href);
