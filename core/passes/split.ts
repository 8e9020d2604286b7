import { declaredIndex } from "../formats/naming.js";
import type { Pin } from "../netlist/cell.js";
import {
  type Declaration,
  type Name,
  type Netlist,
  type NodeOf,
  type Port,
  portWidth,
} from "../netlist/netlist.js";

/** Names a bit of a bus by its declared index. */
export type BitNamer = (bus: string, index: number) => string;

function declareBits(bus: Declaration, width: number, nameOf: BitNamer): Declaration[] {
  return Array.from({ length: width }, (_, bit) => ({
    name: nameOf(bus.name, declaredIndex(bus, width, bit)),
    offset: 0,
    upto: false,
    signed: false,
    attributes: bus.attributes,
    origin: bus.origin,
  }));
}

/** Replaces the named buses of a module by one name for each bit. */
export function splitNames(netlist: Netlist, buses: ReadonlySet<string>, nameOf: BitNamer): void {
  netlist.names = netlist.names.flatMap((name): Name[] => {
    if (!buses.has(name.name) || name.value.length < 2) return [name];
    return declareBits(name, name.value.length, nameOf).map((bit, at) => ({
      ...bit,
      value: [name.value[at]],
    }));
  });
}

/** Replaces the named ports by one port for each bit, and reconnects the module's `instances`. */
export function splitPorts(
  netlist: Netlist,
  buses: ReadonlySet<string>,
  instances: readonly NodeOf<"instance">[],
  nameOf: BitNamer,
): void {
  const bitsOfPort = new Map<string, Port[]>();
  const slice = <Item>(value: readonly Item[], at: number): Item[] => value.slice(at, at + 1);
  for (const port of netlist.ports) {
    if (!buses.has(port.name) || portWidth(port) < 2) continue;
    const { direction, input, output } = port;
    const bits = declareBits(port, portWidth(port), nameOf);
    bitsOfPort.set(
      port.name,
      bits.map((bit, at) => ({ ...bit, direction, input: slice(input, at), output: slice(output, at) })),
    );
  }
  netlist.ports = netlist.ports.flatMap((port) => bitsOfPort.get(port.name) ?? [port]);
  for (const node of instances) {
    const split = (pin: Pin): Pin[] =>
      bitsOfPort
        .get(pin.name)
        ?.map(({ name }, at) => ({ ...pin, name, width: 1, input: slice(pin.input, at) })) ?? [pin];
    node.cell = { ...node.cell, pins: node.cell.pins.flatMap(split) };
  }
}
