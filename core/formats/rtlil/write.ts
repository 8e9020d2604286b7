import type { Design } from "../../netlist/design.js";
import type { Properties, Property } from "../../netlist/property.js";
import { runsOf } from "../../netlist/runs.js";
import { spellReal } from "../../netlist/text/literals.js";
import {
  isConstantNet,
  isKnown,
  type Net,
  ONE,
  toBigInt,
  toDigits,
  type Value,
} from "../../netlist/value.js";
import { exportDesign } from "../generic/export.js";
import type { GenericCell, GenericModule, Wire } from "../generic/module.js";
import { encodeCharacters, quoteWithOctal } from "../naming.js";

/** The swept modules of a design, in Yosys's text format. */
export function writeRtlil(design: Design): string {
  const modules = exportDesign(design).map((module) => new ModuleWriter(module).write());
  return ["# Written by lutsmith.\n", ...modules].join("\n");
}

function identifier(name: string): string {
  const encoded = encodeCharacters(name, /[\s\p{Cc}]/gu);
  return name.length > 1 && name.startsWith("$") ? encoded : `\\${encoded}`;
}

const spellBits = (bits: Value): string => `${bits.length}'${toDigits(bits)}`;

function spellProperty(property: Property): string {
  if (property.kind === "text") return quoteWithOctal(property.text);
  if (property.kind === "real") return `"${spellReal(property.real)}"`;
  const { bits } = property;
  return bits.length === 32 && isKnown(bits) && bits[31] !== ONE ? `${toBigInt(bits)}` : spellBits(bits);
}

class ModuleWriter {
  private readonly lines: string[] = [];
  /** For each net, the first wire that holds it, and where. Other wires are connected to that one. */
  private readonly homes: Wire[];
  private readonly positions: Int32Array;

  constructor(private readonly module: GenericModule) {
    this.homes = new Array<Wire>(module.netLimit);
    this.positions = new Int32Array(module.netLimit);
  }

  write(): string {
    const { name, attributes, ports, wires, cells } = this.module;
    const all = [...ports, ...wires];
    // What comes in through a port is at home there, so that every connection points away from its driver.
    for (const wire of [...ports.filter((port) => port.direction !== "output"), ...all]) this.settle(wire);
    this.attributes(attributes, "");
    this.lines.push(`module ${identifier(name)}`);
    for (const [index, port] of ports.entries()) this.wire(port, ` ${port.direction} ${index + 1}`);
    for (const wire of wires) this.wire(wire, "");
    for (const cell of cells) this.cell(cell);
    for (const wire of all) this.connect(wire);
    return `${this.lines.join("\n")}\nend\n`;
  }

  private settle(wire: Wire): void {
    for (const [bit, net] of wire.bits.entries()) {
      if (isConstantNet(net) || this.homes[net]) continue;
      this.homes[net] = wire;
      this.positions[net] = bit;
    }
  }

  private attributes(attributes: Properties, indent: string): void {
    for (const [name, property] of attributes) {
      this.lines.push(`${indent}attribute ${identifier(name)} ${spellProperty(property)}`);
    }
  }

  private wire({ name, bits, offset, upto, signed, attributes }: Wire, port: string): void {
    const range = `${bits.length === 1 ? "" : ` width ${bits.length}`}${offset ? ` offset ${offset}` : ""}`;
    this.attributes(attributes, "  ");
    this.lines.push(
      `  wire${range}${upto ? " upto" : ""}${port}${signed ? " signed" : ""} ${identifier(name)}`,
    );
  }

  private cell({ type, name, attributes, parameters, connections }: GenericCell): void {
    this.attributes(attributes, "  ");
    this.lines.push(`  cell ${identifier(type)} ${identifier(name)}`);
    for (const [key, property] of parameters) {
      const kind =
        property.kind === "real" ? "real " : property.kind === "bits" && property.signed ? "signed " : "";
      this.lines.push(`    parameter ${kind}${identifier(key)} ${spellProperty(property)}`);
    }
    for (const { port, bits } of connections)
      this.lines.push(`    connect ${identifier(port)} ${this.signal(bits)}`);
    this.lines.push("  end");
  }

  private connect(wire: Wire): void {
    const { bits } = wire;
    const isAway = (bit: number): boolean =>
      this.homes[bits[bit]] !== wire || this.positions[bits[bit]] !== bit;
    for (const { low, high } of runsOf(bits.length, (bit, first) => isAway(bit) === isAway(first))) {
      if (!isAway(low)) continue;
      this.lines.push(`  connect ${slice(wire, low, high)} ${this.signal(bits.slice(low, high))}`);
    }
  }

  private signal(value: Value): string {
    const runs = runsOf(value.length, (bit) => this.follows(value[bit - 1], value[bit]));
    const parts = runs.map(({ low, high }) => {
      const position = this.positions[value[low]];
      const home = this.homes[value[low]];
      return home ? slice(home, position, position + high - low) : spellBits(value.slice(low, high));
    });
    return parts.length === 1 ? parts[0] : `{ ${parts.reverse().join(" ")} }`;
  }

  private follows(previous: Net, net: Net): boolean {
    if (isConstantNet(previous)) return isConstantNet(net);
    return this.homes[net] === this.homes[previous] && this.positions[net] === this.positions[previous] + 1;
  }
}

/** The bits from `low` up to `high`, which is not included. */
function slice({ name, bits }: Wire, low: number, high: number): string {
  if (high - low === bits.length) return identifier(name);
  return `${identifier(name)} [${high - low > 1 ? `${high - 1}:` : ""}${low}]`;
}
