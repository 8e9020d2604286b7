import type { Bus, Instance, Pin } from "../../netlist/cell.js";
import type { Design } from "../../netlist/design.js";
import {
  type Declaration,
  declare,
  type Name,
  type Netlist,
  type Node,
  type Port,
  portWidth,
} from "../../netlist/netlist.js";
import { pinOutputs } from "../../netlist/operands.js";
import { integerProperty, isSet, type Properties } from "../../netlist/property.js";
import {
  isAll,
  isConstantNet,
  isKnownNet,
  type Net,
  sameValue,
  type Value,
  X,
  Z,
} from "../../netlist/value.js";
import { NameScope, nameStems } from "../naming.js";
import { expressionOf, type Scope } from "./expressions.js";
import { rangeOf, Signals } from "./signals.js";
import { type AttributeStyle, attributePrefix, identifier, literal, propertyLiteral } from "./spelling.js";
import { flipFlopStatement, latchStatement, memoryStatements } from "./storage.js";

export interface VerilogOptions {
  readonly attributes?: AttributeStyle;
}

/** What Verilator's lint objects to in any netlist. */
const LINT_WAIVERS = [
  "WIDTH",
  "UNOPTFLAT",
  "LITENDIAN",
  "LATCH",
  "COMBDLY",
  "MULTIDRIVEN",
  "PINMISSING",
  "CMPCONST",
  "UNSIGNED",
  "SYMRSVDWORD",
];

/** The swept modules of a design as Verilog-2005, but for its black boxes. */
export function writeVerilog(design: Design, { attributes = "keep" }: VerilogOptions = {}): string {
  const waivers = LINT_WAIVERS.map((rule) => `/* verilator lint_off ${rule} */\n`).join("");
  const modules = [...design.modules.values()]
    .filter((netlist) => !isSet(netlist.attributes, "blackbox"))
    .map((netlist) => new ModuleWriter(netlist, attributes).write(netlist.name === design.top));
  return [`// Written by lutsmith.\n${waivers}`, ...modules].join("\n");
}

class ModuleWriter implements Scope {
  private readonly declarations: string[] = [];
  private readonly statements: string[] = [];
  private readonly scope = new NameScope();
  private readonly signals: Signals;
  private readonly stems: string[];
  /** By node id: the identifier of an instance or a memory. */
  private readonly identifiers: string[] = [];
  /** The outputs of inout pins that are connected straight to their wire, and so need no assignment. */
  private readonly connected = new Set<Net>();
  private stem = "";

  constructor(
    private readonly netlist: Netlist,
    private readonly style: AttributeStyle,
  ) {
    this.signals = new Signals(netlist.netLimit);
    this.stems = nameStems(netlist);
  }

  write(isTop: boolean): string {
    const { netlist } = this;
    const ports = netlist.ports.filter((port) => portWidth(port) > 0);
    const header = ports.map((port) => `\n  ${this.declarePort(port)}`);
    const nodes = netlist.nodes();
    const aliases = this.declareCells(nodes, this.claimNames());
    for (const node of nodes) this.writeCell(node);
    for (const port of ports) this.drivePort(port);
    for (const name of aliases) {
      this.declare("wire", name, name.value.length);
      this.assign(identifier(name.name), this.spell(name.value));
    }
    const attributes = new Map([...netlist.attributes].filter(([name]) => name !== "top"));
    if (isTop) attributes.set("top", integerProperty(1));
    const body = [...this.declarations, ...this.statements].map((line) => `  ${line}\n`).join("");
    return `${this.prefix(attributes)}module ${identifier(netlist.name)} (${header.join(",")}\n);\n${body}endmodule\n`;
  }

  readonly spell = (value: Value): string => this.signals.spell(value);

  inverseOf(net: Net): Net | undefined {
    const driver = this.netlist.driver(net);
    return driver?.cell.kind === "not" ? driver.cell.a[net - driver.output[0]] : undefined;
  }

  temporary(width: number, expression: string): string {
    const declaration = declare(this.scope.claim(`${this.stem}_part`));
    this.declare("wire", declaration, width);
    this.assign(identifier(declaration.name), expression);
    return identifier(declaration.name);
  }

  private prefix(attributes: Properties): string {
    return attributePrefix(attributes, this.style);
  }

  private spellDeclaration(keyword: string, declaration: Declaration, width: number): string {
    const type = `${keyword} ${declaration.signed ? "signed " : ""}${rangeOf(declaration, width)}`;
    return `${this.prefix(declaration.attributes)}${type}${identifier(declaration.name)}`;
  }

  private declare(keyword: string, declaration: Declaration, width: number, suffix = ""): void {
    this.declarations.push(`${this.spellDeclaration(keyword, declaration, width)}${suffix};`);
  }

  private assign(target: string, expression: string): void {
    this.statements.push(`assign ${target} = ${expression};`);
  }

  private declarePort(port: Port): string {
    this.scope.claim(port.name);
    this.signals.bind(port, port.input);
    return this.spellDeclaration(`${port.direction} wire`, port, portWidth(port));
  }

  /** Reserves the names of the source, and returns those that are wires of their own. */
  private claimNames(): Name[] {
    const portNames = new Set(this.netlist.ports.map((port) => port.name));
    const names = this.netlist.names
      .filter((name) => !portNames.has(name.name) && !isAll(name.value, X))
      .map((name) => ({ ...name, name: this.scope.claim(name.name) }));
    for (const { id, cell } of this.netlist.nodes()) {
      if ((cell.kind !== "instance" && cell.kind !== "memory") || !cell.name) continue;
      this.identifiers[id] = identifier(this.scope.claim(cell.name));
    }
    return names;
  }

  /** Gives each cell a wire: a name that is exactly its output, if there is one. Returns the other names. */
  private declareCells(nodes: readonly Node[], names: readonly Name[]): Name[] {
    const ownNames = new Map<Node, Name>();
    const aliases = names.filter((name) => {
      const driver = this.netlist.driver(name.value[0]);
      if (!driver || driver.cell.kind === "input" || ownNames.has(driver)) return true;
      if (name.signed || !sameValue(driver.output, name.value)) return true;
      ownNames.set(driver, name);
      return false;
    });
    for (const node of nodes) this.declareCell(node, ownNames.get(node));
    for (const { cell, output } of this.netlist.nodesOf("instance")) this.connectInouts(cell, output);
    return aliases;
  }

  private declareCell({ id, cell, output }: Node, name: Declaration | undefined): void {
    if (cell.kind === "instance" || cell.kind === "memory") {
      const type = cell.kind === "instance" ? cell.type : "memory";
      this.identifiers[id] ??= identifier(this.scope.claim(`${this.stems[id]}_${type}`));
    }
    if (cell.kind === "memory") {
      const head = `${this.prefix(cell.attributes)}reg [${cell.width - 1}:0]`;
      this.declarations.push(`${head} ${this.identifiers[id]} [0:${cell.depth - 1}];`);
    } else if (cell.kind !== "input" && output.length > 0) {
      const isRegister = cell.kind === "flipFlop" || cell.kind === "latch";
      const suffix = cell.kind === "instance" ? "out" : isRegister ? "reg" : cell.kind;
      const declaration = name ?? declare(this.scope.claim(`${this.stems[id]}_${suffix}`));
      const initial = isRegister && !isAll(cell.init, X) ? ` = ${literal(cell.init)}` : "";
      this.declare(isRegister ? "reg" : "wire", declaration, output.length, initial);
      this.signals.bind(declaration, output);
    }
  }

  private connectInouts(cell: Instance, output: Value): void {
    for (const [index, share] of pinOutputs(cell, output).entries()) {
      for (const [bit, net] of share.entries()) {
        const wire = cell.pins[index].input[bit] ?? Z;
        if (isKnownNet(wire)) this.assign(this.spell([net]), this.spell([wire]));
        if (isConstantNet(wire) || wire === net) continue;
        this.signals.alias(net, wire);
        this.connected.add(net);
      }
    }
  }

  private needsAssignment(driver: Net): boolean {
    return driver !== Z && !this.connected.has(driver);
  }

  private drivePort(port: Port): void {
    if (port.direction === "output") this.assign(identifier(port.name), this.spell(port.output));
    if (port.direction !== "inout") return;
    const bits = [...port.output.keys()].filter((bit) => this.needsAssignment(port.output[bit]));
    const pick = (value: Value): string => this.spell(bits.map((bit) => value[bit]));
    if (bits.length > 0) this.assign(pick(port.input), pick(port.output));
  }

  private writeCell({ id, cell, output }: Node): void {
    this.stem = this.stems[id];
    if (cell.kind === "instance") {
      this.writeInstance(cell, output, this.identifiers[id]);
    } else if (cell.kind === "memory") {
      for (const line of memoryStatements(cell, this.identifiers[id], this)) this.statements.push(line);
    } else if (cell.kind === "input" || output.length === 0) {
      return;
    } else if (cell.kind === "flipFlop") {
      this.statements.push(flipFlopStatement(cell, this.spell(output), this));
    } else if (cell.kind === "latch") {
      this.statements.push(latchStatement(cell, this.spell(output), this));
    } else if (cell.kind === "memoryRead") {
      const array = this.identifiers[this.netlist.driver(cell.memory)?.id ?? id];
      this.assign(this.spell(output), `${array}[${this.spell(cell.address)}]`);
    } else if (cell.kind === "bus") {
      this.writeBus(cell, this.spell(output));
    } else {
      this.assign(this.spell(output), expressionOf(cell, this) ?? "");
    }
  }

  private writeBus({ resolution, drivers }: Bus, wire: string): void {
    let resolved = wire;
    if (resolution !== "exclusive") {
      resolved = identifier(this.scope.claim(`${this.stem}_w${resolution}`));
      this.declarations.push(`w${resolution} ${resolved};`);
      this.assign(wire, resolved);
    }
    for (const driver of drivers)
      if (this.needsAssignment(driver)) this.assign(resolved, this.spell([driver]));
  }

  private writeInstance(cell: Instance, output: Value, name: string): void {
    const shares = pinOutputs(cell, output);
    const signal = (pin: Pin): string =>
      this.signals.spellConnection(pin.direction === "input" ? pin.input : shares[cell.pins.indexOf(pin)]);
    if (cell.type === "$_TBUF_") {
      const pins = Object.fromEntries(cell.pins.map((pin) => [pin.name, signal(pin)]));
      this.assign(pins.Y, `${pins.E} ? ${pins.A} : 1'bz`);
      return;
    }
    const named = (port: string, text: string): string =>
      /^\$\d+$/.test(port) ? text : `.${identifier(port)}(${text})`;
    const settings = Array.from(cell.parameters, ([key, property]) => named(key, propertyLiteral(property)));
    const wiring = cell.pins.filter((pin) => pin.width > 0).map((pin) => named(pin.name, signal(pin)));
    const type = `${identifier(cell.type)}${settings.length > 0 ? ` #(${settings.join(", ")})` : ""}`;
    this.statements.push(`${this.prefix(cell.attributes)}${type} ${name} (${wiring.join(", ")});`);
  }
}
