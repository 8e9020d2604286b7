import type { FlipFlop } from "../../netlist/cell.js";
import type { Netlist } from "../../netlist/netlist.js";
import { orderLogic } from "../order.js";
import { foldRegisters } from "../registers/fold.js";
import { mergeRegisters } from "../registers/merge.js";
import { trimUnusedBits } from "../trim.js";
import { Rewriter } from "./rewriter.js";

/** Each round takes constants one register further, so this only bounds the work on very long pipelines. */
const MOST_ROUNDS = 64;

/** Folds constants, merges twins and drops unused bits, in logic and registers, until nothing changes. */
export function simplify(netlist: Netlist): void {
  netlist.sweep();
  const settled = new Set<FlipFlop>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const hadCycles = simplifyLogic(netlist);
    const folded = foldRegisters(netlist, settled);
    const merged = mergeRegisters(netlist);
    netlist.sweep();
    const changed = hadCycles || folded || merged;
    // The first trim does the most. Later ones wait until the constants have settled.
    const trimmed = (round === 0 || !changed) && trimUnusedBits(netlist);
    if (!changed && !trimmed) return;
  }
}

/** One pass in order settles all logic outside cycles. Returns whether a cell within one changed. */
function simplifyLogic(netlist: Netlist): boolean {
  const { logic, cycles } = orderLogic(netlist);
  const rewriter = new Rewriter(netlist);
  for (const node of logic) {
    netlist.refresh(node);
    rewriter.improve(node);
  }
  return cycles.some((cycle) => cycle.some((node) => node.removed));
}
