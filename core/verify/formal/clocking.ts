// A proof goes in steps, and every register takes a new value in each. These passes give a meaning in steps to what
// depends on more than that.
import { Builder } from "../../netlist/builder.js";
import type { FlipFlop, WritePort } from "../../netlist/cell.js";
import { addSource, formalTypeOf } from "../../netlist/formal.js";
import type { Netlist, NodeOf } from "../../netlist/netlist.js";
import { plainFlipFlop } from "../../netlist/operands.js";
import { type Net, ONE, repeat, type Value, ZERO } from "../../netlist/value.js";
import { LogicAig } from "../../passes/to-aig.js";
import { afterWrites, replaceMemory } from "./memories.js";

type Clocking = Pick<FlipFlop, "clock" | "fallingEdge">;

/** Takes asynchronous controls and latches to change only in step with the clock. */
export function makeSynchronous(netlist: Netlist): void {
  const builder = new StepBuilder(netlist);
  for (const node of netlist.nodesOf("flipFlop")) {
    const { cell, output } = node;
    if (cell.clear === ZERO && cell.load === ZERO) continue;
    builder.origin = node.origin;
    const { clock, fallingEdge, init } = cell;
    const data = builder.forced(cell, builder.afterEdge(cell, output));
    netlist.replaceNode(
      node,
      builder.forced(cell, builder.emit({ ...plainFlipFlop(data, clock), fallingEdge, init })),
    );
  }
  builder.replaceLatches();
  netlist.sweep();
}

/** Makes each clock a signal like any other, whose edges are found by comparing one step with the last. */
export function sampleClocks(netlist: Netlist): void {
  const builder = new StepBuilder(netlist);
  for (const node of netlist.nodesOf("flipFlop")) {
    const { cell, output } = node;
    if (isGlobalClock(netlist, cell.clock)) continue;
    builder.origin = node.origin;
    // A control that is released in the step of an edge still wins over it.
    const offered = builder.previous(builder.forced(cell, builder.afterEdge(cell, output)));
    const stored = builder.mux(builder.edgeOf(cell), offered, builder.previous(output, cell.init));
    netlist.replaceNode(node, builder.forced(cell, stored));
  }
  for (const node of netlist.nodesOf("memory")) sampleMemory(builder, node);
  builder.replaceLatches();
  netlist.sweep();
}

function sampleMemory(builder: StepBuilder, node: NodeOf<"memory">): void {
  builder.origin = node.origin;
  const ports = node.cell.writes.map((port): WritePort => {
    const edge = builder.edgeOf(port);
    const masks = new Map(
      Array.from(new Set(port.mask), (net) => [
        net,
        net && builder.andBits(edge, builder.previous([net])[0]),
      ]),
    );
    const mask = port.mask.map((net) => masks.get(net) ?? ZERO);
    return { ...port, address: builder.previous(port.address), data: builder.previous(port.data), mask };
  });
  replaceMemory(builder, node, (index, init) => {
    const word = builder.netlist.placeholder(init.length);
    builder.netlist.replace(word, afterWrites(builder, ports, index, builder.previous(word, init)));
    return word;
  });
}

const isGlobalClock = (netlist: Netlist, clock: Net): boolean => {
  const driver = netlist.driver(clock);
  return driver !== undefined && formalTypeOf(driver.cell) === "$global_clock";
};

/** Whether the registers and memories of a swept netlist wait for more than one clock or edge. */
export function hasSeveralClocks(netlist: Netlist): boolean {
  const clocked: Clocking[] = [
    ...netlist.nodesOf("flipFlop").map(({ cell }) => cell),
    ...netlist.nodesOf("memory").flatMap(({ cell }) => cell.writes),
  ];
  const logic = new LogicAig(netlist);
  const edges = clocked
    .filter(({ clock }) => !isGlobalClock(netlist, clock))
    .map(({ clock, fallingEdge }) => logic.literalOf(clock) ^ Number(fallingEdge));
  return new Set(edges).size > 1;
}

class StepBuilder extends Builder {
  private globalClock: Net | undefined;
  /** By twice the clock's net, plus 1 for the falling edge. */
  private readonly edges = new Map<number, Net>();

  /** What a value was in the step before. */
  previous(data: Value, init: Value = repeat(ZERO, data.length)): Value {
    this.globalClock ??= addSource(this, "$global_clock")[0];
    return this.emit({ ...plainFlipFlop(data, this.globalClock), init });
  }

  /** The first step has no edge. */
  edgeOf({ clock, fallingEdge }: Clocking): Net {
    const key = 2 * clock + Number(fallingEdge);
    const known = this.edges.get(key);
    if (known !== undefined) return known;
    const level = fallingEdge ? this.notBit(clock) : clock;
    const edge = this.andBits(level, this.notBit(this.previous([level], [ONE])[0]));
    this.edges.set(key, edge);
    return edge;
  }

  /** What an edge makes of a register that holds `held`. */
  afterEdge({ data, enable, reset, resetValue, resetOverEnable }: FlipFlop, held: Value): Value {
    if (resetOverEnable) return this.mux(reset, resetValue, this.mux(enable, data, held));
    return this.mux(enable, this.mux(reset, resetValue, data), held);
  }

  /** `value`, unless an asynchronous control is active. */
  forced({ clear, clearValue, load, loadData }: FlipFlop, value: Value): Value {
    return this.mux(clear, clearValue, this.mux(load, loadData, value));
  }

  replaceLatches(): void {
    for (const node of this.netlist.nodesOf("latch")) {
      const { data, enable, init } = node.cell;
      this.origin = node.origin;
      this.netlist.replaceNode(node, this.mux(enable, data, this.previous(node.output, init)));
    }
  }
}
