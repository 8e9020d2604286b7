// RTLIL's constants and signals.
import { bitsProperty, type Property, textProperty } from "../../netlist/property.js";
import { constant, type Net, ONE, repeat, type Value, X, Z, ZERO } from "../../netlist/value.js";
import { MAX_NETS } from "../generic/module.js";
import { unquoteWithOctal } from "../naming.js";
import type { Scanner } from "./scanner.js";

const LEVELS: Readonly<Record<string, Net>> = { 0: ZERO, 1: ONE, x: X, z: Z, m: X, "-": X };
/** In a case's pattern only `-` is a wildcard. Nothing fits an `x` or a `z`, and `Z` stands for both. */
const PATTERN_LEVELS: Readonly<Record<string, Net>> = { ...LEVELS, x: Z, m: Z };

function parseBits(scanner: Scanner, levels = LEVELS): Value {
  const { start, token } = scanner;
  if (token.length > 1 && token[0] === '"') {
    const bytes = Buffer.from(unquoteWithOctal(scanner.take())).reverse();
    return Array.from(bytes, (byte) => constant(byte, 8)).flat();
  }
  const quote = token.indexOf("'");
  if (quote < 1)
    return /^-?\d/.test(token) ? constant(BigInt(scanner.take()), 32) : scanner.expected("a value");
  scanner.take();
  const width = Number(token.slice(0, quote));
  if (!(width <= MAX_NETS)) scanner.fail(start, "this constant is too wide");
  const digits = token.slice(token[quote + 1] === "s" ? quote + 2 : quote + 1);
  const bits = repeat(digits[0] === "1" ? ZERO : levels[digits[0] ?? "x"], width);
  for (let bit = 0; bit < width && bit < digits.length; bit++)
    bits[bit] = levels[digits[digits.length - 1 - bit]];
  return bits;
}

export function parseProperty(scanner: Scanner, signed = false): Property {
  const { token } = scanner;
  if (token.length > 1 && token[0] === '"') return textProperty(unquoteWithOctal(scanner.take()));
  return bitsProperty(parseBits(scanner), signed || token.includes("'s"));
}

/** Reads signals over the wires of one module. */
export class SignalParser {
  private depth = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly wires: ReadonlyMap<string, { readonly bits: Value }>,
  ) {}

  signal(levels = LEVELS): Value {
    const { scanner } = this;
    const { start } = scanner;
    let value = this.primary(levels);
    // Indices count from the least significant bit, whatever range the wire declares.
    while (scanner.accept("[")) {
      const high = scanner.integer();
      const low = scanner.accept(":") ? scanner.integer() : high;
      scanner.expect("]");
      if (low < 0 || low > high + 1 || high >= value.length) {
        scanner.fail(start, `the selection is outside the signal's ${value.length} bits`);
      }
      value = value.slice(low, high + 1);
    }
    return value;
  }

  pattern(): Value {
    return this.signal(PATTERN_LEVELS);
  }

  /** Two signals of one width. */
  assignment(): { target: Value; source: Value } {
    const { start } = this.scanner;
    const target = this.signal();
    const source = this.signal();
    if (target.length !== source.length) {
      this.scanner.fail(start, `the two sides have ${target.length} and ${source.length} bits`);
    }
    return { target, source };
  }

  /** Runs one level of a recursive rule, and refuses a depth that would overflow the stack. */
  nested<Result>(parse: () => Result): Result {
    if (++this.depth > 1000) this.scanner.fail(this.scanner.start, "this is nested over 1000 deep");
    const result = parse();
    this.depth--;
    return result;
  }

  private primary(levels: typeof LEVELS): Value {
    const { scanner } = this;
    const { start } = scanner;
    if (scanner.accept("{")) {
      const parts: Value[] = [];
      while (!scanner.accept("}")) parts.push(this.nested(() => this.signal(levels)));
      return parts.reverse().flat();
    }
    if (!scanner.atIdentifier()) return parseBits(scanner, levels);
    const identifier = scanner.take();
    return this.wires.get(identifier)?.bits ?? scanner.fail(start, `wire ${identifier} is not declared`);
  }
}
