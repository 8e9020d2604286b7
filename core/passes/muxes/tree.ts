import type { Mux, Select } from "../../netlist/cell.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import type { Net } from "../../netlist/value.js";
import { laneInputs } from "../lanes.js";
import type { Readers } from "../readers.js";

export type Choice = Node<Mux | Select>;

/** One bit of a mux. */
export interface Branch {
  readonly node: Choice;
  readonly lane: number;
}

export function isChoice(node: Node | undefined): node is Choice {
  return node?.cell.kind === "mux" || node?.cell.kind === "select";
}

/** The mux bits that exist only to give `root` to its one reader, each before those that it reads. */
export function privateTree(netlist: Netlist, readers: Readers, root: Net): Branch[] {
  const node = netlist.driver(root);
  if (!isChoice(node) || readers.count(root) > 1) return [];
  return treeUnder(netlist, readers, { node, lane: root - node.output[0] });
}

/** A mux bit joins the tree once all its readers have: only then can it change without harm to others. */
export function treeUnder(netlist: Netlist, readers: Readers, root: Branch): Branch[] {
  const tree = [root];
  const reads = new Map<Net, number>();
  for (const { node: parent, lane } of tree) {
    for (const input of laneInputs(parent.cell)) {
      const net = input[lane];
      const node = netlist.driver(net);
      if (!isChoice(node)) continue;
      const count = (reads.get(net) ?? 0) + 1;
      reads.set(net, count);
      if (count === readers.count(net)) tree.push({ node, lane: net - node.output[0] });
    }
  }
  return tree;
}
