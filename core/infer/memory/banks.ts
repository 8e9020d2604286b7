import type { Memory, WritePort } from "../../netlist/cell.js";
import type { NodeOf } from "../../netlist/netlist.js";
import { textProperty } from "../../netlist/property.js";
import { bitsFor, constant, repeat, type Value, ZERO } from "../../netlist/value.js";
import { groupBy } from "../glue.js";
import { type Context, type Lookup, type Write, wordsOf } from "./model.js";

/** The columns that every port writes together or not at all. */
export function commonLanes(width: number, writes: readonly Write[]): number[][] {
  const words = writes.flatMap(wordsOf);
  const columns = Array.from({ length: width }, (_, column) => column);
  return groupBy(columns, (column) => words.map(({ mask }) => mask[column]).join());
}

/** The memories that stand for one, and what each of its reads becomes. */
export interface Banks {
  readonly memories: readonly NodeOf<"memory">[];
  read(lookup: Lookup): Value;
}

/**
 * Gives each write port a memory of its own, and notes in a table of flip-flops which of them has the latest
 * value of each lane of each word (LaForest and Steffan, "Efficient Multi-Ported Memories for FPGAs").
 */
export function splitIntoBanks({ memory, glue: { builder } }: Context, writes: readonly Write[]): Banks {
  const { name, width, depth, attributes } = memory;
  const add = (cell: Omit<Memory, "kind" | "depth">): NodeOf<"memory"> =>
    builder.netlist.add({ kind: "memory", depth, ...cell }, memory.origin);
  const portsOf = (write: Write): WritePort[] =>
    wordsOf(write).map(({ ratio: _, ...port }) => ({ ...port, overrides: [] }));
  const banks = writes.map((write, bank) => {
    const init = bank === 0 ? memory.init?.subarray(0, depth * width) : undefined;
    return add({ name: `${name}/bank${bank}`, width, init, writes: portsOf(write), attributes });
  });

  const lanes = commonLanes(width, writes);
  const numberBits = bitsFor(writes.length);
  const note = (port: WritePort, bank: number): WritePort => ({
    ...port,
    data: lanes.flatMap(() => constant(bank, numberBits)),
    mask: lanes.flatMap(([column]) => repeat(port.mask[column], numberBits)),
  });
  const latest = add({
    name: `${name}/latest`,
    width: lanes.length * numberBits,
    init: new Uint8Array(depth * lanes.length * numberBits).fill(ZERO),
    writes: writes.flatMap((write, bank) => portsOf(write).map((port) => note(port, bank))),
    attributes: new Map([["ram_style", textProperty("logic")]]),
  });

  const read = ({ address }: Lookup): Value => {
    const wordOf = ({ output, cell }: NodeOf<"memory">): Value =>
      builder.emit({ kind: "memoryRead", memory: output[0], address, width: cell.width });
    const [numbers, first, ...others] = [latest, ...banks].map(wordOf);
    const word = [...first];
    for (const [lane, columns] of lanes.entries()) {
      const number = numbers.slice(lane * numberBits, (lane + 1) * numberBits);
      const selects = others.map((_, other) => builder.equal(number, constant(other + 1, numberBits)));
      const inLane = (value: Value): Value => columns.map((column) => value[column]);
      const chosen = builder.select(selects, others.map(inLane), inLane(first));
      for (const [bit, column] of columns.entries()) word[column] = chosen[bit];
    }
    return word;
  };
  return { memories: [...banks, latest], read };
}
