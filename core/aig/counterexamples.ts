import { type Literal, nodeOf } from "./aig.js";

/**
 * Gathers partial assignments of an AIG's inputs into 32 patterns, so that one simulation replays them all.
 * Those that agree share a pattern: in a large design most have no input in common.
 */
export class Counterexamples {
  count = 0;
  /** Per input: the patterns that fix it, and their levels. */
  private readonly fixed: Int32Array;
  private readonly levels: Int32Array;
  private filled = 0;

  constructor(inputCount: number) {
    this.fixed = new Int32Array(inputCount);
    this.levels = new Int32Array(inputCount);
  }

  /** Fixes up to `copies` patterns to the model, unless it clashes with all. `indices` numbers the input nodes. */
  add(model: readonly Literal[], indices: Int32Array, copies: number): void {
    const { fixed, levels } = this;
    let open = -1;
    for (const literal of model) {
      const input = indices[nodeOf(literal)];
      open &= ~(fixed[input] & (literal & 1 ? levels[input] : ~levels[input]));
    }
    if (open === 0) return;
    const chosen = lowestBits(open & ~this.filled || open, copies);
    for (const literal of model) {
      const input = indices[nodeOf(literal)];
      fixed[input] |= chosen;
      if ((literal & 1) === 0) levels[input] |= chosen;
    }
    this.filled |= chosen;
    this.count++;
  }

  /** An input's 32 levels, with those of `background` where no model fixes it. */
  wordOf(input: number, background: number): number {
    return this.levels[input] | (background & ~this.fixed[input]);
  }

  clear(): void {
    this.fixed.fill(0);
    this.levels.fill(0);
    this.filled = 0;
    this.count = 0;
  }
}

function lowestBits(word: number, count: number): number {
  let rest = word;
  for (let taken = 0; taken < count; taken++) rest &= rest - 1;
  return word ^ rest;
}
