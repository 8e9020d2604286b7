import type { Cell, FlipFlop, Instance } from "../../netlist/cell.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { operandsOf, pinOutputs } from "../../netlist/operands.js";
import { isConstantNet, type Net, type Value } from "../../netlist/value.js";
import type { DelayModel } from "../../timing/delays.js";
import { isGateLogic } from "../to-aig.js";
import type { Domain, RegisterBit } from "./domain.js";

/** Delays in picoseconds. */
export interface RetimingDelays extends DelayModel {
  logic(cell: Cell): number;
}

/** Logic that registers may cross, or else a fixed point: a pin of a block, a port, or a register that stays. */
export interface Vertex {
  readonly id: number;
  readonly logic?: Node;
  /** When its output is ready at the earliest. */
  readonly launch: number;
  readonly inputs: Edge[];
  readonly outputs: Edge[];
}

export interface Edge {
  readonly from: Vertex;
  readonly to: Vertex;
  /** The output of `from`. */
  readonly source: Net;
  /** What `to` reads: the last register's output, or else `source`. */
  readonly net: Net;
  /** In the order in which the signal passes them. */
  readonly registers: readonly RegisterBit[];
  /** Through `to`, or its setup time. */
  readonly delay: number;
}

/** As a launch or a setup time, it takes the paths from or to there out of the period. */
export const UNTIMED = Number.NEGATIVE_INFINITY;

/** Registers cross logic together only if they agree on this. */
export const controlsOf = ({ enable, reset, resetOverEnable, clear }: FlipFlop): string =>
  `${enable} ${reset} ${resetOverEnable || isConstantNet(reset)} ${clear}`;

/** The graph of Leiserson and Saxe's "Retiming Synchronous Circuitry", for one clock. */
export class RetimingGraph {
  readonly vertices: Vertex[] = [];
  private readonly drivers = new Map<Net, Vertex>();
  private readonly outside = this.addVertex(UNTIMED, []);
  private readonly pending: { readonly to: Vertex; readonly nets: Value; readonly delay: number }[] = [];

  constructor(
    netlist: Netlist,
    private readonly domain: Domain,
    readonly delays: RetimingDelays,
  ) {
    for (const node of netlist.nodes()) this.addNode(node);
    this.addSink(netlist.observedValues().flat(), UNTIMED);
    for (const { to, nets, delay } of this.pending)
      for (const net of new Set(nets)) if (!isConstantNet(net)) this.addEdge(net, to, delay);
  }

  private addNode(node: Node): void {
    const { cell, output } = node;
    if (!this.domain.includes(node)) this.addSink(operandsOf(cell).flat(), UNTIMED);
    else if (cell.kind === "flipFlop") this.addRegister(cell, output);
    else if (cell.kind === "instance") this.addBlock(cell, output);
    else {
      const to = this.addVertex(UNTIMED, output, isGateLogic(node) ? node : undefined);
      this.pending.push({ to, nets: operandsOf(cell).flat(), delay: this.delays.logic(cell) });
    }
  }

  private addRegister(cell: FlipFlop, output: Value): void {
    const { launch, dataSetup, controlSetup } = this.delays.flipFlop;
    const isFixed = (_: Net, lane: number): boolean => !this.domain.movable.has(output[lane]);
    this.addVertex(launch, output.filter(isFixed));
    this.addSink(cell.data.filter(isFixed), 0);
    this.addSink([cell.enable, cell.reset], controlSetup - dataSetup);
    this.addSink([cell.clock, cell.clear, cell.load, ...cell.loadData], UNTIMED);
  }

  private addBlock(cell: Instance, output: Value): void {
    const { flipFlop } = this.delays;
    const { launch, setup = flipFlop.controlSetup, through = {} } = this.delays.cell(cell) ?? {};
    for (const [index, nets] of pinOutputs(cell, output).entries()) {
      if (nets.length === 0) continue;
      const arcs = cell.pins.flatMap(({ name, input }) => {
        const delay = through[name]?.[cell.pins[index].name];
        return delay === undefined ? [] : [{ nets: input, delay }];
      });
      const to = this.addVertex(launch ?? (arcs.length > 0 ? UNTIMED : flipFlop.launch), nets);
      for (const arc of arcs) this.pending.push({ ...arc, to });
    }
    for (const { name, input } of cell.pins) this.addSink(input, through[name] ? UNTIMED : setup);
  }

  private addSink(nets: Value, delay: number): void {
    if (!nets.every(isConstantNet)) this.pending.push({ to: this.addVertex(UNTIMED, []), nets, delay });
  }

  private addVertex(launch: number, output: Value, logic?: Node): Vertex {
    const vertex: Vertex = { id: this.vertices.length, logic, launch, inputs: [], outputs: [] };
    this.vertices.push(vertex);
    for (const net of output) this.drivers.set(net, vertex);
    return vertex;
  }

  private addEdge(net: Net, to: Vertex, delay: number): void {
    const registers: RegisterBit[] = [];
    let source = net;
    for (let bit = this.domain.movable.get(net); bit; bit = this.domain.movable.get(source)) {
      registers.unshift(bit);
      source = bit.cell.data[bit.lane];
    }
    const edge: Edge = { from: this.drivers.get(source) ?? this.outside, to, source, net, registers, delay };
    edge.from.outputs.push(edge);
    to.inputs.push(edge);
  }
}
