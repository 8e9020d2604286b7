import type { Instance } from "../core/netlist/cell.js";
import { isKind, type Netlist, type Node } from "../core/netlist/netlist.js";
import { forEachInput, pinOutputs } from "../core/netlist/operands.js";
import { isConstantNet, type Net } from "../core/netlist/value.js";
import { LoadCounts } from "../core/passes/registers/bits.js";
import { isGateLogic, LogicAig } from "../core/passes/to-aig.js";
import { controlSetupFor, type DelayModel } from "../core/timing/delays.js";
import type { Arc, Constraints } from "./options.js";

/** An output of the AIG: a net that something other than logic reads. */
export interface Endpoint {
  readonly net: Net;
  setup: number;
  /** Set if it is the data of this one register bit, and so may have a LUT to itself. */
  readonly register?: { readonly node: Node; readonly lane: number };
}

/** The logic of a netlist as an AIG, with the places where it meets registers, ports and hard cells. */
export class Endpoints {
  readonly logic: LogicAig;
  readonly list: Endpoint[] = [];
  private readonly controlLoads = new LoadCounts();
  private readonly shared = new Map<Net, number>();

  constructor(
    private readonly netlist: Netlist,
    private readonly delays: DelayModel | undefined,
  ) {
    this.logic = new LogicAig(netlist);
    for (const value of netlist.observedValues()) for (const net of value) this.share(net, 0);
    for (const { cell } of netlist.nodesOf("flipFlop"))
      for (const net of [cell.enable, cell.reset, cell.clear]) this.controlLoads.add(net, cell.data.length);
    for (const node of netlist.nodes()) if (!isGateLogic(node)) this.addInputsOf(node);
  }

  constraints(delays: DelayModel): Constraints {
    const { inputNets } = this.logic;
    const inputOf = new Map(inputNets.map((net, input) => [net, input]));
    const arrival = new Float64Array(inputNets.length).fill(delays.flipFlop.launch);
    const arcs: Arc[] = [];
    for (const node of this.netlist.nodesOf("instance")) {
      const launch = delays.cell(node.cell)?.launch ?? delays.flipFlop.launch;
      for (const net of node.output) {
        const input = inputOf.get(net);
        if (input !== undefined) arrival[input] = launch;
      }
      // A user's own instances may form loops, so paths are followed only through those that we placed.
      if (node.cell.name === "") this.addArcs(node, inputOf, arcs);
    }
    return { arrival, setup: Float64Array.from(this.list, ({ setup }) => setup), arcs };
  }

  private addInputsOf(node: Node): void {
    const { delays } = this;
    const { cell } = node;
    if (isKind(node, "flipFlop")) {
      const dataSetup = delays?.flipFlop.dataSetup ?? 0;
      const { data, loadData, clock, enable, reset, clear, load } = node.cell;
      for (const [lane, net] of data.entries()) {
        if (!isConstantNet(net)) this.add({ net, setup: dataSetup, register: { node, lane } });
      }
      for (const net of [clock, enable, reset, clear, load, ...loadData])
        this.share(net, delays ? controlSetupFor(delays, this.controlLoads.of(net)) : 0);
    } else {
      const setup = cell.kind === "instance" ? delays?.cell(cell)?.setup : undefined;
      forEachInput(cell, (net) => this.share(net, setup ?? 0));
    }
  }

  private add(endpoint: Endpoint): number {
    this.list.push(endpoint);
    return this.logic.aig.addOutput(this.logic.literalOf(endpoint.net));
  }

  private share(net: Net, setup: number): void {
    if (isConstantNet(net)) return;
    const output = this.shared.get(net) ?? this.add({ net, setup });
    this.shared.set(net, output);
    this.list[output].setup = Math.max(this.list[output].setup, setup);
  }

  private addArcs({ cell, output }: Node<Instance>, inputOf: ReadonlyMap<Net, number>, arcs: Arc[]): void {
    const through = this.delays?.cell(cell)?.through;
    if (!through) return;
    const driven = pinOutputs(cell, output);
    for (const from of cell.pins) {
      const outputs = from.input.flatMap((net) => this.shared.get(net) ?? []);
      for (const [index, to] of cell.pins.entries()) {
        const delay = through[from.name]?.[to.name];
        if (delay === undefined) continue;
        const inputs = driven[index].flatMap((net) => inputOf.get(net) ?? []);
        for (const output of outputs) for (const input of inputs) arcs.push({ output, input, delay });
      }
    }
  }
}
