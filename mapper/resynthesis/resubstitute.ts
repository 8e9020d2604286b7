import { coverOf } from "../../core/aig/cubes.js";
import { lowestBit, variableWord, wordsFor } from "../../core/aig/truth-table.js";
import type { Editor } from "./editor.js";
import { Window, type WindowLimits, WORDS } from "./window.js";
import { WindowProver } from "./window-prover.js";

/** A block is the patterns in which some divisors have given values: `WORDS` words where the pivot is high, then low. */
const BLOCK = 2 * WORDS;
/** A fanin is worth replacing if the pivot bears this much of its cost. */
const LEAST_WEIGHT = 0.3;
const MAX_NEW_FANINS = 3;
/** How many divisors a search tries that do not settle the pivot alone. */
const MAX_STEPS = 20;
const MAX_COUNTEREXAMPLES = 12;

/**
 * Gives the pivot other fanins from its window, so that LUTs lose their last reader (Mishchenko et al.,
 * "Scalable Don't-Care-Based Logic Optimization and Resynthesis"). Patterns pick the fanins, and SAT checks them.
 */
export class Resubstituter {
  private readonly window: Window;
  private readonly prover: WindowProver;
  /** Only blocks that the chosen slots leave unsettled are kept: level `n` holds those after `n` slots. */
  private readonly blocks: Int32Array;
  private readonly blockCounts: number[] = [];
  private readonly chosen: number[] = [];
  private candidates: number[] = [];
  private steps = 0;

  constructor(
    private readonly editor: Editor,
    limits: WindowLimits,
  ) {
    this.window = new Window(editor, limits);
    this.prover = new WindowProver(editor, this.window);
    this.blocks = new Int32Array((2 << editor.graph.lutSize) * BLOCK);
  }

  improvePivot(): boolean {
    const { editor, window } = this;
    const fanins = editor.faninsOf(editor.pivot);
    const weights = fanins.map((fanin) => this.weightOf(fanin, 0));
    if (Math.max(...weights) < LEAST_WEIGHT) return false;
    window.open();
    this.prover.reset();
    const heaviestFirst = [...fanins.keys()].sort((a, b) => weights[b] - weights[a]);
    for (const pin of heaviestFirst) {
      const kept = fanins.filter((_, other) => other !== pin);
      if (this.replace(kept, weights[pin], fanins[pin])) return true;
    }
    for (const pin of heaviestFirst) {
      if (weights[pin] < 1) break;
      for (const second of heaviestFirst) {
        if (second === pin || (weights[second] >= 1 && second < pin)) continue;
        const kept = fanins.filter((_, other) => other !== pin && other !== second);
        if (this.replace(kept, weights[pin] + weights[second], fanins[pin])) return true;
      }
    }
    return false;
  }

  /** The share of a node's cost that falls on each reader, once it has `added` more. */
  private weightOf(node: number, added: number): number {
    const { editor } = this;
    return editor.graph.costOf(node, editor.library) / (editor.readers[node] + added);
  }

  /** Tries to do without the fanin `dropped`, with `kept` and divisors that weigh less than it. */
  private replace(kept: readonly number[], weight: number, dropped: number): boolean {
    const { editor, window, chosen } = this;
    const size = Math.max(editor.graph.sizes[editor.pivot], editor.library.ordinarySize);
    const latest = editor.deadline - editor.library.delays[size];
    const room = weight >= 1 ? size - kept.length : weight >= LEAST_WEIGHT ? 1 : 0;
    const frees = editor.readers[dropped] === 1;
    this.candidates =
      room === 0
        ? []
        : window.divisors.filter((slot) => {
            const node = window.nodes[slot];
            if (node === dropped || editor.arrivals[node] > latest) return false;
            return frees || this.weightOf(node, 1) < weight;
          });
    while (this.prover.counterexamples < MAX_COUNTEREXAMPLES) {
      chosen.length = 0;
      this.startBlocks();
      for (const node of kept) this.choose(window.slotOf(node));
      this.steps = MAX_STEPS;
      let found = false;
      for (let extra = 0; extra <= Math.min(room, MAX_NEW_FANINS) && !found; extra++)
        found = this.complete(extra);
      if (!found) return false;
      const table = this.guessTable();
      const verdict = this.prover.refute(editor.catalogue.find(table, 0, chosen.length), chosen);
      if (verdict === "undecided") return false;
      if (verdict === "satisfiable") continue;
      const fanins = chosen.map((slot) => window.nodes[slot]);
      editor.replacePivot(fanins, table);
      return true;
    }
    return false;
  }

  private startBlocks(): void {
    const { rows, care } = this.window;
    const row = this.window.slotOf(this.editor.pivot) * WORDS;
    let high = 0;
    let low = 0;
    for (let word = 0; word < WORDS; word++) {
      high |= this.blocks[BLOCK + word] = care[word] & rows[row + word];
      low |= this.blocks[BLOCK + WORDS + word] = care[word] & ~rows[row + word];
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
          high |= blocks[to + word] = blocks[from + word] & side;
          low |= blocks[to + WORDS + word] = blocks[from + WORDS + word] & side;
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
  private guessTable(): Int32Array {
    const { chosen, editor } = this;
    const { rows, care } = this.window;
    const pivotRow = this.window.slotOf(editor.pivot) * WORDS;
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
    return new Int32Array(editor.graph.words).map(
      (_, word) => coverWord(covers[inversion], word) ^ -inversion,
    );
  }
}

function coverWord(cubes: readonly number[], word: number): number {
  let sum = 0;
  for (const cube of cubes) {
    let product = -1;
    for (let rest = cube; rest !== 0; rest &= rest - 1) {
      product &= variableWord(lowestBit(rest) >> 1, word) ^ -(lowestBit(rest) & 1);
    }
    sum |= product;
  }
  return sum;
}

function firstPattern(blocks: Int32Array, at: number): number {
  let word = 0;
  while (blocks[at + word] === 0) word++;
  return 32 * word + lowestBit(blocks[at + word]);
}
