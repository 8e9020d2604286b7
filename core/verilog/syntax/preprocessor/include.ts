import { dirname, isAbsolute, join } from "node:path";
import { fail } from "../../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../../diagnostics/source.js";
import { isFile } from "../../../files/read.js";

/** Looks where Yosys does: in the working folder, beside the including file, then in the include folders. */
export function findInclude(name: string, folders: readonly string[], usedAt: SourceRange): string {
  const searched = isAbsolute(name) ? [] : [...new Set([".", dirname(usedAt.file.path), ...folders])];
  // A project from Windows may separate folders with backslashes.
  for (const spelling of new Set([name, name.replace(/\\+/g, "/")])) {
    const found = [spelling, ...searched.map((folder) => join(folder, spelling))].find(isFile);
    if (found !== undefined) return found;
  }
  const places = searched.map((folder) => `'${folder}'`).join(", ");
  const notes = searched.length > 0 ? [{ message: `looked in ${places}; add a folder with -I` }] : [];
  fail("missing-include", `cannot find the include file '${name}'`, usedAt, notes);
}
