import { grown, type Literal } from "../aig/aig.js";

/** A clause is an offset into `clauses`. It holds its size, its glue (0 unless learnt), and its literals. */
export type Clause = number;

export const NO_CLAUSE: Clause = -1;
export const GLUE = 1;
export const LITERALS = 2;

export const UNASSIGNED = 0;
export const HOLDS = 1;
export const FAILS = -1;

/** A watch list takes three entries of `lists`. */
const START = 0;
const END = 1;
const LIMIT = 2;
const FIRST_LIST_LENGTH = 8;

/** Clauses, a partial assignment, and unit propagation over two watched literals. */
export class Propagator {
  variableCount = 0;
  /** Counts propagated literals: a measure of time that is the same on every machine. */
  work = 0;
  protected clauses = new Int32Array(1024);
  protected clausesEnd = 0;
  /** Per literal. */
  protected values = new Int32Array(0);
  /** Per variable. */
  protected levels = new Int32Array(0);
  protected reasons = new Int32Array(0);
  protected trail = new Int32Array(0);
  protected trailSize = 0;
  protected propagated = 0;
  protected level = 0;
  /** Pairs of a clause and a literal of it which, if it holds, saves a look at the clause. */
  private watches = new Int32Array(1024);
  private watchesEnd = 0;
  private lists = new Int32Array(0);

  /** Returns the variable; its literals are numbered like an AIG's. */
  addVariable(): number {
    const variable = this.variableCount++;
    if (variable === this.levels.length) this.reserve(Math.max(256, 2 * variable));
    this.values[2 * variable] = UNASSIGNED;
    this.values[2 * variable + 1] = UNASSIGNED;
    this.emptyList(2 * variable);
    this.emptyList(2 * variable + 1);
    return variable;
  }

  /** Forgets every variable and clause, and keeps the memory. */
  reset(): void {
    this.variableCount = 0;
    this.clausesEnd = 0;
    this.watchesEnd = 0;
    this.trailSize = 0;
    this.propagated = 0;
    this.level = 0;
  }

  protected reserve(variables: number): void {
    this.values = grown(this.values, 2 * variables);
    this.levels = grown(this.levels, variables);
    this.reasons = grown(this.reasons, variables);
    this.trail = grown(this.trail, variables);
    this.lists = grown(this.lists, 6 * variables);
  }

  /** Stores a clause of two or more literals, and watches the first two. */
  protected attach(literals: Int32Array, size: number, glue: number): Clause {
    const clause = this.clausesEnd;
    this.clausesEnd += LITERALS + size;
    if (this.clausesEnd > this.clauses.length) this.clauses = grown(this.clauses, 2 * this.clausesEnd);
    const clauses = this.clauses;
    clauses[clause] = size;
    clauses[clause + GLUE] = glue;
    const first = clause + LITERALS;
    for (let index = 0; index < size; index++) clauses[first + index] = literals[index];
    // Read from the copy, which overwrites `literals` when a clause moves down by less than its size.
    this.watch(clauses[first], clause, clauses[first + 1]);
    this.watch(clauses[first + 1], clause, clauses[first]);
    return clause;
  }

  /** Drops the clauses that `keep` refuses. Only at level 0, where no reason is ever read. */
  protected filterClauses(keep: (clause: Clause) => boolean): void {
    const { clauses, clausesEnd } = this;
    this.clausesEnd = 0;
    this.watchesEnd = 0;
    for (let literal = 0; literal < 2 * this.variableCount; literal++) this.emptyList(literal);
    for (let clause = 0, size = 0; clause < clausesEnd; clause += LITERALS + size) {
      size = clauses[clause];
      if (keep(clause)) this.attach(clauses.subarray(clause + LITERALS), size, clauses[clause + GLUE]);
    }
  }

  protected assign(literal: Literal, reason: Clause): void {
    this.values[literal] = HOLDS;
    this.values[literal ^ 1] = FAILS;
    this.levels[literal >> 1] = this.level;
    this.reasons[literal >> 1] = reason;
    this.trail[this.trailSize++] = literal;
  }

  /** Returns a clause that fails, or `NO_CLAUSE`. */
  protected propagate(): Clause {
    const start = this.propagated;
    let conflict = NO_CLAUSE;
    while (conflict === NO_CLAUSE && this.propagated < this.trailSize) {
      conflict = this.visitWatches(this.trail[this.propagated++] ^ 1);
    }
    this.work += this.propagated - start;
    return conflict;
  }

  private visitWatches(failed: Literal): Clause {
    const { values, clauses, lists } = this;
    const end = lists[3 * failed + END];
    let watches = this.watches;
    let kept = lists[3 * failed + START];
    let conflict = NO_CLAUSE;
    for (let at = kept; at < end; at += 2) {
      const clause = watches[at];
      let other = watches[at + 1];
      if (values[other] !== HOLDS && conflict === NO_CLAUSE) {
        other = clauses[clause + LITERALS] ^ clauses[clause + LITERALS + 1] ^ failed;
        if (values[other] !== HOLDS) {
          if (this.moveWatch(clause, failed, other)) {
            watches = this.watches;
            continue;
          }
          if (values[other] === FAILS) conflict = clause;
          else this.assign(other, clause);
        }
      }
      watches[kept++] = clause;
      watches[kept++] = other;
    }
    lists[3 * failed + END] = kept;
    return conflict;
  }

  /** Watches a literal that does not fail in place of `failed`, if the clause has one. */
  private moveWatch(clause: Clause, failed: Literal, other: Literal): boolean {
    const { values, clauses } = this;
    const first = clause + LITERALS;
    for (let at = first + 2, end = first + clauses[clause]; at < end; at++) {
      const literal = clauses[at];
      if (values[literal] === FAILS) continue;
      clauses[first] = other;
      clauses[first + 1] = literal;
      clauses[at] = failed;
      this.watch(literal, clause, other);
      return true;
    }
    return false;
  }

  private watch(literal: Literal, clause: Clause, blocker: Literal): void {
    const lists = this.lists;
    if (lists[3 * literal + END] === lists[3 * literal + LIMIT]) this.relocateList(3 * literal);
    const at = lists[3 * literal + END];
    this.watches[at] = clause;
    this.watches[at + 1] = blocker;
    lists[3 * literal + END] = at + 2;
  }

  private relocateList(list: number): void {
    const lists = this.lists;
    const length = lists[list + END] - lists[list + START];
    const start = this.watchesEnd;
    this.watchesEnd += length === 0 ? FIRST_LIST_LENGTH : 2 * length;
    if (this.watchesEnd > this.watches.length) this.watches = grown(this.watches, 2 * this.watchesEnd);
    const watches = this.watches;
    for (let index = 0; index < length; index++)
      watches[start + index] = watches[lists[list + START] + index];
    lists[list + START] = start;
    lists[list + END] = start + length;
    lists[list + LIMIT] = this.watchesEnd;
  }

  private emptyList(literal: Literal): void {
    this.lists[3 * literal + START] = 0;
    this.lists[3 * literal + END] = 0;
    this.lists[3 * literal + LIMIT] = 0;
  }
}
