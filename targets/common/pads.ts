import { Builder } from "../../core/netlist/builder.js";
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
  /** The pin that is the pad, and the pin that gives its level to the logic. */
  readonly padPin: string;
  readonly sensePin: string;
  readonly inputs: Readonly<Record<string, Net>>;
}

export type PadRule = (use: PadUse, builder: Builder) => PadCell;

/**
 * Puts the family's I/O cell on each port bit of the top module that can float, an undriven output
 * included. nextpnr buffers the other ports itself, but `needsBuffer` may ask for any of them.
 */
export function placePads(
  netlist: Netlist,
  rule: PadRule,
  needsBuffer = (_net: Net): boolean => false,
): void {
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
      const { drive, sense } = placePad(builder, rule(use, builder), wire);
      wires.set(wire, port.input[bit] ?? drive);
      if (port.direction !== "output") sensed.set(port.input[bit], sense);
      if (port.direction !== "input") output[bit] = drive;
    }
    port.output = output;
  }
  redirect(netlist, netlist.nodes(), sensed);
  netlist.replace([...wires.keys()], [...wires.values()]);
  netlist.sweep();
}

function useOf(
  netlist: Netlist,
  port: Port,
  bit: number,
  needsBuffer: (net: Net) => boolean,
): PadUse | undefined {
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

function placePad(builder: Builder, pad: PadCell, wire: Net): { drive: Net; sense: Net } {
  const inputs = Object.entries(pad.inputs);
  const { cell, output } = builder.netlist.add(
    {
      kind: "instance",
      type: pad.type,
      name: "",
      parameters: new Map(Object.entries(pad.parameters)),
      attributes: NO_PROPERTIES,
      pins: [
        { name: pad.padPin, direction: "inout", width: 1, input: [wire] },
        { name: pad.sensePin, direction: "output", width: 1, input: [] },
        ...inputs.map(([name, net]) => ({ name, direction: "input", width: 1, input: [net] }) as const),
      ],
    },
    builder.origin,
  );
  const [[drive], [sense]] = pinOutputs(cell, output);
  return { drive, sense };
}
