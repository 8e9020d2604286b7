import type { SourceFile, SourceRange } from "../core/diagnostics/source.js";

/** A member of a JSON object: where its key stands, and its own members. */
export interface Place {
  readonly range: SourceRange;
  members?: Map<string, Place>;
}

/** Modules, a module, its cells, and a cell: errors inside a cell point at the cell. */
const DEEPEST = 4;

/** Where the outer keys of valid JSON stand, in the order of the text, both of which `JSON.parse` forgets. */
export function locateKeys(file: SourceFile): Place {
  const root: Place = { range: { file, start: 0, end: 0 } };
  const open: Place[] = [];
  let latest = root;
  for (const { 0: token, 1: key, index } of file.text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(?:\s*:)?|[{}]/g)) {
    if (token === "{") {
      open.push(latest);
    } else if (token === "}") {
      open.pop();
    } else if (token.endsWith(":") && open.length <= DEEPEST) {
      const parent = open[open.length - 1];
      latest = { range: { file, start: index, end: index + key.length } };
      parent.members ??= new Map();
      parent.members.set(JSON.parse(key), latest);
    }
  }
  return root;
}

/** The place of a member, or of its nearest known ancestor. */
export function placeOf(root: Place, ...path: string[]): Place {
  let place = root;
  for (const key of path) {
    const member = place.members?.get(key);
    if (!member) break;
    place = member;
  }
  return place;
}

/** The keys of a JSON pointer, such as `/modules/top`. */
export function keysOfPointer(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}
