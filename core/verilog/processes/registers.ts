import type { FlipFlop } from "../../netlist/cell.js";
import { isBoundary, operandsOf, plainFlipFlop } from "../../netlist/operands.js";
import {
  isConstantNet,
  isKnownNet,
  type Net,
  ONE,
  repeat,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import type { Circuit } from "../circuit/circuit.js";
import type { Signal } from "../circuit/signal.js";
import type { Logic } from "../evaluation/logic.js";
import { UNSET } from "../procedures/slot.js";
import { type NextState, orElse, traceBack } from "./clocked-run.js";

export interface Reset {
  readonly active: Net;
  /** The net behind it, past wires and inverters. */
  readonly root: Net;
  /** What the block does while this reset is active and the ones before it are not. */
  readonly state: NextState;
}

export interface ClockedBehaviour {
  readonly clock: Net;
  readonly fallingEdge: boolean;
  readonly resets: readonly Reset[];

  /** What the block does on the clock while no reset is active. */
  readonly normal: NextState;
  /** What it does with nothing assumed. This costs another pass. */
  unconstrained(): NextState;
}

/** What a reset does to a bit: leave it, set it to a constant, load it from a signal, or make it x. */
type Effect = "hold" | "clear" | "load" | "none";

/** Bits on which the resets have the same effects, and which so can share a cell. */
interface Group {
  readonly effects: readonly Effect[];
  readonly bits: number[];
}

/** Makes the flip-flops of a clocked block. */
export function buildRegisters(circuit: Circuit, block: ClockedBehaviour): void {
  const pieces = new Map<Signal, Map<number, number>>();
  for (const state of [block.normal, ...block.resets.map((reset) => reset.state)]) {
    for (const [signal, written] of state) {
      const widths = pieces.get(signal) ?? new Map<number, number>();
      for (const [start, bits] of written) widths.set(start, bits.length);
      pieces.set(signal, widths);
    }
  }
  for (const [signal, widths] of pieces) {
    for (const [start, width] of widths) buildPiece(circuit, block, signal, start, width);
  }
}

function buildPiece(
  circuit: Circuit,
  block: ClockedBehaviour,
  signal: Signal,
  start: number,
  width: number,
): void {
  const present = signal.read(start, width);
  const valueIn = (state: NextState): Value => state.get(signal)?.get(start) ?? repeat(UNSET, width);
  const normal = valueIn(block.normal);
  const forced = block.resets.map((reset) => {
    const value = orElse(valueIn(reset.state), present);
    const isLoaded = (_: Net, bit: number): boolean =>
      !isConstantNet(value[bit]) && value[bit] !== present[bit];
    if (
      !value.some(isLoaded) ||
      dependsOn(circuit, valueIn(block.unconstrained()).filter(isLoaded), reset.root)
    ) {
      return value;
    }
    // `a <= d; if (rst) b <= 0;` assigns `a` whatever the reset is, and means no asynchronous load by that.
    const message = `'${signal.name}' ignores a reset of this block; it follows the clock alone, but a simulator updates it at the reset too`;
    circuit.diagnostics.warn("partial-reset", message, circuit.logic.origin.range);
    return value.map((net, bit) => (isLoaded(net, bit) ? X : net));
  });
  const groups = new Map<string, Group>();
  for (let bit = 0; bit < width; bit++) {
    const values = forced.map((value) => value[bit]);
    if (normal[bit] === UNSET && values.every((net) => net === present[bit])) continue;
    const effects = effectsOf(values, present[bit]);
    const key = effects.join();
    const group = groups.get(key) ?? { effects, bits: [] };
    group.bits.push(bit);
    groups.set(key, group);
  }
  const next = orElse(normal, present);
  const origin = signal.storedAt ? { range: signal.storedAt.range, scope: "" } : circuit.logic.origin;
  for (const { effects, bits } of groups.values()) {
    const pick = (value: Value): Value => bits.map((bit) => value[bit]);
    const plain = { ...plainFlipFlop(pick(next), block.clock), fallingEdge: block.fallingEdge };
    const cell = withResets(circuit.logic, plain, block.resets, effects, forced.map(pick), pick(present));
    const node = circuit.netlist.add(cell, origin);
    circuit.stateElements.push({ node, signal, bits: bits.map((bit) => start + bit), isIntended: true });
    for (let place = 0; place < bits.length; place++) signal.drive(start + bits[place], [node.output[place]]);
  }
}

/** The first resets that give one constant share the clear. Any after them need the load. */
function effectsOf(values: Value, present: Net): Effect[] {
  let cleared: Net | undefined;
  let hasLoad = false;
  return values.map((net) => {
    if (net === present) return "hold";
    if (isConstantNet(net) && !isKnownNet(net)) return "none";
    hasLoad ||= !isKnownNet(net) || net !== (cleared ?? net);
    cleared ??= net;
    return hasLoad ? "load" : "clear";
  });
}

function withResets(
  logic: Logic,
  plain: FlipFlop,
  resets: readonly Reset[],
  effects: readonly Effect[],
  values: readonly Value[],
  present: Value,
): FlipFlop {
  let { clear, clearValue, load, loadData } = plain;
  let holding = ZERO;
  effects.forEach((effect, place) => {
    const { active } = resets[place];
    const acts = effect === "clear" || effect === "load" ? logic.andBits(active, logic.notBit(holding)) : ONE;
    if (effect === "hold") holding = logic.orBits(holding, active);
    else if (effect === "clear") [clear, clearValue] = [logic.orBits(clear, acts), values[place]];
    else if (effect === "load") {
      loadData = load === ZERO ? values[place] : logic.mux(load, loadData, values[place]);
      load = logic.orBits(load, acts);
    }
  });
  return { ...plain, data: logic.mux(holding, present, plain.data), clear, clearValue, load, loadData };
}

function dependsOn(circuit: Circuit, value: Value, root: Net): boolean {
  const seen = new Set<number>();
  const pending = [value];
  for (let nets = pending.pop(); nets; nets = pending.pop()) {
    for (const net of nets) {
      if (net < 0 || isConstantNet(net)) continue;
      if (traceBack(circuit, net).root === root) return true;
      const node = circuit.netlist.driver(net);
      if (!node || isBoundary(node.cell) || seen.has(node.id)) continue;
      seen.add(node.id);
      for (const operand of operandsOf(node.cell)) pending.push(operand);
    }
  }
  return false;
}
