import type { Instance, Pin } from "../netlist/cell.js";
import type { Netlist, Node, Port } from "../netlist/netlist.js";
import { drivenWidth } from "../netlist/operands.js";
import { isConstantNet, type Net } from "../netlist/value.js";
import {
  type CellTiming,
  type ClockPin,
  detourTo,
  type InputTiming,
  type OutputTiming,
  pinEntry,
  routeDelay,
  stretchOf,
  type TimingModel,
} from "./model.js";

/** One bit of a cell's pin, or of a port. */
export interface Terminal {
  readonly owner: Node | Port;
  /** Empty for a port. */
  readonly pin: string;
  readonly bit: number;
  readonly net: Net;
}

/** The net and the edge that clock a register. */
export interface Clocking {
  readonly net: Net;
  readonly falling: boolean;
}

export interface Source extends Terminal {
  readonly timing: OutputTiming;
  readonly clocking: Clocking | undefined;
  /** The arcs that end here. */
  readonly arcs: Arc[];
}

export interface Sink extends Terminal {
  readonly timing: InputTiming;
  readonly clocking: Clocking | undefined;
  /** The arcs that start here. */
  arcs: readonly Arc[];
  /** The delay from the net's source. */
  wire: number;
}

/** A way through a cell. */
export interface Arc {
  readonly from: Sink;
  readonly to: Source;
  readonly delay: number;
}

export const isPort = (owner: Node | Port): owner is Port => "direction" in owner;
export const isEndpoint = (sink: Sink): boolean => sink.clocking !== undefined || isPort(sink.owner);

/** A cell's pins, in the order of its outputs, with their timing. */
export interface TimedCell {
  readonly pins: readonly Pin[];
  readonly timing: CellTiming | undefined;
}

const UNTIMED = {};
/** A port is joined to an I/O cell by the link `pad`, and to anything else by a route. */
const PORT_INPUT: OutputTiming = { link: "pad" };
const PORT_OUTPUT: InputTiming = { links: { pad: 0 } };
const NO_ARCS: readonly Arc[] = [];
const NO_SINKS: readonly Sink[] = [];

/** The pins of a netlist, joined by wires and by arcs through the cells. It holds no clocks and no times. */
export class TimingGraph {
  /** Every net that has or had a source. Synthesis leaves far more numbers unused. */
  readonly nets = new Set<Net>();
  /** Every net that clocks or clocked a register. */
  readonly clockNets = new Set<Net>();
  /** By net. */
  readonly sources: (Source | undefined)[];
  private readonly sinks: (Sink[] | undefined)[];
  /** By node id. */
  private readonly cellSinks: (Sink[] | undefined)[];
  private cellCount = 0;
  private stretch = 1;

  constructor(
    readonly netlist: Netlist,
    readonly model: TimingModel,
  ) {
    this.sources = new Array(netlist.netLimit).fill(undefined);
    this.sinks = new Array(netlist.netLimit).fill(undefined);
    this.cellSinks = new Array(netlist.nodeLimit).fill(undefined);
    for (const port of netlist.ports) this.addPort(port);
    for (const node of netlist.nodes()) this.addNode(node);
    this.routeEverything();
  }

  sinksOf(net: Net): readonly Sink[] {
    return this.sinks[net] ?? NO_SINKS;
  }

  inputsOf(node: Node): readonly Sink[] {
    return this.cellSinks[node.id] ?? NO_SINKS;
  }

  loadsOf(net: Net): number {
    const sinks = this.sinksOf(net);
    let shared = 0;
    for (const sink of sinks) if (sink.timing.isShared) shared++;
    return Math.max(shared, sinks.length - shared);
  }

  /** Reads cells again that were added, changed or removed, and returns the nets whose delays may differ. */
  update(nodes: Iterable<Node>): Set<Net> {
    const touched = new Set<Net>();
    for (const node of nodes) {
      for (const { net } of this.inputsOf(node)) {
        this.sinks[net] = this.sinksOf(net).filter((sink) => sink.owner !== node);
        touched.add(net);
      }
      if (this.cellSinks[node.id]) this.cellCount--;
      this.cellSinks[node.id] = undefined;
      for (const net of node.output) {
        if (this.sources[net]?.owner === node) this.sources[net] = undefined;
        touched.add(net);
      }
      if (!node.removed) this.addNode(node);
      for (const { net } of this.inputsOf(node)) touched.add(net);
    }
    if (stretchOf(this.model.wire, this.cellCount) !== this.stretch) {
      this.routeEverything();
      return new Set([...this.nets, ...touched]);
    }
    for (const net of touched) this.route(net);
    return touched;
  }

  /** Only instances are timed. */
  protected describe({ cell }: Node): TimedCell | undefined {
    return cell.kind === "instance" ? { pins: cell.pins, timing: this.model.cell(cell) } : undefined;
  }

  private addPort(owner: Port): void {
    for (const [bit, net] of owner.input.entries()) {
      this.addSource({ owner, pin: "", bit, net, timing: PORT_INPUT, clocking: undefined, arcs: [] });
    }
    for (const [bit, net] of owner.output.entries()) {
      if (isConstantNet(net)) continue;
      this.addSink({ owner, pin: "", bit, net, timing: PORT_OUTPUT, clocking: undefined, arcs: [], wire: 0 });
    }
  }

  private addSource(source: Source): void {
    this.sources[source.net] = source;
    this.nets.add(source.net);
  }

  private addSink(sink: Sink): void {
    const sinks = this.sinks[sink.net];
    if (sinks) sinks.push(sink);
    else this.sinks[sink.net] = [sink];
  }

  private addNode(owner: Node): void {
    const cell = this.describe(owner);
    if (!cell) return;
    const sources = this.addSources(owner, cell);
    const sinks: Sink[] = [];
    for (let at = 0; at < cell.pins.length; at++) {
      const { name: pin, input } = cell.pins[at];
      for (let bit = 0; bit < input.length; bit++) {
        const net = input[bit];
        if (isConstantNet(net)) continue;
        const timing: InputTiming = (cell.timing && pinEntry(cell.timing.inputs, pin)) ?? UNTIMED;
        const clocking = this.clockingOf(cell, timing.clock);
        const sink: Sink = { owner, pin, bit, net, timing, clocking, arcs: NO_ARCS, wire: 0 };
        if (timing.to) addArcs(sink, timing.to, sources);
        this.addSink(sink);
        sinks.push(sink);
      }
    }
    this.cellSinks[owner.id] = sinks;
    this.cellCount++;
  }

  private addSources(owner: Node, cell: TimedCell): Source[] {
    const sources: Source[] = [];
    for (const pin of cell.pins) {
      for (let bit = 0; bit < drivenWidth(pin); bit++) {
        const net = owner.output[sources.length];
        const timing: OutputTiming = (cell.timing && pinEntry(cell.timing.outputs, pin.name)) ?? UNTIMED;
        const clocking = this.clockingOf(cell, timing.clock);
        const source: Source = { owner, pin: pin.name, bit, net, timing, clocking, arcs: [] };
        this.addSource(source);
        sources.push(source);
      }
    }
    return sources;
  }

  private clockingOf(cell: TimedCell, clock: ClockPin | undefined): Clocking | undefined {
    const net = clock && netAt(cell, clock.pin);
    if (net === undefined) return undefined;
    this.clockNets.add(net);
    return { net, falling: clock?.falling ?? false };
  }

  private routeEverything(): void {
    this.stretch = stretchOf(this.model.wire, this.cellCount);
    for (const net of this.nets) this.route(net);
  }

  private route(net: Net): void {
    const sinks = this.sinks[net];
    if (!sinks) return;
    const { link, detour = 0 } = this.sources[net]?.timing ?? (UNTIMED as OutputTiming);
    const loads = this.loadsOf(net);
    const route = detour + routeDelay(this.model.wire, loads, this.stretch);
    for (let at = 0; at < sinks.length; at++) {
      const { timing } = sinks[at];
      const mayLink = link !== undefined && (!timing.linksAlone || sinks.length === 1);
      const linked = mayLink ? timing.links?.[link] : undefined;
      sinks[at].wire = linked ?? route + detourTo(timing, this.model.wire, loads);
    }
  }
}

function addArcs(from: Sink, delays: Readonly<Record<string, number>>, sources: readonly Source[]): void {
  for (let at = 0; at < sources.length; at++) {
    const to = sources[at];
    const delay = pinEntry(delays, to.pin);
    if (delay === undefined) continue;
    const arc: Arc = { from, to, delay };
    // Most pins have one arc, and an array that has grown by `push` holds room for many.
    from.arcs = from.arcs === NO_ARCS ? [arc] : [...from.arcs, arc];
    to.arcs.push(arc);
  }
}

/** The signal on a pin of one bit. */
export function netAt({ pins }: Pick<Instance, "pins">, pin: string): Net | undefined {
  const net = pins.find(({ name }) => name === pin)?.input[0];
  return net === undefined || isConstantNet(net) ? undefined : net;
}
