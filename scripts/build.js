// Bundles the product into dist/. A few large files start faster than a tree of modules.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

// Chunks are named after their contents, so old ones would pile up.
rmSync("dist", { recursive: true, force: true });

const common = {
  outdir: "dist",
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  // Inlines constants across modules, which the hot loops depend on.
  minifySyntax: true,
  logLevel: "warning",
};

await Promise.all([
  build({ ...common, entryPoints: { index: "flows/index.ts" }, splitting: true }),
  build({ ...common, entryPoints: { "mapper-worker": "mapper/worker.ts" } }),
  build({
    ...common,
    entryPoints: readdirSync("flows/bin")
      .filter((name) => name !== "launch.ts")
      .map((name) => `flows/bin/${name}`),
  }),
  // One plain script, because only that can be started from V8's code cache. See flows/bin/launch.ts.
  build({
    ...common,
    entryPoints: { program: "flows/cli/main.ts" },
    outExtension: { ".js": ".cjs" },
    format: "cjs",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: '"use strict";' },
  }),
]);

execFileSync(process.execPath, ["dist/warm-up.js", "examples/reverse/*.v"], { stdio: "inherit" });
rmSync("dist/warm-up.js");

const { TARGETS } = await import("./cell-models.js");
const families = TARGETS.map(({ name }) => `"${name}"`).join(" | ");
const types = readFileSync("flows/public.d.ts", "utf8");
writeFileSync("dist/index.d.ts", types.replace(/\/\*\*.*\n(export type Family =) string/, `$1 ${families}`));
