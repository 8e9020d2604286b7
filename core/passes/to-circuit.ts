import { compact } from "../aig/analysis.js";
import { Diagnostics, fail } from "../diagnostics/diagnostic.js";
import type { AigerCircuit } from "../formats/aiger/index.js";
import { bitName } from "../formats/naming.js";
import { mapMemories } from "../infer/memory/index.js";
import type { Declaration, Netlist, Node, NodeOf } from "../netlist/netlist.js";
import { isKnownNet, type Net, type Value, ZERO } from "../netlist/value.js";
import { lowerProducts } from "./arithmetic/index.js";
import { cloneNetlist } from "./clone.js";
import { cutLoops } from "./loops.js";
import { LogicAig } from "./to-aig.js";
import { lowerTristates } from "./tristates.js";

const OBSTACLES: Readonly<Record<string, string>> = {
  latch: "a latch",
  tristate: "a tristate buffer",
  opaque: "a logic loop",
  instance: "an instance; flatten the design, and synthesise it for no family",
};

/** A module as an AIG with latches. Its registers must share one clock edge, and have no asynchronous controls. */
export function toCircuit(module: Netlist): AigerCircuit {
  const netlist = plainLogicOf(module);
  const registers = netlist.nodesOf("flipFlop");
  requireOneClock(registers);
  const logic = new LogicAig(netlist);
  const inputs = netlist.ports.flatMap((port) => port.input);
  const states = registers.flatMap((node) => node.output);
  // Asking for these first gives the AIG its inputs in AIGER's order.
  for (const net of [...inputs, ...states]) logic.literalOf(net);
  for (const port of netlist.ports) for (const net of port.output) logic.aig.addOutput(logic.literalOf(net));
  for (const { cell, output } of registers) {
    for (const [bit, state] of output.entries())
      logic.aig.addOutput(logic.nextState(cell, bit, logic.literalOf(state)));
  }
  const namesOf = (wire: Declaration, value: Value): string[] =>
    value.map((_, bit) => bitName(wire, value.length, bit));
  const stateNames = new Map<Net, string>();
  for (const name of netlist.names) {
    for (const [bit, text] of namesOf(name, name.value).entries()) stateNames.set(name.value[bit], text);
  }
  return {
    aig: compact(logic.aig),
    latches: registers.flatMap(({ cell }) =>
      cell.init.map((net) => (isKnownNet(net) ? (net as 0 | 1) : undefined)),
    ),
    inputNames: netlist.ports.flatMap((port) => namesOf(port, port.input)),
    outputNames: netlist.ports.flatMap((port) => namesOf(port, port.output)),
    latchNames: states.map((net) => stateNames.get(net)),
  };
}

function plainLogicOf(module: Netlist): Netlist {
  const netlist = cloneNetlist(module);
  const diagnostics = new Diagnostics();
  lowerTristates(netlist);
  mapMemories(netlist, [], { diagnostics, report: () => {} });
  cutLoops(netlist, diagnostics);
  lowerProducts(netlist);
  const obstacle = netlist.nodes().find(({ cell }) => cell.kind in OBSTACLES);
  return obstacle ? refuse(obstacle, OBSTACLES[obstacle.cell.kind]) : netlist;
}

function refuse({ origin }: Node, what: string): never {
  return fail("unsupported-cell", `an and-inverter graph cannot hold ${what}`, origin.range);
}

function requireOneClock(registers: readonly NodeOf<"flipFlop">[]): void {
  for (const node of registers) {
    const [{ cell: first }, { cell }] = [registers[0], node];
    if (cell.clear !== ZERO || cell.load !== ZERO) refuse(node, "an asynchronous reset or load");
    if (cell.clock !== first.clock || cell.fallingEdge !== first.fallingEdge)
      refuse(node, "a second clock or edge");
  }
}
