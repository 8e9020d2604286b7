import type { Add } from "../../netlist/cell.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { isBoundary } from "../../netlist/operands.js";
import { type Net, sameValue, type Value } from "../../netlist/value.js";

/** Bounds the search for a wider adder, which would otherwise be quadratic. */
const MOST_PARTNERS = 16;

/** An adder that is the low end of a wider one gives way to it, as `n + 1` does where `n + 1 == limit` is tested. */
export function mergeNestedAdders(netlist: Netlist): void {
  const widest = netlist.nodesOf("add").sort((a, b) => b.output.length - a.output.length);
  const kept = new Map<Net, Node<Add>[]>();
  let hasMerged = false;
  for (const node of widest) {
    const key = node.cell.a[0] + node.cell.b[0];
    const others = kept.get(key) ?? [];
    const wider = others.slice(-MOST_PARTNERS).find(({ cell }) => isLowEndOf(netlist, node.cell, cell));
    if (wider) netlist.replaceNode(node, wider.output.slice(0, node.output.length));
    else kept.set(key, [...others.slice(-MOST_PARTNERS), node]);
    hasMerged ||= wider !== undefined;
  }
  if (hasMerged) netlist.sweep();
}

function isLowEndOf(netlist: Netlist, narrow: Add, wide: Add): boolean {
  const width = narrow.a.length;
  const begins = (a: Value, b: Value): boolean =>
    sameValue(wide.a.slice(0, width), a) && sameValue(wide.b.slice(0, width), b);
  if (narrow.carryIn !== wide.carryIn || !(begins(narrow.a, narrow.b) || begins(narrow.b, narrow.a)))
    return false;
  // If the high bits came from the narrow sum, the wide adder would feed itself.
  const sources = new Set([...narrow.a, ...narrow.b].map((net) => netlist.driver(net)));
  return [...wide.a, ...wide.b].every((net) => {
    const driver = netlist.driver(net);
    return !driver || sources.has(driver) || isBoundary(driver.cell);
  });
}
