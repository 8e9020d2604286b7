// A slow, three-valued simulator of netlists, for checking passes against each other.
import { expect } from "vitest";
import type { Cell, FlipFlop, Instance } from "../../core/netlist/cell.js";
import { evaluate } from "../../core/netlist/evaluate.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { mapInputs } from "../../core/netlist/operands.js";
import {
  isKnown,
  type Net,
  ONE,
  repeat,
  toBigInt,
  toDigits,
  type Value,
  X,
  Z,
  ZERO,
} from "../../core/netlist/value.js";
import { orderLogic } from "../../core/passes/order.js";
import { logicOutputs, registerOf } from "./primitives.js";
import { Random } from "./random.js";

const choose = (select: Net, ifTrue: Value, ifFalse: Value) =>
  evaluate({ kind: "mux", select, ifTrue, ifFalse });

export class Simulator {
  private readonly levels: Net[];
  private readonly nodes: Node[];
  private readonly contents = new Map<Net, Net[]>();

  /** `undefinedLevel` stands in wherever a cell gives x. */
  constructor(
    private readonly netlist: Netlist,
    private readonly undefinedLevel: Net = X,
  ) {
    netlist.sweep();
    this.levels = [ZERO, ONE, X, Z, ...repeat(X, netlist.netLimit - 4)];
    this.nodes = [...new Set([...orderLogic(netlist).logic, ...netlist.nodes()])];
    for (const node of this.nodes) {
      const cell = this.current(node);
      if (cell.kind === "flipFlop" || cell.kind === "latch") this.write(node.output, cell.init);
      if (cell.kind === "memory")
        this.contents.set(node.output[0], [...(cell.init ?? repeat(X, cell.width * cell.depth))]);
    }
  }

  /** Changes input ports, and lets the circuit settle. A clock must change alone. */
  set(inputs: Record<string, Value>): void {
    const before = this.nodes.map((node) => this.current(node));
    for (const port of this.netlist.ports) if (inputs[port.name]) this.write(port.input, inputs[port.name]);
    this.settle();
    const after = this.nodes.map((node) => this.current(node));
    for (const [index, node] of this.nodes.entries()) this.clock(node, before[index], after[index]);
    this.settle();
  }

  get(name: string): Value {
    return this.read(this.netlist.ports.find((port) => port.name === name).output);
  }

  private read(value: Value): Value {
    return value.map((net) => this.levels[net]);
  }

  private write(nets: Value, levels: Value): boolean {
    const value = levels.map((level) => (level === X ? this.undefinedLevel : level));
    const changes = nets.some((net, bit) => this.levels[net] !== value[bit]);
    for (const [bit, net] of nets.entries()) this.levels[net] = value[bit];
    return changes;
  }

  /** The cell with the present levels in place of its inputs. */
  private current(node: Node): Cell {
    const cell = mapInputs(node.cell, (net) => this.levels[net]);
    return (cell.kind === "instance" && registerOf(cell)) || cell;
  }

  /** Logic settles before any register sees it, so that a glitch clears nothing. */
  private settle(): void {
    const update = (outputOf: (node: Node) => Value | undefined): boolean =>
      this.nodes.filter((node) => this.write(node.output, outputOf(node) ?? this.read(node.output))).length >
      0;
    for (let round = 0; round < 1000; round++) {
      if (!update((node) => this.logicOutput(node)) && !update((node) => this.storedOutput(node))) return;
    }
    throw new Error("the circuit oscillates");
  }

  private logicOutput(node: Node): Value | undefined {
    const cell = this.current(node);
    if (cell.kind === "opaque") return cell.a;
    if (cell.kind === "instance") return logicOutputs(cell as Instance);
    if (cell.kind === "tristate") return choose(cell.enable, cell.data, repeat(Z, cell.data.length));
    if (cell.kind === "bus") {
      const active = new Set(cell.drivers.filter((level) => level !== Z));
      if (active.size <= 1) return [[...active][0] ?? Z];
      const dominant = { and: ZERO, or: ONE, exclusive: X }[cell.resolution];
      return [active.has(dominant) ? dominant : X];
    }
    if (node.cell.kind !== "memoryRead" || cell.kind !== "memoryRead") return evaluate(cell);
    const first = isKnown(cell.address) ? Number(toBigInt(cell.address)) * cell.width : Number.NaN;
    const words = this.contents.get(node.cell.memory);
    return node.output.map((_, bit) => words[first + bit] ?? X);
  }

  private storedOutput(node: Node): Value | undefined {
    const cell = this.current(node);
    const held = this.read(node.output);
    if (cell.kind === "latch") return choose(cell.enable, cell.data, held);
    if (cell.kind !== "flipFlop") return undefined;
    return choose(cell.clear, cell.clearValue, choose(cell.load, cell.loadData, held));
  }

  private clock(node: Node, before: Cell, after: Cell): void {
    const ticks = (old, now) => old.clock === (old.fallingEdge ? ONE : ZERO) && now.clock === (old.clock ^ 1);
    if (before.kind === "flipFlop" && ticks(before, after)) {
      this.write(node.output, nextState(before, this.read(node.output)));
    }
    if (before.kind !== "memory" || after.kind !== "memory") return;
    const words = this.contents.get(node.output[0]);
    for (const [index, port] of before.writes.entries()) {
      if (!ticks(port, after.writes[index])) continue;
      const first = Number(toBigInt(port.address)) * before.width;
      if (!isKnown(port.address) && port.mask.some((level) => level !== ZERO)) words.fill(X);
      else if (first < words.length) {
        for (const [bit, mask] of port.mask.entries())
          words[first + bit] = choose(mask, [port.data[bit]], [words[first + bit]])[0];
      }
    }
  }
}

function nextState({ data, enable, reset, resetValue, resetOverEnable }: FlipFlop, held: Value): Value {
  if (resetOverEnable) return choose(reset, resetValue, choose(enable, data, held));
  return choose(enable, choose(reset, resetValue, data), held);
}

/**
 * Expects `after` to give every output level that `before` defines, under random inputs. `clk` is the clock.
 * A pass may move an x to where it cannot matter yet a simulator spreads it: `undefinedLevel` settles those.
 */
export function expectRefines(
  before: Netlist,
  after: Netlist,
  cycles = 40,
  seed = 1,
  undefinedLevel = X,
): void {
  const random = new Random(seed);
  const simulators = [new Simulator(before), new Simulator(after, undefinedLevel)];
  const inputs = before.ports.filter((port) => port.direction !== "output" && port.name !== "clk");
  const step = (levels: Record<string, Value>, when: string): void => {
    for (const simulator of simulators) simulator.set(levels);
    for (const { name } of before.ports.filter((port) => port.direction !== "input")) {
      const [want, got] = simulators.map((simulator) => simulator.get(name));
      const refined = want.map((level, bit) => (level === X ? got[bit] : level));
      if (toDigits(got) !== toDigits(refined))
        expect(toDigits(got), `${name} ${when}`).toBe(toDigits(refined));
    }
  };
  const randomLevels = () =>
    Object.fromEntries(inputs.map((port) => [port.name, random.levels(port.input.length)]));
  step({ ...randomLevels(), clk: [ZERO] }, "at power-up");
  for (let cycle = 0; cycle < cycles; cycle++) {
    if (before.ports.some((port) => port.name === "clk")) {
      step({ clk: [ONE] }, `after rising edge ${cycle}`);
      step({ clk: [ZERO] }, `after falling edge ${cycle}`);
    }
    step(randomLevels(), `in cycle ${cycle}`);
  }
}
