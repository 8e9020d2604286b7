// Finds the ports, cells, pins and nets that constraints name.
import type { Diagnostics, Note } from "../diagnostics/diagnostic.js";
import { didYouMean } from "../diagnostics/suggest.js";
import { declaredIndex, INVERTED_SUFFIX } from "../formats/naming.js";
import type { Declaration, Node } from "../netlist/netlist.js";
import { isConstantNet, type Net, type Value } from "../netlist/value.js";
import type { ObjectKind, ObjectQuery, Objects } from "./constraints.js";
import { isPort, type Terminal, type TimingGraph } from "./graph.js";

/** A family's names for the pins of a flip-flop are not to matter. */
const PIN_SYNONYMS = ["D DI", "C CK CLK", "E CE EN", "R S SR LSR CLR PRE"].map((names) => names.split(" "));

const BARE_KINDS: readonly ObjectKind[] = ["clock", "port", "cell", "pin", "net"];

const GONE: Note = {
  message: "synthesis may have removed or merged it; the attribute 'keep' preserves a net",
};

/** The objects that some queries have found. */
export class Selection {
  readonly clocks = new Set<string>();
  readonly cells = new Set<Node>();
  /** Pins and port bits. */
  readonly terminals = new Map<Terminal["owner"], Terminal[]>();
  readonly nets = new Set<Net>();

  get isEmpty(): boolean {
    return this.clocks.size === 0 && !this.hasPlaces;
  }

  /** Whether it holds anything but clocks. */
  get hasPlaces(): boolean {
    return this.cells.size + this.terminals.size + this.nets.size > 0;
  }

  covers({ owner, pin, bit, net }: Terminal): boolean {
    if (this.nets.has(net) || (!isPort(owner) && this.cells.has(owner))) return true;
    return this.terminals.get(owner)?.some((other) => other.pin === pin && other.bit === bit) ?? false;
  }

  /** The nets themselves, those on the pins and ports, and those that the cells drive. */
  allNets(): Net[] {
    const onTerminals = [...this.terminals.values()].flat().map(({ net }) => net);
    return [...new Set([...this.nets, ...onTerminals, ...[...this.cells].flatMap(({ output }) => output)])];
  }

  addTerminal(terminal: Terminal): void {
    const known = this.terminals.get(terminal.owner);
    if (known) known.push(terminal);
    else this.terminals.set(terminal.owner, [terminal]);
  }
}

type NameTest = (name: string) => boolean;

/** Brackets are plain text, as they are in SDC, and `/` separates instances as `.` does. */
function testFor(pattern: string): NameTest {
  const wildcards: Readonly<Record<string, string>> = { "*": ".*", "?": ".", "/": "[./]" };
  const source = pattern
    .replace(/\\(?=[[\]])/g, "")
    .replace(/\*+/g, "*")
    .replace(/\W/g, (character) => wildcards[character] ?? `\\${character}`);
  const expression = new RegExp(`^${source}$`, "s");
  return (name) => expression.test(name);
}

const INDEXED = /^(.*?)\\?\[([^[]*?)\\?\]$/s;

/** Finds the bits of a bus that a pattern names: all by the bus's name, or some by an index after it. */
function bitsNamed(pattern: string): (declaration: Declaration, value: Value) => number[] {
  const isWhole = testFor(pattern);
  const [isBus, isIndex] = INDEXED.exec(pattern)?.slice(1).map(testFor) ?? [];
  return (declaration, value) => {
    if (isWhole(declaration.name)) return [...value.keys()];
    if (!isBus?.(declaration.name)) return [];
    return [...value.keys()].filter((bit) => isIndex(String(declaredIndex(declaration, value.length, bit))));
  };
}

export class ObjectFinder {
  /** Set once the clocks are known. */
  clockNames: readonly string[] = [];

  constructor(
    private readonly graph: TimingGraph,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Warns of each query that matches nothing. `bareKinds` are what a bare name may mean. */
  find(objects: Objects, bareKinds = BARE_KINDS): Selection {
    const selection = new Selection();
    for (const query of objects) {
      const kinds = query.kind === "any" ? bareKinds : [query.kind];
      if (!kinds.some((kind) => this.collect(kind, query.pattern, selection))) this.warnOf(query, kinds);
    }
    return selection;
  }

  /** For a report. A name means all that it can, so that `output reg` gives both the port and the register. */
  findAll(objects: Objects): Selection {
    const selection = new Selection();
    for (const query of objects) {
      const has = (kind: ObjectKind): boolean => this.collect(kind, query.pattern, selection);
      const found = BARE_KINDS.filter((kind) => kind !== "net" && has(kind));
      if (found.length === 0 && !has("net")) this.warnOf(query, BARE_KINDS);
    }
    return selection;
  }

  private warnOf({ pattern, range }: ObjectQuery, kinds: readonly ObjectKind[]): void {
    const { ports, names } = this.graph.netlist;
    const isInner = kinds.some((kind) => ["cell", "register", "pin", "net"].includes(kind));
    const declared = (isInner ? [...ports, ...names] : ports).map(({ name }) => name);
    const known = kinds.includes("clock") ? [...this.clockNames, ...(isInner ? declared : [])] : declared;
    const what = kinds.length === 1 ? `no ${kinds[0]}` : "nothing";
    const notes = known.includes(pattern) ? [] : didYouMean(pattern, known);
    if (isInner && notes.length === 0) notes.push(GONE);
    this.diagnostics.warn("unmatched-constraint", `${what} matches '${pattern}'`, range, notes);
  }

  /** Adds the matches to a selection, and tells whether there are any. */
  private collect(kind: ObjectKind, pattern: string, selection: Selection): boolean {
    const addAll = <Item>(items: readonly Item[], add: (item: Item) => unknown): boolean => {
      for (const item of items) add(item);
      return items.length > 0;
    };
    switch (kind) {
      case "clock":
        return addAll(this.clockNames.filter(testFor(pattern)), (name) => selection.clocks.add(name));
      case "net":
        return addAll(this.nets(pattern), (net) => selection.nets.add(net));
      case "cell":
        return addAll(this.cells(pattern), (node) => selection.cells.add(node));
      case "register":
        return addAll(this.registers(pattern), (node) => selection.cells.add(node));
      case "pin":
        return addAll(this.pins(pattern), (pin) => selection.addTerminal(pin));
      default:
        return addAll(this.ports(pattern, kind), (bit) => selection.addTerminal(bit));
    }
  }

  private ports(pattern: string, kind: ObjectKind): Terminal[] {
    const bitsOf = bitsNamed(pattern);
    return this.graph.netlist.ports.flatMap((owner) => {
      const value =
        kind === "output" || (kind === "port" && owner.direction === "output") ? owner.output : owner.input;
      return bitsOf(owner, value).map((bit) => ({ owner, pin: "", bit, net: value[bit] }));
    });
  }

  private nets(pattern: string): Net[] {
    const bitsOf = bitsNamed(pattern);
    const { names } = this.graph.netlist;
    const named = names.flatMap((name) => bitsOf(name, name.value).map((bit) => name.value[bit]));
    const onPorts = this.ports(pattern, "port").map(({ net }) => net);
    return [...named, ...onPorts].filter((net) => !isConstantNet(net));
  }

  /** An inferred register goes by the name of its variable, with or without the `_reg` that other tools add. */
  private registers(pattern: string): Node[] {
    const plain = [pattern, pattern.replace(/_reg(?=$|\*|\\?\[)/, "")];
    const spellings = new Set([
      ...plain,
      ...plain.map((name) => name.replace(/(\\?\[[^[]*\])?$/, (index) => INVERTED_SUFFIX + index)),
    ]);
    const sources = [...spellings].flatMap((name) => this.nets(name)).map((net) => this.graph.sources[net]);
    const stored = sources.flatMap((source) =>
      source?.clocking && !isPort(source.owner) ? source.owner : [],
    );
    const isClocked = (node: Node): boolean => this.graph.inputsOf(node).some(({ clocking }) => clocking);
    return [...new Set([...stored, ...this.instances(pattern).filter(isClocked)])];
  }

  private instances(pattern: string): Node[] {
    const test = testFor(pattern);
    return this.graph.netlist.nodesOf("instance").filter(({ cell }) => test(cell.name));
  }

  private cells(pattern: string): Node[] {
    return [...new Set([...this.registers(pattern), ...this.instances(pattern)])];
  }

  private pins(pattern: string): Terminal[] {
    const [, cell, pin] = /^(.*)[/|]([^/|]*)$/.exec(pattern) ?? [];
    if (cell === undefined) return [];
    const tests = (PIN_SYNONYMS.find((names) => names.includes(pin)) ?? [pin]).map(testFor);
    const isWanted = ({ pin, bit }: Terminal): boolean =>
      tests.some((test) => test(pin) || test(`${pin}[${bit}]`));
    return this.cells(cell).flatMap((node) => {
      const outputs = node.output.flatMap((net) => this.graph.sources[net] ?? []);
      return [...this.graph.inputsOf(node), ...outputs].filter(isWanted);
    });
  }
}
