import type { Direction } from "../../netlist/cell.js";
import type { Design } from "../../netlist/design.js";
import { describeProperty, isSet, type Properties, type Property } from "../../netlist/property.js";
import { isKnown, type Net, ONE, toBigInt, toDigits, type Value, X, Z, ZERO } from "../../netlist/value.js";
import { visitBottomUp } from "../bottom-up.js";
import { exportDesign } from "../generic/export.js";
import { type GenericCell, type GenericModule, instantiatedTypes } from "../generic/module.js";
import { bitName, declaredIndex, NameScope } from "../naming.js";

export interface EdifOptions {
  /** The brackets in which a bus port's name shows its range. Vivado needs `bra`. */
  readonly vectors?: keyof typeof BRACKETS;
  /** Whether attributes are written as properties, beside the parameters. */
  readonly attributes?: boolean;
}

const BRACKETS = { bra: "[]", par: "()", ang: "<>" } as const;

/** The swept modules of a design as EDIF 2 0 0. Constants come from the cells `GND` and `VCC`. */
export function writeEdif(design: Design, options: EdifOptions = {}): string {
  return new EdifWriter(exportDesign(design), options).write(design.top);
}

/** An S-expression, with its longer parts on lines of their own. */
function form(head: string, parts: readonly string[]): string {
  return `(${[head, ...parts].join("\n").replaceAll("\n", "\n  ")})`;
}

function quote(text: string): string {
  return `"${text.replace(/[^ -~]+|["%]/g, (run) => `%${[...Buffer.from(run)].join(" ")}%`)}"`;
}

/** EDIF's identifiers hold only letters, digits and `_`, and ignore case. Other names go in a `rename`. */
class Identifiers {
  private readonly scope = new NameScope();
  private readonly known = new Map<string, string>();

  refer(name: string): string {
    let identifier = this.known.get(name);
    if (identifier === undefined) {
      const plain = name
        .replace(/\W/g, "_")
        .replace(/^(?![A-Za-z])/, "id")
        .slice(0, 240);
      identifier = plain + this.scope.claim(plain.toLowerCase()).slice(plain.length);
      this.known.set(name, identifier);
    }
    return identifier;
  }

  define(name: string, shown = name): string {
    const identifier = this.refer(name);
    return identifier === shown ? identifier : `(rename ${identifier} ${quote(shown)})`;
  }
}

interface InterfacePort {
  readonly direction: Direction;
  readonly width: number;
  /** The indices of the most and the least significant bit. */
  readonly range: readonly [number, number];
}

interface Interface {
  readonly library: "LIB" | "DESIGN";
  readonly ports: Map<string, InterfacePort>;
  readonly identifiers: Identifiers;
}

const isArray = ({ width, range }: InterfacePort): boolean => width > 1 || range[0] !== 0;

function constantCell(type: string, port: string, net: Net, name: string): GenericCell {
  const none: Properties = new Map();
  const connections = [{ port, bits: [net], direction: "output" as const }];
  return { type, name, parameters: none, attributes: none, connections, origin: { scope: "" } };
}

class EdifWriter {
  private readonly types = new Identifiers();
  private readonly interfaces = new Map<string, Interface>();
  private readonly modules: GenericModule[];

  constructor(
    all: readonly GenericModule[],
    private readonly options: EdifOptions,
  ) {
    for (const module of all) this.addModuleInterface(module);
    this.modules = usedFirst(all.filter((module) => !isSet(module.attributes, "blackbox"))).map(
      withConstantCells,
    );
    const defined = new Set(this.interfaces.keys());
    for (const { cells } of this.modules)
      for (const cell of cells) if (!defined.has(cell.type)) this.widenInterface(cell);
  }

  write(top = this.modules.at(-1)?.name ?? "design"): string {
    const library = ["(edifLevel 0)", "(technology (numberDefinition))"];
    const external = [...this.interfaces].filter(([, face]) => face.library === "LIB");
    const root = this.types.refer(top);
    const parts = [
      "(edifVersion 2 0 0)",
      "(edifLevel 0)",
      "(keywordMap (keywordLevel 0))",
      '(comment "Written by lutsmith.")',
      form("external LIB", [...library, ...external.map(([type]) => this.definition(type, []))]),
      form("library DESIGN", [
        ...library,
        ...this.modules.map((module) => this.definition(module.name, [this.contents(module)])),
      ]),
      `(design ${this.types.define(top)} (cellRef ${root} (libraryRef DESIGN)))`,
    ];
    return `${form(`edif ${this.types.define(top)}`, parts)}\n`;
  }

  private addModuleInterface({ name, attributes, ports }: GenericModule): void {
    const entries = ports.map((port): [string, InterfacePort] => {
      const width = port.bits.length;
      const range = [declaredIndex(port, width, width - 1), declaredIndex(port, width, 0)] as const;
      return [port.name, { direction: port.direction, width, range }];
    });
    const library = isSet(attributes, "blackbox") ? "LIB" : "DESIGN";
    this.interfaces.set(name, { library, ports: new Map(entries), identifiers: new Identifiers() });
  }

  /** A primitive's interface is what its instances connect. */
  private widenInterface({ type, connections }: GenericCell): void {
    const face = this.interfaceOf(type);
    for (const { port, bits, direction = "inout" } of connections) {
      const width = Math.max(bits.length, face.ports.get(port)?.width ?? 0);
      face.ports.set(port, { direction, width, range: [width - 1, 0] });
    }
  }

  private interfaceOf(type: string): Interface {
    const face = this.interfaces.get(type) ?? {
      library: "LIB",
      ports: new Map(),
      identifiers: new Identifiers(),
    };
    this.interfaces.set(type, face);
    return face;
  }

  private definition(type: string, contents: string[]): string {
    const { ports, identifiers } = this.interfaceOf(type);
    const brackets = this.options.vectors && BRACKETS[this.options.vectors];
    const declarations = [...ports]
      .filter(([, port]) => port.width > 0)
      .map(([name, port]) => {
        const shown =
          brackets && isArray(port) ? `${name}${brackets[0]}${port.range.join(":")}${brackets[1]}` : name;
        const definition = identifiers.define(name, shown);
        const head = isArray(port) ? `(array ${definition} ${port.width})` : definition;
        return `(port ${head} (direction ${port.direction.toUpperCase()}))`;
      });
    const view = form("view VIEW_NETLIST", [
      "(viewType NETLIST)",
      form("interface", declarations),
      ...contents,
    ]);
    return form(`cell ${this.types.define(type)}`, ["(cellType GENERIC)", view]);
  }

  private contents(module: GenericModule): string {
    const identifiers = new Identifiers();
    const joined = new Map<Net, string[]>();
    const join = (type: string, port: string, bits: Value, instance = ""): void => {
      const face = this.interfaceOf(type);
      const declared = face.ports.get(port);
      const reference = face.identifiers.refer(port);
      for (const [bit, given] of bits.entries()) {
        // Members count from the most significant bit.
        const pin =
          declared && isArray(declared) ? `(member ${reference} ${declared.width - 1 - bit})` : reference;
        const net = given === X ? ZERO : given;
        if (!joined.has(net)) joined.set(net, []);
        joined.get(net)?.push(`(portRef ${pin}${instance})`);
      }
    };
    for (const port of module.ports) join(module.name, port.name, port.bits);
    const instances = module.cells.map((cell) => {
      const instance = ` (instanceRef ${identifiers.refer(cell.name)})`;
      for (const { port, bits } of cell.connections) join(cell.type, port, bits, instance);
      const view = `(viewRef VIEW_NETLIST (cellRef ${this.types.refer(cell.type)} (libraryRef ${this.interfaceOf(cell.type).library})))`;
      return form(`instance ${identifiers.define(cell.name)}`, [
        view,
        ...this.properties(cell.attributes, cell.parameters),
      ]);
    });
    joined.delete(Z);
    return form("contents", [...instances, ...this.nets(module, joined)]);
  }

  private nets({ ports, wires }: GenericModule, joined: Map<Net, string[]>): string[] {
    const identifiers = new Identifiers();
    const scope = new NameScope();
    const nets: string[] = [];
    const add = (net: Net, name: string, attributes: Properties): void => {
      const pins = joined.get(net);
      if (!pins) return;
      joined.delete(net);
      nets.push(
        form(`net ${identifiers.define(scope.claim(name))}`, [
          form("joined", pins),
          ...this.properties(attributes),
        ]),
      );
    };
    add(ZERO, "GND_NET", new Map());
    add(ONE, "VCC_NET", new Map());
    for (const wire of [...ports, ...wires]) {
      for (const [bit, net] of wire.bits.entries())
        add(net, bitName(wire, wire.bits.length, bit), wire.attributes);
    }
    return nets;
  }

  private properties(attributes: Properties, parameters: Properties = new Map()): string[] {
    const identifiers = new Identifiers();
    const all = new Map([...(this.options.attributes ? attributes : []), ...parameters]);
    return Array.from(
      all,
      ([name, property]) => `(property ${identifiers.define(name)} ${spellProperty(property)})`,
    );
  }
}

function spellProperty(property: Property): string {
  if (property.kind !== "bits") return `(string ${quote(describeProperty(property))})`;
  const { bits } = property;
  if (!isKnown(bits)) return `(string "${bits.length}'b${toDigits(bits)}")`;
  if (bits.length <= 32) return `(integer ${describeProperty(property)})`;
  return `(string "${bits.length}'h${toBigInt(bits)
    .toString(16)
    .padStart(Math.ceil(bits.length / 4), "0")}")`;
}

/** EDIF defines a cell before its first use. */
function usedFirst(modules: readonly GenericModule[]): GenericModule[] {
  const byName = new Map(modules.map((module) => [module.name, module]));
  const children = (module: GenericModule): GenericModule[] =>
    instantiatedTypes(module).flatMap((type) => byName.get(type) ?? []);
  const seen = new Set<GenericModule>();
  const ordered: GenericModule[] = [];
  for (const module of modules) visitBottomUp(module, seen, children, (finished) => ordered.push(finished));
  return ordered;
}

function withConstantCells(module: GenericModule): GenericModule {
  const uses = (...levels: Net[]): boolean =>
    [...module.ports, ...module.cells.flatMap((cell) => cell.connections)].some(({ bits }) =>
      bits.some((net) => levels.includes(net)),
    );
  const scope = new NameScope();
  for (const { name } of module.cells) scope.claim(name);
  const ground = uses(ZERO, X) ? [constantCell("GND", "G", ZERO, scope.claim("GND"))] : [];
  const supply = uses(ONE) ? [constantCell("VCC", "P", ONE, scope.claim("VCC"))] : [];
  return { ...module, cells: [...ground, ...supply, ...module.cells] };
}
