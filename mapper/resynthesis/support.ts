import { coverOf, wordOfSum } from "../../core/aig/cubes.js";
import { lowestBit, wordsFor } from "../../core/aig/truth-table.js";
import { type Window, WORDS } from "./window.js";

/** The patterns in which some slots have given values: a row of those where the pivot is high, then low. */
const BLOCK = 2 * WORDS;
/** How many slots a search tries that do not settle the pivot alone. */
const MAX_STEPS = 12;

/** Finds slots whose values settle the pivot's in every pattern of a window that matters. */
export class SupportFinder {
  /** The result of the last search. */
  readonly chosen: number[] = [];
  /** The blocks that the chosen slots leave unsettled. Those after `n` slots start at block `2 ** n`. */
  private readonly blocks: Int32Array;
  private readonly blockCounts: number[] = [];
  private candidates: readonly number[] = [];
  private steps = 0;

  constructor(
    private readonly window: Window,
    lutSize: number,
  ) {
    this.blocks = new Int32Array((2 << lutSize) * BLOCK);
  }

  /** Starts from `kept`, and adds the fewest of `candidates` that it can, up to `room`. */
  find(kept: readonly number[], candidates: readonly number[], room: number): boolean {
    this.candidates = candidates;
    this.steps = MAX_STEPS;
    this.chosen.length = 0;
    this.startBlocks();
    for (const slot of kept) this.choose(slot);
    for (let added = 0; added <= room; added++) if (this.complete(added)) return true;
    return false;
  }

  private startBlocks(): void {
    const { rows, care } = this.window;
    const row = this.window.pivotSlot * WORDS;
    let high = 0;
    let low = 0;
    for (let word = 0; word < WORDS; word++) {
      this.blocks[BLOCK + word] = care[word] & rows[row + word];
      this.blocks[BLOCK + WORDS + word] = care[word] & ~rows[row + word];
      high |= care[word] & rows[row + word];
      low |= care[word] & ~rows[row + word];
    }
    this.blockCounts[0] = high !== 0 && low !== 0 ? 1 : 0;
  }

  /** Splits the blocks by one more slot. */
  private choose(slot: number): void {
    const { blocks } = this;
    const rows = this.window.rows;
    const level = this.chosen.length;
    const start = BLOCK << (level + 1);
    let to = start;
    for (let from = BLOCK << level, left = this.blockCounts[level]; left > 0; left--, from += BLOCK) {
      for (let mask = 0; mask >= -1; mask--) {
        let high = 0;
        let low = 0;
        for (let word = 0; word < WORDS; word++) {
          const side = rows[slot * WORDS + word] ^ mask;
          const highs = blocks[from + word] & side;
          const lows = blocks[from + WORDS + word] & side;
          blocks[to + word] = highs;
          blocks[to + WORDS + word] = lows;
          high |= highs;
          low |= lows;
        }
        if (high !== 0 && low !== 0) to += BLOCK;
      }
    }
    this.blockCounts[level + 1] = (to - start) / BLOCK;
    this.chosen.push(slot);
  }

  /** Chooses up to `room` more slots that settle every block. */
  private complete(room: number): boolean {
    const { candidates, chosen, blocks } = this;
    const rows = this.window.rows;
    const level = chosen.length;
    if (this.blockCounts[level] === 0) return true;
    if (room === 0) return false;
    // Some slot must tell these two patterns apart.
    const high = firstPattern(blocks, BLOCK << level);
    const low = firstPattern(blocks, (BLOCK << level) + WORDS);
    for (let index = 0; index < candidates.length; index++) {
      const slot = candidates[index];
      const row = slot * WORDS;
      if ((((rows[row + (high >> 5)] >> high) ^ (rows[row + (low >> 5)] >> low)) & 1) === 0) continue;
      if (room === 1 ? !this.settles(row) : this.steps-- <= 0) continue;
      this.choose(slot);
      if (this.complete(room - 1)) return true;
      chosen.pop();
    }
    return false;
  }

  /** Whether, within each block, a row follows the pivot or its inverse. */
  private settles(row: number): boolean {
    const { blocks } = this;
    const rows = this.window.rows;
    const level = this.chosen.length;
    for (let block = BLOCK << level, left = this.blockCounts[level]; left > 0; left--, block += BLOCK) {
      let agrees = 0;
      let differs = 0;
      for (let word = 0; word < WORDS; word++) {
        const value = rows[row + word];
        agrees |= (blocks[block + word] & value) | (blocks[block + WORDS + word] & ~value);
        differs |= (blocks[block + word] & ~value) | (blocks[block + WORDS + word] & value);
        if (agrees !== 0 && differs !== 0) return false;
      }
    }
    return true;
  }

  /** A simple function of the chosen slots that fits the patterns. */
  guessTable(words: number): Int32Array {
    const { chosen } = this;
    const { rows, care } = this.window;
    const pivotRow = this.window.pivotSlot * WORDS;
    const seen = [new Int32Array(wordsFor(chosen.length)), new Int32Array(wordsFor(chosen.length))];
    for (let word = 0; word < WORDS; word++) {
      for (let rest = care[word]; rest !== 0; ) {
        const bit = lowestBit(rest);
        let minterm = 0;
        let alike = rest;
        for (let pin = 0; pin < chosen.length; pin++) {
          const values = rows[chosen[pin] * WORDS + word];
          const value = (values >> bit) & 1;
          minterm |= value << pin;
          alike &= values ^ (value - 1);
        }
        seen[(rows[pivotRow + word] >> bit) & 1][minterm >> 5] |= 1 << minterm;
        rest &= ~alike;
      }
    }
    for (let pin = chosen.length; pin < 5; pin++)
      for (const table of seen) table[0] |= table[0] << (1 << pin);
    const covers = [coverOf(seen[1], seen[0], chosen.length), coverOf(seen[0], seen[1], chosen.length)];
    const inversion = covers[1].length < covers[0].length ? 1 : 0;
    return new Int32Array(words).map((_, word) => wordOfSum(covers[inversion], word) ^ -inversion);
  }
}

function firstPattern(blocks: Int32Array, at: number): number {
  let word = 0;
  while (blocks[at + word] === 0) word++;
  return 32 * word + lowestBit(blocks[at + word]);
}
