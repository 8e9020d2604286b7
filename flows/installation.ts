import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A path inside the installed package. */
export function packagePath(...parts: string[]): string {
  return join(dirname(createRequire(import.meta.url).resolve("#package")), ...parts);
}

/** Where the cell models are, and what `+/` stands for in a file's name. */
export const dataFolder = (): string => packagePath("share");

export function version(): string {
  const manifest: { version: string } = createRequire(import.meta.url)("#package");
  return manifest.version;
}
