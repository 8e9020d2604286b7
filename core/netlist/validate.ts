import type { Cell, FlipFlop, Instance, Memory } from "./cell.js";
import { isKind, type Netlist, type Node, type Port } from "./netlist.js";
import { operandsOf, outputWidth } from "./operands.js";
import { isConstant, isConstantNet, type Value, X, Z } from "./value.js";

/** Throws if a swept netlist breaks a rule of `Cell` or `Port`. That is always a bug in a pass. */
export function validate(netlist: Netlist): void {
  const check = (subject: string, fault: string | undefined): void => {
    if (fault) throw new Error(`invalid netlist ${netlist.name}: ${subject} ${fault}`);
  };
  for (const node of netlist.nodes()) check(`${node.cell.kind} cell ${node.id}`, nodeFault(netlist, node));
  for (const port of netlist.ports) check(`port ${port.name}`, portFault(netlist, port));
  for (const name of netlist.names) check(`name ${name.name}`, danglingFault(netlist, [name.value]));
  check("ports", unless(areDistinct(netlist.ports), "share a name"));
}

const unless = (holds: boolean, fault: string): string | undefined => (holds ? undefined : fault);
const areDistinct = (named: readonly { name: string }[]): boolean =>
  new Set(named.map(({ name }) => name)).size === named.length;

function widthFault(width: number, ...values: Value[]): string | undefined {
  const odd = values.find((value) => value.length !== width);
  return odd && `has an operand of ${odd.length} bits where ${width} belong`;
}

function danglingFault(netlist: Netlist, values: readonly Value[]): string | undefined {
  for (const value of values) {
    for (const net of value) {
      if (!Number.isInteger(net) || net < 0 || net >= netlist.netLimit)
        return `reads ${net}, which is no net`;
      if (netlist.resolve(net) !== net) return `reads net ${net}, which was replaced`;
      if (!isConstantNet(net) && netlist.driver(net)?.removed !== false) return `reads undriven net ${net}`;
    }
  }
  return undefined;
}

function portFault(netlist: Netlist, { direction, input, output }: Port): string | undefined {
  const width = Math.max(input.length, output.length);
  return (
    widthFault(direction === "output" ? 0 : width, input) ??
    widthFault(direction === "input" ? 0 : width, output) ??
    danglingFault(netlist, [input, output]) ??
    unless(
      input.every((net) => isKind(netlist.driver(net), "input")),
      "does not come from an input cell",
    )
  );
}

function nodeFault(netlist: Netlist, { cell, output }: Node): string | undefined {
  return (
    danglingFault(netlist, operandsOf(cell)) ??
    unless(outputWidth(cell) === output.length, "changed its output width") ??
    cellFault(netlist, cell)
  );
}

function cellFault(netlist: Netlist, cell: Cell): string | undefined {
  switch (cell.kind) {
    case "and":
    case "or":
    case "xor":
    case "add":
    case "equal":
    case "less":
    case "multiply":
    case "divide":
      return widthFault(cell.a.length, cell.b);
    case "mux":
      return widthFault(cell.ifTrue.length, cell.ifFalse);
    case "select":
      return (
        unless(cell.selects.length === cell.arms.length, "does not have one select for each arm") ??
        cell.arms.map((arm) => widthFault(cell.otherwise.length, arm)).find(Boolean)
      );
    case "match":
      return unless(
        cell.patterns.flat().every((bits) => bits.length === cell.a.length && bits.every((bit) => bit < Z)),
        "has a pattern that is not 0, 1 and x, as wide as its operand",
      );
    case "shift":
      return unless(Number.isInteger(cell.stride) && cell.stride > 0, `has a stride of ${cell.stride}`);
    case "lut":
      return unless(cell.table >> BigInt(2 ** cell.inputs.length) === 0n, "has too long a table");
    case "flipFlop":
      return flipFlopFault(cell);
    case "latch":
      return widthFault(cell.data.length, cell.init) ?? unless(isConstant(cell.init), "starts from a signal");
    case "memory":
      return memoryFault(cell);
    case "memoryRead": {
      const memory = netlist.driver(cell.memory);
      if (!isKind(memory, "memory")) return "does not read a memory";
      return unless(memory.cell.width === cell.width, "differs in width from its memory");
    }
    case "instance":
      return instanceFault(cell);
    default:
      return undefined;
  }
}

function flipFlopFault({ data, resetValue, clearValue, loadData, init }: FlipFlop): string | undefined {
  return (
    widthFault(data.length, resetValue, clearValue, loadData, init) ??
    unless([resetValue, clearValue, init].every(isConstant), "is reset to, or starts from, a signal")
  );
}

function memoryFault({ width, depth, init, writes }: Memory): string | undefined {
  if (init && (init.length !== width * depth || init.some((bit) => bit > X))) {
    return "has contents that are not one 0, 1 or x for each bit";
  }
  for (const [index, { data, mask, overrides }] of writes.entries()) {
    if (overrides.some((other) => other < 0 || other >= index)) return "overrides a port that is not earlier";
    const fault = widthFault(width, data, mask);
    if (fault) return fault;
  }
  return undefined;
}

function instanceFault({ type, pins }: Instance): string | undefined {
  const odd = pins.find((pin) => pin.input.length !== (pin.direction === "output" ? 0 : pin.width));
  if (odd) return `(${type}) has ${odd.input.length} bits on ${odd.direction} pin ${odd.name}:${odd.width}`;
  return unless(areDistinct(pins), `(${type}) lists a pin twice`);
}
