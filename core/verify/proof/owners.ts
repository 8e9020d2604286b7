import { type Aig, FALSE, type Literal, negate } from "../../aig/aig.js";
import type { Prover } from "../../aig/prover.js";
import type { Random } from "../../aig/random.js";
import { remember } from "../../infer/glue.js";
import { areEqual, every, literalsOfNumber, type Word } from "../machine/words.js";
import { sampleModels, simulatePatterns } from "./patterns.js";

const MODELS_PER_WORD = 16;

/** One column of a write port. */
export interface ColumnWrite {
  readonly address: Word;
  readonly mask: Literal;
}

/** A latch of the machine, and what it takes next in the graph. */
export interface Candidate {
  readonly literal: Literal;
  readonly next: Literal;
}

/**
 * A memory with more write ports than a RAM has is split into a bank for each, and flip-flops note which bank has
 * the latest word. This guesses which flip-flops those are.
 */
export class Owners {
  private readonly raised = new Map<string, Word[]>();

  constructor(
    private readonly aig: Aig,
    private readonly prover: Prover,
    private readonly random: Random,
    private readonly candidates: readonly Candidate[],
  ) {}

  /** For each word, the literals that `own` raises by writing it, and that another of the `writes` lowers. */
  flagsOf(own: ColumnWrite, writes: readonly ColumnWrite[], depth: number): Word[] | undefined {
    if (writes.length < 2 || this.candidates.length < depth) return undefined;
    const tables = writes.map((write) =>
      remember(this.raised, JSON.stringify([write, writes, depth]), () =>
        this.raisedBy(write, writes, depth),
      ),
    );
    return tables[writes.indexOf(own)].map((literals, word) =>
      literals.filter((literal) => tables.some((table) => table[word].includes(negate(literal)))),
    );
  }

  /** For each word, the literals that a write to it, and to no other, makes high. */
  private raisedBy(own: ColumnWrite, writes: readonly ColumnWrite[], depth: number): Word[] {
    const { aig, prover, random, candidates } = this;
    const raised = Array.from({ length: depth }, (_, word) => {
      const hits = ({ address, mask }: ColumnWrite): Literal =>
        aig.and(mask, areEqual(aig, address, literalsOfNumber(word, address.length)));
      const writesAlone = every(
        aig,
        writes.map((write) => (write === own ? hits(write) : negate(hits(write)))),
      );
      const models =
        writesAlone === FALSE ? [] : sampleModels(aig, prover, random, writesAlone, MODELS_PER_WORD);
      if (models.length === 0) return [];
      const patterns = simulatePatterns(aig, random, models);
      return candidates.flatMap(({ literal, next }) =>
        patterns(next) === -1 ? [literal] : patterns(next) === 0 ? [negate(literal)] : [],
      );
    });
    const counts = new Map<Literal, number>();
    for (const literal of raised.flat()) counts.set(literal, (counts.get(literal) ?? 0) + 1);
    return raised.map((literals) => literals.filter((literal) => counts.get(literal) === 1));
  }
}
