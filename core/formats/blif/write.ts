import { fail } from "../../diagnostics/diagnostic.js";
import type { DisjointSets } from "../../disjoint-sets.js";
import type { Cell, FlipFlop, Instance, MemoryRead } from "../../netlist/cell.js";
import type { Design } from "../../netlist/design.js";
import { declare, type Netlist, type Node, type Port, portWidth } from "../../netlist/netlist.js";
import { operandsOf, pinOutputs } from "../../netlist/operands.js";
import { describeProperty, isSet, type Properties } from "../../netlist/property.js";
import { isAll, isKnownNet, type Net, ONE, toDigits, type Value, X, Z, ZERO } from "../../netlist/value.js";
import { CellExporter, type CellSink } from "../generic/export-cells.js";
import { bitName, encodeCharacters, NameScope, quoteWithOctal } from "../naming.js";
import { shortedNets } from "../shorts.js";
import { coverOf } from "./covers.js";

export interface BlifOptions {
  /** `.gate` in place of `.subckt`, for cells that are not modules of the design. */
  readonly gates?: boolean;
  /** Yosys's additions `.param`, `.attr` and `.cname`, on instances. */
  readonly parameters?: boolean;
  readonly attributes?: boolean;
  readonly cellNames?: boolean;
  /** Whether black boxes get a model. */
  readonly blackboxes?: boolean;
}

/**
 * The swept modules of a design, with the top first. LUTs and gates are tables, registers without asynchronous
 * controls are latches, and other word-level cells are subcircuits with Yosys's types and parameters.
 */
export function writeBlif(design: Design, options: BlifOptions = {}): string {
  const models = [...design.modules.values()]
    .filter((netlist) => options.blackboxes || !isSet(netlist.attributes, "blackbox"))
    .sort((a, b) => Number(b.name === design.top) - Number(a.name === design.top))
    .map((netlist) => new ModelWriter(netlist, design, options).write());
  return ["# Written by lutsmith.\n", ...models].join("\n");
}

const word = (name: string): string => encodeCharacters(name, /[\s#=]|^"|\\$/g);

const GATE_ROWS = { not: "0 1\n", opaque: "1 1\n", and: "11 1\n", or: "1- 1\n-1 1\n", xor: "10 1\n01 1\n" };
const MUX_ROWS = "11- 1\n0-1 1\n";
const CONSTANTS = ["$false", "$true", "$undef", "$undef"];

class ModelWriter implements CellSink {
  private readonly lines: string[] = [];
  private readonly shorts: DisjointSets;
  private readonly scope = new NameScope();
  private readonly names: string[];
  private readonly usedConstants = new Set<string>();
  /** Made-up names are this and a number, which no name of the source is. */
  private prefix = "n";

  constructor(
    private readonly netlist: Netlist,
    private readonly design: Design,
    private readonly options: BlifOptions,
  ) {
    this.shorts = shortedNets(netlist);
    this.names = new Array<string>(netlist.netLimit).fill("");
  }

  write(): string {
    const { netlist } = this;
    const inputs = this.portBits("output");
    const outputs = this.portBits("input");
    const list = (keyword: string, bits: [string, Net][]): string =>
      [keyword, ...bits.map(([name]) => name)].join(" ");
    const head = `.model ${word(netlist.name)}\n${list(".inputs", inputs)}\n${list(".outputs", outputs)}\n`;
    if (isSet(netlist.attributes, "blackbox")) return `${head}.blackbox\n.end\n`;
    this.nameNets([...inputs, ...outputs]);
    const exporter = new CellExporter(this);
    for (const node of netlist.nodes()) this.cell(node, exporter);
    for (const [name, net] of outputs) {
      if (this.name(net) !== name) this.lines.push(`.names ${this.name(net)} ${name}\n1 1\n`);
    }
    const constants = [...this.usedConstants]
      .sort()
      .map((name) => `.names ${name}\n${name === "$true" ? "1\n" : ""}`);
    return `${head}${constants.join("")}${this.lines.join("")}.end\n`;
  }

  freshNets(width: number): Value {
    return Array.from({ length: width }, () => this.names.push("") - 1);
  }

  add(
    type: string,
    parameters: Properties,
    inputs: Record<string, Value>,
    outputs: Record<string, Value>,
  ): void {
    this.subcircuit(".subckt", type, Object.entries({ ...inputs, ...outputs }));
    this.properties(".param", parameters);
  }

  private portBits(except: Port["direction"]): [string, Net][] {
    return this.netlist.ports
      .filter((port) => port.direction !== except)
      .flatMap((port) =>
        (port.direction === "output" ? port.output : port.input).map((net, bit): [string, Net] => [
          word(bitName(port, portWidth(port), bit)),
          net,
        ]),
      );
  }

  private nameNets(portBits: readonly [string, Net][]): void {
    const { names, scope } = this;
    const isUnnamed = (net: Net): boolean =>
      this.shorts.leader(net) >= CONSTANTS.length && !names[this.shorts.leader(net)];
    const give = (net: Net, name: string): void => {
      if (isUnnamed(net)) names[this.shorts.leader(net)] = name;
      const lookalike = /^(n_*)\d+$/.exec(name)?.[1] ?? "";
      if (lookalike.length >= this.prefix.length) this.prefix = `${lookalike}_`;
    };
    for (const name of CONSTANTS) scope.claim(name);
    for (const [name] of portBits) scope.claim(name);
    for (const [name, net] of portBits) give(net, name);
    for (const name of this.netlist.names) {
      for (const [bit, net] of name.value.entries()) {
        if (isUnnamed(net)) give(net, scope.claim(word(bitName(name, name.value.length, bit))));
      }
    }
  }

  private readonly name = (given: Net): string => {
    const net = given < this.netlist.netLimit ? this.shorts.leader(given) : given;
    if (net >= CONSTANTS.length) return this.names[net] || this.prefix + net;
    this.usedConstants.add(CONSTANTS[net]);
    return CONSTANTS[net];
  };

  private table(nets: Value, rows: string): void {
    this.lines.push(`.names ${nets.map(this.name).join(" ")}\n${rows}`);
  }

  private cell(node: Node, exporter: CellExporter): void {
    const { cell, output } = node;
    if (canFloat(cell)) {
      fail("unsupported", "BLIF has no z: run tribuf before writing it", node.origin.range);
    } else if (cell.kind === "lut") {
      this.lut(cell.inputs, cell.table, output[0]);
    } else if (cell.kind === "instance") {
      this.instance(cell, output);
    } else if (cell.kind === "memory") {
      const reads: Node<MemoryRead>[] = this.netlist
        .nodesOf("memoryRead")
        .filter((read) => read.cell.memory === output[0]);
      exporter.memory(cell, this.scope.claim(word(cell.name)), reads);
    } else if (hasBitwiseForm(cell)) {
      for (const [bit, net] of output.entries()) this.bit(cell, bit, net);
    } else {
      exporter.logic(node);
      const isInitialised = cell.kind === "flipFlop" && !isAll(cell.init, X);
      if (isInitialised) this.lines.push(`.attr init ${toDigits(cell.init)}\n`);
    }
  }

  private lut(inputs: Value, table: bigint, output: Net): void {
    const rows = coverOf(table, inputs.length);
    if (rows === "") this.table([output], "");
    else if (/^-* 1\n$/.test(rows)) this.table([output], "1\n");
    else this.table([...inputs, output], rows);
  }

  private bit(cell: Cell, bit: number, output: Net): void {
    switch (cell.kind) {
      case "not":
      case "opaque":
        this.table([cell.a[bit], output], GATE_ROWS[cell.kind]);
        break;
      case "and":
      case "or":
      case "xor":
        this.table([cell.a[bit], cell.b[bit], output], GATE_ROWS[cell.kind]);
        break;
      case "mux":
        this.table([cell.select, cell.ifTrue[bit], cell.ifFalse[bit], output], MUX_ROWS);
        break;
      case "latch":
        this.latch(cell.data[bit], output, `ah ${this.name(cell.enable)}`, cell.init[bit]);
        break;
      case "flipFlop": {
        const trigger = `${cell.fallingEdge ? "fe" : "re"} ${this.name(cell.clock)}`;
        this.latch(this.nextState(cell, bit, output), output, trigger, cell.init[bit]);
        break;
      }
    }
  }

  private nextState(
    { data, enable, reset, resetValue, resetOverEnable }: FlipFlop,
    bit: number,
    held: Net,
  ): Net {
    const mux = (select: Net, ifTrue: Net, ifFalse: Net): Net => {
      if (isKnownNet(select)) return select === ONE ? ifTrue : ifFalse;
      const [output] = this.freshNets(1);
      this.table([select, ifTrue, ifFalse, output], MUX_ROWS);
      return output;
    };
    if (resetOverEnable) return mux(reset, resetValue[bit], mux(enable, data[bit], held));
    return mux(enable, mux(reset, resetValue[bit], data[bit]), held);
  }

  private latch(input: Net, output: Net, trigger: string, init: Net): void {
    this.lines.push(`.latch ${this.name(input)} ${this.name(output)} ${trigger} ${Math.min(init, X)}\n`);
  }

  private instance(cell: Instance, output: Value): void {
    const { options } = this;
    const module = this.design.modules.get(cell.type);
    const shares = pinOutputs(cell, output);
    const pins = cell.pins.map((pin, index): [string, Value] => [
      pin.name,
      pin.direction === "input" ? pin.input : shares[index],
    ]);
    const isGate = options.gates && (!module || isSet(module.attributes, "blackbox"));
    this.subcircuit(isGate ? ".gate" : ".subckt", cell.type, pins, module);
    if (options.cellNames && cell.name) this.lines.push(`.cname ${word(cell.name)}\n`);
    if (options.attributes) this.properties(".attr", cell.attributes);
    if (options.parameters) this.properties(".param", cell.parameters);
  }

  private subcircuit(
    keyword: string,
    type: string,
    pins: readonly [string, Value][],
    module?: Netlist,
  ): void {
    const wiring = pins.flatMap(([name, bits]) => {
      const port = module?.ports.find((candidate) => candidate.name === name) ?? declare(name);
      return bits.map((net, bit) => ` ${word(bitName(port, bits.length, bit))}=${this.name(net)}`);
    });
    this.lines.push(`${keyword} ${word(type)}${wiring.join("")}\n`);
  }

  private properties(keyword: string, properties: Properties): void {
    for (const [name, property] of properties) {
      const text =
        property.kind === "bits"
          ? toDigits(property.bits) || "0"
          : quoteWithOctal(describeProperty(property));
      this.lines.push(`${keyword} ${word(name)} ${text}\n`);
    }
  }
}

function hasBitwiseForm(cell: Cell): boolean {
  if (cell.kind === "flipFlop") return cell.clear === ZERO && cell.load === ZERO;
  return cell.kind === "latch" || cell.kind === "mux" || cell.kind in GATE_ROWS;
}

function canFloat(cell: Cell): boolean {
  return (
    (cell.kind === "mux" || cell.kind === "select") && operandsOf(cell).some((value) => value.includes(Z))
  );
}
