import { fail } from "../../diagnostics/diagnostic.js";
import { type Net, ONE, repeat, resize, type Value, Z, ZERO } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import type { Bound } from "../binding/bound.js";
import { bindTarget } from "../binding/conversions.js";
import type { Circuit } from "../circuit/circuit.js";
import { evaluate } from "../evaluation/evaluate.js";
import type { Logic } from "../evaluation/logic.js";
import { splitValue } from "../evaluation/numbers.js";
import { checkLimit } from "../limits.js";
import { CombinationalRun } from "../processes/combinational.js";
import { resolveBounds } from "../symbols/resolve-type.js";
import type { Scope } from "../symbols/scope.js";
import { lengthOf } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { attachPort, variablesIn } from "./ports.js";

/** Builds a gate primitive or an array of them. As in Yosys, a single gate on vectors works on every bit. */
export function buildGate(circuit: Circuit, scope: Scope, gate: ast.Gate): void {
  const { gate: kind, terminals, range } = gate;
  if (kind === "tran" || kind === "rtran") {
    buildAlias(circuit, scope, terminals);
    return;
  }
  const run = new CombinationalRun(circuit);
  const binder = new Binder(scope);
  const isPull = kind === "pullup" || kind === "pulldown";
  if (terminals.length < (isPull ? 1 : 2)) fail("bad-gate", `this ${kind} has too few terminals`, range);
  const outputCount = isPull ? terminals.length : kind === "buf" || kind === "not" ? terminals.length - 1 : 1;
  const outputs = terminals.slice(0, outputCount).map((terminal) => bindTarget(binder, terminal));
  if (isPull) {
    for (const output of outputs) pull(circuit, output, kind === "pullup" ? ONE : ZERO);
    return;
  }
  const lengths = gate.dimensions.map((dimension) => lengthOf(resolveBounds(scope, dimension)));
  const count = lengths.length > 0 ? lengths.reduce((a, b) => a * b) : outputs[0].type.width;
  checkLimit("vectorWidth", count, range);
  const checked = (bound: Bound): Bound => {
    const { width } = bound.type;
    if (lengths.length === 0 || width === 1 || width === count || bound.kind === "constant") return bound;
    return fail("port-width", `${width} bits do not share out among ${count} gates`, bound.range);
  };
  const inputs = terminals.slice(outputCount).map((terminal) => {
    const value = evaluate(run, checked(binder.integral(terminal)));
    return lengths.length > 0 && value.length !== count ? repeat(value[0], count) : resize(value, count);
  });
  const result = compute(circuit.logic, gate, inputs);
  for (const output of outputs.map(checked)) {
    const width = output.type.width;
    for (const piece of lengths.length > 0 ? splitValue(result, width) : [resize(result, width)]) {
      circuit.driveTarget(run, output, piece);
    }
  }
}

/** Makes several nets one. The others hand their drivers to a port if there is one, else to the first. */
export function buildAlias(circuit: Circuit, scope: Scope, syntax: readonly ast.Expression[]): void {
  const run = new CombinationalRun(circuit);
  const nets = syntax.map((net) => bindTarget(new Binder(scope), net));
  const isJoined = (net: Bound): boolean =>
    variablesIn(net).some(
      (variable) => variable.port?.direction === "inout" || circuit.signalOf(variable).passages,
    );
  const main = nets.find(isJoined) ?? nets[0];
  for (const inside of nets) {
    if (inside === main) continue;
    if (inside.type.width !== main.type.width) {
      fail("type-mismatch", "joined nets must be equally wide", inside.range);
    }
    circuit.driveTarget(run, main, attachPort(circuit, { direction: "inout", inside }, evaluate(run, main)));
  }
}

function pull(circuit: Circuit, target: Bound, level: Net): void {
  for (const { signal, offset, data } of circuit.spansOf(
    new CombinationalRun(circuit),
    target,
    repeat(level, target.type.width),
  )) {
    signal.pulls ??= new Map();
    for (let bit = 0; bit < data.length; bit++) signal.pulls.set(offset + bit, level);
  }
}

function compute(logic: Logic, { gate, range }: ast.Gate, inputs: readonly Value[]): Value {
  const [data, control, otherControl] = inputs;
  const needs = (count: number): void => {
    if (inputs.length !== count) fail("bad-gate", `a ${gate} has ${count + 1} terminals`, range);
  };
  const pass = (value: Value, enables: Value): Value =>
    value.map((net, bit) => logic.mux(enables[bit], [net], [Z])[0]);
  switch (gate) {
    case "buf":
      return data;
    case "not":
      return logic.not(data);
    case "and":
    case "or":
    case "xor":
      return inputs.reduce((a, b) => logic[gate](a, b));
    case "nand":
    case "nor":
    case "xnor": {
      const positive = ({ nand: "and", nor: "or", xnor: "xor" } as const)[gate];
      return logic.not(inputs.reduce((a, b) => logic[positive](a, b)));
    }
    case "bufif1":
    case "notif1":
    case "nmos":
    case "rnmos":
      needs(2);
      return pass(gate === "notif1" ? logic.not(data) : data, control);
    case "bufif0":
    case "notif0":
    case "pmos":
    case "rpmos":
      needs(2);
      return pass(gate === "notif0" ? logic.not(data) : data, logic.not(control));
    case "cmos":
    case "rcmos":
      needs(3);
      return pass(data, logic.or(control, logic.not(otherControl)));
    default:
      return fail("unsupported", `a ${gate} passes signals both ways, and cannot be synthesised`, range);
  }
}
