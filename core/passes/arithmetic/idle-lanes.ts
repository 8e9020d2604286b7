import { Builder } from "../../netlist/builder.js";
import type { Add } from "../../netlist/cell.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { isKnownNet, type Net, ONE, X } from "../../netlist/value.js";
import { Readers } from "../readers.js";

/** Fewer save too little to pay for a level of logic before the chain. */
const FEWEST_LANES = 4;

/**
 * Where an adder's bits add a constant 0 and nothing reads their sums, they only pass the carry on if all are high,
 * and the reverse for a constant 1. One gate and one bit of the chain do that for the whole run.
 */
export function skipIdleLanes(netlist: Netlist): void {
  const adders = netlist.nodesOf("add").filter(({ output }) => output.length > FEWEST_LANES);
  if (adders.length === 0) return;
  const readers = new Readers(netlist);
  const shortened = adders.filter((node) => shorten(netlist, readers, node));
  if (shortened.length > 0) netlist.sweep();
}

function shorten(netlist: Netlist, readers: Readers, node: Node<Add>): boolean {
  const { a, b, carryIn } = node.cell;
  const idleLevel = (lane: number): Net | undefined =>
    readers.count(node.output[lane]) === 0 ? [a[lane], b[lane]].find(isKnownNet) : undefined;
  const builder = new Builder(netlist, node.origin);
  const lanes: { readonly a: Net; readonly b: Net; readonly sum: Net }[] = [];
  for (let lane = 0; lane < a.length; ) {
    const level = idleLevel(lane);
    let end = lane + 1;
    while (level !== undefined && end < a.length && idleLevel(end) === level) end++;
    if (level === undefined || end - lane < FEWEST_LANES) {
      lanes.push({ a: a[lane], b: b[lane], sum: node.output[lane++] });
      continue;
    }
    const others = a.slice(lane, end).map((net, at) => (net === level ? b[lane + at] : net));
    lanes.push({ a: level, b: level === ONE ? builder.any(others) : builder.all(others), sum: X });
    lane = end;
  }
  if (lanes.length === a.length) return false;
  const sums = builder.add(
    lanes.map((lane) => lane.a),
    lanes.map((lane) => lane.b),
    carryIn,
  );
  for (const [lane, { sum }] of lanes.entries()) if (sum !== X) netlist.replaceNet(sum, sums[lane]);
  netlist.remove(node);
  return true;
}
