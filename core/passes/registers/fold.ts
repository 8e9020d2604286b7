import type { FlipFlop, Latch } from "../../netlist/cell.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import {
  isConstant,
  isConstantNet,
  type Net,
  ONE,
  repeat,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import { commonNet, defined, inverseOf, pick, pickLanes } from "../lanes.js";

/**
 * Drops controls that are constant, and register bits that only ever hold one level. Says whether any went.
 * `settled` gathers the cells that it has nothing more to do for, so that a later call can skip them.
 */
export function foldRegisters(netlist: Netlist, settled = new Set<FlipFlop>()): boolean {
  let changed = false;
  for (const node of netlist.nodesOf("flipFlop")) {
    netlist.refresh(node);
    if (settled.has(node.cell) && inverseOf(netlist, node.cell.clock) === undefined) continue;
    node.cell = withoutIdleParts(absorbClockInverter(netlist, node.cell));
    settled.add(node.cell);
    if (foldLanes(netlist, node, (lane) => flipFlopLevel(node, lane))) changed = true;
  }
  for (const node of netlist.nodesOf("latch")) {
    netlist.refresh(node);
    if (foldLanes(netlist, node, (lane) => latchLevel(node, lane))) changed = true;
  }
  for (const node of netlist.nodesOf("memory")) {
    netlist.refresh(node);
    node.cell = { ...node.cell, writes: node.cell.writes.map((port) => absorbClockInverter(netlist, port)) };
  }
  return changed;
}

interface Clocked {
  readonly clock: Net;
  readonly fallingEdge: boolean;
}

function absorbClockInverter<Part extends Clocked>(netlist: Netlist, part: Part): Part {
  const clock = inverseOf(netlist, part.clock);
  return clock === undefined
    ? part
    : { ...part, clock: netlist.resolve(clock), fallingEdge: !part.fallingEdge };
}

/** The same register, with x in place of all that can never be stored, so that twins look alike. */
function withoutIdleParts(cell: FlipFlop): FlipFlop {
  const unknown = repeat(X, cell.data.length);
  let { data, enable, reset, resetOverEnable, clear, clearValue, load } = cell;
  [enable, reset, clear, load] = [enable, reset, clear, load].map(defined);
  if (isConstantNet(cell.clock)) [enable, reset] = [ZERO, ZERO];
  if (enable === ZERO && !resetOverEnable) reset = ZERO;
  if (enable === ZERO) [data, enable, reset] = [cell.resetValue, reset, ZERO];
  if (reset === ONE) [data, enable, reset] = [cell.resetValue, resetOverEnable ? ONE : enable, ZERO];
  if (clear === ZERO && isConstant(cell.loadData)) [clear, clearValue, load] = [load, cell.loadData, ZERO];
  return {
    ...cell,
    data: enable === ZERO ? unknown : data,
    enable,
    reset,
    resetValue: reset === ZERO ? unknown : cell.resetValue,
    resetOverEnable: resetOverEnable || reset === ZERO || enable === ONE,
    clear,
    clearValue: clear === ZERO ? unknown : clearValue,
    load,
    loadData: load === ZERO ? unknown : cell.loadData,
  };
}

function flipFlopLevel({ cell, output }: Node<FlipFlop>, lane: number): Net | undefined {
  if (cell.clear === ONE) return cell.clearValue[lane];
  const stored = [cell.data, cell.resetValue, cell.clearValue, cell.loadData, cell.init];
  return onlyLevel(
    stored.map((value) => value[lane]),
    output[lane],
  );
}

function latchLevel({ cell, output }: Node<Latch>, lane: number): Net | undefined {
  if (cell.enable === ONE) return cell.data[lane];
  return onlyLevel([defined(cell.enable) === ZERO ? X : cell.data[lane], cell.init[lane]], output[lane]);
}

/** The constant that a register holds if these are all it can store. One that stores nothing powers up as 0. */
function onlyLevel(stored: Value, own: Net): Net | undefined {
  const level = commonNet(stored.filter((net) => net !== own));
  return level !== undefined && isConstantNet(level) ? defined(level) : undefined;
}

/** Replaces the lanes for which `replacement` gives a net, and says whether there were any. */
export function foldLanes(
  netlist: Netlist,
  node: Node<FlipFlop | Latch>,
  replacement: (lane: number) => Net | undefined,
): boolean {
  const kept: number[] = [];
  for (let lane = 0; lane < node.output.length; lane++) {
    if (netlist.resolve(node.output[lane]) !== node.output[lane]) continue;
    const net = replacement(lane);
    if (net === undefined) kept.push(lane);
    else netlist.replaceNet(node.output[lane], net);
  }
  if (kept.length === node.output.length) return false;
  netlist.replace(pick(node.output, kept), netlist.add(pickLanes(node.cell, kept), node.origin).output);
  netlist.remove(node);
  return true;
}
