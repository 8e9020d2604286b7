import type { Diagnostics } from "../diagnostics/diagnostic.js";
import { Builder } from "../netlist/builder.js";
import type { Design } from "../netlist/design.js";
import { formalTypeOf, isFreeType, pinInput } from "../netlist/formal.js";
import type { Netlist } from "../netlist/netlist.js";
import { X, ZERO } from "../netlist/value.js";

export function hasFormalCells({ modules }: Design): boolean {
  return [...modules.values()].some((module) => module.nodes().some(({ cell }) => formalTypeOf(cell)));
}

/** Drops the logic that only its names have kept. Optimisation would not have left it. */
export function releaseNames(netlist: Netlist): void {
  if (!netlist.keepsNames) return;
  netlist.keepsNames = false;
  netlist.sweep();
}

/** Leaves only hardware: checks go, and what a solver was to choose becomes x. */
export function dropFormalCells(netlist: Netlist, diagnostics: Diagnostics): void {
  const cells = netlist.nodesOf("instance").filter(({ cell }) => formalTypeOf(cell));
  releaseNames(netlist);
  if (cells.length === 0) return;
  for (const node of cells) {
    const { cell, origin } = node;
    if (cell.type === "$initstate") netlist.replace(node.output, [ZERO]);
    else if (cell.type === "$equiv") netlist.replace(node.output, pinInput(cell, "A"));
    else if (cell.type === "$eqx") {
      const [a, b] = [pinInput(cell, "A"), pinInput(cell, "B")];
      // No signal of real hardware is x.
      netlist.replace(node.output, [b.includes(X) ? ZERO : new Builder(netlist, origin).equal(a, b)]);
    } else {
      const fate = isFreeType(cell.type) ? "undefined" : "out";
      diagnostics.warn(
        "formal-cell",
        `${cell.type} is for formal verification, and is left ${fate}`,
        origin.range,
      );
    }
    netlist.remove(node);
  }
  netlist.sweep();
}
