import type { Diagnostics } from "../../diagnostics/diagnostic.js";
import type { SourceFile } from "../../diagnostics/source.js";
import type { Direction } from "../../netlist/cell.js";
import type { Origin } from "../../netlist/netlist.js";
import { NO_PROPERTIES, type Properties, type Property } from "../../netlist/property.js";
import { FIRST_SIGNAL, type Value } from "../../netlist/value.js";
import {
  type Assignment,
  type Connection,
  type GenericCell,
  type GenericMemory,
  type GenericModule,
  type GenericPort,
  MAX_NETS,
  type Process,
  type Wire,
} from "../generic/module.js";
import { ProcessParser } from "./process.js";
import { Scanner, withoutBackslash } from "./scanner.js";
import { parseProperty, SignalParser } from "./values.js";

/** Parses Yosys's text format. `buildNetlist` gives each module its meaning, once its instances can be linked. */
export function readRtlil(file: SourceFile, diagnostics: Diagnostics): GenericModule[] {
  const scanner = new Scanner(file);
  const modules = new Map<string, GenericModule>();
  while (scanner.accept("\n"));
  while (scanner.token !== "") {
    const attributes = parseAttributes(scanner);
    const { start } = scanner;
    if (scanner.accept("autoidx")) {
      scanner.integer();
    } else {
      scanner.expect("module");
      const name = scanner.name();
      if (modules.has(name)) scanner.fail(start, `module ${name} is defined twice`);
      modules.set(name, new ModuleParser(scanner).parse(name, attributes, start));
    }
    scanner.endLine();
  }
  if (modules.size === 0) diagnostics.warn("empty-file", `'${file.path}' holds no module`);
  return [...modules.values()];
}

function parseAttributes(scanner: Scanner): Properties {
  if (scanner.token !== "attribute") return NO_PROPERTIES;
  const attributes = new Map<string, Property>();
  while (scanner.accept("attribute")) {
    attributes.set(scanner.name(), parseProperty(scanner));
    scanner.endLine();
  }
  return attributes;
}

const DIRECTIONS: readonly Direction[] = ["input", "output", "inout"];

class ModuleParser {
  private readonly wiresById = new Map<string, Wire>();
  private readonly signals: SignalParser;
  private readonly parameters = new Map<string, Property>();
  private readonly ports: { position: number; port: GenericPort }[] = [];
  private readonly wires: Wire[] = [];
  private readonly cells: GenericCell[] = [];
  private readonly aliases: Assignment[] = [];
  private readonly memories: GenericMemory[] = [];
  private readonly processes: Process[] = [];
  private netLimit = FIRST_SIGNAL;
  /** Where the current statement begins. */
  private start = 0;

  constructor(private readonly scanner: Scanner) {
    this.signals = new SignalParser(scanner, this.wiresById);
  }

  parse(name: string, attributes: Properties, start: number): GenericModule {
    const { scanner, parameters, wires, cells, aliases, memories, processes } = this;
    const range = scanner.rangeFrom(start);
    for (scanner.endLine(); !scanner.accept("end"); scanner.endLine())
      this.statement(parseAttributes(scanner));
    const ports = this.ports.sort((a, b) => a.position - b.position).map(({ port }) => port);
    const { netLimit } = this;
    return {
      name,
      attributes,
      parameters,
      range,
      ports,
      wires,
      cells,
      aliases,
      memories,
      processes,
      netLimit,
    };
  }

  private statement(attributes: Properties): void {
    const { scanner } = this;
    this.start = scanner.start;
    if (scanner.accept("wire")) this.wire(attributes);
    else if (scanner.accept("cell")) this.cell(attributes);
    else if (scanner.accept("connect")) this.aliases.push(this.signals.assignment());
    else if (scanner.accept("process")) this.process();
    else if (scanner.accept("memory")) this.memory(attributes);
    else if (scanner.accept("parameter")) this.parameter(this.parameters);
    else scanner.expected("a wire, memory, cell, process, connection or 'end'");
  }

  private origin(): Origin {
    return { range: this.scanner.rangeFrom(this.start), scope: "" };
  }

  /** The words in front of a name: `flags` stand alone, and `numbered` ones are followed by an integer. */
  private options(
    numbered: readonly string[],
    flags: readonly string[] = [],
  ): Partial<Record<string, number>> {
    const { scanner } = this;
    const options: Partial<Record<string, number>> = {};
    while (!scanner.atIdentifier()) {
      const word = scanner.token;
      if (!numbered.includes(word) && !flags.includes(word)) scanner.expected("a name");
      scanner.take();
      options[word] = flags.includes(word) ? 1 : scanner.integer();
    }
    return options;
  }

  private wire(attributes: Properties): void {
    const { scanner } = this;
    const options = this.options(["width", "offset", ...DIRECTIONS], ["upto", "signed"]);
    const identifier = scanner.identifier();
    if (this.wiresById.has(identifier)) scanner.fail(this.start, `wire ${identifier} is declared twice`);
    const wire: Wire = {
      name: withoutBackslash(identifier),
      bits: this.freshNets(options.width ?? 1),
      offset: options.offset ?? 0,
      upto: options.upto === 1,
      signed: options.signed === 1,
      attributes,
      origin: this.origin(),
    };
    this.wiresById.set(identifier, wire);
    const direction = DIRECTIONS.find((word) => word in options);
    if (direction) this.ports.push({ position: options[direction] ?? 0, port: { ...wire, direction } });
    else this.wires.push(wire);
  }

  private freshNets(width: number): Value {
    if (width < 0 || this.netLimit + width > MAX_NETS)
      this.scanner.fail(this.start, `a wire cannot have ${width} bits`);
    return Array.from({ length: width }, () => this.netLimit++);
  }

  private memory(attributes: Properties): void {
    const { width = 1, size = 0, offset = 0 } = this.options(["width", "size", "offset"]);
    this.memories.push({
      name: this.scanner.name(),
      width,
      depth: size,
      offset,
      attributes,
      origin: this.origin(),
    });
  }

  private parameter(parameters: Map<string, Property>): void {
    const { scanner } = this;
    const { signed, real } = this.options([], ["signed", "real", "unsized"]);
    const name = scanner.name();
    // A module may declare a parameter without its value.
    if (parameters === this.parameters && scanner.atLineEnd()) return;
    const { start } = scanner;
    const property = parseProperty(scanner, signed === 1);
    const number = property.kind === "text" ? Number(property.text) : Number.NaN;
    if (real && Number.isNaN(number)) scanner.fail(start, "a real parameter is a number in quotes");
    parameters.set(name, real ? { kind: "real", real: number } : property);
  }

  private cell(attributes: Properties): void {
    const { scanner } = this;
    const type = scanner.name();
    const name = scanner.name();
    const origin = this.origin();
    const parameters = new Map<string, Property>();
    const connections: Connection[] = [];
    for (scanner.endLine(); !scanner.accept("end"); scanner.endLine()) {
      if (scanner.accept("parameter")) this.parameter(parameters);
      else if (scanner.accept("connect")) connections.push(this.connection());
      else scanner.expected("'parameter', 'connect' or 'end'");
    }
    this.cells.push({ type, name, parameters, attributes, connections, origin });
  }

  private connection(): Connection {
    const port = this.scanner.name();
    const wire = this.wiresById.get(this.scanner.token);
    const bits = this.signals.signal();
    return { port, bits, signed: wire?.signed && wire.bits === bits };
  }

  private process(): void {
    this.scanner.identifier();
    this.processes.push(new ProcessParser(this.scanner, this.signals).parse(this.origin()));
  }
}
