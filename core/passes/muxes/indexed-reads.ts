import { Builder } from "../../netlist/builder.js";
import type { Shift } from "../../netlist/cell.js";
import type { Netlist } from "../../netlist/netlist.js";
import { isConstantNet, repeat, type Value, X } from "../../netlist/value.js";
import { wordTree } from "../../netlist/word-tree.js";
import { isUndefinedNet } from "../lanes.js";

/** Turns each choice of one word among several, such as `bus[8*i +: 8]`, into a tree of muxes that can be rebuilt. */
export function expandIndexedReads(netlist: Netlist, fewestLanes: number): void {
  const reads = netlist.nodesOf("shift").filter(({ cell }) => choosesWord(cell) && cell.width >= fewestLanes);
  for (const node of reads) netlist.replaceNode(node, muxTree(new Builder(netlist, node.origin), node.cell));
  if (reads.length > 0) netlist.sweep();
}

const choosesWord = ({ direction, stride, width, a }: Shift): boolean =>
  direction === "right" && stride >= width && !a.every(isConstantNet);

function muxTree(builder: Builder, { a, amount, stride, fill, width }: Shift): Value {
  const outside = repeat(fill, width);
  const wordAt = (index: number): Value | undefined => {
    const word = outside.map((net, bit) => a[index * stride + bit] ?? net);
    return word.every(isUndefinedNet) ? undefined : word;
  };
  const indexBits = amount.filter((_, bit) => stride * 2 ** bit < a.length).length;
  const word = wordTree(builder, amount, 2 ** indexBits, wordAt) ?? repeat(X, width);
  return isUndefinedNet(fill) ? word : builder.mux(builder.any(amount.slice(indexBits)), outside, word);
}
