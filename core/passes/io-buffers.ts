import { bitName } from "../formats/naming.js";
import type { Direction, Instance, Pin } from "../netlist/cell.js";
import { isKind, type Netlist, type Port, portWidth } from "../netlist/netlist.js";
import { pinOutputs } from "../netlist/operands.js";
import { integerProperty, type Property, textProperty } from "../netlist/property.js";
import { type Net, ONE, type Value, Z, ZERO } from "../netlist/value.js";
import { redirect } from "./readers.js";

/** A buffer's type, and its pin for each job. `inner` is a pin that both drives and senses the logic's side. */
export interface BufferCell {
  readonly type: string;
  readonly pins: Readonly<Partial<Record<"enable" | "sense" | "data" | "inner" | "pad", string>>>;
}

export interface BufferRules {
  /** For each direction of port. */
  readonly plain: Readonly<Partial<Record<Direction, BufferCell>>>;
  /** For outputs that can float, and for inouts. These always have one bit. */
  readonly tristate: Readonly<Partial<Record<Direction, BufferCell>>>;
  readonly oneForEachBit: boolean;
  readonly widthParameter?: string;
  readonly nameParameter?: string;
  /** Nets that need no buffer. */
  readonly bonded: ReadonlySet<Net>;
}

/** Puts buffers that a user describes on ports. Tristates must be lowered. Returns the ports that no rule fits. */
export function insertBuffers(netlist: Netlist, ports: readonly Port[], rules: BufferRules): Port[] {
  const inserter = new Inserter(netlist, rules);
  const unbuffered = ports.filter((port) => !inserter.buffer(port));
  inserter.finish();
  return unbuffered;
}

class Inserter {
  /** What the logic reads instead of each port bit. */
  private readonly sensed = new Map<Net, Net>();
  /** Stand-ins for the pads' own nets, which are connected last so that they escape the redirection. */
  private readonly padNets = new Map<Net, Net>();

  constructor(
    private readonly netlist: Netlist,
    private readonly rules: BufferRules,
  ) {}

  buffer(port: Port): boolean {
    const { plain, tristate, bonded, oneForEachBit } = this.rules;
    const bits = Array.from({ length: portWidth(port) }, (_, bit) => bit).filter(
      (bit) => !bonded.has(port.input[bit]) && !bonded.has(port.output[bit]),
    );
    const floats = (bit: number): boolean =>
      port.direction === "inout" || this.driveOf(port.output[bit] ?? ZERO).enable !== ONE;
    const [floating, wide] = [tristate[port.direction], plain[port.direction]];
    const rest = floating ? bits.filter((bit) => !floats(bit)) : bits;
    if (floating) for (const bit of bits.filter(floats)) this.place(port, [bit], floating);
    if (rest.length === 0) return true;
    if (!wide) return false;
    for (const group of oneForEachBit ? rest.map((bit) => [bit]) : [rest]) this.place(port, group, wide);
    return true;
  }

  finish(): void {
    redirect(this.netlist, this.netlist.nodes(), this.sensed);
    this.netlist.replace([...this.padNets.keys()], [...this.padNets.values()]);
    this.netlist.sweep();
  }

  private driveOf(net: Net): { data: Net; enable: Net } {
    const driver = this.netlist.driver(net);
    if (isKind(driver, "tristate"))
      return { data: driver.cell.data[net - driver.output[0]], enable: driver.cell.enable };
    return net === Z ? { data: ZERO, enable: ZERO } : { data: net, enable: ONE };
  }

  private place(port: Port, bits: readonly number[], buffer: BufferCell): void {
    const { netlist } = this;
    const driven = bits.map((bit) => port.output[bit] ?? Z);
    const drives = driven.map((net) => this.driveOf(net));
    const [pad, innerWire] = [netlist.placeholder(bits.length), netlist.placeholder(bits.length)];
    const jobs: Record<string, readonly [Direction, Value]> = {
      enable: ["input", drives.map(({ enable }) => enable)],
      data: ["input", buffer.pins.enable ? drives.map(({ data }) => data) : driven],
      sense: ["output", []],
      inner: ["inout", innerWire],
      pad: [port.direction, port.direction === "output" ? [] : pad],
    };
    const entries = Object.entries(buffer.pins);
    const pins = entries.map(
      ([job, name]): Pin => ({ name, direction: jobs[job][0], width: bits.length, input: jobs[job][1] }),
    );
    const { cell, output } = netlist.add(this.describe(port, bits, buffer.type, pins), port.origin);
    const outputs = Object.fromEntries(pinOutputs(cell, output).map((nets, pin) => [entries[pin][0], nets]));
    if (outputs.inner) {
      const join = (net: Net, at: number): Net =>
        netlist.add(
          { kind: "bus", name: port.name, resolution: "exclusive", drivers: [net, driven[at]] },
          port.origin,
        ).output[0];
      netlist.replace(innerWire, outputs.inner.map(join));
    }
    const portOutput = [...port.output];
    for (const [at, bit] of bits.entries()) {
      if (port.direction !== "input") portOutput[bit] = outputs.pad?.[at] ?? Z;
      if (port.direction === "output") continue;
      this.padNets.set(pad[at], port.input[bit]);
      this.sensed.set(port.input[bit], outputs.sense?.[at] ?? innerWire[at]);
    }
    port.output = portOutput;
  }

  private describe(port: Port, bits: readonly number[], type: string, pins: Pin[]): Instance {
    const { widthParameter, nameParameter } = this.rules;
    const name = bits.length === 1 ? bitName(port, portWidth(port), bits[0]) : port.name;
    const parameters = new Map<string, Property>();
    if (widthParameter) parameters.set(widthParameter, integerProperty(bits.length));
    if (nameParameter) parameters.set(nameParameter, textProperty(name));
    return {
      kind: "instance",
      type,
      name: `$iopadmap$${name}`,
      parameters,
      attributes: port.attributes,
      pins,
    };
  }
}
