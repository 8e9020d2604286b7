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
export function writeJson(design: Design, options: JsonOptions = {}): Buffer {
  const writer = new JsonWriter(options);
  writer.design(design);
  return writer.finish();
}

/** What `writeJson` writes, as data. */
export function toJsonNetlist(design: Design): JsonNetlist {
  return JSON.parse(writeJson(design).toString());
}

const quote = JSON.stringify;
const CONSTANTS = ['"0"', '"1"', '"x"', '"z"'];
/** Yosys numbers nets from 2, so that none is mistaken for a constant. */
const FIRST_JSON_NET = 2;

/** Text becomes bytes in pieces of this length. A large netlist is longer than the longest string. */
const PIECE_LENGTH = 1 << 16;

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

  private readonly pieces: Buffer[] = [];
  private text = "";

  constructor(private readonly options: JsonOptions) {}

  design(design: Design): void {
    this.write('{\n  "creator": "lutsmith",\n  "modules": ');
    this.block(exportDesign(design), 1, (module) => this.module(module));
    this.write("\n}\n");
  }

  finish(): Buffer {
    return Buffer.concat([...this.pieces, Buffer.from(this.text)]);
  }

  private write(text: string): void {
    this.text += text;
    if (this.text.length < PIECE_LENGTH) return;
    this.pieces.push(Buffer.from(this.text));
    this.text = "";
  }

  private block<Member>(members: readonly Member[], depth: number, write: (member: Member) => void): void {
    const newLine = `\n${"  ".repeat(depth)}`;
    for (const [index, member] of members.entries()) {
      this.write(`${index === 0 ? "{" : ","}${newLine}  `);
      write(member);
    }
    this.write(members.length === 0 ? "{}" : `${newLine}}`);
  }

  private module({ name, attributes, ports, cells, wires }: GenericModule): void {
    const section = <Member>(
      title: string,
      members: readonly Member[],
      spell: (member: Member) => string,
    ): void => {
      this.write(`,\n      "${title}": `);
      this.block(members, 3, (member) => this.write(spell(member)));
    };
    this.write(`${quote(name)}: {\n      "attributes": ${this.properties(attributes)}`);
    section("ports", ports, this.port);
    section("cells", cells, this.cell);
    section("netnames", [...ports, ...wires], this.netName);
    this.write("\n    }");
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
