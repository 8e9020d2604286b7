// Arrays that are written and read at the same addresses, such as a cache's tags and valid bits, can share RAM cells.
import type { Memory } from "../../netlist/cell.js";
import type { Netlist, Origin } from "../../netlist/netlist.js";
import { describeProperty } from "../../netlist/property.js";
import { trimZeros, X } from "../../netlist/value.js";
import { groupBy } from "../glue.js";
import type { Price } from "./mapping.js";
import type { Lookup } from "./model.js";

/** A memory with its reads. */
export interface Table {
  readonly cell: Memory;
  readonly origin: Origin;
  readonly lookups: readonly Lookup[];
}

type Pricer = (table: Table) => Price;

/** A table takes no more siblings once this many have gained nothing, or have joined it. So the search is linear. */
const MOST_REFUSALS = 2;
const MOST_GUESTS = 35;

/** Lays siblings side by side wherever that is cheaper. Returns whether the netlist now needs a sweep. */
export function joinSiblings(netlist: Netlist, tables: readonly Table[], priceOf: Pricer): boolean {
  const families = groupBy(tables.map(withOrderedReads), accessesOf).filter((family) => family.length > 1);
  const joined = families.flatMap((family) => joinGreedily(family, priceOf));
  for (const table of joined) build(netlist, table);
  return joined.length > 0;
}

const addressOf = ({ address }: Lookup): string => trimZeros(address).join();

function withOrderedReads(table: Table): Table {
  return { ...table, lookups: table.lookups.toSorted((a, b) => (addressOf(a) < addressOf(b) ? -1 : 1)) };
}

/** Equal for siblings. */
function accessesOf({ cell, lookups }: Table): string {
  const writes = cell.writes.map((port) => [
    port.clock,
    port.fallingEdge,
    trimZeros(port.address),
    port.overrides,
  ]);
  const attributes = [...cell.attributes].map(([name, value]) => [name, describeProperty(value)]);
  return JSON.stringify([
    cell.depth,
    writes,
    lookups.map(addressOf),
    attributes.filter(([name]) => name !== "src"),
  ]);
}

/** The widest takes in the narrowest, which fit its spare columns best. Gives only the tables that have grown. */
function joinGreedily(family: readonly Table[], priceOf: Pricer): Table[] {
  const waiting = family
    .toSorted((a, b) => a.cell.width - b.cell.width)
    .map((table) => ({ table, cost: priceOf(table).cost }));
  const grown: Table[] = [];
  for (let first = waiting.pop(); first; first = waiting.pop()) {
    let host = first;
    let refusals = 0;
    for (let guests = 0; guests < MOST_GUESTS && refusals < Math.min(MOST_REFUSALS, waiting.length); ) {
      const guest = waiting[refusals];
      const table = sideBySide(host.table, guest.table);
      const { cost, isInRam } = priceOf(table);
      if (isInRam && cost < host.cost + guest.cost) {
        host = { table, cost };
        waiting.splice(refusals, 1);
        guests++;
      } else refusals++;
    }
    if (host !== first) grown.push(host.table);
  }
  return grown;
}

/** The reads of the result are not in the netlist: each only lists the outputs of the two that it stands for. */
function sideBySide(low: Table, high: Table): Table {
  const writes = low.cell.writes.map((port, index) => {
    const { data, mask } = high.cell.writes[index];
    return { ...port, data: port.data.concat(data), mask: port.mask.concat(mask) };
  });
  const lookups = low.lookups.map(({ node, address }, index) => ({
    node: { ...node, output: node.output.concat(high.lookups[index].node.output) },
    address,
  }));
  const cell = {
    ...low.cell,
    name: `${low.cell.name}+${high.cell.name}`,
    width: low.cell.width + high.cell.width,
    init: joinContents(low.cell, high.cell),
    writes,
  };
  return { cell, origin: low.origin, lookups };
}

function joinContents(low: Memory, high: Memory): Uint8Array | undefined {
  if (!low.init && !high.init) return undefined;
  const width = low.width + high.width;
  const contents = new Uint8Array(low.depth * width).fill(X);
  const copy = ({ init, depth, width: own }: Memory, column: number): void => {
    for (let word = 0; init && word < depth; word++) {
      contents.set(init.subarray(word * own, (word + 1) * own), word * width + column);
    }
  };
  copy(low, 0);
  copy(high, low.width);
  return contents;
}

function build(netlist: Netlist, { cell, origin, lookups }: Table): void {
  const [memory] = netlist.add(cell, origin).output;
  for (const { node, address } of lookups) {
    const read = netlist.add({ kind: "memoryRead", memory, address, width: cell.width }, node.origin);
    netlist.replaceNode(node, read.output);
  }
}
