import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Design } from "../../core/netlist/design.js";
import { instantiatedIn, isBlackbox, markedTop } from "./modules.js";
import type { Sources } from "./sources.js";

/**
 * The top module among those of `design` and the `unbuilt` sources: one with the attribute `top`, or else
 * the root of the deepest hierarchy.
 */
export function chooseTop(design: Design, sources: Sources, unbuilt: readonly string[]): string {
  const built = [...design.modules.values()].filter((module) => !isBlackbox(module));
  const marked = markedTop(design)?.name ?? unbuilt.find((name) => sources.imported.get(name)?.isMarkedTop);
  if (marked !== undefined) return marked;
  // The Verilog library ranks its own modules, by their attributes too. Its order breaks ties here.
  const ranked = sources.verilog
    .topCandidates()
    .filter((name) => unbuilt.includes(name) || design.modules.has(name));
  if (built.length === 0 && sources.imported.size === 0 && ranked.length > 0) return ranked[0];
  const names = [
    ...ranked,
    ...built.map(({ name }) => name),
    ...unbuilt.filter((name) => !sources.isBlackbox(name)),
  ];
  const children = new Map<string, readonly string[]>();
  for (const name of names) {
    const module = design.modules.get(name);
    children.set(name, module ? instantiatedIn(module) : sources.instantiatedBy(name));
  }
  return deepest(children) ?? fail("no-top", "there is no module to synthesise; read a design first");
}

/** Peels the leaves off, layer by layer. What goes last is the root of the deepest hierarchy. */
function deepest(children: Map<string, readonly string[]>): string | undefined {
  for (;;) {
    const isLeaf = (name: string): boolean =>
      !children.get(name)?.some((child) => child !== name && children.has(child));
    const leaves = [...children.keys()].filter(isLeaf);
    if (leaves.length === 0 || leaves.length === children.size) return [...children.keys()][0];
    for (const leaf of leaves) children.delete(leaf);
  }
}
