import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** Bundles a tool with the TypeScript that it imports as `build/FOLDER/NAME.js`, and runs it. */
export async function runBundled(entry, folder, name) {
  // Two folders below the root, as test/support is, which finds the root from its own place.
  const bundle = new URL(`../build/${folder}/${name}.js`, import.meta.url);
  await build({
    entryPoints: [fileURLToPath(entry)],
    outfile: fileURLToPath(bundle),
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    // Inlines constants across modules, as the product's own build does.
    minifySyntax: true,
    logLevel: "warning",
  });
  await import(bundle.href);
}
