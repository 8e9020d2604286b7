// The notation in which a family lists its primitives, and the signatures that it expands to.
import type { Direction } from "../../core/netlist/cell.js";
import type { PortSignature, Signature } from "../../core/netlist/design.js";
import { integerProperty, type Property, textProperty } from "../../core/netlist/property.js";
import { type Net, ONE, ZERO } from "../../core/netlist/value.js";

/**
 * Lists are words with blanks between them. Braces expand as in a shell, in types too: `I{0..3}`,
 * `INIT_{0..F}`, `CLK{A,B}`.
 */
export interface PrimitiveEntry {
  /** `input`, `output` or `inout`, each followed by `NAME`, `NAME:width` or `NAME=level`. */
  readonly ports: string;
  /**
   * `NAME=16'h0` for bits, `NAME=8` for an integer, `NAME="A"` for text and `NAME="A"|"B"` for a choice, with
   * the default first. A `?` at the end lets a parameter be text or a number, which passes unchanged.
   */
  readonly parameters?: string;
  /** Pins that have a parameter `<pin>MUX`, which holds the pin's name unless it inverts or ties the pin. */
  readonly muxedPins?: string;
  /** Whether it acts only through its outputs, so that an unread instance may go. */
  readonly removable?: boolean;
  /** The parameters that share out the words of the `$readmemh` file that `INIT_FILE` names. */
  readonly initFile?: { readonly rows: string; readonly wordWidth: number };
}

export interface PrimitivePort extends PortSignature {
  /** What to tie an open input to. Without it, the pin stays open and nextpnr knows best. */
  readonly openLevel?: Net;
}

export interface Primitive extends Signature {
  readonly ports: readonly PrimitivePort[];
  /** The parameters whose text is one of a fixed set. */
  readonly choices: ReadonlyMap<string, readonly string[]>;
  /** The parameters that may be text or a number. Every other has the kind and the width of its default. */
  readonly untyped: ReadonlySet<string>;
  readonly removable: boolean;
  readonly initFile?: { readonly rows: readonly string[]; readonly wordWidth: number };
}

/** A `SignatureLookup` that also knows what the flows need. */
export interface PrimitiveLibrary {
  (type: string): Primitive | undefined;
  types(): string[];
}

/** Neither `entries` nor any entry is expanded before it is needed, as start-up time counts. */
export function primitiveLibrary(entries: () => Record<string, PrimitiveEntry>): PrimitiveLibrary {
  let byType: Map<string, PrimitiveEntry> | undefined;
  const expanded = new Map<string, Primitive>();
  const index = (): Map<string, PrimitiveEntry> => {
    byType ??= new Map(
      Object.entries(entries()).flatMap(([types, entry]) => expandWords(types).map((type) => [type, entry])),
    );
    return byType;
  };
  const lookup = (type: string): Primitive | undefined => {
    const entry = index().get(type);
    if (entry && !expanded.has(type)) expanded.set(type, expandEntry(type, entry));
    return expanded.get(type);
  };
  return Object.assign(lookup, { types: () => [...index().keys()] });
}

/** The same entries, each marked as acting only through its outputs. */
export function removable(entries: Record<string, PrimitiveEntry>): Record<string, PrimitiveEntry> {
  return Object.fromEntries(
    Object.entries(entries).map(([types, entry]) => [types, { ...entry, removable: true }]),
  );
}

export function expandWords(list: string): string[] {
  return (list.match(/\S+/g) ?? []).flatMap(expandBraces);
}

function expandBraces(word: string): string[] {
  const match = /^(.*?)\{(.*?)\}(.*)$/.exec(word);
  if (!match) return [word];
  const [, before, body, after] = match;
  const alternatives = body.includes("..") ? expandRange(body) : body.split(",");
  const endings = expandBraces(after);
  return alternatives.flatMap((middle) => endings.map((ending) => before + middle + ending));
}

function expandRange(range: string): string[] {
  const radix = /[A-F]/.test(range) ? 16 : 10;
  const [first, last] = range.split("..").map((end) => Number.parseInt(end, radix));
  const step = Math.sign(last - first);
  const length = Math.abs(last - first) + 1;
  return Array.from({ length }, (_, index) => (first + index * step).toString(radix).toUpperCase());
}

function expandEntry(name: string, entry: PrimitiveEntry): Primitive {
  const parameters = new Map<string, Property>();
  const choices = new Map<string, string[]>();
  const untyped = new Set<string>();
  for (const word of expandWords(entry.parameters ?? "")) {
    const [parameter, values] = word.replace(/\?$/, "").split("=");
    const allowed = values.split("|");
    parameters.set(parameter, parseDefault(allowed[0]));
    if (allowed.length > 1) choices.set(parameter, allowed.map(unquote));
    if (word.endsWith("?")) untyped.add(parameter);
  }
  for (const pin of expandWords(entry.muxedPins ?? "")) parameters.set(`${pin}MUX`, textProperty(pin));
  const initFile = entry.initFile && { ...entry.initFile, rows: expandWords(entry.initFile.rows) };
  const removable = entry.removable ?? false;
  return { name, ports: parsePorts(entry.ports), parameters, choices, untyped, removable, initFile };
}

const unquote = (text: string): string => text.slice(1, -1);

function parseDefault(text: string): Property {
  if (text.startsWith('"')) return textProperty(unquote(text));
  const [size, digits] = text.split("'h");
  return digits ? integerProperty(BigInt(`0x${digits}`), Number(size)) : integerProperty(Number(text));
}

function parsePorts(list: string): PrimitivePort[] {
  const ports: PrimitivePort[] = [];
  let direction: Direction = "input";
  for (const word of expandWords(list)) {
    if (word === "input" || word === "output" || word === "inout") {
      direction = word;
      continue;
    }
    const [declaration, level] = word.split("=");
    const [name, width = "1"] = declaration.split(":");
    const port = { name, direction, width: Number(width) };
    ports.push(level ? { ...port, openLevel: level === "1" ? ONE : ZERO } : port);
  }
  return ports;
}
