// The netlist that nextpnr reads. schema.json states the same shape for other languages.

import type { Direction } from "../core/netlist/cell.js";
import { bitsProperty, type Property, textProperty } from "../core/netlist/property.js";
import { spellReal } from "../core/netlist/text/literals.js";
import { constant, fromDigits, toDigits } from "../core/netlist/value.js";

/** A net's number, local to its module, or a constant. */
export type JsonBit = number | "0" | "1" | "x" | "z";

/**
 * A string of only `0`, `1`, `x` and `z` is bits, most significant first. Any other is text, and text that
 * looks like bits has an extra blank at its end. A number is 32 signed bits.
 */
export type JsonProperty = string | number;
export type JsonProperties = Record<string, JsonProperty>;

export interface JsonBus {
  /** Least significant first. */
  bits: JsonBit[];
  offset?: number;
  upto?: 0 | 1;
  signed?: 0 | 1;
}

export interface JsonPort extends JsonBus {
  direction: Direction;
}

export interface JsonNetName extends JsonBus {
  hide_name?: 0 | 1;
  attributes: JsonProperties;
}

export interface JsonCell {
  hide_name?: 0 | 1;
  type: string;
  parameters: JsonProperties;
  attributes: JsonProperties;
  port_directions: Record<string, Direction>;
  connections: Record<string, JsonBit[]>;
}

export interface JsonModule {
  attributes: JsonProperties;
  ports: Record<string, JsonPort>;
  cells: Record<string, JsonCell>;
  netnames: Record<string, JsonNetName>;
}

export interface JsonNetlist {
  creator: string;
  modules: Record<string, JsonModule>;
}

export function encodeProperty(property: Property): string {
  if (property.kind === "bits") return toDigits(property.bits);
  if (property.kind === "real") return spellReal(property.real);
  return /^[01xz]* *$/.test(property.text) ? `${property.text} ` : property.text;
}

export function decodeProperty(encoded: JsonProperty): Property {
  if (typeof encoded === "number") {
    return Number.isInteger(encoded)
      ? bitsProperty(constant(encoded, 32), true)
      : { kind: "real", real: encoded };
  }
  if (/^[01xz]*$/.test(encoded)) return bitsProperty(fromDigits(encoded));
  return textProperty(/^[01xz]* +$/.test(encoded) ? encoded.slice(0, -1) : encoded);
}
