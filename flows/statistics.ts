import type { Design } from "../core/netlist/design.js";
import type { Netlist } from "../core/netlist/netlist.js";
import type { Resource } from "../targets/target.js";
import { cellsOf, typeOf } from "./selection/objects.js";
import { isBlackbox } from "./workspace/modules.js";

export type Counts = Map<string, number>;

export function addCount(counts: Counts, name: string, amount = 1): void {
  counts.set(name, (counts.get(name) ?? 0) + amount);
}

export const sortedCounts = (counts: Counts): [string, number][] =>
  [...counts].sort(([a], [b]) => (a < b ? -1 : 1));

/** How often each module occurs in the hierarchy under `top`, which is the first entry. */
export function countUses(design: Design, top: Netlist): Map<Netlist, number> {
  const uses = new Map<Netlist, number>();
  let level = new Map([[top, 1]]);
  // A hierarchy that contains itself is cut off here; flattening refuses it.
  for (let depth = 0; level.size > 0 && depth < design.modules.size; depth++) {
    const below = new Map<Netlist, number>();
    for (const [module, count] of level) {
      uses.set(module, (uses.get(module) ?? 0) + count);
      for (const { cell } of module.nodesOf("instance")) {
        const child = design.modules.get(cell.type);
        if (child && !isBlackbox(child)) below.set(child, (below.get(child) ?? 0) + count);
      }
    }
    level = below;
  }
  return uses;
}

/** The cells of each type in the whole hierarchy under `top`. */
export function countLeafCells(design: Design, top: Netlist): Counts {
  const uses = countUses(design, top);
  const inner = new Set([...uses.keys()].map((module) => module.name));
  const counts: Counts = new Map();
  for (const [module, times] of uses) {
    for (const { cell } of cellsOf(module)) {
      const type = typeOf(cell);
      if (!inner.has(type)) addCount(counts, type, times);
    }
  }
  return counts;
}

export function countResources(cells: Counts, resources: readonly Resource[]): [string, number][] {
  return resources.map((resource) => {
    const parts = Object.entries(resource.cells).map(([type, each]) => each * (cells.get(type) ?? 0));
    return [resource.name, parts.reduce((sum, part) => sum + part, 0)];
  });
}

/** Names and numbers in two columns. */
export function tabulate(rows: readonly (readonly [string, number])[], indent: string): string[] {
  const width = 36 - indent.length;
  return rows.map(([name, count]) => `${indent}${name.padEnd(width)} ${String(count).padStart(7)}`);
}
