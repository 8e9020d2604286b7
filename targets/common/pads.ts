import { bitName } from "../../core/formats/naming.js";
import { Builder } from "../../core/netlist/builder.js";
import type { Direction, Pin } from "../../core/netlist/cell.js";
import { isKind, type Netlist, type Port, portWidth } from "../../core/netlist/netlist.js";
import { pinOutputs } from "../../core/netlist/operands.js";
import { NO_PROPERTIES, type Property } from "../../core/netlist/property.js";
import { type Net, ONE, Z, ZERO } from "../../core/netlist/value.js";
import { redirect } from "../../core/passes/readers.js";

/** What one pad is to do. */
export interface PadUse {
  readonly direction: Port["direction"];
  readonly data: Net;
  readonly enable: Net;
}

/** A family's I/O cell, set up for one use. */
export interface PadCell {
  readonly type: string;
  readonly parameters: Readonly<Record<string, Property>>;
  /** The pin that is the pad. It is an inout unless `padDirection` says otherwise. */
  readonly padPin: string;
  readonly padDirection?: Direction;
  /** The pin that gives the pad's level to the logic. A buffer that only drives has none. */
  readonly sensePin?: string;
  readonly inputs: Readonly<Record<string, Net>>;
}

export type PadRule = (use: PadUse, builder: Builder) => PadCell;

/** Whether a port bit that cannot float is to have an I/O cell too. It gets an output's net, or else the input's. */
export type PadChoice = (net: Net) => boolean;

/**
 * Puts the family's I/O cell on each port bit of the top module that can float, an undriven output
 * included, and on those that `needsBuffer` asks for.
 */
export function placePads(netlist: Netlist, rule: PadRule, needsBuffer: PadChoice = () => false): void {
  const sensed = new Map<Net, Net>();
  const wires = new Map<Net, Net>();
  for (const port of netlist.ports) {
    const builder = new Builder(netlist, port.origin);
    const output = [...port.output];
    for (let bit = 0; bit < portWidth(port); bit++) {
      const use = useOf(netlist, port, bit, needsBuffer);
      if (!use) continue;
      // The pad pin is connected last, as the one reader of the port that is not to be redirected.
      const [wire] = netlist.placeholder(1);
      const { drive, sense } = placePad(
        builder,
        rule(use, builder),
        wire,
        bitName(port, portWidth(port), bit),
      );
      wires.set(wire, port.input[bit] ?? drive);
      if (port.direction !== "output") sensed.set(port.input[bit], sense);
      if (port.direction !== "input") output[bit] = drive;
    }
    port.output = output;
  }
  redirect(netlist, netlist.nodes(), sensed);
  for (const name of netlist.names) {
    if (name.value.some((net) => sensed.has(net)))
      name.value = name.value.map((net) => sensed.get(net) ?? net);
  }
  netlist.replace([...wires.keys()], [...wires.values()]);
  netlist.sweep();
}

function useOf(netlist: Netlist, port: Port, bit: number, needsBuffer: PadChoice): PadUse | undefined {
  const { direction } = port;
  const net = port.output[bit] ?? Z;
  const driver = netlist.driver(net);
  if (isKind(driver, "tristate")) {
    return { direction, data: driver.cell.data[net - driver.output[0]], enable: driver.cell.enable };
  }
  const floats = net === Z;
  const isWanted = direction === "output" ? floats || needsBuffer(net) : needsBuffer(port.input[bit]);
  return isWanted ? { direction, data: floats ? ZERO : net, enable: floats ? ZERO : ONE } : undefined;
}

function placePad(builder: Builder, pad: PadCell, wire: Net, portBit: string): { drive: Net; sense: Net } {
  const { type, padPin, padDirection = "inout", sensePin } = pad;
  const pins: Pin[] = [
    { name: padPin, direction: padDirection, width: 1, input: padDirection === "output" ? [] : [wire] },
  ];
  if (sensePin) pins.push({ name: sensePin, direction: "output", width: 1, input: [] });
  for (const [name, net] of Object.entries(pad.inputs))
    pins.push({ name, direction: "input", width: 1, input: [net] });
  // With a name, the buffer of an unused input survives, and so do the pull and the standard that a pin file gives it.
  const name = padDirection === "input" ? `${portBit}_${type}` : "";
  const parameters = new Map(Object.entries(pad.parameters));
  const { cell, output } = builder.netlist.add(
    { kind: "instance", type, name, parameters, attributes: NO_PROPERTIES, pins },
    builder.origin,
  );
  const [drives, senses] = pinOutputs(cell, output);
  return { drive: drives[0] ?? Z, sense: sensePin ? senses[0] : Z };
}
