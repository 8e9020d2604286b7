import { existsSync, readdirSync } from "node:fs";

const WILDCARD = /\\(.)|\[([!^]?)([^\]]+)\]|./gs;

export const hasWildcards = (pattern: string): boolean => /[*?[]/.test(pattern);

const escapeLiteral = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

/** Tests names against a pattern with `*`, `?` and `[...]`. A name also matches itself, as `lane[0]` must. */
export function matcher(pattern: string): (name: string) => boolean {
  const source = pattern.replace(WILDCARD, (part, escaped?: string, negated?: string, members?: string) => {
    if (members === undefined)
      return part === "*" ? ".*" : part === "?" ? "." : escapeLiteral(escaped ?? part);
    return `[${negated ? "^" : ""}${escapeLiteral(members)}]`;
  });
  try {
    const expression = new RegExp(`^${source}$`, "s");
    return (name) => name === pattern || expression.test(name);
  } catch {
    // A range that runs backwards, as in `[9-0]`, can only be part of a name.
    return (name) => name === pattern;
  }
}

/** The files that a path with wildcards names, sorted; the path itself if there are none. */
export function expandPath(path: string): string[] {
  if (!hasWildcards(path) || existsSync(path)) return [path];
  let prefixes = [""];
  for (const part of path.split("/")) {
    const names = (prefix: string): string[] => (hasWildcards(part) ? entriesLike(prefix, part) : [part]);
    prefixes = prefixes.flatMap((prefix) => names(prefix).map((name) => `${prefix}${name}/`));
  }
  const found = prefixes.map((prefix) => prefix.slice(0, -1)).filter((file) => existsSync(file));
  return found.length > 0 ? found : [path];
}

function entriesLike(folder: string, pattern: string): string[] {
  const matches = matcher(pattern);
  const isWanted = (name: string): boolean => matches(name) && (name[0] !== "." || pattern[0] === ".");
  try {
    return readdirSync(folder || ".")
      .filter(isWanted)
      .sort();
  } catch {
    // What is no folder holds no match.
    return [];
  }
}
