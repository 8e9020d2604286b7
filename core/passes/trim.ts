import type { Cell, Memory } from "../netlist/cell.js";
import { isKind, type Netlist, type Node } from "../netlist/netlist.js";
import { operandsOf } from "../netlist/operands.js";
import { FIRST_SIGNAL, type Net, resize, type Value } from "../netlist/value.js";
import { isLaned, laneInputs, pick, pickLanes, sharedInputs } from "./lanes.js";

/** Narrows the cells of a swept netlist to the bits that something depends on. Says whether any changed. */
export function trimUnusedBits(netlist: Netlist): boolean {
  const usage = new Usage(netlist);
  let changed = false;
  for (const node of netlist.nodes()) {
    const lanes = usage.lanesOf(node);
    const narrower = narrow(node, lanes, usage);
    if (!narrower) continue;
    const { output } = netlist.add(narrower.cell, node.origin);
    netlist.replace(pick(node.output, narrower.lanes), output);
    netlist.remove(node);
    changed = true;
  }
  if (changed) netlist.sweep();
  return changed;
}

interface Narrower {
  readonly cell: Cell;
  /** Which of the old outputs the new cell's are. */
  readonly lanes: readonly number[];
}

function narrow({ cell, output }: Node, lanes: readonly number[], usage: Usage): Narrower | undefined {
  if (cell.kind === "memory") {
    const columns = usage.columnsOf(output[0]);
    return columns.length < cell.width ? { cell: pickColumns(cell, columns), lanes: [0] } : undefined;
  }
  if (cell.kind === "memoryRead") {
    const columns = usage.columnsOf(cell.memory);
    return columns.length < cell.width
      ? { cell: { ...cell, width: columns.length }, lanes: columns }
      : undefined;
  }
  if (lanes.length === output.length) return undefined;
  if (isLaned(cell)) return { cell: pickLanes(cell, lanes), lanes };
  const width = (lanes.at(-1) ?? -1) + 1;
  if (width === output.length) return undefined;
  const low = Array.from({ length: width }, (_, lane) => lane);
  if (cell.kind === "shift") return { cell: { ...cell, width }, lanes: low };
  if (cell.kind !== "add" && cell.kind !== "multiply") return undefined;
  return { cell: { ...cell, a: resize(cell.a, width), b: resize(cell.b, width) }, lanes: low };
}

function pickColumns(memory: Memory, columns: readonly number[]): Memory {
  const old = memory.init;
  const width = columns.length;
  const init =
    old &&
    new Uint8Array(memory.depth * width).map(
      (_, at) => old[Math.floor(at / width) * memory.width + columns[at % width]],
    );
  const writes = memory.writes.map((port) => ({
    ...port,
    data: pick(port.data, columns),
    mask: pick(port.mask, columns),
  }));
  return { ...memory, width, init, writes };
}

/** Which nets a port, a kept name or an instance depends on, followed bit by bit. */
class Usage {
  private readonly isUsed: Uint8Array;
  /** How many of a cell's low output bits have had their inputs marked. */
  private readonly reached: Int32Array;
  private readonly columns = new Map<Net, Set<number>>();
  private readonly pending: Net[] = [];

  constructor(private readonly netlist: Netlist) {
    this.isUsed = new Uint8Array(netlist.netLimit).fill(1, 0, FIRST_SIGNAL);
    this.reached = new Int32Array(netlist.nodeLimit);
    for (const value of netlist.observedValues()) this.useAll(value);
    for (const { cell } of netlist.nodesOf("instance")) for (const pin of cell.pins) this.useAll(pin.input);
    for (let net = this.pending.pop(); net !== undefined; net = this.pending.pop()) {
      const driver = netlist.driver(net);
      if (driver) this.follow(driver, net - driver.output[0]);
    }
  }

  lanesOf({ output }: Node): number[] {
    const lanes: number[] = [];
    for (let lane = 0; lane < output.length; lane++) if (this.isUsed[output[lane]]) lanes.push(lane);
    return lanes;
  }

  columnsOf(memory: Net): number[] {
    return [...(this.columns.get(memory) ?? [])].sort((a, b) => a - b);
  }

  private use(net: Net): void {
    if (this.isUsed[net]) return;
    this.isUsed[net] = 1;
    this.pending.push(net);
  }

  private useAll(value: Value): void {
    for (let bit = 0; bit < value.length; bit++) this.use(value[bit]);
  }

  private follow({ id, cell }: Node, lane: number): void {
    const before = this.reached[id];
    this.reached[id] = Math.max(before, lane + 1);
    if (isLaned(cell)) {
      if (before === 0) this.useAll(sharedInputs(cell));
      for (const input of laneInputs(cell)) this.use(input[lane]);
    } else if (cell.kind === "add" || cell.kind === "multiply") {
      if (cell.kind === "add") this.use(cell.carryIn);
      for (const operand of [cell.a, cell.b]) this.useAll(operand.slice(before, lane + 1));
    } else if (cell.kind === "memory") {
      for (const port of cell.writes) this.useAll([port.clock, ...port.address]);
    } else {
      if (before === 0) for (const operand of operandsOf(cell)) this.useAll(operand);
      if (cell.kind === "memoryRead") this.useColumn(cell.memory, lane);
    }
  }

  private useColumn(handle: Net, column: number): void {
    const memory = this.netlist.driver(handle);
    if (!isKind(memory, "memory")) return;
    this.columns.set(handle, (this.columns.get(handle) ?? new Set<number>()).add(column));
    for (const port of memory.cell.writes) this.useAll([port.data[column], port.mask[column]]);
  }
}
