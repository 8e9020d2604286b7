import {
  constant,
  type Net,
  ONE,
  repeat,
  resize,
  sameValue,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import { type Clocking, distinct, type Glue, groupBy, remember } from "../glue.js";
import { addressInRange, type Contents, type Context, isWriting } from "./model.js";
import type { Copy, PortPlan } from "./plan.js";
import type { MemoryRule, MemoryTable, PortWiring } from "./rule.js";
import { offsetOf, portColumn, ratioOf, type Strip, stepsUp, type Tiling } from "./tiling.js";

/** A strip of one row, and its bit in a word of the tiling's shape. */
interface Site extends Strip {
  readonly row: number;
  readonly pin: number;
}

/** One port's address, cut as the tiling asks. */
interface Addressing {
  readonly ratio: number;
  /** How many shapes wider than the tiling's the port is. */
  readonly steps: number;
  readonly withinCell: Value;
  /** The bits that pick among the banks that the port does not reach at once, and then among the rows. */
  readonly selector: Value;
}

const NO_CLOCK: Clocking = { clock: ZERO, fallingEdge: false };

/** Places the cells of one copy, and makes them look like one RAM of the memory's size. */
export class CellArray {
  private readonly glue: Glue;
  private readonly memory: Contents;
  private readonly table: MemoryTable;
  private readonly tiling: Tiling;
  private readonly addressings: readonly Addressing[];
  /** By port, column of the port's data, and value of its selector. */
  private readonly outputs: Net[][][];
  private readonly gathered: Map<number, Net>[];

  constructor(
    { glue, memory }: Context,
    private readonly rule: MemoryRule,
    private readonly copy: Copy,
  ) {
    this.glue = glue;
    this.memory = memory;
    this.table = rule.table;
    this.tiling = copy.tiling;
    this.addressings = copy.ports.map((port) => this.addressingOf(port));
    this.outputs = copy.ports.map(() => []);
    this.gathered = copy.ports.map(() => new Map());
    for (const sites of this.sitesByCell()) this.place(sites);
  }

  /** One bit of what a port last read. */
  output(index: number, column: number): Net {
    const { glue } = this;
    const port = this.copy.ports[index];
    const clocking = this.table.ports[index].read === "clocked" && clockingOf(port);
    // A lender is asked for its output after a write, which need not come with a read.
    const enable =
      port.writeMode === "hold" ? (port.read?.enable ?? ONE) : this.enableOf(port, this.writing(port));
    return remember(this.gathered[index], column, () => {
      let choices = Array.from(this.outputs[index][column], (net) => net ?? X);
      for (const net of this.addressings[index].selector) {
        const select = clocking ? glue.delay(net, clocking, enable) : net;
        choices = groupBy(choices, (_, at) => at >> 1).map(([low, high = X]) =>
          glue.choose(select, high, low),
        );
      }
      return choices[0];
    });
  }

  private addressingOf(port: PortPlan): Addressing {
    const { shape, bankBits } = this.tiling;
    const ratio = ratioOf(port);
    const address = [...repeat(ZERO, ratio), ...this.addressOf(port)];
    const rowsFrom = bankBits + this.table.addressBits - shape;
    return {
      ratio,
      steps: stepsUp(ratio, bankBits),
      withinCell: resize(address, rowsFrom).slice(Math.max(ratio, bankBits)),
      selector: [...address.slice(ratio, bankBits), ...address.slice(rowsFrom)],
    };
  }

  private addressOf({ read, write }: PortPlan): Value {
    const reading = read && addressInRange(read, this.memory);
    if (!write || !reading || sameValue(reading, write.address)) return write?.address ?? reading ?? [];
    return this.glue.chooseNumber(isWriting(this.glue, write), write.address, reading);
  }

  private sitesByCell(): Site[][] {
    const { shape, rows, slots, slotWidth, cells } = this.tiling;
    const slotsPerCell = Math.floor(this.table.widths[shape] / slotWidth);
    const sites = Array.from({ length: cells }, (): Site[] => []);
    for (let slot = 0; slot < rows * slots.length; slot++) {
      const row = Math.floor(slot / slots.length);
      const firstPin = (slot % slotsPerCell) * slotWidth;
      const placed = slots[slot % slots.length].map((strip, bit) => ({ ...strip, row, pin: firstPin + bit }));
      sites[Math.floor(slot / slotsPerCell)].push(...placed);
    }
    return sites;
  }

  private place(sites: readonly Site[]): void {
    const ports = this.copy.ports.map((port, index) => this.wire(port, this.addressings[index], sites));
    const data = this.rule.place(this.glue.builder, { ports, contents: this.contentsOf(sites) });
    for (const [index, addressing] of this.addressings.entries()) {
      this.forEachBit(addressing, sites, (pin, column, choice) => {
        this.outputs[index][column] ??= [];
        this.outputs[index][column][choice] = data[index][pin];
      });
    }
  }

  /** Visits each data pin of a cell's port, with the port's column and the selector's value that lead to it. */
  private forEachBit(
    { ratio, steps }: Addressing,
    sites: readonly Site[],
    visit: (pin: number, column: number, choice: number) => void,
  ): void {
    const { shape, bankBits } = this.tiling;
    for (const site of sites) {
      const choice = (site.bank >> ratio) | (site.row << Math.max(0, bankBits - ratio));
      for (let part = 0; part < 1 << steps; part++) {
        const column = portColumn(this.memory, ratio, bankBits, site, part);
        visit(offsetOf(this.table, shape, part) + site.pin, column, choice);
      }
    }
  }

  private wire(port: PortPlan, addressing: Addressing, sites: readonly Site[]): PortWiring {
    const { glue, table } = this;
    const { write, read, writeMode, reset = ZERO } = port;
    const shape = write || read ? this.tiling.shape + addressing.steps : table.widths.length - 1;
    const [width, laneWidth] = [table.widths[shape], table.laneWidths[shape]];
    const data = repeat(X, width);
    const lanes = repeat(write ? X : ZERO, width / laneWidth);
    const { selector, withinCell } = addressing;
    if (write) {
      this.forEachBit(addressing, sites, (pin, column, choice) => {
        const isChosen = glue.equal(selector, constant(choice, selector.length));
        data[pin] = write.data[column];
        lanes[Math.floor(pin / laneWidth)] = glue.and(write.mask[column], isChosen);
      });
    }
    const used = distinct(lanes).filter((lane) => lane !== X);
    const writes = used.length === 1 ? used[0] : this.writing(port);
    const address = resize(withinCell, table.addressBits - shape);
    return {
      ...clockingOf(port),
      width,
      enable: glue.or(this.enableOf(port, writes), reset),
      reset,
      address,
      write: writes,
      lanes,
      data,
      writeMode,
    };
  }

  private writing({ write }: PortPlan): Net {
    return write ? isWriting(this.glue, write) : ZERO;
  }

  private enableOf({ read }: PortPlan, writes: Net): Net {
    return this.glue.or(read?.enable ?? ZERO, writes);
  }

  /** Undefined bits are 0, as the device's would be. */
  private contentsOf(sites: readonly Site[]): Uint8Array {
    const { table, memory } = this;
    const { shape, bankBits } = this.tiling;
    const steps = table.widths.length - 1 - shape;
    const widest = table.widths[shape + steps];
    const depth = 2 ** (table.addressBits - shape);
    const contents = new Uint8Array((depth >> steps) * widest);
    if (!memory.init) return contents;
    for (let address = 0; address < depth; address++) {
      const start = (address >> steps) * widest + offsetOf(table, shape, address % 2 ** steps);
      for (const { row, bank, column, pin } of sites) {
        const word = (row * depth + address) * 2 ** bankBits + bank;
        if (memory.init[word * memory.width + column] === ONE) contents[start + pin] = 1;
      }
    }
    return contents;
  }
}

function clockingOf({ write, read }: PortPlan): Clocking {
  const { clock, fallingEdge } = write ?? read?.clocking ?? NO_CLOCK;
  return { clock, fallingEdge };
}
