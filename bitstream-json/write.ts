import { exportDesign } from "../core/formats/generic/export.js";
import type { GenericCell, GenericModule, GenericPort, Wire } from "../core/formats/generic/module.js";
import type { Design } from "../core/netlist/design.js";
import type { Properties, Property } from "../core/netlist/property.js";
import { FIRST_SIGNAL, isKnown, toBigInt, type Value } from "../core/netlist/value.js";
import { encodeProperty, type JsonNetlist } from "./format.js";

export interface JsonOptions {
  /** Writes parameters and attributes of up to 32 known bits as numbers, as `write_json -compat-int` does. */
  readonly integers?: boolean;
}

/** The design as nextpnr and Yosys read it, with one line for each port, cell and name. */
export function writeJson(design: Design, options: JsonOptions = {}): string {
  const writer = new JsonWriter(options);
  const modules = exportDesign(design).map((module) => writer.module(module));
  return `${block(['"creator": "lutsmith"', `"modules": ${block(modules, 1)}`], 0)}\n`;
}

/** What `writeJson` writes, as data. */
export function toJsonNetlist(design: Design): JsonNetlist {
  return JSON.parse(writeJson(design));
}

const quote = JSON.stringify;
const CONSTANTS = ['"0"', '"1"', '"x"', '"z"'];
/** Yosys numbers nets from 2, so that none is mistaken for a constant. */
const FIRST_JSON_NET = 2;

function block(members: readonly string[], depth: number): string {
  const indent = "  ".repeat(depth);
  return members.length === 0 ? "{}" : `{\n${indent}  ${members.join(`,\n${indent}  `)}\n${indent}}`;
}

function spellBits(bits: Value): string {
  let list = "";
  for (const net of bits)
    list += `${list && ", "}${net < FIRST_SIGNAL ? CONSTANTS[net] : net - FIRST_SIGNAL + FIRST_JSON_NET}`;
  return `[${list}]`;
}

function spellBus({ bits, offset, upto, signed }: Wire): string {
  const range = `${offset ? `, "offset": ${offset}` : ""}${upto ? ', "upto": 1' : ""}`;
  return `"bits": ${spellBits(bits)}${range}${signed ? ', "signed": 1' : ""}`;
}

const hideName = (name: string): string => `"hide_name": ${name.startsWith("$") ? 1 : 0}`;

class JsonWriter {
  private readonly quoted = new Map<string, string>();

  constructor(private readonly options: JsonOptions) {}

  module({ name, attributes, ports, cells, wires }: GenericModule): string {
    const section = (title: string, members: string[]): string => `"${title}": ${block(members, 3)}`;
    const sections = [
      `"attributes": ${this.properties(attributes)}`,
      section("ports", ports.map(this.port)),
      section("cells", cells.map(this.cell)),
      section("netnames", [...ports, ...wires].map(this.netName)),
    ];
    return `${quote(name)}: ${block(sections, 2)}`;
  }

  private readonly port = (port: GenericPort): string =>
    `${quote(port.name)}: {"direction": "${port.direction}", ${spellBus(port)}}`;

  private readonly netName = (wire: Wire): string =>
    `${quote(wire.name)}: {${hideName(wire.name)}, ${spellBus(wire)}, "attributes": ${this.properties(wire.attributes)}}`;

  private readonly cell = ({ name, type, parameters, attributes, connections }: GenericCell): string => {
    let directions = "";
    let wiring = "";
    for (const { port, direction, bits } of connections) {
      const key = `${wiring && ", "}${this.quoteCommon(port)}: `;
      directions += `${key}"${direction}"`;
      wiring += key + spellBits(bits);
    }
    return (
      `${quote(name)}: {${hideName(name)}, "type": ${this.quoteCommon(type)}, ` +
      `"parameters": ${this.properties(parameters)}, "attributes": ${this.properties(attributes)}, ` +
      `"port_directions": {${directions}}, "connections": {${wiring}}}`
    );
  };

  /** For the few names that every cell repeats. */
  private quoteCommon(name: string): string {
    let quoted = this.quoted.get(name);
    if (quoted === undefined) {
      quoted = quote(name);
      this.quoted.set(name, quoted);
    }
    return quoted;
  }

  private properties(properties: Properties): string {
    let members = "";
    for (const [name, property] of properties)
      members += `${members && ", "}${this.quoteCommon(name)}: ${this.property(property)}`;
    return `{${members}}`;
  }

  private property(property: Property): string {
    if (
      this.options.integers &&
      property.kind === "bits" &&
      property.bits.length <= 32 &&
      isKnown(property.bits)
    ) {
      const integer = toBigInt(property.bits, property.signed);
      if (integer < 2n ** 31n) return `${integer}`;
    }
    return quote(encodeProperty(property));
  }
}
