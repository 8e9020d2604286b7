// Registers and memories, in the forms from which synthesis tools infer them.

import type { FlipFlop, Latch, Memory, WritePort } from "../../netlist/cell.js";
import { runsOf } from "../../netlist/runs.js";
import { isAll, isConstantNet, type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import type { Scope } from "./expressions.js";
import { literal } from "./spelling.js";

/** An event needs a wire, even if it never changes. */
function eventSignal(net: Net, scope: Scope): string {
  return isConstantNet(net) ? scope.temporary(1, scope.spell([net])) : scope.spell([net]);
}

function clockEvent({ clock, fallingEdge }: FlipFlop | WritePort, scope: Scope): string {
  return `${fallingEdge ? "negedge" : "posedge"} ${eventSignal(clock, scope)}`;
}

export function flipFlopStatement(cell: FlipFlop, register: string, scope: Scope): string {
  const { spell } = scope;
  const store = (value: Value): string => `${register} <= ${spell(value)};`;
  const events = [clockEvent(cell, scope)];
  const branches: string[] = [];
  const addAsynchronous = (control: Net, value: Value): void => {
    // Behind an inverter, a control would change a moment after the others, and race with them.
    const inverse = scope.inverseOf(control);
    const signal = eventSignal(inverse ?? control, scope);
    events.push(`${inverse === undefined ? "posedge" : "negedge"} ${signal}`);
    branches.push(`if (${inverse === undefined ? "" : "!"}${signal}) ${store(value)}`);
  };
  if (cell.clear !== ZERO) addAsynchronous(cell.clear, cell.clearValue);
  if (cell.load !== ZERO) addAsynchronous(cell.load, cell.loadData);
  const whenEnabled = cell.enable === ONE ? "" : `if (${spell([cell.enable])}) `;
  if (cell.reset !== ZERO) {
    const gate = whenEnabled && !cell.resetOverEnable ? ` && ${spell([cell.enable])}` : "";
    branches.push(`if (${spell([cell.reset])}${gate}) ${store(cell.resetValue)}`);
  }
  branches.push(whenEnabled + store(cell.data));
  return `always @(${events.join(", ")})\n    ${branches.join("\n    else ")}`;
}

export function latchStatement(cell: Latch, register: string, scope: Scope): string {
  return `always @*\n    if (${eventSignal(cell.enable, scope)}) ${register} <= ${scope.spell(cell.data)};`;
}

export function memoryStatements(
  { width, depth, init, writes }: Memory,
  array: string,
  scope: Scope,
): string[] {
  const block = (head: string, lines: string[]): string =>
    `${head} begin\n    ${lines.join("\n    ")}\n  end`;
  const statements: string[] = [];
  // One block for each word, as Yosys reads a long block in quadratic time.
  for (let address = 0; init && address < depth; address++) {
    const word = Array.from(init.subarray(address * width, (address + 1) * width));
    if (!isAll(word, X)) statements.push(`initial ${array}[${address}] = ${literal(word)};`);
  }
  // Ports on one clock share a block, in which the later wins.
  const byClock = new Map<string, string[]>();
  for (const port of writes) {
    const event = clockEvent(port, scope);
    byClock.set(event, [...(byClock.get(event) ?? []), ...writeStatements(port, array, scope)]);
  }
  for (const [event, lines] of byClock) statements.push(block(`always @(${event})`, lines));
  return statements;
}

/** One assignment for each run of bits that share an enable. */
function writeStatements({ address, data, mask }: WritePort, array: string, { spell }: Scope): string[] {
  const lines: string[] = [];
  for (const { low, high } of runsOf(mask.length, (bit, first) => mask[bit] === mask[first])) {
    const lane = high - low === mask.length ? "" : `[${high - 1}:${low}]`;
    const store = `${array}[${spell(address)}]${lane} <= ${spell(data.slice(low, high))};`;
    if (mask[low] !== ZERO) lines.push(mask[low] === ONE ? store : `if (${spell([mask[low]])}) ${store}`);
  }
  return lines;
}
