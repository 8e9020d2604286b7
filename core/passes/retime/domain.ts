import type { FlipFlop, Instance } from "../../netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../netlist/netlist.js";
import { isBoundary, operandsOf } from "../../netlist/operands.js";
import { isConstantNet, type Net, type Value, ZERO } from "../../netlist/value.js";
import type { DelayModel } from "../../timing/delays.js";
import { orderLogic } from "../order.js";
import { Readers } from "../readers.js";
import { preservedNets } from "../registers/merge.js";

export type Clock = Pick<FlipFlop, "clock" | "fallingEdge">;

/** One bit of a register. */
export interface RegisterBit {
  readonly cell: FlipFlop;
  readonly lane: number;
  readonly output: Net;
}

/** Of a longer row of registers, the rest stays: it is a delay line. */
const MOST_IN_A_ROW = 16;

const isClockPin = (name: string): boolean => /CL?K(?!E)/.test(name);
const mayBeAsynchronous = (name: string): boolean => isClockPin(name) || /RST|RESET|CLR/.test(name);

/**
 * What runs on one clock, and which of its registers may move. Those that the world outside the domain can see must
 * stay, or it would see logic glitch in their place. So must those that sample it, or a synchroniser would split.
 */
export class Domain {
  /** By their outputs. */
  readonly movable = new Map<Net, RegisterBit>();
  private readonly looped: ReadonlySet<Node>;

  constructor(
    private readonly netlist: Netlist,
    private readonly clock: Clock,
    private readonly delays: DelayModel,
  ) {
    this.looped = new Set(orderLogic(netlist).cycles.flat());
    const [exposed, watched, preserved] = [this.exposedNets(), this.watchedNets(), preservedNets(netlist)];
    const bits = new Map<Net, RegisterBit>();
    for (const node of netlist.nodesOf("flipFlop")) {
      if (!this.includes(node)) continue;
      for (const [lane, output] of node.output.entries()) bits.set(output, { cell: node.cell, lane, output });
    }
    const samples = (bit: RegisterBit | undefined): boolean =>
      bit !== undefined && exposed.has(bit.cell.data[bit.lane]);
    for (const [output, bit] of bits) {
      const { cell, lane } = bit;
      const isPlain = cell.load === ZERO && (cell.clear === ZERO || cell.reset === ZERO);
      const synchronises = samples(bit) || samples(bits.get(this.beforeInverter(cell.data[lane])));
      if (isPlain && !synchronises && !watched.has(output) && !preserved.has(output))
        this.movable.set(output, bit);
    }
    for (const bit of [...this.movable.values()].filter((each) => this.endsLongRow(each)))
      this.movable.delete(bit.output);
  }

  /** False for ports, latches, loops, the user's instances, and whatever has another clock. */
  includes(node: Node): boolean {
    const { cell } = node;
    if (cell.kind === "flipFlop")
      return cell.clock === this.clock.clock && cell.fallingEdge === this.clock.fallingEdge;
    if (cell.kind !== "instance") return !isBoundary(cell) && !this.looped.has(node);
    const clocks = clocksOf(cell);
    if (cell.name !== "" || clocks.some((net) => net !== this.clock.clock)) return false;
    // What has neither a clock nor known arcs is a multiplier if it is wide, and else a pad or a latch.
    return clocks.length > 0 || this.hasArcs(cell) || node.output.length > 1;
  }

  private hasArcs(cell: Instance): boolean {
    return Object.keys(this.delays.cell(cell)?.through ?? {}).length > 0;
  }

  /** Whether the cell's outputs may follow its inputs without a clock edge. */
  private isTransparent({ cell }: Node): boolean {
    return cell.kind === "instance" ? clocksOf(cell).length === 0 || this.hasArcs(cell) : !isBoundary(cell);
  }

  /** The nets that logic computes from something outside. */
  private exposedNets(): Set<Net> {
    const readers = new Readers(this.netlist);
    const reached = new Set(this.netlist.nodes().filter((node) => !this.includes(node)));
    for (const { output } of reached)
      for (const net of output)
        for (const reader of readers.of(net)) if (this.isTransparent(reader)) reached.add(reader);
    return new Set([...reached].flatMap(({ output }) => output));
  }

  /** The nets whose glitches could reach something outside, a clock or an asynchronous control. */
  private watchedNets(): Set<Net> {
    const { netlist } = this;
    const nets = new Set([
      ...netlist.observedValues().flat(),
      ...netlist.nodes().flatMap((node) => this.watchedBy(node)),
    ]);
    const passed = new Set<Node>();
    for (const net of nets) {
      const driver = netlist.driver(net);
      if (!driver || passed.has(driver) || !this.isTransparent(driver)) continue;
      passed.add(driver);
      for (const input of operandsOf(driver.cell).flat()) nets.add(input);
    }
    return nets;
  }

  private watchedBy(node: Node): Value {
    const { cell } = node;
    if (!this.includes(node)) return operandsOf(cell).flat();
    if (cell.kind === "flipFlop") return [cell.clock, cell.clear, cell.load, ...cell.loadData];
    return cell.kind === "instance"
      ? cell.pins.flatMap((pin) => (mayBeAsynchronous(pin.name) ? pin.input : []))
      : [];
  }

  private beforeInverter(net: Net): Net {
    const driver = this.netlist.driver(net);
    if (isKind(driver, "not")) return driver.cell.a[net - driver.output[0]];
    return isKind(driver, "lut") && driver.cell.inputs.length === 1 ? driver.cell.inputs[0] : net;
  }

  /** True as well in a ring of registers. */
  private endsLongRow(last: RegisterBit): boolean {
    let bit: RegisterBit | undefined = last;
    for (let count = 0; bit && count < MOST_IN_A_ROW; count++)
      bit = this.movable.get(bit.cell.data[bit.lane]);
    return bit !== undefined;
  }
}

function clocksOf({ pins }: Instance): Value {
  return pins.flatMap((pin) => (isClockPin(pin.name) ? pin.input : [])).filter((net) => !isConstantNet(net));
}
