// Yosys has several cells for a memory's ports, and one for a whole memory. This reads them all into one form.
import type { FlipFlop } from "../../netlist/cell.js";
import type { Origin } from "../../netlist/netlist.js";
import { plainFlipFlop } from "../../netlist/operands.js";
import { type Net, ONE, type Value, ZERO } from "../../netlist/value.js";
import { type CellReader, split } from "./cell-reader.js";

export interface Clocking {
  readonly clock: Net;
  readonly fallingEdge: boolean;
}

/** A port may be several words wide. Its low address bits are then zero. */
export interface Write extends Clocking {
  readonly origin: Origin;
  /** Orders the ports, and is what masks know this one by. */
  readonly id: number;
  readonly address: Value;
  readonly data: Value;
  readonly mask: Value;
  overrides(id: number): boolean;
}

export interface Read {
  readonly origin: Origin;
  readonly address: Value;
  /** The placeholders that stand for its data. */
  readonly reserved: Value;
  /** All of a clocked port's register but its data. */
  readonly register?: FlipFlop;
  /** What it reads from the word that a write port on its clock is writing. */
  collision(id: number): "old" | "new" | "undefined";
}

export interface Contents {
  readonly origin: Origin;
  readonly priority: number;
  readonly address: Value;
  readonly data: Value;
  /** For one word. */
  readonly mask?: Value;
}

/** The ports and parameters of one port, whether it has a cell to itself or a share of a whole memory's. */
interface PortView {
  readonly cell: CellReader;
  wires(name: string): Value;
  input(name: string): Value;
  bit(name: string): Net;
  /** Nothing for a parameter that only later versions of the cell have. */
  bits(name: string, width: number): Value | undefined;
  flag(name: string): boolean;
  /** Whether the bit for a write port is set in a mask. */
  masks(name: string, id: number): boolean;
}

/** Port `index` of the `count` that share a cell, and whose names begin with `prefix`. */
function viewOf(cell: CellReader, prefix = "", index = 0, count = 1): PortView {
  const bits = (name: string, width: number): Value | undefined =>
    cell.has(prefix + name) ? split(cell.bits(prefix + name, width * count), count)[index] : undefined;
  const wires = (name: string): Value => {
    const all = cell.wires(prefix + name);
    return all.length % count === 0
      ? split(all, count)[index]
      : cell.fail(`has a misfit port ${prefix}${name}`);
  };
  const masks = (name: string, id: number): boolean => {
    const row = prefix ? index * cell.integer("WR_PORTS") : 0;
    return cell.has(prefix + name) && cell.bits(prefix + name)[row + id] === ONE;
  };
  return {
    cell,
    wires,
    bits,
    masks,
    input: (name) => cell.wiring.read(wires(name)),
    bit: (name) => cell.input(prefix + name, count)[index],
    flag: (name) => bits(name, 1)?.[0] === ONE,
  };
}

function clockingOf(view: PortView): Clocking {
  return { clock: view.bit("CLK"), fallingEdge: !view.flag("CLK_POLARITY") };
}

function writeOf(view: PortView, id: number): Write {
  const { cell } = view;
  if (!view.flag("CLK_ENABLE")) cell.fail("writes a memory without a clock");
  const [address, data, mask] = ["ADDR", "DATA", "EN"].map(view.input);
  if (mask.length !== data.length) cell.fail("needs one enable for each bit that it writes");
  const hasMask = cell.cell.type.endsWith("_v2");
  const overrides = (other: number): boolean => !hasMask || view.masks("PRIORITY_MASK", other);
  return { origin: cell.cell.origin, id, ...clockingOf(view), address, data, mask, overrides };
}

function readOf(view: PortView): Read {
  const { cell } = view;
  const reserved = cell.wiring.reserve(view.wires("DATA"));
  const collision: Read["collision"] = (id) => {
    if (view.flag("TRANSPARENT") || view.masks("TRANSPARENCY_MASK", id)) return "new";
    return view.masks("COLLISION_X_MASK", id) ? "undefined" : "old";
  };
  const register = view.flag("CLK_ENABLE") ? readRegister(view, reserved) : undefined;
  return { origin: cell.cell.origin, address: view.input("ADDR"), reserved, register, collision };
}

function readRegister(view: PortView, data: Value): FlipFlop {
  const plain = plainFlipFlop(data, ZERO);
  const hasResets = view.cell.cell.type.endsWith("_v2");
  const value = (name: string): Value => view.bits(name, data.length) ?? plain.init;
  return {
    ...plain,
    ...clockingOf(view),
    enable: view.bit("EN"),
    reset: hasResets ? view.bit("SRST") : ZERO,
    resetValue: value("SRST_VALUE"),
    resetOverEnable: !view.flag("CE_OVER_SRST"),
    clear: hasResets ? view.bit("ARST") : ZERO,
    clearValue: value("ARST_VALUE"),
    init: value("INIT_VALUE"),
  };
}

export interface MemoryPorts {
  readonly reads: Read[];
  readonly writes: Write[];
  readonly contents: Contents[];
}

/** Adds what a `$memrd`, `$memwr`, `$meminit` or `$mem` cell says, in either version. */
export function collectPorts(cell: CellReader, { reads, writes, contents }: MemoryPorts): void {
  const { type, origin } = cell.cell;
  const isFirstVersion = !type.endsWith("_v2");
  if (type.startsWith("$memrd")) {
    reads.push(readOf(viewOf(cell)));
  } else if (type.startsWith("$memwr")) {
    writes.push(writeOf(viewOf(cell), cell.integer(isFirstVersion ? "PRIORITY" : "PORTID")));
  } else if (type.startsWith("$meminit")) {
    const mask = isFirstVersion ? undefined : cell.input("EN");
    const [address, data] = [cell.input("ADDR"), cell.input("DATA")];
    contents.push({ origin, priority: cell.integer("PRIORITY"), address, data, mask });
  } else {
    const views = (prefix: string): PortView[] => {
      const count = cell.input(`${prefix}CLK`, cell.integer(`${prefix}PORTS`)).length;
      return Array.from({ length: count }, (_, index) => viewOf(cell, prefix, index, count));
    };
    reads.push(...views("RD_").map(readOf));
    writes.push(...views("WR_").map(writeOf));
    contents.push({ origin, priority: 0, address: cell.bits("OFFSET"), data: cell.bits("INIT") });
  }
}
