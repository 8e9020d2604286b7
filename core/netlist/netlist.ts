import type { SourceRange } from "../diagnostics/source.js";
import type { Cell, CellKind, Direction } from "./cell.js";
import { watchHeap } from "./heap.js";
import { mapInputs, operandsOf, outputWidth } from "./operands.js";
import { isSet, NO_PROPERTIES, type Properties } from "./property.js";
import { FIRST_SIGNAL, type Net, type Value, X } from "./value.js";

/** Where a cell came from. */
export interface Origin {
  readonly range?: SourceRange;
  /** The dotted path of the instances that were flattened around it; empty in its own module. */
  readonly scope: string;
  /** The module that the last of those instances is of. */
  readonly module?: string;
  /** For mapped logic, the wire of the source that it helps to compute. Names are made from it. */
  readonly signal?: string;
}

export const NO_ORIGIN: Origin = { scope: "" };

/** A cell in its place. Its output nets are consecutive, and stay the same for as long as it lives. */
export interface Node<Held extends Cell = Cell> {
  /** Unique in the netlist, and below `nodeLimit`: an index for tables. */
  readonly id: number;
  /** May be replaced by another cell of the same output width. */
  cell: Held;
  readonly output: Value;
  readonly origin: Origin;
  removed: boolean;
}

export type NodeOf<Kind extends CellKind> = Node<Cell & { readonly kind: Kind }>;

/** How the source declared a bus. */
export interface Declaration {
  readonly name: string;
  /** The lowest index. */
  readonly offset: number;
  /** Whether indices rise towards the least significant bit, as in `[0:7]`. */
  readonly upto: boolean;
  readonly signed: boolean;
  readonly attributes: Properties;
  readonly origin: Origin;
}

/**
 * `input` is what the module sees, from an `input` cell, and `output` is what it drives. An inout has both:
 * `input` is the wire's resolved level, and `output` is `Z` while the module does not drive it.
 */
export interface Port extends Declaration {
  readonly direction: Direction;
  readonly input: Value;
  output: Value;
}

/** A name from the source. It follows its value, and keeps it alive only if it has the `keep` attribute. */
export interface Name extends Declaration {
  /** A bit that synthesis has removed is `X`. */
  value: Value;
}

export const portWidth = (port: Port): number => Math.max(port.input.length, port.output.length);

/** The declaration of a plain `[n-1:0]` bus. */
export function declare(name: string, origin: Origin = NO_ORIGIN): Declaration {
  return { name, offset: 0, upto: false, signed: false, attributes: NO_PROPERTIES, origin };
}

export function isKind<Kind extends CellKind>(node: Node | undefined, kind: Kind): node is NodeOf<Kind> {
  return node?.cell.kind === kind;
}

/**
 * One module. Passes edit it in place: they `add` cells and `replace` nets, and then `sweep`, which makes
 * every reader follow the replacements and drops what is no longer read.
 */
export class Netlist {
  ports: Port[] = [];
  names: Name[] = [];
  attributes: Properties = NO_PROPERTIES;
  /** The module's declaration. */
  origin: Origin = NO_ORIGIN;
  /** Whether every name keeps its value alive, so that a proof or a simulation can ask about it. */
  keepsNames = false;

  private nodeList: Node[] = [];
  private nextNodeId = 0;
  private readonly drivers: (Node | undefined)[] = [undefined, undefined, undefined, undefined];
  /** Each net's replacement, or the net itself: a union-find forest. */
  private readonly successors: Net[] = [0, 1, 2, 3];

  constructor(public name: string) {}

  /** Above every net's number: the size of a table indexed by net. */
  get netLimit(): number {
    return this.successors.length;
  }

  get nodeLimit(): number {
    return this.nextNodeId;
  }

  /** The cells, oldest first. It is a snapshot, so a pass may edit the netlist while it loops. */
  nodes(): Node[] {
    return this.nodeList.filter((node) => !node.removed);
  }

  nodesOf<Kind extends CellKind>(kind: Kind): NodeOf<Kind>[] {
    return this.nodeList.filter((node): node is NodeOf<Kind> => !node.removed && node.cell.kind === kind);
  }

  add<Held extends Cell>(cell: Held, origin: Origin): Node<Held> {
    const output = this.placeholder(outputWidth(cell));
    const node: Node<Held> = { id: this.nextNodeId++, cell, output, origin, removed: false };
    for (const net of output) this.drivers[net] = node;
    this.nodeList.push(node);
    return node;
  }

  /** Adds a port. The caller sets `output` on one that has any. */
  addPort(declaration: Declaration, direction: Direction, width: number): Port {
    const input = direction === "output" ? [] : this.add({ kind: "input", width }, declaration.origin).output;
    const port: Port = { ...declaration, direction, input, output: [] };
    this.ports.push(port);
    return port;
  }

  /** Nets to read before their driver exists, and to `replace` once it does. `sweep` makes the rest `X`. */
  placeholder(width: number): Value {
    watchHeap(width, this.netLimit);
    const value: Net[] = [];
    for (let bit = 0; bit < width; bit++) {
      value.push(this.successors.length);
      this.successors.push(this.successors.length);
      this.drivers.push(undefined);
    }
    return value;
  }

  /** The cell that drives a net; none for a constant or a placeholder. It does not follow replacements. */
  driver(net: Net): Node | undefined {
    return this.drivers[net];
  }

  /** Whoever reads `net` is to read `replacement`. A net is replaced at most once. */
  replaceNet(net: Net, replacement: Net): void {
    if (net < FIRST_SIGNAL || this.successors[net] !== net) throw new Error(`net ${net} cannot be replaced`);
    this.successors[net] = this.resolve(replacement);
  }

  replace(value: Value, replacement: Value): void {
    if (value.length !== replacement.length) throw new Error("a replacement differs in width");
    for (let bit = 0; bit < value.length; bit++) this.replaceNet(value[bit], replacement[bit]);
  }

  /** Takes a cell out. Its outputs become `X` unless they are replaced. */
  remove(node: Node): void {
    node.removed = true;
  }

  /** Takes a cell out, and gives its readers `replacement`. Bits that were replaced before stay as they are. */
  replaceNode(node: Node, replacement: Value): void {
    if (node.output.length !== replacement.length) throw new Error("a replacement differs in width");
    for (const [bit, net] of node.output.entries()) {
      if (this.successors[net] === net) this.replaceNet(net, replacement[bit]);
    }
    this.remove(node);
  }

  /** For a pass that changes what nets carry while nothing depends on them: their names would then lie. */
  forgetNames(nets: Value): void {
    if (nets.length === 0) return;
    const changed = new Uint8Array(this.netLimit);
    for (const net of nets) changed[this.resolve(net)] = 1;
    const isChanged = (net: Net): boolean => net >= FIRST_SIGNAL && changed[this.resolve(net)] === 1;
    for (const name of this.names) {
      if (name.value.some(isChanged)) name.value = name.value.map((net) => (isChanged(net) ? X : net));
    }
  }

  /** The net that stands for `net` after all replacements so far. */
  readonly resolve = (net: Net): Net => {
    const successors = this.successors;
    let current = net;
    while (successors[current] !== current) {
      successors[current] = successors[successors[current]];
      current = successors[current];
    }
    return current;
  };

  /** Makes one cell's inputs follow the replacements so far. */
  refresh(node: Node): void {
    if (operandsOf(node.cell).some(this.isStale)) node.cell = mapInputs(node.cell, this.resolve);
  }

  private readonly isStale = (value: Value): boolean => {
    const successors = this.successors;
    for (let bit = 0; bit < value.length; bit++) if (successors[value[bit]] !== value[bit]) return true;
    return false;
  };

  /** Applies all replacements, and drops the cells that no port, kept name or instance depends on. */
  sweep(): void {
    this.undefineUndriven();
    const live = this.findLive();
    for (const node of this.nodeList) if (!live[node.id]) this.discard(node);
    this.nodeList = this.nodes();
    for (const port of this.ports) port.output = port.output.map(this.resolve);
    for (const name of this.names) if (this.isStale(name.value)) name.value = name.value.map(this.resolve);
  }

  /** Lets go of a dead cell, whose memory would otherwise stay taken for the rest of the run. */
  private discard(node: Node): void {
    node.removed = true;
    for (const net of node.output) {
      this.drivers[net] = undefined;
      if (this.successors[net] === net) this.successors[net] = X;
    }
  }

  private undefineUndriven(): void {
    const { successors, drivers } = this;
    for (let net = FIRST_SIGNAL; net < successors.length; net++) {
      if (successors[net] === net && (drivers[net]?.removed ?? true)) successors[net] = X;
    }
  }

  private findLive(): Uint8Array {
    const live = new Uint8Array(this.nextNodeId);
    const pending: Node[] = [];
    const reach = (node: Node | undefined): void => {
      if (!node || live[node.id]) return;
      live[node.id] = 1;
      pending.push(node);
    };
    for (const node of this.nodeList) if (!node.removed && isRoot(node.cell)) reach(node);
    for (const value of this.observedValues())
      for (const net of value) reach(this.drivers[this.resolve(net)]);
    for (let node = pending.pop(); node; node = pending.pop()) {
      let isStale = false;
      for (const operand of operandsOf(node.cell)) {
        for (let bit = 0; bit < operand.length; bit++) {
          const net = this.resolve(operand[bit]);
          isStale ||= net !== operand[bit];
          reach(this.drivers[net]);
        }
      }
      if (isStale) node.cell = mapInputs(node.cell, this.resolve);
    }
    return live;
  }

  /** What must survive though no cell reads it: output ports and kept names. */
  observedValues(): Value[] {
    const kept = this.names.filter((name) => this.keepsNames || isSet(name.attributes, "keep"));
    return [...this.ports.map((port) => port.output), ...kept.map((name) => name.value)];
  }
}

/** A user's instance may act in ways that its pins do not show, so only a pass that knows its type removes it. */
function isRoot(cell: Cell): boolean {
  return cell.kind === "input" || (cell.kind === "instance" && cell.name !== "");
}
