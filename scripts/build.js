// Bundles the product into dist/. A few large files start faster than a tree of modules.
import { copyFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

// Chunks are named after their contents, so old ones would pile up.
rmSync("dist", { recursive: true, force: true });

await build({
  entryPoints: {
    lutsmith: "flows/bin/lutsmith.ts",
    synth_ice40: "flows/bin/synth_ice40.ts",
    synth_ecp5: "flows/bin/synth_ecp5.ts",
    index: "flows/index.ts",
    "mapper-worker": "mapper/worker.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  // Inlines constants across modules, which the hot loops depend on.
  minifySyntax: true,
  logLevel: "warning",
});

copyFileSync("flows/public.d.ts", "dist/index.d.ts");
