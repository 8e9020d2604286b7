import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { Direction, Instance, Pin } from "../../netlist/cell.js";
import type { PortSignature } from "../../netlist/design.js";
import { pinOutputs } from "../../netlist/operands.js";
import type { Properties } from "../../netlist/property.js";
import { isConstantNet, repeat, resize, type Value, Z } from "../../netlist/value.js";
import type { Connection, GenericCell } from "./module.js";
import type { Wiring } from "./wiring.js";

/** What an instance's type turned out to be. */
export interface Link {
  /** The module's name in the design, which may be specialised for the parameters. */
  readonly type: string;
  readonly ports: readonly (PortSignature & { readonly signed?: boolean })[];
  /** Those that stay on the instance. */
  readonly parameters: Properties;
}

/** Finds the type of one instance. Positional parameters have the names `$1`, `$2` and so on. */
export type Linker = (
  type: string,
  parameters: Properties,
  range: SourceRange | undefined,
) => Link | undefined;

export function importInstance(cell: GenericCell, link: Link, wiring: Wiring, skipsDriven = false): void {
  const byName = new Map(link.ports.map((port) => [port.name, port]));
  const connections = cell.connections.filter(({ bits }) => bits.length > 0);
  const ports = connections.map(({ port: name }) => {
    const port =
      byName.get(name) ?? (/^\$\d+$/.test(name) ? link.ports[Number(name.slice(1)) - 1] : undefined);
    const { range } = cell.origin;
    return (
      port ??
      fail("unknown-port", `${cell.type} has no port '${name}'`, range, didYouMean(name, byName.keys()))
    );
  });
  if (new Set(ports).size < ports.length)
    fail("invalid-netlist", `cell ${cell.name} connects a port twice`, cell.origin.range);
  const pins = ports.map((port, index) => pinOf(port, connections[index], wiring));
  const { name, attributes } = cell;
  const instance: Instance = {
    kind: "instance",
    type: link.type,
    name,
    parameters: link.parameters,
    attributes,
    pins,
  };
  const shares = pinOutputs(instance, wiring.builder.emit(instance));
  for (const [index, { direction, signed }] of ports.entries()) {
    const { bits } = connections[index];
    if (direction === "output") wiring.drive(bits, resize(shares[index], bits.length, signed));
    if (direction !== "inout") continue;
    for (const [bit, wire] of wiring.read(bits.slice(0, shares[index].length)).entries()) {
      if (!isConstantNet(wire) && !(skipsDriven && wiring.isDriven(wire)))
        wiring.drive([wire], [shares[index][bit]]);
    }
  }
}

function pinOf({ name, direction, width }: PortSignature, { bits, signed }: Connection, wiring: Wiring): Pin {
  const seen = wiring.read(bits);
  const input: Record<Direction, () => Value> = {
    input: () => resize(seen, width, signed),
    inout: () => [...seen, ...repeat(Z, width - seen.length)].slice(0, width),
    output: () => [],
  };
  return { name, direction, width, input: input[direction]() };
}

/**
 * An instance of a type that nobody has defined. Unless the file gives directions, it drives what nothing else
 * does, so call this after all other cells. A wrong guess still leaves every wire connected as it was.
 */
export function importBlackBox(cell: GenericCell, wiring: Wiring): void {
  const guess = (bits: Value): Direction => {
    if (bits.some((wire) => wiring.isPad(wire))) return "inout";
    const driven = bits.filter((wire) => wiring.isDriven(wire)).length;
    if (driven === bits.length) return "input";
    return driven === 0 && new Set(wiring.read(bits)).size === bits.length ? "output" : "inout";
  };
  const claimed = new Set<number>();
  const ports = cell.connections.map(({ port, bits, direction }) => {
    const leaders = wiring.read(bits);
    const isShared = leaders.some((leader) => claimed.has(leader));
    const found = direction ?? (isShared && guess(bits) === "output" ? "inout" : guess(bits));
    for (const leader of leaders) claimed.add(leader);
    return { name: port, width: bits.length, direction: found };
  });
  const isGuessed = cell.connections.some(({ direction }) => !direction);
  importInstance(cell, { type: cell.type, ports, parameters: cell.parameters }, wiring, isGuessed);
}
