import { encodeText } from "../../../files/encoding.js";
import {
  constant,
  type Net,
  ONE,
  repeat,
  trimZeros,
  type Value,
  X,
  Z,
  ZERO,
} from "../../../netlist/value.js";
import type { NumberLiteral, RealLiteral, StringLiteral } from "../ast.js";
import type { Token } from "../lexer/token.js";
import { MAX_LITERAL_WIDTH } from "../limits.js";
import type { Cursor } from "./cursor.js";

export interface NumberValue {
  readonly bits: Value;
  readonly signed: boolean;
  readonly sized: boolean;
  /** Whether its size cuts off a 1. */
  readonly overflows: boolean;
}

const INTEGER_WIDTH = 32;
const BASES: Readonly<Record<string, { name: string; bitsPerDigit: number; stray: RegExp }>> = {
  b: { name: "binary", bitsPerDigit: 1, stray: /[^01xz?]/ },
  o: { name: "octal", bitsPerDigit: 3, stray: /[^0-7xz?]/ },
  d: { name: "decimal", bitsPerDigit: Math.log2(10), stray: /(?!^[xz?]$)\D/ },
  h: { name: "hexadecimal", bitsPerDigit: 4, stray: /[^\da-fxz?]/ },
};

export function parseNumber(cursor: Cursor): NumberLiteral {
  const range = cursor.next();
  let value = cursor.numbers.get(range.text);
  if (!value) {
    value = evaluateNumber(cursor, range);
    cursor.numbers.set(range.text, value);
  }
  const { bits, signed, sized, overflows } = value;
  if (overflows) {
    const message = `${range.text} does not fit in ${bits.length} bits, and loses its high bits`;
    cursor.diagnostics.warn("truncated-constant", message, range);
  }
  return { kind: "number", bits, signed, sized, range };
}

function evaluateNumber(cursor: Cursor, token: Token): NumberValue {
  const [size, based] = token.text.toLowerCase().replace(/[\s_]/g, "").split("'");
  const signed = based === undefined || based.startsWith("s");
  const spelling = based === undefined ? `d${size}` : based.slice(signed ? 1 : 0);
  const written = bitsOfDigits(cursor, token, spelling[0], spelling.slice(1));
  const needed = trimZeros(written).length;
  if (based === undefined || size === "") {
    // A decimal number that needs 32 bits or more stays positive, as in Icarus and Yosys.
    const width = Math.max(INTEGER_WIDTH, signed && spelling[0] === "d" ? needed + 1 : needed);
    return { bits: fit(written, width), signed, sized: false, overflows: false };
  }
  const width = Number(size);
  if (width === 0) cursor.fail("bad-number", "a number cannot have a size of 0", token);
  checkWidth(cursor, token, width);
  return { bits: fit(written, width), signed, sized: true, overflows: written.includes(ONE, width) };
}

function checkWidth(cursor: Cursor, token: Token, width: number): void {
  if (width <= MAX_LITERAL_WIDTH) return;
  cursor.fail("limit-exceeded", `this number is wider than ${MAX_LITERAL_WIDTH} bits`, token);
}

function bitsOfDigits(cursor: Cursor, token: Token, base: string, digits: string): Net[] {
  const { name, bitsPerDigit, stray } = BASES[base];
  if (digits === "") cursor.fail("bad-number", "this number has no digits", token);
  const wrong = stray.exec(digits);
  if (wrong) cursor.fail("bad-number", `'${wrong[0]}' is not a digit of a ${name} number`, token);
  checkWidth(cursor, token, digits.length * bitsPerDigit);
  if (base === "d") return decimalBits(digits);
  const bits: Net[] = [];
  for (let at = digits.length - 1; at >= 0; at--) {
    const digit = Number.parseInt(digits[at], 16);
    for (let bit = 0; bit < bitsPerDigit; bit++) {
      bits.push(Number.isNaN(digit) ? unknownBit(digits[at]) : (digit >> bit) & 1 ? ONE : ZERO);
    }
  }
  return bits;
}

const unknownBit = (digit: string): Net => (digit === "x" ? X : Z);

function decimalBits(digits: string): Net[] {
  if (!/^\d/.test(digits)) return [unknownBit(digits)];
  return constant(BigInt(digits), 4 * digits.length);
}

/** A leading x or z fills the bits above it. */
function fit(bits: Net[], width: number): Net[] {
  if (bits.length >= width) return bits.slice(0, width);
  const top = bits[bits.length - 1];
  return bits.concat(repeat(top === ONE ? ZERO : top, width - bits.length));
}

const NANOSECONDS: Readonly<Record<string, number>> = { s: 1e9, ms: 1e6, us: 1e3, ps: 1e-3, fs: 1e-6 };

export function parseReal(cursor: Cursor): RealLiteral {
  const range = cursor.next();
  const text = range.text.replaceAll("_", "");
  const unit = /[a-z]*$/.exec(text)?.[0] ?? "";
  return { kind: "real", value: Number.parseFloat(text) * (NANOSECONDS[unit] ?? 1), range };
}

const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  t: "\t",
  r: "\r",
  v: "\v",
  f: "\f",
  a: "\x07",
  "\n": "",
};
const STRING_PIECE = /\\([0-7]{1,3})|\\x([\da-fA-F]{1,2})|\\([\s\S])|[^\\]+/gu;

export function parseString(cursor: Cursor): StringLiteral {
  const range = cursor.next();
  let text = "";
  const bytes: number[] = [];
  for (const [plain, octal, hexadecimal, escaped] of range.text.matchAll(STRING_PIECE)) {
    if (octal || hexadecimal) {
      const byte = (octal ? Number.parseInt(octal, 8) : Number.parseInt(hexadecimal, 16)) & 0xff;
      text += String.fromCharCode(byte);
      bytes.push(byte);
      continue;
    }
    const piece = escaped === undefined ? plain : (ESCAPES[escaped] ?? escaped);
    text += piece;
    for (const byte of encodeText(piece, range.file.codePage)) bytes.push(byte);
  }
  return { kind: "string", text, bytes, range };
}
