// An ALU chooses among gates over the same two operands. Up to four of those fit in one LUT with their choice.
import type { Builder } from "../../netlist/builder.js";
import type { Netlist } from "../../netlist/netlist.js";
import type { Net, Value } from "../../netlist/value.js";
import { inverseOf } from "../lanes.js";
import type { Readers } from "../readers.js";
import type { Source } from "./rule.js";

const MOST_MEMBERS = 4;

/** Groups the buses of a mux by index. A bus that belongs to no family is a group of its own. */
export function gateFamilies(netlist: Netlist, readers: Readers, buses: readonly Value[]): number[][] {
  const families: number[][] = [];
  const open = new Map<string, number[]>();
  for (const [index, bus] of buses.entries()) {
    const pairs = bus.map((net) => privateGateInputs(netlist, readers, net));
    const key = pairs.includes(undefined) ? undefined : pairs.join(" ");
    const family = key === undefined ? undefined : open.get(key);
    if (family && family.length < MOST_MEMBERS) family.push(index);
    else families.push([index]);
    if (key !== undefined && family?.at(-1) !== index) open.set(key, families[families.length - 1]);
  }
  return families;
}

/** The two inputs of the gate that drives the net and nothing else, without inversions and in order. */
function privateGateInputs(netlist: Netlist, readers: Readers, net: Net): Value | undefined {
  const plain = (input: Net): Net => inverseOf(netlist, input) ?? input;
  const output = plain(net);
  const gate = netlist.driver(output);
  if (!gate || readers.count(net) > 1) return undefined;
  const { cell } = gate;
  if (cell.kind !== "and" && cell.kind !== "or" && cell.kind !== "xor") return undefined;
  const lane = output - gate.output[0];
  return [cell.a[lane], cell.b[lane]].map(plain).sort((a, b) => a - b);
}

/** The members as one source, chosen among by binary selects. */
export function mergeFamily(builder: Builder, members: readonly Source[]): Source {
  const anyOf = (sources: readonly Source[]): Net => builder.any(sources.map(({ condition }) => condition));
  const withBit = (bit: number): Net => anyOf(members.filter((_, index) => index & bit));
  const pair = ([even, odd = even]: readonly Source[]): Value => builder.mux(withBit(1), odd.data, even.data);
  builder.origin = members[0].origin;
  const low = pair(members);
  const data = members.length > 2 ? builder.mux(withBit(2), pair(members.slice(2)), low) : low;
  return { data, condition: anyOf(members), origin: members[0].origin };
}
