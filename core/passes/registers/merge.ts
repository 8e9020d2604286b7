import type { FlipFlop } from "../../netlist/cell.js";
import type { Netlist } from "../../netlist/netlist.js";
import { isSet } from "../../netlist/property.js";
import type { Net } from "../../netlist/value.js";
import { foldLanes } from "./fold.js";

/** Attributes by which a designer asks for a register of its own: a copy for fan-out, or a synchroniser. */
const PRESERVING_ATTRIBUTES = ["keep", "syn_keep", "syn_preserve", "dont_touch", "async_reg"];

interface Bit {
  readonly cell: FlipFlop;
  readonly lane: number;
  readonly output: Net;
}

/** The nets whose registers must not be merged with others. */
export function preservedNets(netlist: Netlist): Set<Net> {
  const names = netlist.names.filter(
    ({ attributes }) => attributes.size > 0 && PRESERVING_ATTRIBUTES.some((name) => isSet(attributes, name)),
  );
  return new Set(names.flatMap((name) => name.value.map(netlist.resolve)));
}

/** Merges register bits that store the same data under the same controls. Says whether any were. */
export function mergeRegisters(netlist: Netlist): boolean {
  const preserved = preservedNets(netlist);
  const bitsByData = new Map<Net, Bit[]>();
  let changed = false;
  for (const node of netlist.nodesOf("flipFlop")) {
    netlist.refresh(node);
    const findTwin = (lane: number): Net | undefined => {
      const bit: Bit = { cell: node.cell, lane, output: node.output[lane] };
      if (preserved.has(bit.output)) return undefined;
      const peers = bitsByData.get(node.cell.data[lane]) ?? [];
      const twin = peers.find((peer) => areTwins(peer, bit));
      // A word written to every entry of a register file would make the search quadratic.
      if (!twin && peers.length < 64) peers.push(bit);
      bitsByData.set(node.cell.data[lane], peers);
      return twin?.output;
    };
    if (foldLanes(netlist, node, findTwin)) changed = true;
  }
  return changed;
}

export function haveSameControls(a: FlipFlop, b: FlipFlop): boolean {
  return (
    a.enable === b.enable &&
    a.clock === b.clock &&
    a.fallingEdge === b.fallingEdge &&
    a.reset === b.reset &&
    a.resetOverEnable === b.resetOverEnable &&
    a.clear === b.clear &&
    a.load === b.load
  );
}

function areTwins(a: Bit, b: Bit): boolean {
  return (
    haveSameControls(a.cell, b.cell) &&
    a.cell.resetValue[a.lane] === b.cell.resetValue[b.lane] &&
    a.cell.clearValue[a.lane] === b.cell.clearValue[b.lane] &&
    a.cell.loadData[a.lane] === b.cell.loadData[b.lane] &&
    a.cell.init[a.lane] === b.cell.init[b.lane]
  );
}
