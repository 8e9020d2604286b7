import type { Cell, FlipFlop, Instance, Pin } from "./cell.js";
import { type Net, ONE, repeat, type Value, X, ZERO } from "./value.js";

/** How many bits of its instance's output a pin takes. */
export const drivenWidth = (pin: Pin): number => (pin.direction === "input" ? 0 : pin.width);

export function outputWidth(cell: Cell): number {
  switch (cell.kind) {
    case "not":
    case "and":
    case "or":
    case "xor":
    case "add":
    case "multiply":
    case "divide":
    case "opaque":
      return cell.a.length;
    case "parity":
    case "equal":
    case "less":
    case "lut":
    case "memory":
    case "bus":
      return 1;
    case "mux":
      return cell.ifTrue.length;
    case "select":
      return cell.otherwise.length;
    case "match":
      return cell.patterns.length;
    case "flipFlop":
    case "latch":
    case "tristate":
      return cell.data.length;
    case "shift":
    case "memoryRead":
    case "input":
      return cell.width;
    case "instance":
      return cell.pins.reduce((width, pin) => width + drivenWidth(pin), 0);
  }
}

/** Calls `visit` on every net that the cell reads, constants included. */
export function forEachInput(cell: Cell, visit: (net: Net) => void): void {
  for (const operand of operandsOf(cell)) {
    for (let bit = 0; bit < operand.length; bit++) visit(operand[bit]);
  }
}

/** Every net that the cell reads, in groups. */
export function operandsOf(cell: Cell): readonly Value[] {
  switch (cell.kind) {
    case "not":
    case "parity":
    case "match":
    case "opaque":
      return [cell.a];
    case "and":
    case "or":
    case "xor":
    case "equal":
    case "less":
    case "multiply":
    case "divide":
      return [cell.a, cell.b];
    case "add":
      return [cell.a, cell.b, [cell.carryIn]];
    case "mux":
      return [[cell.select], cell.ifTrue, cell.ifFalse];
    case "select":
      return [cell.selects, ...cell.arms, cell.otherwise];
    case "shift":
      return [cell.a, cell.amount, [cell.fill]];
    case "lut":
      return [cell.inputs];
    case "flipFlop":
      return [cell.data, [cell.clock, cell.enable, cell.reset, cell.clear, cell.load], cell.loadData];
    case "latch":
    case "tristate":
      return [cell.data, [cell.enable]];
    case "memory":
      return cell.writes.flatMap((port) => [[port.clock], port.address, port.data, port.mask]);
    case "memoryRead":
      return [[cell.memory], cell.address];
    case "bus":
      return [cell.drivers];
    case "instance":
      return cell.pins.map((pin) => pin.input);
    case "input":
      return [];
  }
}

/** A copy of the cell that reads `map(net)` wherever it read `net`. */
export function mapInputs(cell: Cell, map: (net: Net) => Net): Cell {
  const all = (value: Value): Value => value.map((net) => map(net));
  switch (cell.kind) {
    case "not":
    case "parity":
    case "match":
    case "opaque":
      return { ...cell, a: all(cell.a) };
    case "and":
    case "or":
    case "xor":
    case "equal":
    case "less":
    case "multiply":
    case "divide":
      return { ...cell, a: all(cell.a), b: all(cell.b) };
    case "add":
      return { kind: "add", a: all(cell.a), b: all(cell.b), carryIn: map(cell.carryIn) };
    case "mux":
      return { kind: "mux", select: map(cell.select), ifTrue: all(cell.ifTrue), ifFalse: all(cell.ifFalse) };
    case "select":
      return {
        ...cell,
        selects: all(cell.selects),
        arms: cell.arms.map(all),
        otherwise: all(cell.otherwise),
      };
    case "shift":
      return { ...cell, a: all(cell.a), amount: all(cell.amount), fill: map(cell.fill) };
    case "lut":
      return { ...cell, inputs: all(cell.inputs) };
    case "flipFlop":
      return {
        ...cell,
        data: all(cell.data),
        clock: map(cell.clock),
        enable: map(cell.enable),
        reset: map(cell.reset),
        clear: map(cell.clear),
        load: map(cell.load),
        loadData: all(cell.loadData),
      };
    case "latch":
    case "tristate":
      return { ...cell, data: all(cell.data), enable: map(cell.enable) };
    case "memory": {
      const writes = cell.writes.map((port) => ({
        ...port,
        clock: map(port.clock),
        address: all(port.address),
        data: all(port.data),
        mask: all(port.mask),
      }));
      return { ...cell, writes };
    }
    case "memoryRead":
      return { ...cell, memory: map(cell.memory), address: all(cell.address) };
    case "bus":
      return { ...cell, drivers: all(cell.drivers) };
    case "instance":
      return { ...cell, pins: cell.pins.map((pin) => ({ ...pin, input: all(pin.input) })) };
    case "input":
      return cell;
  }
}

/** Whether logic ends at this cell: its output is no plain function of what it reads now. */
export function isBoundary(cell: Cell): boolean {
  switch (cell.kind) {
    case "flipFlop":
    case "latch":
    case "memory":
    case "instance":
    case "input":
    case "opaque":
      return true;
    default:
      return false;
  }
}

/** A rising-edge register with no controls and no initial value. Spread it to add them. */
export function plainFlipFlop(data: Value, clock: Net): FlipFlop {
  const unknown = repeat(X, data.length);
  return {
    kind: "flipFlop",
    data,
    clock,
    fallingEdge: false,
    enable: ONE,
    reset: ZERO,
    resetValue: unknown,
    resetOverEnable: true,
    clear: ZERO,
    clearValue: unknown,
    load: ZERO,
    loadData: unknown,
    init: unknown,
  };
}

/** Splits an instance's output among its pins. Input pins get no bits. */
export function pinOutputs(cell: Instance, output: Value): Value[] {
  let low = 0;
  return cell.pins.map((pin) => {
    low += drivenWidth(pin);
    return output.slice(low - drivenWidth(pin), low);
  });
}
