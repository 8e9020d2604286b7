import { FALSE, type Literal, TRUE } from "../../aig/aig.js";
import { Diagnostics } from "../../diagnostics/diagnostic.js";
import { readStyle } from "../../infer/memory/style.js";
import type { FlipFlop, Memory, WritePort } from "../../netlist/cell.js";
import { isKind, type Node, type NodeOf } from "../../netlist/netlist.js";
import { isBoundary } from "../../netlist/operands.js";
import { isSet } from "../../netlist/property.js";
import { bitsFor, resize, sameValue, type Value, X, ZERO } from "../../netlist/value.js";
import { X_ON_COLLISION } from "../models.js";
import type { Logic } from "./logic.js";
import type { Lowering } from "./lower.js";
import { type Bit, known, LOW, type Store, type StoreWrite, valuesOf } from "./machine.js";
import { isBelow, literalsOfNumber, lookUp, some } from "./words.js";

/** An address cut to the bits that tell the words apart. */
interface Place {
  readonly address: readonly Bit[];
  readonly isInRange: Bit;
}

/** A write port, or several in a row with one clock and address. */
interface Write {
  readonly port: WritePort;
  readonly fires: Bit;
  readonly address: readonly Bit[];
  readonly data: Bit[];
  readonly mask: Bit[];
}

/** The memories of one netlist: each as a table of constants, as a store, or as registers. */
export class Memories {
  private readonly logic: Logic;
  private readonly stores = new Map<Memory, Store>();
  private readonly registers = new Map<Memory, Bit[][]>();
  private readonly writes = new Map<Memory, Write[]>();

  constructor(private readonly lowering: Lowering) {
    this.logic = lowering.logic;
  }

  read(node: NodeOf<"memoryRead">): Bit[] {
    const { logic, lowering } = this;
    const { cell: memory, origin } = lowering.netlist.driver(node.cell.memory) as NodeOf<"memory">;
    const { address, isInRange } = this.placeOf(memory, node.cell.address);
    const isLost = logic.aig.or(logic.mayBeHigh(logic.not(isInRange)), logic.anyUnknown(address));
    const clashes = this.clashesOf(node, memory, origin, address);
    return this.wordAt(memory, address).map((bit, column) => {
      const own = logic.blur(bit, isLost);
      return logic.blur(lowering.surroundings.substitute(node.output[column], own), clashes[column] ?? FALSE);
    });
  }

  private placeOf({ depth }: Memory, nets: Value): Place {
    const bits = nets.map(this.lowering.bitOf);
    const value = isBelow(this.logic.aig, valuesOf(bits), depth);
    const isInRange = { value, unknown: value === TRUE ? FALSE : this.logic.anyUnknown(bits) };
    return { address: resize(nets, bitsFor(depth)).map(this.lowering.bitOf), isInRange };
  }

  private wordAt(memory: Memory, address: readonly Bit[]): Bit[] {
    const { aig } = this.logic;
    const { width, depth, init } = memory;
    const columns = Array.from({ length: width }, (_, column) => column);
    const table = (entry: (word: number) => Literal): Literal => lookUp(aig, valuesOf(address), depth, entry);
    if (this.isNeverWritten(memory)) {
      return columns.map((column) => {
        const levelOf = (word: number): number => init?.[word * width + column] ?? X;
        const value = table((word) => (levelOf(word) === TRUE ? TRUE : FALSE));
        return this.logic.blur(
          known(value),
          table((word) => (levelOf(word) >= X ? TRUE : FALSE)),
        );
      });
    }
    if (this.lowering.surroundings.isSpeltOut(memory.name)) {
      const words = this.registers.get(memory) ?? this.addRegisters(memory);
      return columns.map((column) => ({
        value: table((word) => words[word][column].value),
        unknown: table((word) => words[word][column].unknown),
      }));
    }
    const store = this.stores.get(memory) ?? this.addStore(memory);
    const { data } = this.lowering.machine.addRead(store, valuesOf(address));
    return columns.map((column) => ({ value: data[column], unknown: data[width + column] ?? FALSE }));
  }

  /** A block RAM's ports are tied off by constants that only the lowered logic shows. */
  private isNeverWritten(memory: Memory): boolean {
    if (!memory.attributes.has(X_ON_COLLISION)) return memory.writes.length === 0;
    return this.writesOf(memory).length === 0;
  }

  private addStore(memory: Memory): Store {
    const { side, machine } = this.lowering;
    const { name, width, depth, init } = memory;
    const columns = side === "source" ? 2 * width : width;
    const store: Store = { name, side, width, columns, depth, init, writes: [] };
    this.stores.set(memory, store);
    machine.stores.push(store);
    this.lowering.postpone(() => {
      const writes = this.writesOf(memory);
      store.writes.push(...writes.map((write) => exactPort(write, columns)));
      store.writes.push(...writes.flatMap((write) => this.doubtfulPort(write)));
    });
    return store;
  }

  /** A write whose address or enable is x makes every bit x that it might reach. */
  private doubtfulPort({ fires, address, mask }: Write): StoreWrite[] {
    const { logic } = this;
    const isWild = logic.anyUnknown(address);
    const enables = mask.map((bit) => logic.and(bit, fires));
    const doubts = enables.map((bit) => logic.aig.or(bit.unknown, logic.aig.and(bit.value, isWild)));
    if (doubts.every((doubt) => doubt === FALSE)) return [];
    const untouched = mask.map(() => FALSE);
    const wild = address.map((bit) => bit.unknown);
    const data = [...untouched, ...mask.map(() => TRUE)];
    return [{ fires: TRUE, address: valuesOf(address), wild, data, mask: [...untouched, ...doubts] }];
  }

  private addRegisters(memory: Memory): Bit[][] {
    const { logic, lowering } = this;
    const { width, depth, init } = memory;
    const words = Array.from({ length: depth }, (_, word) => {
      const states = Array.from({ length: width }, (_, at) =>
        lowering.addState(init?.[word * width + at] ?? X),
      );
      lowering.postpone(() => {
        const own = literalsOfNumber(word, bitsFor(depth)).map(known);
        const writes = this.writesOf(memory);
        const hits = writes.map(({ fires, address }) => logic.and(fires, logic.equal(address, own)));
        for (const [at, { bit, keep }] of states.entries()) {
          const write = (old: Bit, { mask, data }: Write, port: number): Bit =>
            logic.mux(logic.and(hits[port], mask[at]), data[at], old);
          keep(writes.reduce(write, bit));
        }
      });
      return states.map(({ bit }) => bit);
    });
    this.registers.set(memory, words);
    return words;
  }

  private writesOf(memory: Memory): Write[] {
    const writes = this.writes.get(memory) ?? this.lowerWrites(memory);
    this.writes.set(memory, writes);
    return writes;
  }

  private lowerWrites(memory: Memory): Write[] {
    const writes: Write[] = [];
    const overrides = (port: WritePort, earlier: Write): boolean =>
      port.overrides.includes(memory.writes.indexOf(earlier.port));
    for (const port of memory.writes) {
      const write = this.lowerWrite(memory, port);
      if (!write) continue;
      for (const earlier of writes) if (!overrides(port, earlier)) this.blurClashes(write, earlier);
      const last = writes.at(-1);
      if (last && overrides(port, last) && sameValue(port.address, last.port.address))
        this.absorb(last, write);
      else writes.push(write);
    }
    return writes;
  }

  /** Nothing for a port that never writes. */
  private lowerWrite(memory: Memory, port: WritePort): Write | undefined {
    const { logic, lowering } = this;
    const { address, isInRange } = this.placeOf(memory, port.address);
    const mask = port.mask.map((net) => logic.and(lowering.bitOf(net), isInRange));
    const isIdle = mask.map((bit) => logic.mayBeHigh(bit) === FALSE);
    if (!isIdle.includes(false)) return undefined;
    const data = port.data.map((net, column) => (isIdle[column] ? LOW : lowering.bitOf(net)));
    return { port, fires: lowering.edgeOf(port), address, data, mask };
  }

  private absorb(first: Write, second: Write): void {
    const { logic } = this;
    for (const [column, enable] of second.mask.entries()) {
      const isAlone = logic.mayBeHigh(first.mask[column]) === FALSE;
      const data = second.data[column];
      first.data[column] = isAlone ? data : logic.mux(enable, data, first.data[column]);
      first.mask[column] = logic.or(first.mask[column], enable);
    }
  }

  private blurClashes(write: Write, earlier: Write): void {
    for (const [column, clash] of this.hitsOf(earlier, write.address, write.fires).entries())
      write.data[column] = this.logic.blur(write.data[column], clash);
  }

  /** For each column, whether the write may store it at `address` while `when` is high. */
  private hitsOf(write: Write, address: readonly Bit[], when: Bit): Literal[] {
    const { logic } = this;
    const meets = logic.all([when, write.fires, logic.equal(write.address, address)]);
    return write.mask.map((enable) => logic.mayBeHigh(logic.and(meets, enable)));
  }

  /** For each column of a read, whether a write makes it x. */
  private clashesOf(
    read: NodeOf<"memoryRead">,
    memory: Memory,
    origin: Node["origin"],
    address: readonly Bit[],
  ): Literal[] {
    const isRival = isSet(memory.attributes, X_ON_COLLISION)
      ? (port: WritePort): boolean => !sameValue(port.address, read.cell.address)
      : this.rivalsInSource(read, memory, origin);
    if (!memory.writes.some(isRival)) return [];
    const rivals = this.writesOf(memory).filter(({ port }) => isRival(port));
    const hits = rivals.map((write) => this.hitsOf(write, address, write.fires));
    return read.output.map((_, column) =>
      some(
        this.logic.aig,
        hits.map((hit) => hit[column]),
      ),
    );
  }

  /** A registered read is undefined if it meets a write on another clock, or any write under `no_rw_check`. */
  private rivalsInSource(read: Node, memory: Memory, origin: Node["origin"]): (port: WritePort) => boolean {
    const registers = this.lowering.side === "source" ? this.registersAfter(read) : undefined;
    if (!registers) return () => false;
    const { noReadWriteCheck } = readStyle({ ...memory, origin }, new Diagnostics());
    if (noReadWriteCheck || this.lowering.surroundings.ignoresCollisions) return () => true;
    return (port) => registers.every(({ clock }) => clock !== port.clock);
  }

  /** The registers that a read leads to through muxes, if it leads to nothing else. */
  private registersAfter(read: Node): FlipFlop[] | undefined {
    const { readers } = this.lowering;
    const registers: FlipFlop[] = [];
    const passed = new Set([read]);
    for (const { output } of passed) {
      if (output.some((net) => readers.isObserved(net))) return undefined;
      for (const node of output.flatMap((net) => readers.of(net))) {
        if (isKind(node, "flipFlop") && node.cell.load === ZERO) registers.push(node.cell);
        else if (isBoundary(node.cell) || node.cell.kind === "memoryRead") return undefined;
        else passed.add(node);
      }
    }
    return registers;
  }
}

function exactPort({ fires, address, data, mask }: Write, columns: number): StoreWrite {
  return {
    fires: fires.value,
    address: valuesOf(address),
    data: [...valuesOf(data), ...data.map((bit) => bit.unknown)].slice(0, columns),
    mask: [...valuesOf(mask), ...valuesOf(mask)].slice(0, columns),
  };
}
