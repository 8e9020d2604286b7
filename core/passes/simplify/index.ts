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
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const hadCycles = simplifyLogic(netlist);
    const folded = foldRegisters(netlist);
    const merged = mergeRegisters(netlist);
    netlist.sweep();
    const trimmed = trimUnusedBits(netlist);
    if (!(hadCycles || folded || merged || trimmed)) return;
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
