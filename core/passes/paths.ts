import { Diagnostics } from "../diagnostics/diagnostic.js";
import type { Netlist, Node } from "../netlist/netlist.js";
import { forEachInput, isBoundary } from "../netlist/operands.js";
import { cutLoops } from "./loops.js";
import { orderLogic } from "./order.js";

/** The loops of logic, followed bit by bit. It changes the netlist, so give it a copy. */
export function findLoops(netlist: Netlist): Node[][] {
  const rejoin = (): void => {
    for (const node of netlist.nodesOf("opaque")) netlist.replaceNode(node, node.cell.a);
    netlist.sweep();
  };
  rejoin();
  // Cutting splits the words that only feed their own other bits. What it then has to cut is real.
  cutLoops(netlist, new Diagnostics());
  rejoin();
  return orderLogic(netlist).cycles;
}

/** The most cells among `nodes` that feed each other in a row. Registers and memories end a path. */
export function longestPath(netlist: Netlist, nodes: readonly Node[]): { path: Node[]; hasLoops: boolean } {
  const passable = nodes.filter(({ cell }) => cell.kind === "instance" || !isBoundary(cell));
  const readers = new Map<Node | undefined, Node[]>(passable.map((node) => [node, []]));
  const waiting = new Int32Array(netlist.nodeLimit);
  for (const node of passable) {
    forEachInput(node.cell, (net) => {
      if (readers.get(netlist.driver(net))?.push(node)) waiting[node.id]++;
    });
  }
  // Kahn's algorithm visits the cells level by level, so a cell's last source is on a longest path to it.
  const order = passable.filter((node) => waiting[node.id] === 0);
  const previous = new Map<Node, Node>();
  for (const node of order) {
    for (const reader of readers.get(node) ?? []) {
      previous.set(reader, node);
      if (--waiting[reader.id] === 0) order.push(reader);
    }
  }
  const path: Node[] = [];
  for (let node = order.at(-1); node; node = previous.get(node)) path.push(node);
  return { path: path.reverse(), hasLoops: order.length < passable.length };
}
