import type { FlipFlop } from "../../netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../netlist/netlist.js";
import { isSet } from "../../netlist/property.js";
import type { Net } from "../../netlist/value.js";
import { foldLanes } from "./fold.js";

/**
 * Attributes by which a designer asks for a register of its own: a copy for fan-out, or a synchroniser.
 * Vendors' guides write some in capitals.
 */
const PRESERVING_ATTRIBUTE = /^(keep|syn_keep|syn_preserve|dont_touch|async_reg)$/i;

/** A word written to every entry of a register file would make the search for a twin quadratic. */
const MOST_PEERS = 64;

/** The nets whose registers must not be merged with others. */
export function preservedNets(netlist: Netlist): Set<Net> {
  const names = netlist.names.filter(
    ({ attributes }) =>
      attributes.size > 0 &&
      [...attributes.keys()].some((name) => PRESERVING_ATTRIBUTE.test(name) && isSet(attributes, name)),
  );
  return new Set(names.flatMap((name) => name.value.map(netlist.resolve)));
}

/** Merges register bits that store the same data under the same controls. Says whether any were. */
export function mergeRegisters(netlist: Netlist): boolean {
  const preserved = preservedNets(netlist);
  const registers = netlist.nodesOf("flipFlop");
  // A register that loses some bits gets new nets for the others.
  const netLimit = registers.reduce((limit, node) => limit + node.output.length, netlist.netLimit);
  // Lists of the register bits that store each net. No register drives net 0, so that ends a list.
  const firstPeers = new Int32Array(netLimit);
  const nextPeers = new Int32Array(netlist.netLimit);
  const findTwin = (node: Node<FlipFlop>, lane: number): Net | undefined => {
    const [data, output] = [node.cell.data[lane], node.output[lane]];
    if (preserved.has(output)) return undefined;
    let count = 0;
    for (let peer = firstPeers[data]; peer > 0; peer = nextPeers[peer], count++) {
      const other = netlist.driver(peer);
      if (isKind(other, "flipFlop") && areTwins(node.cell, lane, other.cell, peer - other.output[0]))
        return peer;
    }
    if (count < MOST_PEERS) {
      nextPeers[output] = firstPeers[data];
      firstPeers[data] = output;
    }
    return undefined;
  };
  let changed = false;
  for (const node of registers) {
    netlist.refresh(node);
    if (foldLanes(netlist, node, (lane) => findTwin(node, lane))) changed = true;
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

function areTwins(a: FlipFlop, laneA: number, b: FlipFlop, laneB: number): boolean {
  return (
    haveSameControls(a, b) &&
    a.resetValue[laneA] === b.resetValue[laneB] &&
    a.clearValue[laneA] === b.clearValue[laneB] &&
    a.loadData[laneA] === b.loadData[laneB] &&
    a.init[laneA] === b.init[laneB]
  );
}
