import { type Diagnostics, fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceRange } from "../../core/diagnostics/source.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import type { Instance, Pin } from "../../core/netlist/cell.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { isSet } from "../../core/netlist/property.js";
import { type Net, repeat, X, Z, ZERO } from "../../core/netlist/value.js";
import type { Primitive, PrimitiveLibrary, PrimitivePort } from "./primitive-library.js";
import { coerceParameters } from "./primitive-parameters.js";

/**
 * Checks the instances of a family's primitives, and brings their parameters and open inputs into the form
 * that nextpnr takes. It leaves the netlist swept.
 */
export function normalisePrimitives(
  netlist: Netlist,
  library: PrimitiveLibrary,
  diagnostics: Diagnostics,
): void {
  netlist.sweep();
  for (const node of netlist.nodesOf("instance")) {
    const { cell, origin } = node;
    const primitive = library(cell.type);
    if (!primitive) continue;
    const parameters = coerceParameters(primitive, cell.parameters, origin.range, diagnostics);
    node.cell = { ...cell, parameters, pins: normalisePins(cell, primitive, origin.range) };
  }
  removeUnreadPrimitives(netlist, library);
}

/** Sweeps, and also drops the user's LUTs, flip-flops and the like that nothing reads and nothing keeps. */
export function removeUnreadPrimitives(netlist: Netlist, library: PrimitiveLibrary): void {
  const candidates = netlist
    .nodesOf("instance")
    .filter(
      ({ cell }) => cell.name !== "" && library(cell.type)?.removable && !isSet(cell.attributes, "keep"),
    );
  const names = candidates.map((node) => node.cell.name);
  // Only its name makes a sweep spare an instance.
  for (const node of candidates) node.cell = { ...node.cell, name: "" };
  netlist.sweep();
  for (const [index, node] of candidates.entries()) node.cell = { ...node.cell, name: names[index] };
}

function normalisePins(cell: Instance, primitive: Primitive, range: SourceRange | undefined): Pin[] {
  const unconnected = new Map(primitive.ports.map((port) => [port.name, port]));
  const pins = cell.pins.flatMap((pin) => {
    const port = unconnected.get(pin.name);
    if (!port) {
      const notes = didYouMean(pin.name, unconnected.keys());
      fail("unknown-port", `${cell.type} has no port '${pin.name}'`, range, notes);
    }
    if (pin.direction !== port.direction || pin.width !== port.width) {
      fail(
        "port-mismatch",
        `port ${pin.name} of ${cell.type} is a ${port.width}-bit ${port.direction}`,
        range,
      );
    }
    unconnected.delete(pin.name);
    return pin.direction === "input" ? tieOpenBits(port, pin.input) : [pin];
  });
  const open = [...unconnected.values()].filter((port) => port.direction === "input");
  return pins.concat(open.flatMap((port) => tieOpenBits(port, repeat(Z, port.width))));
}

/** The pin with its undefined bits tied; no pin at all if it is wholly open and may stay so. */
function tieOpenBits({ name, width, openLevel }: PrimitivePort, input: readonly Net[]): Pin[] {
  const isOpen = (net: Net): boolean => net === X || net === Z;
  if (openLevel === undefined && input.every(isOpen)) return [];
  return [
    { name, direction: "input", width, input: input.map((net) => (isOpen(net) ? (openLevel ?? ZERO) : net)) },
  ];
}
