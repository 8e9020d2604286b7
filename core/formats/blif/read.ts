import { type Diagnostics, fail } from "../../diagnostics/diagnostic.js";
import type { SourceFile } from "../../diagnostics/source.js";
import type { Direction } from "../../netlist/cell.js";
import { declare, type Origin } from "../../netlist/netlist.js";
import {
  bitsProperty,
  integerProperty,
  NO_PROPERTIES,
  type Property,
  textProperty,
} from "../../netlist/property.js";
import { FIRST_SIGNAL, fromDigits, type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import type {
  Assignment,
  Connection,
  GenericCell,
  GenericModule,
  GenericPort,
  Wire,
} from "../generic/module.js";
import { unquoteWithOctal } from "../naming.js";
import { gatherBuses } from "./buses.js";
import { productsOf, tableOf } from "./covers.js";
import { type Line, linesOf } from "./lines.js";

export interface BlifReadOptions {
  /** Whether ports such as `a[0]` and `a[1]` become one bus. */
  readonly widePorts?: boolean;
}

/** Parses the Berkeley Logic Interchange Format, with Yosys's additions. Latches without a clock share a new input. */
export function readBlif(
  file: SourceFile,
  diagnostics: Diagnostics,
  options: BlifReadOptions = {},
): GenericModule[] {
  const models = new Map<string, ModelParser>();
  let model: ModelParser | undefined;
  for (const line of linesOf(file)) {
    const [keyword, name] = line.words;
    if (keyword === ".model") {
      if (model) reject(line, `model ${model.name} has no .end`);
      if (line.words.length !== 2) reject(line, ".model takes one name");
      if (models.has(name)) reject(line, `model ${name} is defined twice`);
      model = new ModelParser(name, line, diagnostics);
      models.set(name, model);
    } else if (!model) {
      reject(line, `expected .model, but found '${keyword}'`);
    } else if (model.read(line) === "ended") {
      model = undefined;
    }
  }
  const end = { file, start: file.text.length, end: file.text.length };
  if (model) fail("syntax-error", `the file ends before the .end of model ${model.name}`, end);
  if (models.size === 0) fail("syntax-error", "the file holds no .model", end);
  const isBitwise = (type: string): boolean => models.has(type) && !options.widePorts;
  return Array.from(models.values(), (parsed) => parsed.finish(isBitwise));
}

function reject({ range }: Line, message: string): never {
  fail("syntax-error", message, range);
}

const WIDEST_LUT = 8;
const CONSTANTS = { $false: ZERO, $true: ONE, $undef: X };
const LATCH_TYPES = new Map([
  ["re", "$_DFF_P_"],
  ["fe", "$_DFF_N_"],
  ["ah", "$_DLATCH_P_"],
  ["al", "$_DLATCH_N_"],
]);
/** Timing and area figures, which say nothing about the logic. */
const CONSTRAINT = /^\.(area|delay|wire\w*|cycle|clock_event|(default_)?(max_)?(input|output)_\w+)$/;

interface MutableCell extends GenericCell {
  name: string;
  parameters: Map<string, Property>;
  attributes: Map<string, Property>;
}

class ModelParser {
  private readonly nets = new Map<string, Net>();
  private readonly firstUses: Line[] = [];
  private readonly driven = new Set<Net>();
  /** Nets on instances, which may drive them. */
  private readonly onInstances = new Set<Net>();
  private readonly directions = new Map<string, Direction>();
  private readonly cells: MutableCell[] = [];
  private readonly aliases: Assignment[] = [];
  private readonly registers: Wire[] = [];
  private readonly attributes = new Map<string, Property>();
  private table: { line: Line; cubes: string[]; level?: string } | undefined;
  private clock: string | undefined;
  private isSkipping = false;

  constructor(
    readonly name: string,
    private readonly heading: Line,
    private readonly diagnostics: Diagnostics,
  ) {}

  read(line: Line): "ended" | undefined {
    const keyword = line.words[0];
    if (keyword[0] === ".") this.finishTable();
    if (keyword === ".end") return "ended";
    if (this.isSkipping) return undefined;
    if (keyword[0] === ".") this.directive(line);
    else this.row(line);
    return undefined;
  }

  finish(isBitwise: (type: string) => boolean): GenericModule {
    const { name, attributes, aliases } = this;
    const origin = { range: this.heading.range, scope: "" };
    this.checkDrivers();
    const ports = this.ports(isBitwise(name), origin);
    const internal = [...this.nets].filter(([signal]) => !this.directions.has(signal));
    const wires = internal
      .map(([signal, net]): Wire => ({ ...declare(signal, origin), bits: [net] }))
      .concat(this.registers);
    const cells = this.cells.map((cell) => (isBitwise(cell.type) ? cell : withBuses(cell)));
    const netLimit = FIRST_SIGNAL + this.nets.size;
    const empty = { parameters: NO_PROPERTIES, memories: [], processes: [] };
    return { ...empty, name, attributes, range: origin.range, ports, wires, cells, aliases, netLimit };
  }

  private net(name: string, line: Line): Net {
    let net = this.nets.get(name);
    if (net === undefined) {
      net = FIRST_SIGNAL + this.nets.size;
      this.nets.set(name, net);
      this.firstUses[net] = line;
    }
    return net;
  }

  private drive(name: string, line: Line): Net {
    const net = this.net(name, line);
    if (this.driven.has(net)) fail("multiple-drivers", `${name} is driven twice`, line.range);
    this.driven.add(net);
    return net;
  }

  private directive(line: Line): void {
    const [keyword, ...words] = line.words;
    const takes = (count: number): void => {
      if (words.length < count)
        reject(line, `${keyword} needs ${count === 1 ? "a name" : `${count} words`} after it`);
    };
    if (keyword === ".names") {
      takes(1);
      this.table = { line, cubes: [] };
    } else if (keyword === ".inputs" || keyword === ".outputs" || keyword === ".clock") {
      for (const name of words) this.addPort(name, keyword === ".outputs" ? "output" : "input", line);
      if (keyword === ".clock") this.clock ??= words[0];
    } else if (keyword === ".latch") {
      takes(2);
      this.latch(line);
    } else if (keyword === ".subckt" || keyword === ".gate") {
      takes(1);
      this.instance(line);
    } else if (keyword === ".conn" || keyword === ".barbuf") {
      takes(2);
      this.aliases.push({ source: [this.net(words[0], line)], target: [this.drive(words[1], line)] });
    } else if (keyword === ".cname" || keyword === ".attr" || keyword === ".param") {
      takes(keyword === ".cname" ? 1 : 2);
      this.annotate(line);
    } else if (keyword === ".blackbox") {
      this.attributes.set("blackbox", integerProperty(1));
    } else if (keyword === ".exdc") {
      // Keeping the function exactly is one way to use its don't-cares.
      this.isSkipping = true;
    } else if (!CONSTRAINT.test(keyword)) {
      reject(line, `${keyword} is not supported`);
    }
  }

  private addPort(name: string, direction: Direction, line: Line): void {
    this.net(name, line);
    this.directions.set(name, (this.directions.get(name) ?? direction) === direction ? direction : "inout");
  }

  private addCell(
    type: string,
    line: Line,
    wiring: Record<string, Value>,
    parameters: [string, Property][] = [],
  ): void {
    this.cells.push({
      type,
      name: `$${type}$${this.cells.length}`,
      parameters: new Map(parameters),
      attributes: new Map(),
      connections: Object.entries(wiring).map(([port, bits]) => ({ port, bits })),
      origin: { range: line.range, scope: "" },
    });
  }

  private row(line: Line): void {
    const { table } = this;
    if (!table) reject(line, `expected a directive, but found '${line.words[0]}'`);
    const inputs = table.line.words.length - 2;
    const [cube, level, extra] = inputs === 0 ? ["", ...line.words] : line.words;
    if (cube.length !== inputs || /[^01-]/.test(cube) || (level !== "0" && level !== "1") || extra) {
      reject(line, `a row of this table is ${inputs} of 0, 1 and -, and then 0 or 1`);
    }
    table.level ??= level;
    if (table.level !== level) reject(line, "the rows of a table must all give the same level");
    table.cubes.push(cube);
  }

  private finishTable(): void {
    if (!this.table) return;
    const { line, cubes } = this.table;
    const level = this.table.level === "0" ? ZERO : ONE;
    this.table = undefined;
    const A = line.words.slice(1, -1).map((name) => this.net(name, line));
    const name = line.words[line.words.length - 1];
    const Y = [this.drive(name, line)];
    if (cubes.length === 0 || A.length === 0) {
      this.aliases.push({ target: Y, source: [cubes.length > 0 ? level : name === "$undef" ? X : ZERO] });
    } else if (A.length === 1 && cubes.length === 1 && cubes[0] === `${level}`) {
      this.aliases.push({ target: Y, source: A });
    } else if (A.length <= WIDEST_LUT) {
      this.addCell("$lut", line, { A, Y }, [["LUT", bitsProperty(tableOf(cubes, A.length, level))]]);
    } else {
      const sum = level === ONE ? Y : [this.drive(`$sum ${name}`, line)];
      const table = bitsProperty(productsOf(cubes));
      this.addCell("$sop", line, { A, Y: sum }, [
        ["TABLE", table],
        ["DEPTH", integerProperty(cubes.length)],
      ]);
      if (level === ZERO) this.addCell("$_NOT_", line, { A: sum, Y });
    }
  }

  private latch(line: Line): void {
    const [, input, output, ...rest] = line.words;
    const init = rest.length % 2 === 1 ? rest.pop() : "3";
    const [trigger = "re", control = "NIL"] = rest;
    const type = LATCH_TYPES.get(trigger);
    if (!type || rest.length > 2 || !/^[0-3]$/.test(init ?? "")) {
      reject(line, "expected .latch INPUT OUTPUT [re|fe|ah|al CONTROL] [0|1|2|3]");
    }
    const Q = [this.drive(output, line)];
    const clock = [this.net(control === "NIL" ? IMPLICIT_CLOCK : control, line)];
    this.addCell(type, line, { D: [this.net(input, line)], Q, [type.includes("DFF") ? "C" : "E"]: clock });
    if (init !== "0" && init !== "1") return;
    const attributes = new Map([["init", bitsProperty(fromDigits(init))]]);
    this.registers.push({ ...declare(`$init ${output}`), attributes, bits: Q });
  }

  private instance(line: Line): void {
    const wiring = line.words.slice(2).map((word): [string, Value] => {
      const equals = word.indexOf("=");
      if (equals < 1) reject(line, `expected PORT=NET, but found '${word}'`);
      const bits = equals === word.length - 1 ? [] : [this.net(word.slice(equals + 1), line)];
      for (const net of bits) this.onInstances.add(net);
      return [word.slice(0, equals), bits];
    });
    if (new Map(wiring).size < wiring.length) reject(line, "a port is connected twice");
    this.addCell(line.words[1], line, Object.fromEntries(wiring));
  }

  private annotate(line: Line): void {
    const [keyword, name, text] = line.words;
    const cell = this.cells.at(-1) ?? reject(line, `${keyword} must follow a cell`);
    if (keyword === ".cname") {
      cell.name = name;
      return;
    }
    const isBits = /^[01xz]+$/.test(text);
    const unquoted = /^".*"$/.test(text) ? unquoteWithOctal(text) : text;
    const property = isBits ? bitsProperty(fromDigits(text)) : textProperty(unquoted);
    (keyword === ".attr" ? cell.attributes : cell.parameters).set(name, property);
  }

  private checkDrivers(): void {
    for (const [name, net] of [...this.nets]) {
      const line = this.firstUses[net];
      const isInput = (this.directions.get(name) ?? "output") !== "output";
      if (this.driven.has(net) || isInput) continue;
      if (name === IMPLICIT_CLOCK) {
        this.aliases.push({ target: [net], source: [this.globalClock(line)] });
      } else if (Object.hasOwn(CONSTANTS, name)) {
        this.aliases.push({ target: [net], source: [CONSTANTS[name as keyof typeof CONSTANTS]] });
      } else if (!this.onInstances.has(net) && !this.attributes.has("blackbox")) {
        this.diagnostics.warn("undriven", `nothing drives ${name}`, line.range);
      }
    }
  }

  private globalClock(line: Line): Net {
    if (this.clock === undefined) {
      this.clock = "clk";
      while (this.nets.has(this.clock)) this.clock += "_";
      this.addPort(this.clock, "input", line);
    }
    return this.net(this.clock, line);
  }

  private ports(isBitwise: boolean, origin: Origin): GenericPort[] {
    const named = Array.from(this.directions.keys(), (name): [string, Net] => [
      name,
      this.net(name, this.heading),
    ]);
    const directions = new Map(named.map(([name, net]) => [net, this.directions.get(name)]));
    const buses = isBitwise
      ? named.map(([name, net]) => ({ name, offset: 0, bits: [net] }))
      : gatherBuses(named, false);
    return buses.map(({ name, offset, bits }) => {
      const [direction = "inout", other] = new Set(bits.flatMap((net) => directions.get(net) ?? []));
      return { ...declare(name, origin), offset, bits, direction: other ? "inout" : direction };
    });
  }
}

/** No name in a file holds a blank. */
const IMPLICIT_CLOCK = "$global clock";

function withBuses(cell: GenericCell): GenericCell {
  if (!cell.connections.some(({ port }) => port.endsWith("]"))) return cell;
  const named = cell.connections.flatMap(({ port, bits }) => bits.map((net): [string, Net] => [port, net]));
  const connections = gatherBuses(named, true).map(({ name, bits }): Connection => ({ port: name, bits }));
  return { ...cell, connections };
}
