import { parse } from "node:path";
import { type Aig, type Literal, nodeOf } from "../../aig/aig.js";
import { levelsOf } from "../../aig/analysis.js";
import { fail } from "../../diagnostics/diagnostic.js";
import { declare, Netlist, NO_ORIGIN } from "../../netlist/netlist.js";
import { plainFlipFlop } from "../../netlist/operands.js";
import { type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import type { AigerCircuit } from "./circuit.js";
import { parseAiger } from "./parse.js";

/**
 * A module named after the file, with a one-bit port for each input and output: `i0` and `o0` onwards where it
 * has no symbol. Latches become flip-flops on the rising edge of the input `clock`, which is added if absent.
 */
export function readAiger(bytes: Uint8Array, path: string, clock = "clk"): Netlist {
  const circuit = parseAiger(bytes, path);
  const netlist = new Netlist(parse(path).name);
  const inputs = circuit.inputNames.map(
    (name, index) => netlist.addPort(declare(name ?? `i${index}`), "input", 1).input[0],
  );
  const states = netlist.placeholder(circuit.latches.length);
  const outputs = addGates(netlist, circuit.aig, inputs.concat(states));
  addLatches(netlist, circuit, states, outputs.slice(circuit.outputNames.length), clock);
  circuit.outputNames.forEach((name, index) => {
    netlist.addPort(declare(name ?? `o${index}`), "output", 1).output = [outputs[index]];
  });
  const taken = new Set<string>();
  for (const { name } of netlist.ports) {
    if (taken.has(name)) fail("bad-aiger", `${path}: two ports are named ${name}`);
    taken.add(name);
  }
  circuit.latchNames.forEach((name, latch) => {
    if (name === undefined || taken.has(name)) return;
    taken.add(name);
    netlist.names.push({ ...declare(name), value: [states[latch]] });
  });
  netlist.sweep();
  return netlist;
}

function addLatches(
  netlist: Netlist,
  circuit: AigerCircuit,
  states: Value,
  next: Value,
  clock: string,
): void {
  if (states.length === 0) return;
  const port =
    netlist.ports.find(({ name }) => name === clock) ?? netlist.addPort(declare(clock), "input", 1);
  circuit.latches.forEach((initial, latch) => {
    const init = [initial === undefined ? X : [ZERO, ONE][initial]];
    const flipFlop = netlist.add({ ...plainFlipFlop([next[latch]], port.input[0]), init }, NO_ORIGIN);
    netlist.replace([states[latch]], flipFlop.output);
  });
}

/** Returns the outputs' nets. Each level takes two wide cells, as a cell per gate would take ten times the memory. */
function addGates(netlist: Netlist, aig: Aig, inputs: Value): Value {
  const nets = new Int32Array(2 * aig.nodeCount).fill(X);
  const assign = (literals: readonly Literal[], value: Value): void => {
    for (let bit = 0; bit < value.length; bit++) nets[literals[bit]] = value[bit];
  };
  const netsOf = (literals: readonly Literal[]): Net[] => {
    const missing = [...new Set(literals.filter((literal) => nets[literal] === X))];
    const plain = missing.map((literal) => nets[2 * nodeOf(literal)]);
    if (plain.length > 0) assign(missing, netlist.add({ kind: "not", a: plain }, NO_ORIGIN).output);
    return literals.map((literal) => nets[literal]);
  };
  assign([0, 1, ...aig.inputs.map((node) => 2 * node)], [ZERO, ONE, ...inputs]);
  for (const nodes of gatesByLevel(aig)) {
    const fanins = netsOf(
      nodes.map((node) => aig.fanin0[node]).concat(nodes.map((node) => aig.fanin1[node])),
    );
    const [a, b] = [fanins.slice(0, nodes.length), fanins.slice(nodes.length)];
    assign(
      nodes.map((node) => 2 * node),
      netlist.add({ kind: "and", a, b }, NO_ORIGIN).output,
    );
  }
  return netsOf(aig.outputs);
}

function gatesByLevel(aig: Aig): number[][] {
  const gates: number[][] = [];
  levelsOf(aig).forEach((level, node) => {
    if (level > gates.length) gates.push([]);
    if (level > 0) gates[level - 1].push(node);
  });
  return gates;
}
