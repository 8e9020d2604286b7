import { bitsProperty, integerProperty, type Property, textProperty } from "../property.js";
import { constant, fromDigits, isKnown, repeat, toBigInt, toDigits, type Value, X, ZERO } from "../value.js";
import type { Tokens } from "./tokens.js";

/** A constant as a sized Verilog number. */
export function spellConstant(value: Value, signed = false): string {
  const size = `${value.length}'${signed ? "s" : ""}`;
  if (value.length >= 8 && isKnown(value)) return `${size}h${toBigInt(value).toString(16)}`;
  const digits = toDigits(value);
  return `${size}b${/^(x+|z+)$/.test(digits) ? digits[0] : digits}`;
}

/** A sized number, or one of the bits `0` and `1`. */
export function parseConstant(tokens: Tokens): Value {
  const token = tokens.peek();
  const text = tokens.take("number").replaceAll("_", "");
  if (text === "0" || text === "1") return fromDigits(text);
  const match = /^(\d+)'s?(?:b([01xz]*)|d(\d+)|h([\da-f]+))$/.exec(text);
  if (!match) tokens.fail("expected a sized number such as 8'hff or 2'b1x", token);
  const [, size, binary, decimal, hexadecimal] = match;
  const width = Number(size);
  if (binary === undefined) return constant(BigInt(decimal ?? `0x${hexadecimal}`), width);
  const bits = fromDigits(binary);
  const top = bits.at(-1) ?? ZERO;
  return bits.concat(repeat(top >= X ? top : ZERO, width - bits.length)).slice(0, width);
}

export function spellProperty(property: Property): string {
  if (property.kind === "bits") return spellConstant(property.bits, property.signed);
  if (property.kind === "text") return JSON.stringify(property.text);
  return spellReal(property.real);
}

/** A whole real keeps its point, so that it is not read as an integer. */
export const spellReal = (real: number): string => (Number.isInteger(real) ? real.toFixed(1) : `${real}`);

export function parseProperty(tokens: Tokens): Property {
  const { kind, text } = tokens.peek();
  if (kind === "string") return textProperty(tokens.name());
  if (text.includes("'")) return bitsProperty(parseConstant(tokens), text.includes("'s"));
  const number = Number(tokens.take("number"));
  return /[.e]/.test(text) ? { kind: "real", real: number } : integerProperty(number);
}
