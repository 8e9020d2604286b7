import type { Cell } from "../netlist/cell.js";
import type { Netlist, Node } from "../netlist/netlist.js";
import { isBoundary } from "../netlist/operands.js";
import type { Net, Value } from "../netlist/value.js";
import { logicSources, orderLogic } from "../passes/order.js";
import type { Readers } from "../passes/readers.js";

const CARRY_BITS_PER_LEVEL = 8;

const treeDepth = (inputs: number): number => Math.log2(Math.max(inputs, 2)) / 2;

/** About how many four-input LUTs a signal passes in the cell. */
export function levelsThrough(cell: Cell): number {
  switch (cell.kind) {
    case "not":
      return 0;
    case "select":
      return treeDepth(2 * cell.arms.length + 1);
    case "parity":
    case "match":
      return treeDepth(cell.a.length);
    case "equal":
      return treeDepth(2 * cell.a.length);
    case "add":
    case "less":
      return 1 + cell.a.length / CARRY_BITS_PER_LEVEL;
    case "shift":
      return 0.75 * cell.amount.length;
    case "memoryRead":
      return 0.75 * cell.address.length;
    case "multiply":
      return 1 + Math.log2(cell.a.length) + cell.a.length / CARRY_BITS_PER_LEVEL;
    case "divide":
      return cell.a.length;
    default:
      return 0.6;
  }
}

/**
 * Rough timing of whole words, in LUT levels, for choices that must be made before there are gates. The
 * period is the longest path. Cells that are added later count as early and not critical.
 */
export class TimingEstimate {
  private readonly arrivals: Float64Array;
  /** The longest path from a cell's output onwards. */
  private readonly tails: Float64Array;
  readonly period: number = 0;

  constructor(private readonly netlist: Netlist) {
    const { logic } = orderLogic(netlist);
    const arrivals = new Float64Array(netlist.nodeLimit);
    const tails = new Float64Array(netlist.nodeLimit);
    const sources = logic.map((node) => logicSources(netlist, node));
    for (const [index, { id, cell }] of logic.entries()) {
      const start = sources[index].reduce((latest, source) => Math.max(latest, arrivals[source.id]), 0);
      arrivals[id] = start + levelsThrough(cell);
      this.period = Math.max(this.period, arrivals[id]);
    }
    for (let index = logic.length - 1; index >= 0; index--) {
      const tail = tails[logic[index].id] + levelsThrough(logic[index].cell);
      for (const { id } of sources[index]) tails[id] = Math.max(tails[id], tail);
    }
    this.arrivals = arrivals;
    this.tails = tails;
  }

  arrivalOf(value: Value): number {
    return value.reduce((latest: number, net: Net) => {
      const driver = this.netlist.driver(net);
      return driver && !isBoundary(driver.cell) ? Math.max(latest, this.arrivals[driver.id] ?? 0) : latest;
    }, 0);
  }

  /** The latest that the cell's output may be without lengthening the period. */
  requiredOf(node: Node): number {
    return this.period - (this.tails[node.id] ?? 0);
  }

  /** Takes note that a cell's output now comes at `arrival`, if that is later, and so does the logic behind it. */
  postpone(start: Node, arrival: number, readers: Readers): void {
    const { arrivals } = this;
    const pending = new Set<Node>();
    const raise = (node: Node, time: number): void => {
      if (time <= arrivals[node.id]) return;
      arrivals[node.id] = time;
      pending.add(node);
    };
    raise(start, arrival);
    for (const node of pending) {
      pending.delete(node);
      for (const reader of new Set(node.output.flatMap((net) => readers.of(net)))) {
        if (!isBoundary(reader.cell)) raise(reader, arrivals[node.id] + levelsThrough(reader.cell));
      }
    }
  }
}
