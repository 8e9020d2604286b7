import { bitsFor } from "../../netlist/value.js";
import { distinct, groupBy } from "../glue.js";
import type { Contents, Read, Write } from "./model.js";
import type { MemoryTable } from "./rule.js";

/** LUTs for each further input of a wide mux. */
export const MUX_INPUT_COST = 0.7;

/** What one copy of a memory connects to one port of its cells. */
export interface PortUse {
  readonly write?: Write;
  readonly read?: Read;
}

/** A column of the words in one bank. */
export interface Strip {
  readonly bank: number;
  readonly column: number;
}

/**
 * How one copy of a memory is spread over cells. Of a word's address, the low `bankBits` pick a bank, the next
 * bits are the cell's own address, and the rest pick a row. The cells' words are cut into slots that have a write
 * enable each, and every row of the memory takes the same number of slots.
 */
export interface Tiling {
  /** The index of the shape of a port that is no wider than the banks together. */
  readonly shape: number;
  readonly bankBits: number;
  readonly rows: number;
  readonly slotWidth: number;
  /** What each of a row's slots holds. */
  readonly slots: readonly (readonly Strip[])[];
  readonly cells: number;
  readonly cost: number;
}

export const ratioOf = ({ write, read }: PortUse): number => (write ?? read)?.ratio ?? 0;

/** How many shapes wider than the tiling's a port is. */
export const stepsUp = (ratio: number, bankBits: number): number => Math.max(0, ratio - bankBits);

/** Where a word of one shape starts within a word of a wider one. */
export function offsetOf({ widths }: MemoryTable, shape: number, word: number): number {
  let offset = 0;
  for (let step = 0; word >> step > 0; step++) if ((word >> step) & 1) offset += widths[shape + step];
  return offset;
}

/** The bit of a port's data that is in `strip` of the `part`th narrow word under a cell's wider one. */
export function portColumn(
  { width }: Contents,
  ratio: number,
  bankBits: number,
  strip: Strip,
  part: number,
): number {
  return (((part << bankBits) | strip.bank) % 2 ** ratio) * width + strip.column;
}

/** The cheapest tiling, if the cell has shapes for all the ports at once. */
export function tile(memory: Contents, table: MemoryTable, ports: readonly PortUse[]): Tiling | undefined {
  const columns = distinct(
    ports.flatMap(({ read }) => read?.taps.map((tap) => tap.column % memory.width) ?? []),
  );
  columns.sort((a, b) => a - b);
  let best: Tiling | undefined;
  for (let bankBits = 0; bankBits <= Math.max(...ports.map(ratioOf)); bankBits++) {
    const lanes = findLanes(memory, ports, columns, bankBits);
    for (const shape of table.widths.keys()) {
      if (!ports.every((port, index) => fits(memory, table, index, port, shape, bankBits))) continue;
      const tiling = layOut(memory, table, ports, lanes, shape, bankBits);
      if (!best || tiling.cost < best.cost) best = tiling;
    }
  }
  return best;
}

/** Groups the strips that every port writes together or not at all. */
function findLanes(
  memory: Contents,
  ports: readonly PortUse[],
  columns: readonly number[],
  bankBits: number,
): Strip[][] {
  const strips = Array.from({ length: 1 << bankBits }, (_, bank) =>
    columns.map((column) => ({ bank, column })),
  );
  const writes = ports.flatMap(({ write }) => write ?? []);
  const enablesOf = (strip: Strip, { mask, ratio }: Write): number[] => [
    strip.bank >> ratio,
    ...Array.from(
      { length: 1 << stepsUp(ratio, bankBits) },
      (_, part) => mask[portColumn(memory, ratio, bankBits, strip, part)],
    ),
  ];
  return groupBy(strips.flat(), (strip) => writes.map((write) => enablesOf(strip, write)).join());
}

function fits(
  memory: Contents,
  table: MemoryTable,
  index: number,
  port: PortUse,
  shape: number,
  bankBits: number,
): boolean {
  if (!port.write && !port.read) return true;
  const steps = stepsUp(ratioOf(port), bankBits);
  if (!(table.ports[index].widths ?? table.widths).includes(table.widths[shape + steps])) return false;
  if (!port.write) return true;
  // Narrow words that fall in one lane of the wider shape must be written together.
  const laneOf = (part: number): number =>
    Math.floor(offsetOf(table, shape, part) / table.laneWidths[shape + steps]);
  const partWidth = memory.width << bankBits;
  return port.write.mask.every((net, bit, mask) => {
    const part = Math.floor(bit / partWidth);
    return part === 0 || laneOf(part) !== laneOf(part - 1) || net === mask[bit - partWidth];
  });
}

function layOut(
  memory: Contents,
  table: MemoryTable,
  ports: readonly PortUse[],
  lanes: readonly Strip[][],
  shape: number,
  bankBits: number,
): Tiling {
  const width = table.widths[shape];
  const laneWidthOf = ({ write }: PortUse): number =>
    write ? table.laneWidths[shape + stepsUp(write.ratio, bankBits)] : 1;
  const slotWidth = Math.min(width, Math.max(...ports.map(laneWidthOf)));
  const slots = lanes.flatMap((lane) => groupBy(lane, (_, index) => Math.floor(index / slotWidth)));
  const rows = Math.ceil(memory.depth / 2 ** (bankBits + table.addressBits - shape));
  const cells = Math.ceil((rows * slots.length) / Math.floor(width / slotWidth));
  let cost = cells * table.cost;
  for (const port of ports) {
    const choices = rows << Math.max(0, bankBits - ratioOf(port));
    if (port.read) cost += (choices - 1) * columnCount(port.read) * MUX_INPUT_COST + bitsFor(choices);
    if (port.write && choices > 1) cost += rows * lanes.length;
  }
  return { shape, bankBits, rows, slotWidth, slots, cells, cost };
}

export const columnCount = (read: Read): number => distinct(read.taps.map((tap) => tap.column)).length;
