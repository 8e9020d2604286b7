import { fail } from "../../core/diagnostics/diagnostic.js";
import { bitsProperty, type Property, textProperty } from "../../core/netlist/property.js";
import { constant, fromDigits, repeat, type Value, X, ZERO } from "../../core/netlist/value.js";
import { isQuoted, unquote } from "./statements.js";

const BASED = /^(\d*)'(s?)([bodh]?)([\da-fxz?]+)$/;
const REAL = /^[-+]?\d+(\.\d+(e[-+]?\d+)?|e[-+]?\d+)$/;
const BITS_PER_DIGIT: Readonly<Record<string, number>> = { "": 1, b: 1, o: 3, h: 4 };
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t" };
const WIDEST = 1 << 24;

/** The value of a parameter or attribute in a command: a Verilog or RTLIL number, or a quoted string. */
export function parseLiteral(text: string): Property {
  return (
    tryLiteral(text) ??
    fail("bad-value", `'${text}' is not a number; put a string in double quotes, as in "${text}"`)
  );
}

export function tryLiteral(text: string): Property | undefined {
  if (isQuoted(text))
    return textProperty(unquote(text).replace(/\\(.)/g, (_, next) => ESCAPES[next] ?? next));
  const number = text.toLowerCase().replace(/(?<=.)_/g, "");
  if (/^[-+]?\d+$/.test(number)) {
    const integer = BigInt(number);
    return bitsProperty(constant(integer, Math.max(32, integer.toString(2).length + 1)), true);
  }
  if (REAL.test(number)) return { kind: "real", real: Number(number) };
  const [, size, signed, base, digits] = BASED.exec(number) ?? [];
  const bits = digits && parseDigits(base, digits.replaceAll("?", "z"));
  if (!bits) return undefined;
  const width = size ? Number(size) : Math.max(32, bits.length);
  if (width === 0 || width > WIDEST) return undefined;
  const high = bits[bits.length - 1];
  const padding = repeat(high >= X ? high : ZERO, width - bits.length);
  return bitsProperty(bits.concat(padding).slice(0, width), signed === "s");
}

function parseDigits(base: string, digits: string): Value | undefined {
  if (base === "d") return /^\d+$/.test(digits) ? fromDigits(BigInt(digits).toString(2)) : undefined;
  const width = BITS_PER_DIGIT[base];
  let binary = "";
  for (const digit of digits) {
    const value = Number.parseInt(digit, 16);
    if (value >= 1 << width) return undefined;
    binary += Number.isNaN(value) ? digit.repeat(width) : value.toString(2).padStart(width, "0");
  }
  return fromDigits(binary);
}

/** Splits `NAME=VALUE`. The value is absent if there is no equals sign. */
export function splitAssignment(text: string): [name: string, value: string | undefined] {
  const equals = text.indexOf("=");
  return equals < 0 ? [text, undefined] : [text.slice(0, equals), text.slice(equals + 1)];
}
