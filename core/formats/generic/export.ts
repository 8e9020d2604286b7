import type { SourceRange } from "../../diagnostics/source.js";
import type { DisjointSets } from "../../disjoint-sets.js";
import type { Instance, MemoryRead } from "../../netlist/cell.js";
import type { Design } from "../../netlist/design.js";
import { isKind, type Netlist, NO_ORIGIN, type Node, type Origin } from "../../netlist/netlist.js";
import { pinOutputs } from "../../netlist/operands.js";
import {
  bitsProperty,
  integerProperty,
  NO_PROPERTIES,
  type Properties,
  type Property,
  textProperty,
} from "../../netlist/property.js";
import { FIRST_SIGNAL, isAll, isConstantNet, type Net, type Value, X } from "../../netlist/value.js";
import { bitName, NameScope, nameStems } from "../naming.js";
import { shortedNets } from "../shorts.js";
import { CellExporter, type CellSink } from "./export-cells.js";
import type { Connection, GenericCell, GenericModule, GenericPort, Wire } from "./module.js";

/**
 * The swept modules of a design, ready to be written. Wires and cells have distinct names, every net is on
 * a wire, every connection has a direction, and nets are numbered without gaps.
 */
export function exportDesign(design: Design): GenericModule[] {
  return Array.from(design.modules.values(), (netlist) =>
    new Exporter(netlist).run(netlist.name === design.top),
  );
}

function without(attributes: Properties, name: string): Properties {
  return attributes.has(name) ? new Map([...attributes].filter(([key]) => key !== name)) : attributes;
}

/** `path:line.column-line.column`, as Yosys writes it. */
function describeSource({ file, start, end }: SourceRange): string {
  const [first, last] = [file.positionOf(start), file.positionOf(end)];
  return `${file.path}:${first.line}.${first.column}-${last.line}.${last.column}`;
}

class Exporter implements CellSink {
  private readonly wires: Wire[] = [];
  private readonly cells: GenericCell[] = [];
  private readonly scope = new NameScope();
  private readonly shorts: DisjointSets;
  private readonly stems: string[];
  /** The exported number of each net of the netlist, and of each fresh one; 0 until it has one. */
  private readonly numbers: Net[];
  private netLimit = FIRST_SIGNAL;
  /** By exported number. */
  private readonly isOnWire: boolean[] = [];
  private readonly sources = new Map<SourceRange, Properties>();
  private current!: Node;

  constructor(private readonly netlist: Netlist) {
    this.shorts = shortedNets(netlist);
    this.stems = nameStems(netlist);
    this.numbers = new Array<Net>(netlist.netLimit).fill(0);
  }

  run(isTop: boolean): GenericModule {
    const { netlist, wires, cells } = this;
    const ports = this.exportPorts();
    this.exportNames(ports);
    this.exportCells();
    const attributes = new Map(this.withSource(without(netlist.attributes, "top"), netlist.origin));
    if (isTop) attributes.set("top", integerProperty(1));
    const empty = { parameters: NO_PROPERTIES, aliases: [], memories: [], processes: [] };
    return { ...empty, name: netlist.name, attributes, ports, wires, cells, netLimit: this.netLimit };
  }

  freshNets(width: number): Value {
    return Array.from({ length: width }, () => this.numbers.push(0) - 1);
  }

  add(
    type: string,
    parameters: Properties,
    inputs: Record<string, Value>,
    outputs: Record<string, Value>,
  ): void {
    const connect = (wiring: Record<string, Value>, direction: "input" | "output"): Connection[] =>
      Object.entries(wiring).map(([port, bits]) => ({ port, direction, bits: this.number(bits) }));
    const { cell } = this.current;
    const attributes = this.withSource(
      cell.kind === "memory" ? cell.attributes : NO_PROPERTIES,
      this.current.origin,
    );
    const connections = [...connect(inputs, "input"), ...connect(outputs, "output")];
    const name = cell.kind === "memory" ? this.stems[this.current.id] : this.madeUpName(type);
    if (cell.kind === "flipFlop" || cell.kind === "latch") this.addInitialValue(name, outputs.Q, cell.init);
    this.addCell({ type, name, parameters, attributes, connections, origin: this.current.origin });
  }

  private number(value: Value): Value {
    return value.map((given) => {
      const net = given < this.netlist.netLimit ? this.shorts.leader(given) : given;
      if (isConstantNet(net)) return net;
      this.numbers[net] ||= this.netLimit++;
      return this.numbers[net];
    });
  }

  private withSource(attributes: Properties, { range }: Origin): Properties {
    if (!range || attributes.has("src")) return attributes;
    let source = this.sources.get(range);
    if (!source) {
      source = new Map<string, Property>([["src", textProperty(describeSource(range))]]);
      this.sources.set(range, source);
    }
    return attributes.size === 0 ? source : new Map([...attributes, ...source]);
  }

  /** Initial values belong to our registers, so one left on a name could contradict them. */
  private wireAttributes({ attributes, origin }: Omit<Wire, "bits">): Properties {
    return this.withSource(without(attributes, "init"), origin);
  }

  private markOnWire(bits: Value): Value {
    for (const net of bits) this.isOnWire[net] = true;
    return bits;
  }

  private exportPorts(): GenericPort[] {
    for (const port of this.netlist.ports) this.scope.claim(port.name);
    return this.netlist.ports.map(({ input, output, ...port }) => {
      const bits = this.markOnWire(this.number(port.direction === "output" ? output : input));
      // nextpnr names each pad's cell after its bit.
      for (let bit = 0; bit < bits.length; bit++) {
        const name = bitName(port, bits.length, bit);
        if (!this.scope.has(name)) this.scope.claim(name);
      }
      return { ...port, attributes: this.wireAttributes(port), bits };
    });
  }

  private exportNames(ports: readonly GenericPort[]): void {
    const portNames = new Set(ports.map((port) => port.name));
    for (const { value, ...name } of this.netlist.names) {
      if (portNames.has(name.name) || isAll(value, X)) continue;
      const bits = this.markOnWire(this.number(value));
      this.wires.push({
        ...name,
        name: this.scope.claim(name.name),
        attributes: this.wireAttributes(name),
        bits,
      });
    }
  }

  private exportCells(): void {
    const nodes = this.netlist.nodes();
    // The source's names go first, so that no made-up name displaces one.
    for (const { id, cell } of nodes) {
      const isNamed = cell.kind === "memory" || (cell.kind === "instance" && cell.name !== "");
      if (isNamed) this.stems[id] = this.scope.claim(this.stems[id]);
    }
    const reads = this.netlist.nodesOf("memoryRead");
    const translator = new CellExporter(this);
    for (const node of nodes) {
      this.current = node;
      if (isKind(node, "instance")) {
        this.addInstance(node);
      } else if (node.cell.kind === "memory") {
        const own: Node<MemoryRead>[] = reads.filter((read) => read.cell.memory === node.output[0]);
        translator.memory(node.cell, this.stems[node.id], own);
      } else {
        translator.logic(node);
      }
    }
    this.addUndrivenBuses();
  }

  private madeUpName(type: string): string {
    return this.scope.claim(`${this.stems[this.current.id]}_${type.replace(/^\$_?|_$/g, "")}`);
  }

  private addInstance({ id, cell, output, origin }: Node<Instance>): void {
    const shares = pinOutputs(cell, output);
    const connections = cell.pins.map(({ name, direction, input }, index) => ({
      port: name,
      direction,
      bits: this.number(direction === "input" ? input : shares[index]),
    }));
    const name = cell.name ? this.stems[id] : this.madeUpName(cell.type);
    const attributes = this.withSource(cell.attributes, origin);
    this.addCell({ type: cell.type, name, parameters: cell.parameters, attributes, connections, origin });
  }

  private addCell(cell: GenericCell): void {
    this.cells.push(cell);
    for (const { port, direction, bits } of cell.connections) {
      if (direction !== "input") this.nameNets(`${cell.name}_${port}`, bits);
    }
  }

  /** Makes a wire of those nets that are on none. */
  private nameNets(name: string, nets: Value): void {
    const bits = nets.filter((net) => !isConstantNet(net) && !this.isOnWire[net]);
    if (bits.length > 0) this.addWire(name, bits, NO_PROPERTIES);
  }

  private addInitialValue(cellName: string, register: Value | undefined, init: Value): void {
    if (!register || isAll(init, X)) return;
    this.addWire(`${cellName}_Q`, this.number(register), new Map([["init", bitsProperty(init)]]));
  }

  private addWire(wanted: string, bits: Value, attributes: Properties): void {
    const name = this.scope.claim(wanted);
    this.wires.push({
      name,
      offset: 0,
      upto: false,
      signed: false,
      attributes,
      origin: NO_ORIGIN,
      bits: this.markOnWire(bits),
    });
  }

  private addUndrivenBuses(): void {
    for (const { id, output } of this.netlist.nodesOf("bus"))
      this.nameNets(this.stems[id], this.number(output));
  }
}
