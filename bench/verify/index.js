// Bundles the campaign of faults with the sources that it imports, and runs it.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

// Two folders below the root, as test/support is, which finds the root from its own place.
const bundle = new URL("../../build/bench/faults.js", import.meta.url);
await build({
  entryPoints: [fileURLToPath(new URL("campaign.ts", import.meta.url))],
  outfile: fileURLToPath(bundle),
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
  minifySyntax: true,
  logLevel: "warning",
});
await import(bundle.href);
