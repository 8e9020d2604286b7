import { DisjointSets } from "../disjoint-sets.js";
import type { Netlist } from "../netlist/netlist.js";
import { pinOutputs } from "../netlist/operands.js";
import { isKnownNet, type Net, type Value, X, Z } from "../netlist/value.js";

/**
 * A netlist tells what is driven onto a wire from what is read off it, where the file formats have one net.
 * This joins the two sides of each inout port and pin, and the drivers of each plain bus.
 */
export function shortedNets(netlist: Netlist): DisjointSets {
  const groups = new DisjointSets(netlist.netLimit);
  const join = (wire: Net, other: Net): void => {
    const clashes = isKnownNet(groups.leader(wire)) && isKnownNet(groups.leader(other));
    if (other !== X && other !== Z && !clashes) groups.join(wire, other);
  };
  const joinAll = (wires: Value, others: Value): void => {
    for (const [bit, other] of others.entries()) join(wires[bit], other);
  };
  for (const port of netlist.ports) if (port.direction === "inout") joinAll(port.input, port.output);
  for (const { cell, output } of netlist.nodes()) {
    if (cell.kind === "bus" && cell.resolution === "exclusive") {
      for (const driver of cell.drivers) join(output[0], driver);
    } else if (cell.kind === "instance" && cell.pins.some((pin) => pin.direction === "inout")) {
      const shares = pinOutputs(cell, output);
      for (const [index, pin] of cell.pins.entries()) {
        if (pin.direction === "inout") joinAll(shares[index], pin.input);
      }
    }
  }
  return groups;
}
