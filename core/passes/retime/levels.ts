// What moved registers hold at power-up and under reset. Moving forward, that is the logic's output for the old levels.
// Moving backward, SAT must find inputs that give the old levels, and there may be none.
import { Aig, FALSE, type Literal, negate, nodeOf, TRUE } from "../../aig/aig.js";
import { Prover } from "../../aig/prover.js";
import type { Cell, FlipFlop } from "../../netlist/cell.js";
import type { Node } from "../../netlist/netlist.js";
import { operandsOf } from "../../netlist/operands.js";
import { isKnownNet, type Net, ONE, ZERO } from "../../netlist/value.js";
import { expand } from "../gates/expand.js";
import { allOf, type Gates } from "../gates/gates.js";
import { isUndefinedNet } from "../lanes.js";
import type { RegisterBit } from "./domain.js";
import { controlsOf, type Edge, type RetimingGraph, type Vertex } from "./graph.js";
import { type Lags, noLags, orderOf, type Ranks } from "./lags.js";

/** Both are 0 or 1. Without a reset, the second is the first. */
export interface Levels {
  readonly init: Net;
  readonly reset: Net;
}

/** A rank that cannot cross a vertex backward. The first is 0. */
export interface Obstacle {
  readonly vertex: Vertex;
  readonly rank: number;
}

type Moment = keyof Levels;
type Goal = Obstacle & Readonly<Record<Moment, Literal>>;

const MOMENTS: readonly Moment[] = ["init", "reset"];
const LIMITS = { conflicts: 10_000, coneSize: Number.POSITIVE_INFINITY };
/** After so many, a set of goals that fails is no longer searched for the culprits. */
const MOST_FAILURES = 100;

/** Such a cell must not be given inputs that it never had: later passes may refine its x in another way. */
export const mayGiveX = (cell: Cell): boolean =>
  cell.kind === "select" || operandsOf(cell).some((operand) => operand.some(isUndefinedNet));

export class MovedLevels {
  /** If there are any, the lags cannot be used. */
  readonly obstacles: Obstacle[] = [];
  private readonly aig = new Aig();
  private readonly prover = new Prover(this.aig, LIMITS);
  private readonly gates: Gates = {
    not: negate,
    and: (a, b) => this.aig.and(a, b),
    or: (a, b) => this.aig.or(a, b),
    xor: (a, b) => this.aig.xor(a, b),
    mux: (select, ifTrue, ifFalse) => this.aig.mux(select, ifTrue, ifFalse),
  };
  /** By the output net and the rank. */
  private readonly computed = new Map<string, Levels>();
  /** Those of the registers before a net, which all its readers share. */
  private readonly unknowns = new Map<string, Literal>();
  /** By controls: the unknowns that are high. */
  private readonly solutions = new Map<string, Record<Moment, Set<number>>>();
  private failures = 0;

  /** `powersUpReset` says whether a register without an initial value starts at its reset level, or else at 0. */
  constructor(
    graph: RetimingGraph,
    private readonly ranks: Ranks,
    lags: Lags,
    private readonly powersUpReset: boolean,
  ) {
    const moved = orderOf(graph, noLags(graph)).filter(({ id }) => lags[id] !== 0);
    // Ranks with different controls never meet, so each kind is a problem of its own.
    const problems = new Map<string, Goal[]>();
    for (let rank = 0; moved.some(({ id }) => Math.abs(lags[id]) > rank); rank++) {
      for (const vertex of moved) {
        if (-lags[vertex.id] > rank) this.compute(vertex, rank);
        if (lags[vertex.id] <= rank) continue;
        const [controls, goal] = [this.controlsAt(vertex, rank), this.goalOf(vertex, rank)];
        if (!problems.get(controls)?.push(goal)) problems.set(controls, [goal]);
      }
    }
    for (const goals of problems.values()) this.admit(goals, []);
  }

  /** Of a register that has come out at `net`. */
  after(net: Net, rank: number): Levels {
    return this.computed.get(`${net} ${rank}`) as Levels;
  }

  /** Of a register that has come out at the end of an edge. */
  before(edge: Edge, rank: number): Levels {
    const node = nodeOf(this.unknownOf(edge, rank));
    const solution = this.solutions.get(this.controlsAt(edge.to, rank));
    const [init, reset] = MOMENTS.map((moment) => (solution?.[moment].has(node) ? ONE : ZERO));
    return { init, reset };
  }

  private levelsOf({ cell, lane }: RegisterBit): Levels {
    const reset = (cell.clear === ZERO ? cell.resetValue : cell.clearValue)[lane] === ONE ? ONE : ZERO;
    const unset = hasReset(cell) && this.powersUpReset ? reset : ZERO;
    const init = isKnownNet(cell.init[lane]) ? cell.init[lane] : unset;
    return { init, reset: hasReset(cell) ? reset : init };
  }

  private outputsOf(vertex: Vertex, literalOf: (edge: Edge) => Literal): Literal[] {
    const literals = new Map(vertex.inputs.map((edge) => [edge.net, literalOf(edge)]));
    // The constant nets have the numbers of the constant literals.
    return expand(this.gates, (vertex.logic as Node).cell, (net) => literals.get(net) ?? net) as Literal[];
  }

  private compute(vertex: Vertex, rank: number): void {
    const arriving = ({ registers, source }: Edge): Levels => {
      const bit = registers.at(-1 - rank);
      return bit ? this.levelsOf(bit) : this.after(source, rank - registers.length);
    };
    const [inits, resets] = MOMENTS.map((moment) => this.outputsOf(vertex, (edge) => arriving(edge)[moment]));
    for (const [bit, net] of (vertex.logic as Node).output.entries())
      this.computed.set(`${net} ${rank}`, { init: inits[bit], reset: resets[bit] });
  }

  private controlsAt({ id }: Vertex, rank: number): string {
    return controlsOf(this.ranks.backward[id][rank]);
  }

  private unknownOf({ net, to }: Edge, rank: number): Literal {
    const key = `${net} ${rank} ${this.controlsAt(to, rank)}`;
    if (!this.unknowns.has(key)) this.unknowns.set(key, this.aig.addInput());
    return this.unknowns.get(key) as Literal;
  }

  /** That the vertex gives, from the new registers before it, what those after it held. */
  private goalOf(vertex: Vertex, rank: number): Goal {
    const [first] = (vertex.logic as Node).output;
    const outputs = this.outputsOf(vertex, (edge) => this.unknownOf(edge, rank));
    const agrees = (edge: Edge, moment: Moment): Literal => {
      const bit = edge.registers[rank];
      const held = bit ? this.levelsOf(bit)[moment] : this.unknownOf(edge, rank - edge.registers.length);
      return negate(this.aig.xor(outputs[edge.source - first], held));
    };
    const [init, reset] = MOMENTS.map((moment) =>
      allOf(
        this.gates,
        vertex.outputs.map((edge) => agrees(edge, moment)),
      ),
    );
    return { vertex, rank, init, reset };
  }

  /** Adds to `admitted` as many of the goals as can be met with those, by halving. */
  private admit(goals: readonly Goal[], admitted: Goal[]): void {
    if (this.solve([...admitted, ...goals])) for (const goal of goals) admitted.push(goal);
    else if (goals.length === 1 || ++this.failures > MOST_FAILURES)
      for (const goal of goals) this.obstacles.push(goal);
    else {
      this.admit(goals.slice(0, goals.length >> 1), admitted);
      this.admit(goals.slice(goals.length >> 1), admitted);
    }
  }

  /** It prefers one level for both moments, since some flip-flops can only power up at their reset level. */
  private solve(goals: readonly Goal[]): boolean {
    const [init, reset] = MOMENTS.map((moment) =>
      allOf(
        this.gates,
        goals.map((goal) => goal[moment]),
      ),
    );
    const both = this.satisfy(this.aig.and(init, reset));
    const [atPowerUp, underReset] = [both ?? this.satisfy(init), both ?? this.satisfy(reset)];
    if (!atPowerUp || !underReset) return false;
    this.solutions.set(this.controlsAt(goals[0].vertex, goals[0].rank), {
      init: atPowerUp,
      reset: underReset,
    });
    return true;
  }

  /** The unknowns that are high in a solution. */
  private satisfy(goal: Literal): Set<number> | undefined {
    if (goal === TRUE) return new Set();
    if (goal === FALSE || this.prover.findDifference(goal, FALSE) !== "satisfiable") return undefined;
    return new Set(this.prover.model.filter((literal) => (literal & 1) === 0).map(nodeOf));
  }
}

export const hasReset = ({ reset, clear }: FlipFlop): boolean => reset !== ZERO || clear !== ZERO;
