import { constant, ONE, toBigInt, type Value } from "./value.js";

/** The value of a parameter or an attribute. */
export type Property =
  | { readonly kind: "bits"; readonly bits: Value; readonly signed: boolean }
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "real"; readonly real: number };

export type Properties = ReadonlyMap<string, Property>;

export const NO_PROPERTIES: Properties = new Map();

export const bitsProperty = (bits: Value, signed = false): Property => ({ kind: "bits", bits, signed });
export const textProperty = (text: string): Property => ({ kind: "text", text });

export function integerProperty(integer: number | bigint, width = 32): Property {
  return bitsProperty(constant(integer, width), integer < 0);
}

/** Whether an attribute is set. As in Yosys, any text that is not empty counts, even "false". */
export function isSet(properties: Properties, name: string): boolean {
  const property = properties.get(name);
  if (!property) return false;
  if (property.kind === "bits") return property.bits.includes(ONE);
  return property.kind === "text" ? property.text !== "" : property.real !== 0;
}

/** A property as a user would read it: text as it is, numbers in decimal. */
export function describeProperty(property: Property): string {
  if (property.kind === "bits") return toBigInt(property.bits, property.signed).toString();
  return property.kind === "text" ? property.text : property.real.toString();
}
