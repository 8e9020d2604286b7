// How a memory of the source lies in the netlist's RAMs, and what that lets a proof assume and makes it show.
import { FALSE, type Literal, negate, TRUE } from "../../aig/aig.js";
import { bitsFor } from "../../netlist/value.js";
import type { Frames } from "../machine/frames.js";
import { initialBit, type Machine, type Store, type StoreWrite } from "../machine/machine.js";
import { every, isBelow, lookUp, type Word } from "../machine/words.js";
import type { Goal } from "./decide.js";

/** A bit of a RAM's row number, or a constant. */
export type AddressBit = { readonly row: number } | { readonly level: Literal };

/** That a column of a RAM holds a column of a memory of the source, wherever that is not x. */
export interface Link {
  readonly ram: Store;
  readonly ramColumn: number;
  readonly memory: Store;
  readonly column: number;
  /** If present, the column holds this constant, and `ram` is merely the memory itself. */
  readonly level?: Literal;
  /** The memory's address for a row. */
  readonly address: readonly AddressBit[];
  /** The level that each bit of a row's number must have for the row to count, if any. */
  readonly rowLevels: readonly (Literal | undefined)[];
  /** The RAM's ports that write a cycle late. What they are about to write counts as stored. */
  readonly latePorts: readonly StoreWrite[];
  /** If the RAM is one of several banks: for each word, the latches that must be high for it to count. */
  readonly ownerFlags: readonly Word[] | undefined;
}

export const topicOf = (memory: Store, column: number): string => `${memory.name} ${column}`;

/** What a link says about one row at one step. */
export function linkGoal(frames: Frames, step: number, link: Link, row: Word): Goal {
  const { aig } = frames;
  const { ram, memory, column } = link;
  const address = link.address.map((bit) => ("row" in bit ? row[bit.row] : bit.level));
  const fits = link.rowLevels.map((level, at) => (level === undefined ? TRUE : negate(row[at] ^ level)));
  const counts = aig.and(every(aig, fits), isBelow(aig, address, memory.depth));
  const word = `${ram.name} ${link.ramColumn}`;
  if (counts === FALSE) return { word, source: FALSE, netlist: FALSE, exempt: TRUE };
  const expected = frames.word(step, memory, address);
  const stored = link.latePorts.reduce(
    (old, port) => frames.written(step, port, TRUE, row, old),
    frames.word(step, ram, row),
  );
  const flagsAt = (at: number): Literal => every(aig, frames.all(step, link.ownerFlags?.[at] ?? []));
  const isOwner = link.ownerFlags ? lookUp(aig, address, memory.depth, flagsAt) : TRUE;
  const exempt = aig.or(negate(aig.and(counts, isOwner)), expected[memory.width + column]);
  return { word, source: expected[column], netlist: link.level ?? stored[link.ramColumn], exempt };
}

/** Whether a link holds at power-up, provided that no late write is pending then. */
export function holdsAtPowerUp(machine: Machine, link: Link): boolean {
  const { ram, ramColumn, memory, column, address, rowLevels, ownerFlags } = link;
  if (!memory.init) return true;
  for (let row = 0; row < 2 ** bitsFor(ram.depth); row++) {
    if (rowLevels.some((level, at) => level !== undefined && level !== ((row >> at) & 1))) continue;
    const word = address.reduce(
      (sum, bit, at) => sum | (("row" in bit ? (row >> bit.row) & 1 : bit.level) << at),
      0,
    );
    if (word >= memory.depth || initialBit(memory, word, memory.width + column) === 1) continue;
    if (ownerFlags?.[word].some((flag) => machine.initialLevel(flag) === 0)) continue;
    if (initialBit(memory, word, column) !== (link.level ?? initialBit(ram, row, ramColumn))) return false;
  }
  return true;
}
