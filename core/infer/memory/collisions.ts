import { type Net, ONE, ZERO } from "../../netlist/value.js";
import { type Glue, sameClocking } from "../glue.js";
import {
  type Context,
  isLoading,
  isNeeded,
  isWriting,
  type Read,
  type Tap,
  type Write,
  wordAddress,
} from "./model.js";
import { DEEPEST_SEARCH } from "./visibility.js";

/** How many muxes after a read register are searched for one that hides its value. */
const HIDING_DEPTHS = [1, 2, 4, DEEPEST_SEARCH];

/** A bit that a write stores, and whether it stores it in the bit that a tap reads. */
export interface Hit {
  readonly when: Net;
  readonly data: Net;
}

/** Finds where a read and a write meet, and whether the design can tell what the read gives there. */
export class Collisions {
  private readonly glue: Glue;

  constructor(private readonly context: Context) {
    this.glue = context.glue;
  }

  /** Whether the result of `read` must be right when `write` stores the same bit at the same edge. */
  matter(read: Read, write: Write): boolean {
    if (!read.clocking || !sameClocking(read.clocking, write)) return false;
    if (!read.transparent && !this.context.checksCollisions) return false;
    const wordMatches = this.compareWords(read, write, Number.POSITIVE_INFINITY);
    const collides = (tap: Tap): Net =>
      this.glue.any(this.hits(tap, write, wordMatches).map(({ when }) => when));
    return read.taps.some((tap) => this.needsTap(tap, collides(tap)));
  }

  /** Whether a port that does both must read while it writes. Written bits count only if `countWritten`. */
  readsWhileWriting(read: Read, write: Write, countWritten: boolean): boolean {
    const { glue } = this;
    const writing = isWriting(glue, write);
    const counts = (tap: Tap): Net =>
      countWritten ? writing : glue.and(writing, glue.not(write.mask[tap.column]));
    return read.taps.some((tap) => this.needsTap(tap, counts(tap)));
  }

  /** Whether each sink takes the written bit whenever it does not take the read one, as in `q <= we ? d : mem[a]`. */
  forwards(read: Read, write: Write): boolean {
    const { glue, context } = this;
    return read.taps.every(({ sink: { register, tapCount }, when, column }) => {
      if (!register || tapCount > 1 || register.data[0] !== write.data[column]) return false;
      return !context.prover.possible(isLoading(glue, register), glue.not(glue.or(when, write.mask[column])));
    });
  }

  /** For each word of `read` and each of `write`, whether the low `addressBits` of their addresses are equal. */
  compareWords(read: Read, write: Write, addressBits: number): Net[][] {
    const { glue } = this;
    const split = Math.max(read.ratio, write.ratio);
    const compare = (readWord: number, writtenWord: number): Net => {
      const [a, b] = [wordAddress(read, readWord), wordAddress(write, writtenWord)];
      const sameGroup = glue.equal(a.slice(split, addressBits), b.slice(split, addressBits));
      return glue.and(sameGroup, glue.equal(a.slice(0, split), b.slice(0, split)));
    };
    const each = <Entry>(ratio: number, entry: (word: number) => Entry): Entry[] =>
      Array.from({ length: 1 << ratio }, (_, word) => entry(word));
    return each(read.ratio, (readWord) => each(write.ratio, (writtenWord) => compare(readWord, writtenWord)));
  }

  hits({ column }: Tap, write: Write, wordMatches: readonly (readonly Net[])[]): Hit[] {
    const { width } = this.context.memory;
    const hits = wordMatches[Math.floor(column / width)].map((sameWord, word) => {
      const bit = word * width + (column % width);
      return { when: this.glue.and(sameWord, write.mask[bit]), data: write.data[bit] };
    });
    return hits.filter(({ when }) => when !== ZERO);
  }

  /**
   * Whether the design can see a wrong bit that a tap takes while `condition` is high. It cannot if the bit is
   * hidden after that edge and stays hidden until the register loads again, as under a bypass mux of its own.
   */
  private needsTap(tap: Tap, condition: Net): boolean {
    const { glue, context } = this;
    const { register, output } = tap.sink;
    const taken = glue.and(isNeeded(glue, tap), condition);
    if (!context.prover.possible(taken)) return false;
    if (!register) return true;
    const staysHidden = (visible: Net): boolean => {
      const heldHidden = glue.and(glue.not(register.enable), glue.not(visible));
      return visible !== ONE && !context.prover.possibleNext(glue.or(taken, heldHidden), register, visible);
    };
    // A deeper search hides more, but by conditions that are less likely to last.
    return !HIDING_DEPTHS.some((depth) => staysHidden(context.visibility.of(output, depth)));
  }
}
