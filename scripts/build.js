// Bundles the product into dist/. One file per entry point starts faster than a tree of modules.
import { build } from "esbuild";

await build({
  entryPoints: {},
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
