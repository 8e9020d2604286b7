import { grown, type Literal, NO_LITERAL } from "../aig/aig.js";
import {
  type Clause,
  FAILS,
  GLUE,
  HOLDS,
  LITERALS,
  NO_CLAUSE,
  Propagator,
  UNASSIGNED,
} from "./propagator.js";
import { VariableHeap } from "./variable-heap.js";

export type Verdict = "satisfiable" | "unsatisfiable" | "undecided";

const RESTART_UNIT = 64;
const FIRST_LEARNT_LIMIT = 2000;
const LEARNT_LIMIT_STEP = 300;
/** Learnt clauses that span no more levels than this are kept for good. */
const LASTING_GLUE = 2;
/** How many reasons deep a literal is followed to show that a learnt clause does not need it. */
const MINIMISE_DEPTH = 12;

/** Term `index` of 1, 1, 2, 1, 1, 2, 4, ... (Luby et al., "Optimal Speedup of Las Vegas Algorithms"). */
function luby(index: number): number {
  let rest = index + 1;
  while (rest & (rest + 1)) rest -= (1 << (31 - Math.clz32(rest))) - 1;
  return (rest + 1) >> 1;
}

/**
 * An incremental CDCL solver (Eén and Sörensson, "An Extensible SAT-solver"), which ranks learnt clauses by
 * glue (Audemard and Simon, "Predicting Learnt Clauses Quality in Modern SAT Solvers").
 */
export class Solver extends Propagator {
  conflicts = 0;
  private isContradictory = false;
  private readonly heap = new VariableHeap();
  /** Where on the trail each level starts. */
  private readonly levelStarts: number[] = [];
  /** Per variable: the literal that held last. Decisions repeat it, and after a success it is the model. */
  private phases = new Int32Array(0);
  /** Per variable: the last search whose scope held it. */
  private scopes = new Int32Array(0);
  private searchCount = 0;
  private isHeapFilled = false;
  /** Per variable: the last conflict whose analysis met it; negative if it showed it to be needed. */
  private seen = new Int32Array(0);
  private readonly levelsSeen: number[] = [];
  private buffer = new Int32Array(0);
  private learntCount = 0;
  private learntLimit = FIRST_LEARNT_LIMIT;

  override addVariable(): number {
    const variable = super.addVariable();
    this.phases[variable] = 2 * variable + 1;
    this.heap.introduce(variable);
    return variable;
  }

  override reset(): void {
    super.reset();
    this.isContradictory = false;
    this.learntCount = 0;
    this.learntLimit = FIRST_LEARNT_LIMIT;
  }

  /** Adds the clause of the first `count` literals. */
  addClause(literals: ArrayLike<Literal>, count = literals.length): void {
    const { buffer, values } = this;
    let size = 0;
    for (let index = 0; index < count; index++) {
      const literal = literals[index];
      let twin = 0;
      while (twin < size && buffer[twin] >> 1 !== literal >> 1) twin++;
      if (values[literal] === HOLDS || (twin < size && buffer[twin] !== literal)) return;
      if (values[literal] === UNASSIGNED && twin === size) buffer[size++] = literal;
    }
    if (size === 0) this.isContradictory = true;
    else if (size === 1) this.assign(buffer[0], NO_CLAUSE);
    else this.attach(buffer, size, 0);
  }

  /**
   * Looks for a model in which the assumptions hold. With a `scope`, it stops once those variables have values.
   * That is sound where any such assignment extends to the others, as it does from a cone to its circuit.
   */
  solve(
    assumptions: readonly Literal[] = [],
    conflictLimit = Number.POSITIVE_INFINITY,
    scope?: readonly number[],
  ): Verdict {
    const lastConflict = this.conflicts + conflictLimit;
    let verdict: Verdict = this.isContradictory ? "unsatisfiable" : "undecided";
    this.searchCount++;
    for (let restart = 0; verdict === "undecided" && this.conflicts < lastConflict; restart++) {
      if (this.learntCount > this.learntLimit) this.forgetLearnts();
      const restartAt = Math.min(lastConflict, this.conflicts + RESTART_UNIT * luby(restart));
      verdict = this.search(assumptions, restartAt, scope);
      if (verdict === "undecided") this.backtrack(0);
    }
    this.searchCount++;
    this.heap.clear();
    this.isHeapFilled = false;
    this.backtrack(0);
    return verdict;
  }

  /** Whether a literal holds in the model that the last `solve` found. */
  holds(literal: Literal): boolean {
    return this.values[literal] === UNASSIGNED
      ? this.phases[literal >> 1] === literal
      : this.values[literal] === HOLDS;
  }

  /** Makes the next decision on a literal's variable try that literal first. */
  prefer(literal: Literal): void {
    this.phases[literal >> 1] = literal;
  }

  protected override reserve(variables: number): void {
    super.reserve(variables);
    this.heap.reserve(variables);
    this.phases = grown(this.phases, variables);
    this.scopes = grown(this.scopes, variables);
    this.seen = grown(this.seen, variables);
    this.buffer = grown(this.buffer, variables);
  }

  private search(assumptions: readonly Literal[], restartAt: number, scope?: readonly number[]): Verdict {
    for (;;) {
      const conflict = this.propagate();
      if (conflict !== NO_CLAUSE) {
        this.isContradictory = this.level === 0;
        if (this.isContradictory) return "unsatisfiable";
        this.learn(conflict);
        continue;
      }
      const isAssuming = this.level < assumptions.length;
      if (!isAssuming && this.conflicts >= restartAt) return "undecided";
      const decision = isAssuming ? assumptions[this.level] : this.decide(scope);
      if (decision === NO_LITERAL) return "satisfiable";
      if (this.values[decision] === FAILS) return "unsatisfiable";
      this.levelStarts[this.level++] = this.trailSize;
      if (this.values[decision] === UNASSIGNED) this.assign(decision, NO_CLAUSE);
    }
  }

  private decide(scope?: readonly number[]): Literal {
    const { heap, values } = this;
    // Filled late, since propagating the assumptions often settles the matter.
    if (!this.isHeapFilled) this.fillHeap(scope);
    while (heap.size > 0) {
      const variable = heap.removeMostActive();
      if (values[2 * variable] === UNASSIGNED) return this.phases[variable];
    }
    return NO_LITERAL;
  }

  private fillHeap(scope?: readonly number[]): void {
    const count = scope ? scope.length : this.variableCount;
    for (let index = 0; index < count; index++) {
      const variable = scope ? scope[index] : index;
      this.scopes[variable] = this.searchCount;
      if (this.values[2 * variable] === UNASSIGNED) this.heap.insert(variable);
    }
    this.isHeapFilled = true;
  }

  private backtrack(level: number): void {
    if (this.level <= level) return;
    const { trail, values, phases, scopes } = this;
    const start = this.levelStarts[level];
    for (let at = this.trailSize - 1; at >= start; at--) {
      const literal = trail[at];
      values[literal] = UNASSIGNED;
      values[literal ^ 1] = UNASSIGNED;
      phases[literal >> 1] = literal;
      if (scopes[literal >> 1] === this.searchCount) this.heap.insert(literal >> 1);
    }
    this.trailSize = start;
    this.propagated = start;
    this.level = level;
  }

  private learn(conflict: Clause): void {
    const { buffer, levels } = this;
    this.conflicts++;
    const size = this.minimise(this.resolveToFirstCut(conflict));
    // The literal of the next highest level is watched, and is where the search goes on.
    for (let index = 2; index < size; index++) {
      const literal = buffer[index];
      if (levels[literal >> 1] <= levels[buffer[1] >> 1]) continue;
      buffer[index] = buffer[1];
      buffer[1] = literal;
    }
    const clause = size === 1 ? NO_CLAUSE : this.attach(buffer, size, this.glueOf(size));
    this.backtrack(size === 1 ? 0 : levels[buffer[1] >> 1]);
    this.assign(buffer[0], clause);
    this.learntCount++;
    this.heap.decay();
  }

  /** Leaves in `buffer` a clause whose first literal is its only one of this level. Returns its size. */
  private resolveToFirstCut(conflict: Clause): number {
    const { clauses, trail, seen, levels, buffer, conflicts } = this;
    let size = 1;
    let open = 0;
    let position = this.trailSize;
    for (let clause = conflict; ; clause = this.reasons[trail[position] >> 1]) {
      for (let at = clause + LITERALS, end = at + clauses[clause]; at < end; at++) {
        const variable = clauses[at] >> 1;
        if (seen[variable] === conflicts || levels[variable] === 0) continue;
        seen[variable] = conflicts;
        this.heap.bump(variable);
        if (levels[variable] === this.level) open++;
        else buffer[size++] = clauses[at];
      }
      do position--;
      while (seen[trail[position] >> 1] !== conflicts);
      if (--open === 0) break;
    }
    buffer[0] = trail[position] ^ 1;
    return size;
  }

  private minimise(size: number): number {
    const buffer = this.buffer;
    let kept = 1;
    for (let index = 1; index < size; index++) {
      if (!this.isImplied(buffer[index] >> 1, MINIMISE_DEPTH)) buffer[kept++] = buffer[index];
    }
    return kept;
  }

  /** Whether the learnt clause's other literals account for a variable's value. */
  private isImplied(variable: number, depth: number): boolean {
    const { clauses, seen, conflicts } = this;
    const reason = this.reasons[variable];
    if (reason === NO_CLAUSE || depth === 0) return false;
    for (let at = reason + LITERALS, end = at + clauses[reason]; at < end; at++) {
      const cause = clauses[at] >> 1;
      if (cause === variable || seen[cause] === conflicts || this.levels[cause] === 0) continue;
      const isImplied = seen[cause] !== -conflicts && this.isImplied(cause, depth - 1);
      seen[cause] = isImplied ? conflicts : -conflicts;
      if (!isImplied) return false;
    }
    return true;
  }

  /** How many levels the clause in `buffer` spans. */
  private glueOf(size: number): number {
    const levelsSeen = this.levelsSeen;
    while (levelsSeen.length <= this.level) levelsSeen.push(0);
    let glue = 0;
    for (let index = 0; index < size; index++) {
      const level = this.levels[this.buffer[index] >> 1];
      if (levelsSeen[level] !== this.conflicts) glue++;
      levelsSeen[level] = this.conflicts;
    }
    return glue;
  }

  /** Drops the half of the learnt clauses with the most glue; among equals, the older. */
  private forgetLearnts(): void {
    const clauses = this.clauses;
    const learnts: Clause[] = [];
    for (let clause = 0; clause < this.clausesEnd; clause += LITERALS + clauses[clause]) {
      if (clauses[clause + GLUE] > LASTING_GLUE) learnts.push(clause);
    }
    learnts.sort((a, b) => clauses[b + GLUE] - clauses[a + GLUE] || a - b);
    const dropped = new Set(learnts.slice(0, learnts.length >> 1));
    this.filterClauses((clause) => !dropped.has(clause));
    this.learntCount = learnts.length - dropped.size;
    this.learntLimit += LEARNT_LIMIT_STEP;
  }
}
