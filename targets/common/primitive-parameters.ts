// nextpnr crashes on text where it wants a number, or the reverse, so each parameter gets its declared kind.
import { dirname, resolve } from "node:path";
import { type Diagnostics, fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceRange } from "../../core/diagnostics/source.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import { isFile, readSource } from "../../core/files/read.js";
import {
  bitsProperty,
  describeProperty,
  type Properties,
  type Property,
  textProperty,
} from "../../core/netlist/property.js";
import { constant, repeat, toBigInt, type Value, ZERO } from "../../core/netlist/value.js";
import type { Primitive } from "./primitive-library.js";

/** One instance's parameters in the form that nextpnr takes. Those that it leaves out stay out. */
export function coerceParameters(
  primitive: Primitive,
  given: Properties,
  range: SourceRange | undefined,
  diagnostics: Diagnostics,
): Properties {
  const coerced = new Map<string, Property>();
  const declared = [...primitive.parameters.keys()];
  for (const [key, property] of given) {
    const name = /^\$\d+$/.test(key) ? (declared[Number(key.slice(1)) - 1] ?? key) : key;
    const fallback = primitive.parameters.get(name);
    if (!fallback) {
      fail(
        "unknown-parameter",
        `${primitive.name} has no parameter '${name}'`,
        range,
        didYouMean(name, declared),
      );
    }
    const setting = { subject: `parameter ${name} of ${primitive.name}`, property, range };
    if (primitive.untyped.has(name)) coerced.set(name, property);
    else if (fallback.kind === "bits") coerced.set(name, asBits(setting, fallback.bits.length, diagnostics));
    else coerced.set(name, asText(setting, describeProperty(fallback), primitive.choices.get(name)));
  }
  loadInitFile(primitive, coerced, range);
  return coerced;
}

interface Setting {
  readonly subject: string;
  readonly property: Property;
  readonly range: SourceRange | undefined;
}

function asBits({ subject, property, range }: Setting, width: number, diagnostics: Diagnostics): Property {
  const hidden =
    property.kind === "bits" && property.bits.length > width ? stringIn(property.bits) : undefined;
  const text = hidden?.startsWith("0x") ? hidden : describeProperty(property);
  if (!/^(-?\d+|0x[\da-f]+|0b[01]+)$/i.test(text)) {
    fail("invalid-parameter", `${subject} must be an integer, not '${text}'`, range);
  }
  const integer = BigInt(text);
  if (BigInt.asUintN(width, integer) !== integer && BigInt.asIntN(width, integer) !== integer) {
    diagnostics.warn("parameter-truncated", `${subject} has ${width} bits, which cannot hold ${text}`, range);
  }
  return bitsProperty(constant(integer, width));
}

function asText(
  { subject, property, range }: Setting,
  example: string,
  choices?: readonly string[],
): Property {
  const text = property.kind === "bits" ? bitsAsText(property.bits, example) : describeProperty(property);
  if (!choices) return textProperty(text);
  const choice = choices.find((allowed) => allowed === text || Number.parseFloat(allowed) === Number(text));
  if (choice === undefined) {
    fail("invalid-parameter", `${subject} must be one of ${choices.join(", ")}, not '${text}'`, range);
  }
  return textProperty(choice);
}

/** A string turns into bits when it passes through an expression. This turns back what may be one. */
function stringIn(bits: Value): string | undefined {
  const hexadecimal = toBigInt(bits).toString(16);
  const characters = Buffer.from(hexadecimal, "hex").toString("latin1");
  return bits.length % 8 === 0 && hexadecimal.length % 2 === 0 && /^[ -~]+$/.test(characters)
    ? characters
    : undefined;
}

/** Bits that are no string are a number, which is spelled like `example`. */
function bitsAsText(bits: Value, example: string): string {
  const number = toBigInt(bits);
  const text = stringIn(bits);
  const prefix = example.slice(0, 2);
  const radix = { "0b": 2, "0x": 16 }[prefix];
  if (radix && !text?.startsWith(prefix))
    return prefix + number.toString(radix).padStart(example.length - 2, "0");
  return text ?? (example === "" && number === 0n ? "" : number.toString());
}

/** nextpnr ignores `INIT_FILE`, so its words go into the parameters that nextpnr reads. */
function loadInitFile(primitive: Primitive, parameters: Map<string, Property>, range?: SourceRange): void {
  const path = parameters.get("INIT_FILE");
  parameters.delete("INIT_FILE");
  if (!primitive.initFile || path?.kind !== "text" || path.text === "") return;
  const { rows, wordWidth } = primitive.initFile;
  const firstRow = primitive.parameters.get(rows[0]);
  const rowWidth = firstRow?.kind === "bits" ? firstRow.bits.length : 0;
  const besideSource = resolve(dirname(range?.file.path ?? "."), path.text);
  const found = isFile(path.text) || !isFile(besideSource) ? path.text : besideSource;
  const bits = readWords(found, wordWidth, (rows.length * rowWidth) / wordWidth, range);
  for (const [index, row] of rows.entries()) {
    parameters.set(row, bitsProperty(bits.slice(index * rowWidth, (index + 1) * rowWidth)));
  }
}

function readWords(path: string, width: number, depth: number, usedAt?: SourceRange): Value {
  const file = readSource(path, usedAt);
  const bits = repeat(ZERO, width * depth);
  let address = 0;
  for (const { 0: token, index: start } of file.text.matchAll(/\/\/.*|\/\*[\s\S]*?\*\/|[^\s/]+|\//g)) {
    if (/^\/[/*]/.test(token)) continue;
    const range = { file, start, end: start + token.length };
    if (!/^@?[\da-fxz][\da-fxz_]*$/i.test(token))
      fail("bad-memory-file", `'${token}' is not hexadecimal`, range);
    const number = BigInt(`0x${token.replace(/[@_]/g, "").replace(/[xz]/gi, "0")}`);
    if (token.startsWith("@")) address = Number(number);
    else if (address >= depth) fail("bad-memory-file", `the memory holds only ${depth} words`, range);
    else bits.splice(width * address++, width, ...constant(number, width));
  }
  return bits;
}
