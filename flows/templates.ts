import nunjucks from "nunjucks";
import { packagePath } from "./installation.js";

/** The templates in a folder of `share/`. They escape all that they are given, so names stay text. */
export function templates(folder: string): nunjucks.Environment {
  const loader = new nunjucks.FileSystemLoader(packagePath("share", folder));
  return new nunjucks.Environment(loader, {
    autoescape: true,
    throwOnUndefined: true,
    trimBlocks: true,
    lstripBlocks: true,
  });
}
