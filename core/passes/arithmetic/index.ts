import type { Netlist, Node } from "../../netlist/netlist.js";
import { orderLogic } from "../order.js";
import { Rewriter } from "../simplify/rewriter.js";
import { expandDivide } from "./divide.js";
import { expandMultiply, type Gating, significantBits } from "./multiply.js";
import { expandConstantProducts } from "./sums/index.js";

export type { Gating };

/** Turns the multipliers and dividers of a swept netlist into adders. `report` hears of each. */
export function lowerProducts(
  netlist: Netlist,
  gating: Gating = "operand",
  report?: (what: string, node: Node) => void,
): void {
  const products = [...netlist.nodesOf("multiply"), ...netlist.nodesOf("divide")];
  if (products.length === 0) return;
  for (const node of products) {
    const [a, b] = [node.cell.a, node.cell.b].map((operand) => significantBits(operand).bits.length);
    report?.(node.cell.kind === "multiply" ? `multiplier ${a}x${b}` : `divider ${a}/${b}`, node);
  }
  expandConstantProducts(netlist);
  const builder = Rewriter.over(netlist);
  for (const node of orderLogic(netlist).logic) {
    netlist.refresh(node);
    const { cell, origin } = node;
    if (cell.kind !== "multiply" && cell.kind !== "divide") continue;
    builder.origin = origin;
    netlist.replaceNode(
      node,
      cell.kind === "multiply" ? expandMultiply(builder, cell, gating) : expandDivide(builder, cell),
    );
  }
  netlist.sweep();
}
