import { fail } from "../../diagnostics/diagnostic.js";
import type { Cell, FlipFlop } from "../../netlist/cell.js";
import { formalCells, formalTypeOf, pinInput } from "../../netlist/formal.js";
import { isKind, type Netlist, type Node, type NodeOf, type Port } from "../../netlist/netlist.js";
import { forEachInput, isBoundary } from "../../netlist/operands.js";
import { isConstantNet, type Net, ONE, repeat, type Value, X, Z, ZERO } from "../../netlist/value.js";
import { orderLogic } from "../../passes/order.js";
import { choose, joined, type Levels, levelsOf, logicOutput } from "./logic.js";
import { type Access, Words } from "./memory.js";

/** A circuit that has not come to rest after this many rounds, and one for each of its cells, oscillates. */
const SPARE_ROUNDS = 100;

/** What waits for one edge of one net. */
interface Domain {
  readonly clock: Net;
  readonly fallingEdge: boolean;
  /** The clock's level when it was last looked at. */
  level: Net;
  readonly registers: NodeOf<"flipFlop">[];
  readonly ports: { readonly memory: NodeOf<"memory">; readonly port: Access }[];
}

/**
 * Simulates a flat, swept netlist over 0, 1, x and z, without delays. Only the cells whose inputs change are
 * evaluated. Logic settles before any register or latch sees it, so a glitch neither clocks nor clears anything.
 */
export class Simulator {
  private readonly levels: Levels;
  /** All cells, with logic after the logic that it reads. */
  private readonly order: Node[];
  /** By net: the places in `order` of the cells that follow it without a clock. */
  private readonly readers: number[][];
  private readonly isStale: Uint8Array;
  private firstStale = 0;
  /** The latches and the registers with asynchronous controls. */
  private readonly unclocked: Node[];
  private readonly domains = new Map<number, Domain>();
  private readonly memories = new Map<Net, Words>();
  private readonly clockInputs: ReadonlySet<Net>;
  /** What the outside drives on each inout port. */
  private readonly outside = new Map<Port, Value>();
  private isPoweredUp = false;

  /** `unsetLevel` is what storage without an initial value starts as. */
  constructor(
    readonly netlist: Netlist,
    unsetLevel: Net = X,
  ) {
    this.levels = new Uint8Array(netlist.netLimit).fill(X);
    this.levels.set([ZERO, ONE, X, Z]);
    this.order = [...new Set([...orderLogic(netlist).logic, ...netlist.nodes()])];
    this.isStale = new Uint8Array(this.order.length).fill(1);
    this.readers = Array.from({ length: netlist.netLimit }, () => []);
    for (const [place, node] of this.order.entries()) this.enrol(node, place, unsetLevel);
    this.unclocked = this.order.filter(({ cell }) => cell.kind === "latch" || hasAsynchronousControls(cell));
    this.clockInputs = sourcesOf(
      netlist,
      Array.from(this.domains.values(), ({ clock }) => clock),
    );
    for (const port of netlist.ports)
      if (port.direction === "inout") this.outside.set(port, repeat(Z, port.input.length));
  }

  read(value: Value): Value {
    return levelsOf(this.levels, value);
  }

  contentsOf(memory: NodeOf<"memory">): Uint8Array | undefined {
    return this.memories.get(memory.output[0])?.bits;
  }

  /**
   * Changes inputs, and lets the circuit come to rest. Clocks change first, so a register stores the old level of an
   * input that changes with its clock. The first call is power-up, which has no edges.
   */
  drive(changes: ReadonlyMap<Port, Value>): void {
    if (this.isPoweredUp) {
      this.applyChanges(changes, (net) => this.clockInputs.has(net));
      this.settle();
    }
    this.applyChanges(changes, () => true);
    this.settle();
    this.isPoweredUp = true;
  }

  /** Gives levels to nets that no cell of the simulation drives, such as a free variable's. */
  force(nets: Value, levels: Value): void {
    for (let bit = 0; bit < nets.length; bit++) this.set(nets[bit], levels[bit]);
  }

  /** Ends a step of the global clock, and with it the initial state. */
  endStep(): void {
    for (const { output } of formalCells(this.netlist, "$initstate")) this.force(output, [ZERO]);
    const clocks = formalCells(this.netlist, "$global_clock");
    for (const level of clocks.length > 0 ? [ONE, ZERO] : []) {
      for (const { output } of clocks) this.force(output, [level]);
      this.settle();
    }
  }

  /** Whether a check is enabled, and its condition is not high. */
  fails({ cell }: NodeOf<"instance">): boolean {
    return this.levels[pinInput(cell, "EN")[0]] === ONE && this.levels[pinInput(cell, "A")[0]] !== ONE;
  }

  private enrol(node: Node, place: number, unsetLevel: Net): void {
    const { cell, output } = node;
    if (cell.kind === "flipFlop" || cell.kind === "latch")
      this.force(
        output,
        cell.init.map((level) => (level === X ? unsetLevel : level)),
      );
    if (isKind(node, "flipFlop")) this.domainOf(node.cell).registers.push(node);
    else if (isKind(node, "memory")) {
      this.memories.set(output[0], new Words(node.cell, unsetLevel));
      for (const port of node.cell.writes) this.domainOf(port).ports.push({ memory: node, port });
    } else if (cell.kind === "instance") {
      const type = formalTypeOf(cell);
      if (type === "$initstate" || type === "$global_clock")
        this.force(output, [type === "$initstate" ? ONE : ZERO]);
    }
    if (!isLogic(cell)) return;
    forEachInput(cell, (net) => {
      if (!isConstantNet(net) && this.readers[net].at(-1) !== place) this.readers[net].push(place);
    });
  }

  private domainOf({ clock, fallingEdge }: Pick<FlipFlop, "clock" | "fallingEdge">): Domain {
    const key = 2 * clock + Number(fallingEdge);
    const domain = this.domains.get(key) ?? { clock, fallingEdge, level: X, registers: [], ports: [] };
    this.domains.set(key, domain);
    return domain;
  }

  private applyChanges(changes: ReadonlyMap<Port, Value>, isDue: (net: Net) => boolean): void {
    for (const [port, levels] of changes) {
      const before = this.outside.get(port) ?? this.read(port.input);
      const after = port.input.map((net, bit) => (isDue(net) ? levels[bit] : before[bit]));
      if (port.direction === "inout") this.outside.set(port, after);
      else this.force(port.input, after);
    }
  }

  private set(net: Net, level: Net): boolean {
    if (this.levels[net] === level) return false;
    this.levels[net] = level;
    this.wakeReaders(net);
    return true;
  }

  private wakeReaders(net: Net): void {
    for (const place of this.readers[net]) {
      this.isStale[place] = 1;
      if (place < this.firstStale) this.firstStale = place;
    }
  }

  private setAll(updates: readonly (readonly [nets: Value, levels: Value])[]): boolean {
    let hasChanged = false;
    for (const [nets, levels] of updates) {
      for (let bit = 0; bit < nets.length; bit++) if (this.set(nets[bit], levels[bit])) hasChanged = true;
    }
    return hasChanged;
  }

  private settle(): void {
    for (let round = 0; round < this.order.length + SPARE_ROUNDS; round++) {
      this.updateLogic();
      const isBusy = this.firstStale < this.order.length || this.updatePads() || this.updateStorage();
      if (!isBusy) return;
    }
    const restless = this.order[this.firstStale] ?? this.unclocked[0];
    fail("oscillation", "the circuit does not come to rest", restless?.origin.range);
  }

  /** One pass in order. A cell that a later one wakes waits for the next. */
  private updateLogic(): void {
    const { isStale, order } = this;
    const first = this.firstStale;
    this.firstStale = order.length;
    for (let place = isStale.indexOf(1, first); place >= 0; place = isStale.indexOf(1, place + 1)) {
      isStale[place] = 0;
      const { cell, output } = order[place];
      if (!isLogic(cell)) continue;
      const levels =
        cell.kind === "memoryRead"
          ? this.memories.get(cell.memory)?.read(this.read(cell.address))
          : logicOutput(cell, this.levels);
      if (levels) this.force(output, levels);
    }
    const left = isStale.indexOf(1, this.firstStale);
    this.firstStale = left < 0 ? order.length : left;
  }

  private updatePads(): boolean {
    return this.setAll(
      Array.from(this.outside, ([port, levels]) => [
        port.input,
        levels.map((level, bit) => joined(level, this.levels[port.output[bit] ?? Z])),
      ]),
    );
  }

  /** All storage looks at its inputs before any of it changes. Returns whether anything did. */
  private updateStorage(): boolean {
    const due = [...this.domains.values()].filter((domain) => this.hasEdge(domain));
    const updates = due.flatMap(({ registers }) =>
      registers.map(({ cell, output }) => [output, this.forced(cell, this.afterEdge(cell, output))] as const),
    );
    const clocked = new Set(this.unclocked.length > 0 ? updates.map(([output]) => output) : []);
    for (const { cell, output } of this.unclocked) {
      if (cell.kind === "latch")
        updates.push([output, choose(this.levels[cell.enable], this.read(cell.data), this.read(output))]);
      else if (cell.kind === "flipFlop" && !clocked.has(output))
        updates.push([output, this.forced(cell, this.read(output))]);
    }
    const writes = due
      .flatMap(({ ports }) => ports)
      .filter(({ port }) => port.mask.some((net) => this.levels[net] !== ZERO));
    for (const { memory, port } of writes) {
      const [address, data, mask] = [port.address, port.data, port.mask].map((value) => this.read(value));
      this.memories.get(memory.output[0])?.write({ address, data, mask });
      this.wakeReaders(memory.output[0]);
    }
    return this.setAll(updates) || writes.length > 0;
  }

  /** As in Verilog, a change to or from x is an edge too. */
  private hasEdge(domain: Domain): boolean {
    const [before, now] = [domain.level, this.levels[domain.clock]];
    const active = domain.fallingEdge ? ZERO : ONE;
    domain.level = now;
    return this.isPoweredUp && now !== before && (now === active || before === (active ^ 1));
  }

  private afterEdge({ data, enable, reset, resetValue, resetOverEnable }: FlipFlop, output: Value): Value {
    const { levels } = this;
    const [offered, held] = [this.read(data), this.read(output)];
    if (resetOverEnable) return choose(levels[reset], resetValue, choose(levels[enable], offered, held));
    return choose(levels[enable], choose(levels[reset], resetValue, offered), held);
  }

  private forced({ clear, clearValue, load, loadData }: FlipFlop, value: Value): Value {
    const loaded = load === ZERO ? value : choose(this.levels[load], this.read(loadData), value);
    return choose(this.levels[clear], clearValue, loaded);
  }
}

const isLogic = (cell: Cell): boolean =>
  !isBoundary(cell) || cell.kind === "opaque" || cell.kind === "instance";

const hasAsynchronousControls = (cell: Cell): boolean =>
  cell.kind === "flipFlop" && (cell.clear !== ZERO || cell.load !== ZERO);

/** The nets that a value depends on through logic alone, and its own. */
export function sourcesOf(netlist: Netlist, value: Value): Set<Net> {
  const nets = new Set(value);
  const visited = new Set<Node>();
  for (const net of nets) {
    const node = netlist.driver(net);
    if (!node || visited.has(node) || !isLogic(node.cell)) continue;
    visited.add(node);
    forEachInput(node.cell, (input) => nets.add(input));
  }
  return nets;
}
