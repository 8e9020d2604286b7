import { evaluate } from "../../netlist/evaluate.js";
import type { Node } from "../../netlist/netlist.js";
import { isBoundary, mapInputs } from "../../netlist/operands.js";
import { isConstantNet, isKnownNet, type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import type { Circuit } from "./circuit.js";

/** Logic further back than this counts as a free input. */
const DEEPEST = 256;
/** How many operand bits one question may cost. */
const BUDGET = 100_000;

/** Three-valued simulation of the logic behind a net, with some of its inputs set. */
class Probe {
  work = 0;
  /** The first input that the last simulation met, and that had no level. */
  open: Net | undefined;
  readonly levels = new Map<Net, Net>();
  private readonly outputs = new Map<Node, Value | undefined>();

  constructor(private readonly circuit: Circuit) {}

  simulate(net: Net, unset: Net): Net {
    this.open = undefined;
    this.outputs.clear();
    return this.level(net, unset, 0);
  }

  private level(wire: Net, unset: Net, depth: number): Net {
    const { netlist } = this.circuit;
    const net = netlist.resolve(wire);
    this.work++;
    if (isConstantNet(net)) return net;
    const source = this.circuit.sourceOf(net);
    if (source !== undefined && depth < DEEPEST) return this.level(source, unset, depth + 1);
    const node = netlist.driver(net);
    if (node && !isBoundary(node.cell) && depth < DEEPEST && !this.outputs.has(node)) {
      this.outputs.set(node, undefined);
      this.outputs.set(node, evaluate(mapInputs(node.cell, (input) => this.level(input, unset, depth + 1))));
    }
    const level = (node && this.outputs.get(node)?.[net - node.output[0]]) ?? this.levels.get(net);
    if (level === undefined) this.open ??= net;
    return level ?? unset;
  }
}

/** Whether a net is high whatever the signals are, as after `if (a) ... else if (!a)`. In doubt, it is not. */
export function isAlwaysHigh(circuit: Circuit, net: Net): boolean {
  const probe = new Probe(circuit);
  if (probe.simulate(net, ZERO) !== ONE || probe.simulate(net, ONE) !== ONE) return false;
  const holds = (): boolean => {
    const level = probe.simulate(net, X);
    const input = probe.open;
    if (isKnownNet(level) || input === undefined || probe.work > BUDGET) return level === ONE;
    const result = [ZERO, ONE].every((choice) => probe.levels.set(input, choice) && holds());
    probe.levels.delete(input);
    return result;
  };
  return holds();
}

/** The level of a net that depends on no signal. */
export function constantLevel(circuit: Circuit, net: Net): Net | undefined {
  const probe = new Probe(circuit);
  const level = probe.simulate(net, X);
  return isKnownNet(level) || probe.open === undefined ? level : undefined;
}
