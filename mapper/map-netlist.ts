import { Diagnostics } from "../core/diagnostics/diagnostic.js";
import type { Netlist } from "../core/netlist/netlist.js";
import { isSet } from "../core/netlist/property.js";
import { type Net, ONE, ZERO } from "../core/netlist/value.js";
import { lowerProducts } from "../core/passes/arithmetic/index.js";
import { cutLoops } from "../core/passes/loops.js";
import { redirect } from "../core/passes/readers.js";
import { isGateLogic } from "../core/passes/to-aig.js";
import type { DelayModel } from "../core/timing/delays.js";
import { Endpoints } from "./endpoints.js";
import { type LutNetwork, type MapOptions, mapToLuts } from "./index.js";
import { traceProvenance } from "./provenance/index.js";
import { type TimingGoals, withDeadlines } from "./requirements.js";

export interface NetlistMapOptions extends Omit<MapOptions, "timing" | "freeRoots"> {
  /** Without it all paths start and end together, and none leads through a hard cell. */
  readonly delays?: DelayModel;
  /** With `delays`: the logic is made no faster than these ask. */
  readonly goals?: TimingGoals;
  /** Whether a flip-flop takes a LUT's place even when it has no use for one. */
  readonly registersComeWithLuts?: boolean;
  readonly diagnostics?: Diagnostics;
}

/** Turns all the logic of a netlist into `lut` cells. Registers, memories and instances stay as they are. */
export async function mapNetlist(netlist: Netlist, options: NetlistMapOptions): Promise<void> {
  const { delays, goals, registersComeWithLuts, diagnostics = new Diagnostics(), ...mapOptions } = options;
  netlist.sweep();
  cutLoops(netlist, diagnostics);
  lowerProducts(netlist);
  cutAtKeptNames(netlist);
  const endpoints = new Endpoints(netlist, delays);
  const freeRoots = Uint8Array.from(endpoints.list, ({ register }) => (register ? 1 : 0));
  let timing = delays && endpoints.constraints(delays);
  if (timing && delays && goals)
    timing = withDeadlines(timing, netlist, endpoints, { ...options, delays }, goals);
  const network = await mapToLuts(endpoints.logic.aig, {
    ...mapOptions,
    timing,
    freeRoots: registersComeWithLuts ? freeRoots : undefined,
  });
  replaceLogic(netlist, endpoints, network);
  netlist.sweep();
}

/** A kept wire is to be a real wire: the logic behind it must read it, and not what it is made of. */
function cutAtKeptNames(netlist: Netlist): void {
  const nodes = netlist.nodes();
  const cuts = new Map<Net, Net>();
  for (const name of netlist.names) {
    if (!isSet(name.attributes, "keep")) continue;
    for (const net of name.value) {
      const driver = netlist.driver(net);
      if (!driver || !isGateLogic(driver) || cuts.has(net)) continue;
      cuts.set(net, netlist.add({ kind: "opaque", a: [net] }, name.origin).output[0]);
    }
  }
  redirect(netlist, nodes, cuts);
}

function replaceLogic(netlist: Netlist, endpoints: Endpoints, network: LutNetwork): void {
  const oldLogic = netlist.nodes().filter(isGateLogic);
  const nets: Net[] = [ZERO, ONE, ...endpoints.logic.inputNets];
  const { origins, namedSignals } = traceProvenance(netlist, endpoints, network);
  for (const { inputs, table } of network.luts) {
    const cell = { kind: "lut", inputs: inputs.map((signal) => nets[signal]), table } as const;
    nets.push(netlist.add(cell, origins[nets.length]).output[0]);
  }
  const dataOf = new Map(netlist.nodesOf("flipFlop").map((node) => [node.id, [...node.cell.data]]));
  const replacements = new Map<Net, Net>();
  for (const [output, { net, register }] of endpoints.list.entries()) {
    const mapped = nets[network.outputs[output]];
    if (register) dataOf.get(register.node.id)?.splice(register.lane, 1, mapped);
    if (mapped !== net && !(register && replacements.has(net))) replacements.set(net, mapped);
  }
  for (const node of netlist.nodesOf("flipFlop")) {
    node.cell = { ...node.cell, data: dataOf.get(node.id) ?? node.cell.data };
  }
  for (const [net, mapped] of replacements) netlist.replaceNet(net, mapped);
  for (const [net, signal] of namedSignals) if (!replacements.has(net)) netlist.replaceNet(net, nets[signal]);
  for (const node of oldLogic) netlist.remove(node);
}
