import { fail } from "../../diagnostics/diagnostic.js";
import type { Builder } from "../../netlist/builder.js";
import type { WritePort } from "../../netlist/cell.js";
import type { Origin } from "../../netlist/netlist.js";
import { runsOf } from "../../netlist/runs.js";
import {
  bitsFor,
  constant,
  isAll,
  isKnown,
  type Net,
  ONE,
  repeat,
  resize,
  toBigInt,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import { type CellReader, split } from "./cell-reader.js";
import { type Clocking, collectPorts, type MemoryPorts, type Read, type Write } from "./memory-ports.js";
import type { GenericMemory, MemoryWrite } from "./module.js";
import type { PartialEvaluation } from "./partial-evaluation.js";
import type { Wiring } from "./wiring.js";

const MAX_MEMORY_BITS = 2 ** 30;

export const isMemoryCell = (type: string): boolean => /^\$mem(rd|wr|init)?(_v2)?$/.test(type);

/** Gathers the ports of a module's memories, and builds each memory once it has them all. */
export class MemoryImporter {
  private readonly memories = new Map<string, GenericMemory & MemoryPorts>();

  constructor(
    declared: readonly GenericMemory[],
    private readonly wiring: Wiring,
  ) {
    for (const memory of declared) this.declare(memory);
  }

  addCell(cell: CellReader): void {
    const { type, attributes, origin } = cell.cell;
    const name = cell.text("MEMID").replace(/^\\/, "");
    if (type === "$mem" || type === "$mem_v2") {
      const [width, depth, offset] = ["WIDTH", "SIZE", "OFFSET"].map((parameter) => cell.integer(parameter));
      this.declare({ name, width, depth, offset, attributes, origin });
    }
    collectPorts(cell, this.find(name, origin));
  }

  addProcessWrites(writes: readonly MemoryWrite[], clocking: Clocking): void {
    const { wiring } = this;
    const { origin } = wiring.builder;
    const ids: number[] = [];
    for (const write of writes) {
      const ports = this.find(write.memory, origin).writes;
      const id = ports.reduce((highest, port) => Math.max(highest, port.id), -1) + 1;
      const beaten = ids.filter(
        (_, earlier) => write.priority[earlier] === ONE && writes[earlier].memory === write.memory,
      );
      const [address, data, mask] = [write.address, write.data, write.mask].map((bits) => wiring.read(bits));
      ports.push({
        origin,
        id,
        ...clocking,
        address,
        data,
        mask,
        overrides: (other) => beaten.includes(other),
      });
      ids.push(id);
    }
  }

  build(constants: PartialEvaluation): void {
    for (const memory of this.memories.values()) new MemoryBuilder(memory, this.wiring).build(constants);
  }

  private declare(memory: GenericMemory): void {
    const { name, width, depth, origin } = memory;
    if (this.memories.has(name)) fail("invalid-netlist", `memory ${name} is declared twice`, origin.range);
    if (width < 0 || depth < 0 || width * depth > MAX_MEMORY_BITS) {
      fail("invalid-netlist", `memory ${name} cannot have ${depth} words of ${width} bits`, origin.range);
    }
    this.memories.set(name, { ...memory, reads: [], writes: [], contents: [] });
  }

  private find(name: string, origin: Origin): MemoryPorts {
    return this.memories.get(name) ?? fail("invalid-netlist", `memory ${name} is not declared`, origin.range);
  }
}

/** One word of a write port. */
interface WordWrite extends Omit<WritePort, "overrides"> {
  readonly source: Write;
}

class MemoryBuilder {
  private readonly builder: Builder;
  /** The address that our word 0 has in the source. */
  private readonly base: number;
  private readonly depth: number;
  private readonly addresses = new Map<string, Value>();

  constructor(
    private readonly memory: GenericMemory & MemoryPorts,
    private readonly wiring: Wiring,
  ) {
    const { offset, depth } = memory;
    this.builder = wiring.builder;
    // Unused words in front cost nothing while the address gets no wider, and save a subtraction.
    this.base = offset > 0 && bitsFor(offset + depth) === bitsFor(depth) ? 0 : offset;
    this.depth = depth + offset - this.base;
  }

  build(constants: PartialEvaluation): void {
    const { builder, depth } = this;
    const { name, width, attributes, origin, reads } = this.memory;
    if (width === 0 || depth === 0) return;
    const words = this.memory.writes
      .toSorted((a, b) => a.id - b.id)
      .flatMap((write) => this.splitWrite(write));
    const writes = words.map(({ source, ...port }, index): WritePort => {
      const isBeaten = (other: WordWrite): boolean =>
        other.source !== source && this.shareClock(port, other) && source.overrides(other.source.id);
      return {
        ...port,
        overrides: words.slice(0, index).flatMap((other, at) => (isBeaten(other) ? at : [])),
      };
    });
    const init = this.initialContents(constants);
    builder.origin = origin;
    const [handle] = builder.emit({ kind: "memory", name, width, depth, init, writes, attributes });
    for (const read of reads) this.buildRead(read, handle, words);
  }

  private shareClock(a: Clocking, b: Clocking): boolean {
    const { resolve } = this.wiring.netlist;
    return resolve(a.clock) === resolve(b.clock) && a.fallingEdge === b.fallingEdge;
  }

  /** The address of each word of a port that is `width` bits wide. */
  private wordAddresses(address: Value, width: number, origin: Origin): Value[] {
    const count = width / this.memory.width;
    const lowBits = bitsFor(count);
    if (count !== 2 ** lowBits) {
      fail(
        "invalid-netlist",
        `a port of ${width} bits does not fit memory ${this.memory.name}`,
        origin.range,
      );
    }
    this.builder.origin = origin;
    return Array.from({ length: count }, (_, word) =>
      this.rebase([...constant(word, lowBits), ...address.slice(lowBits)]),
    );
  }

  /** Ports on one address keep one address, by which inference pairs them. */
  private rebase(given: Value): Value {
    const address = given.map(this.wiring.netlist.resolve);
    if (this.base === 0) return address;
    const width = Math.max(address.length, bitsFor(Math.abs(this.base) + this.depth));
    const key = address.join();
    const rebased =
      this.addresses.get(key) ??
      this.builder.add(resize(address, width, this.base < 0), constant(-this.base, width));
    this.addresses.set(key, rebased);
    return rebased;
  }

  private splitWrite(source: Write): WordWrite[] {
    const { clock, fallingEdge, origin } = source;
    const addresses = this.wordAddresses(source.address, source.data.length, origin);
    const [data, mask] = [source.data, source.mask].map((value) => split(value, addresses.length));
    return addresses.map((address, word) => ({
      source,
      clock,
      fallingEdge,
      address,
      data: data[word],
      mask: mask[word],
      range: origin.range,
    }));
  }

  private buildRead(read: Read, memory: Net, writes: readonly WordWrite[]): void {
    const { builder } = this;
    const { register } = read;
    const data = this.wordAddresses(read.address, read.reserved.length, read.origin).flatMap((address) => {
      let word = builder.emit({ kind: "memoryRead", memory, address, width: this.memory.width });
      for (const write of writes) {
        const collision =
          register && this.shareClock(register, write) ? read.collision(write.source.id) : "old";
        if (collision === "old") continue;
        word = this.bypass(word, address, write, collision === "new" ? write.data : repeat(X, word.length));
      }
      return word;
    });
    this.wiring.fulfil(read.reserved, register ? builder.emit({ ...register, data }) : data);
  }

  /** `word`, with `replacement` in the bits that `write` is storing at the same address. */
  private bypass(word: Value, address: Value, write: WordWrite, replacement: Value): Value {
    const { builder } = this;
    const width = Math.max(address.length, write.address.length);
    const [a, b] = [address, write.address].map((value) => resize(value, width));
    const collides = a.every((net, bit) => net === b[bit]) ? ONE : builder.equal(a, b);
    const mask = write.mask.map(this.wiring.netlist.resolve);
    return runsOf(mask.length, (bit, low) => mask[bit] === mask[low]).flatMap(({ low, high }) =>
      builder.mux(builder.andBits(mask[low], collides), replacement.slice(low, high), word.slice(low, high)),
    );
  }

  private initialContents(constants: PartialEvaluation): Uint8Array | undefined {
    const { width, name } = this.memory;
    let init: Uint8Array | undefined;
    for (const { origin, ...given } of this.memory.contents.toSorted((a, b) => a.priority - b.priority)) {
      const address = given.address.map(constants.level);
      const mask = given.mask?.map(constants.level) ?? repeat(ONE, width);
      if (!isKnown(address) || !isKnown(mask)) {
        fail("not-constant", `the initial contents of memory ${name} are not constant`, origin.range);
      }
      const data = given.data.map(constants.level);
      if (!init && isAll(data, X)) continue;
      init ??= new Uint8Array(width * this.depth).fill(X);
      const first = (Number(toBigInt(address, this.base < 0)) - this.base) * width;
      for (let bit = Math.max(0, -first); bit < data.length && first + bit < init.length; bit++) {
        if (mask[bit % width] !== ZERO) init[first + bit] = data[bit];
      }
    }
    return init;
  }
}
