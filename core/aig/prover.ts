import { Solver, type Verdict } from "../sat/solver.js";
import { type Aig, grown, type Literal, negate, nodeOf } from "./aig.js";
import type { Random } from "./random.js";

/** Clauses outside the cone in question only slow propagation, so the solver starts afresh beyond this. */
const SPARE_VARIABLES = 600;

export interface ProofLimits {
  readonly conflicts: number;
  /** How many nodes of a cone the solver sees. A proof within them holds; a model of them shows nothing. */
  readonly coneSize: number;
}

/** Answers questions about an AIG, which may grow between them. It loads only the cones that they are about. */
export class Prover {
  /** After a satisfiable answer: the inputs that it depends on, each as the literal that holds. */
  readonly model: Literal[] = [];
  private readonly solver = new Solver();
  /** Per node: its variable plus 1, or 0. */
  private variables = new Int32Array(0);
  /** Per variable. */
  private readonly nodes: number[] = [];
  private readonly isDefined: boolean[] = [];
  private readonly visits: number[] = [];
  private visit = 0;
  private readonly scope: number[] = [];
  private readonly clause = new Int32Array(3);
  private visitedNodes = 0;

  constructor(
    private readonly aig: Aig,
    private readonly limits: ProofLimits,
  ) {}

  /** Grows with the time spent, and is the same on every machine. */
  get work(): number {
    return this.solver.work + this.visitedNodes;
  }

  /** Whether some input makes two literals differ. */
  findDifference(a: Literal, b: Literal): Verdict {
    const isWhole = this.load(a, b);
    const first = this.solve(a, negate(b), isWhole);
    return first === "unsatisfiable" ? this.solve(negate(a), b, isWhole) : first;
  }

  /** Makes the next model of the same cone unlike the last. */
  shuffle(random: Random): void {
    for (const variable of this.scope) this.solver.prefer(2 * variable + (random.word() >>> 31));
  }

  private solve(a: Literal, b: Literal, isWhole: boolean): Verdict {
    const { solver, scope } = this;
    const verdict = solver.solve([this.encode(a), this.encode(b)], this.limits.conflicts, scope);
    if (verdict !== "satisfiable") return verdict;
    if (!isWhole) return "undecided";
    this.model.length = 0;
    for (const variable of scope) {
      const node = this.nodes[variable];
      if (node !== 0 && !this.aig.isAnd(node))
        this.model.push(2 * node + (solver.holds(2 * variable) ? 0 : 1));
    }
    return verdict;
  }

  /** Collects the scope breadth first, and defines its gates. Returns whether it reached the inputs. */
  private load(a: Literal, b: Literal): boolean {
    const { aig, scope } = this;
    if (this.variables.length < aig.nodeCount) this.variables = grown(this.variables, aig.fanin0.length);
    if (this.nodes.length > SPARE_VARIABLES + 2 * scope.length) this.forget();
    this.visit++;
    scope.length = 0;
    this.reach(a);
    this.reach(b);
    let next = 0;
    for (; next < scope.length && next < this.limits.coneSize; next++) {
      const variable = scope[next];
      const node = this.nodes[variable];
      if (!aig.isAnd(node)) continue;
      const left = this.reach(aig.fanin0[node]);
      const right = this.reach(aig.fanin1[node]);
      if (!this.isDefined[variable]) this.define(variable, left, right);
    }
    this.visitedNodes += next;
    return next === scope.length;
  }

  private define(variable: number, left: Literal, right: Literal): void {
    const { clause, solver } = this;
    this.isDefined[variable] = true;
    clause[0] = 2 * variable + 1;
    clause[1] = left;
    solver.addClause(clause, 2);
    clause[1] = right;
    solver.addClause(clause, 2);
    clause[0] = 2 * variable;
    clause[1] = negate(left);
    clause[2] = negate(right);
    solver.addClause(clause, 3);
  }

  private reach(literal: Literal): Literal {
    const encoded = this.encode(literal);
    if (this.visits[encoded >> 1] !== this.visit) this.scope.push(encoded >> 1);
    this.visits[encoded >> 1] = this.visit;
    return encoded;
  }

  private encode(literal: Literal): Literal {
    const node = nodeOf(literal);
    if (this.variables[node] === 0) {
      const variable = this.solver.addVariable();
      this.variables[node] = variable + 1;
      this.nodes.push(node);
      this.isDefined[variable] = false;
      this.visits[variable] = 0;
      if (node === 0) this.solver.addClause(Int32Array.of(2 * variable + 1));
    }
    return 2 * (this.variables[node] - 1) + (literal & 1);
  }

  private forget(): void {
    for (const node of this.nodes) this.variables[node] = 0;
    this.nodes.length = 0;
    this.solver.reset();
  }
}
