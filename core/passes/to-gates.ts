import { Builder } from "../netlist/builder.js";
import type { Netlist, Node } from "../netlist/netlist.js";
import { lowerProducts } from "./arithmetic/index.js";
import { expand } from "./gates/expand.js";
import type { Gates } from "./gates/gates.js";
import { netlistGates } from "./gates/netlist-gates.js";
import { isLaned, pickLanes } from "./lanes.js";

/** The gates to build logic from: not, and, or, xor and mux, or only the first two. */
export type GateSet = "all" | "andNot";

/**
 * Turns the logic among `nodes` into single-bit gates, and splits their registers into bits. Multipliers
 * and dividers are lowered throughout the netlist if one of them is among the nodes.
 */
export function lowerToGates(netlist: Netlist, nodes: readonly Node[], set: GateSet): void {
  const firstNew = netlist.nodeLimit;
  if (nodes.some(({ cell }) => cell.kind === "multiply" || cell.kind === "divide")) lowerProducts(netlist);
  const builder = new Builder(netlist);
  const gates = set === "all" ? netlistGates(builder) : andNotGates(builder);
  for (const node of [...nodes, ...netlist.nodes().filter(({ id }) => id >= firstNew)]) {
    if (node.removed) continue;
    netlist.refresh(node);
    builder.origin = node.origin;
    const bits = expand(gates, node.cell, (net) => net);
    if (bits) netlist.replaceNode(node, bits);
    else splitIntoBits(netlist, node);
  }
  netlist.sweep();
}

/** Replaces a cell whose bits do not depend on each other by one cell for each. */
function splitIntoBits(netlist: Netlist, node: Node): void {
  const { cell, output, origin } = node;
  if (!isLaned(cell) || output.length === 1) return;
  const bits = output.map((_, lane) => netlist.add(pickLanes(cell, [lane]), origin).output[0]);
  netlist.replaceNode(node, bits);
}

function andNotGates(builder: Builder): Gates {
  const { not, and } = netlistGates(builder);
  const or: Gates["or"] = (a, b) => not(and(not(a), not(b)));
  const mux: Gates["mux"] = (select, ifTrue, ifFalse) => or(and(select, ifTrue), and(not(select), ifFalse));
  return { not, and, or, mux, xor: (a, b) => mux(a, not(b), b) };
}
