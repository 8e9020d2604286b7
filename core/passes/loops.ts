import type { Diagnostics, Note } from "../diagnostics/diagnostic.js";
import { describeRange } from "../diagnostics/source.js";
import { Builder } from "../netlist/builder.js";
import type { Netlist, Node } from "../netlist/netlist.js";
import { mapInputs } from "../netlist/operands.js";
import type { Net } from "../netlist/value.js";
import { expand } from "./gates/expand.js";
import { netlistGates } from "./gates/netlist-gates.js";
import { isLaned, pickLanes } from "./lanes.js";
import { orderLogic } from "./order.js";

const MOST_NOTES = 6;

/**
 * Leaves the logic of a swept netlist without cycles. A word that only feeds its own other bits is split
 * into bits. A real loop gets a warning, and is cut by an `opaque` cell, so that it is built as written.
 */
export function cutLoops(netlist: Netlist, diagnostics: Diagnostics): void {
  let { cycles } = orderLogic(netlist);
  for (const split of [splitLanes, splitIntoGates]) {
    if (cycles.length === 0) return;
    for (const node of cycles.flat()) if (node.output.length > 1) split(netlist, node);
    netlist.sweep();
    cycles = orderLogic(netlist).cycles;
  }
  for (const cycle of cycles) {
    warnOfLoop(netlist, cycle, diagnostics);
    cutBackwardEdges(netlist, cycle);
  }
}

function splitLanes(netlist: Netlist, node: Node): void {
  const { cell, output, origin } = node;
  if (!isLaned(cell)) return;
  netlist.replaceNode(
    node,
    output.map((_, lane) => netlist.add(pickLanes(cell, [lane]), origin).output[0]),
  );
}

function splitIntoGates(netlist: Netlist, node: Node): void {
  const output = expand(netlistGates(new Builder(netlist, node.origin)), node.cell, (net) => net);
  if (output) netlist.replaceNode(node, output);
}

function cutBackwardEdges(netlist: Netlist, cycle: readonly Node[]): void {
  const later = new Set<Node | undefined>(cycle);
  const cuts = new Map<Net, Net>();
  for (const node of cycle) {
    node.cell = mapInputs(node.cell, (net) => {
      if (!later.has(netlist.driver(net))) return net;
      const cut = cuts.get(net) ?? netlist.add({ kind: "opaque", a: [net] }, node.origin).output[0];
      cuts.set(net, cut);
      return cut;
    });
    later.delete(node);
  }
}

function warnOfLoop(netlist: Netlist, cycle: readonly Node[], diagnostics: Diagnostics): void {
  const members = new Set<Node | undefined>(cycle);
  const name = netlist.names.find(({ value }) => value.some((net) => members.has(netlist.driver(net))));
  const ranges = cycle.flatMap((node) => node.origin.range ?? []);
  const byLine = new Map(ranges.map((range) => [describeRange(range).replace(/:\d+$/, ""), range]));
  const [first, ...others] = byLine.values();
  const notes = others
    .slice(0, MOST_NOTES)
    .map((range): Note => ({ message: "the loop passes here", range }));
  const subject = name ? `'${name.name}'` : "this logic";
  const message = `${subject} depends on itself with no register between; nextpnr needs --ignore-loops for it`;
  diagnostics.warn("logic-loop", message, first, notes);
}
