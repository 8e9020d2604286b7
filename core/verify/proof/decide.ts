import {
  Aig,
  FALSE,
  type Literal,
  literalOf,
  NO_LITERAL,
  negate,
  nodeOf,
  TRUE,
  translate,
} from "../../aig/aig.js";
import { copyCones, faninCone } from "../../aig/analysis.js";
import { Prover } from "../../aig/prover.js";
import { sweep } from "../../aig/sweep.js";
import type { Verdict } from "../../sat/solver.js";
import type { Claim } from "../machine/machine.js";
import { every } from "../machine/words.js";
import { Diagrams } from "./bdd.js";
import { smallestCut } from "./cut.js";
import { Enumeration } from "./enumerate.js";
import { ParityProver } from "./parities.js";

/** A claim at one step, in the graph of some frames. */
export type Goal = Omit<Claim, "name">;

/** For some of the graph's inputs, by number, the level in a counterexample. */
export type Model = ReadonlyMap<number, number>;

export type Outcome =
  { readonly kind: "holds" | "undecided" } | { readonly kind: "fails"; readonly model: Model };

/** What may be assumed. Most goals need few of the facts, so those about one topic are first tried alone. */
export interface Assumptions {
  readonly facts: readonly { readonly literal: Literal; readonly topic?: string }[];
  /** The topics that an input of the graph has to do with. */
  topicsOf(input: number): readonly string[];
  /** The inputs that flag an x. Raising one never lowers a goal's `exempt`, so low is the hardest case. */
  readonly doubts: ReadonlySet<number>;
}

export const NO_ASSUMPTIONS: Assumptions = { facts: [], topicsOf: () => [], doubts: new Set() };

const UNLIMITED = Number.POSITIVE_INFINITY;
const SWEEP = { conflicts: 100, coneSize: 400, workPerNode: 3000 };
/** For a goal's first attempt, for the one before diagrams are tried, and for the last. */
const CONFLICTS = { quick: 200, normal: 2000, last: 30_000 };
/** What may go into goals that the first attempt leaves open, beyond a share for each node. */
const HARD_WORK = {
  solver: 15_000_000,
  solverPerNode: 500,
  diagrams: 20_000_000,
  enumeration: 4_000_000_000,
};
const MOST_ENUMERATED_INPUTS = 26;
const EXACT_ENUMERATION = 200_000_000;
/** After this many failures the verdict is plain, and the rest are left undecided. */
const MOST_FAILURES = 400;

const HOLDS: Outcome = { kind: "holds" };
const UNDECIDED: Outcome = { kind: "undecided" };

/** Settles goals by merging the equal nodes under them, then by SAT, then by trying all inputs or by decision diagrams. */
export function decide(aig: Aig, goals: readonly Goal[], assumptions: Assumptions): Outcome[] {
  const open = goals.filter(({ source, netlist, exempt }) => source !== netlist && exempt !== TRUE);
  if (open.length === 0) return goals.map(() => HOLDS);
  // The source is to merge into the netlist, whose LUTs may read the parts of a signal as well as the signal.
  const sides = [...open.map(({ netlist }) => netlist), ...open.map(({ source }) => source)];
  const rest = [...open.map(({ exempt }) => exempt), ...assumptions.facts.map(({ literal }) => literal)];
  const swept = sweepUnder(aig, sides, rest);
  const [sweptSides, sweptRest] = [swept.outputs.slice(0, sides.length), swept.outputs.slice(sides.length)];
  const sweptGoals = open.map(({ word }, at) => ({
    word,
    netlist: sweptSides[at],
    source: sweptSides[open.length + at],
    exempt: sweptRest[at],
  }));
  const facts = assumptions.facts.map((fact, at) => ({ ...fact, literal: sweptRest[open.length + at] }));
  const decider = new Decider(swept, sweptGoals, { ...assumptions, facts });
  const outcomes = new Map(open.map((goal, at) => [goal, decider.decide(sweptGoals[at])]));
  return goals.map((goal) => outcomes.get(goal) ?? HOLDS);
}

/** A graph with the same inputs and both lists as outputs. Only the nodes under `sides` are worth merging. */
function sweepUnder(aig: Aig, sides: readonly Literal[], rest: readonly Literal[]): Aig {
  const cones = new Aig(aig.nodeCount);
  const images = new Int32Array(aig.nodeCount).fill(NO_LITERAL, 1);
  for (const node of aig.inputs) images[node] = cones.addInput();
  const copy = (literals: readonly Literal[]): void => {
    copyCones(aig, cones, literals, images);
    for (const literal of literals) cones.addOutput(translate(images, literal));
  };
  copy(sides);
  const nodes = cones.nodeCount;
  copy(rest);
  return sweep(cones, { ...SWEEP, work: SWEEP.workPerNode * nodes, nodes }, new ParityProver());
}

class Decider {
  private readonly limits = { conflicts: 0, coneSize: UNLIMITED };
  private readonly prover: Prover;
  private lastAttemptsWork = 0;
  private diagrams: Diagrams | undefined;
  private readonly parities = new ParityProver();
  private wordInDiagrams: string | undefined;
  private readonly byTopic = new Map<string, Literal>();
  private readonly everything: Literal;
  /** The words with a bit that nothing could settle. Their other bits are hardly easier. */
  private readonly hopeless = new Set<string>();
  private failures = 0;
  private readonly enumerated = new Map<Goal, boolean>();
  private wordInPieces: string | undefined;
  private enumerationWork = 0;
  /** Per node: what it is with all doubts low. */
  private readonly doubtless: Int32Array;

  constructor(
    private readonly aig: Aig,
    private readonly goals: readonly Goal[],
    private readonly assumptions: Assumptions,
  ) {
    this.prover = new Prover(aig, this.limits);
    this.doubtless = new Int32Array(aig.nodeCount).fill(NO_LITERAL, 1);
    for (const [input, node] of aig.inputs.entries())
      this.doubtless[node] = assumptions.doubts.has(input) ? FALSE : literalOf(node);
    for (const { literal, topic = "" } of assumptions.facts)
      this.byTopic.set(topic, aig.and(this.byTopic.get(topic) ?? TRUE, literal));
    this.everything = every(aig, [...this.byTopic.values()]);
  }

  decide(goal: Goal): Outcome {
    const { aig } = this;
    const differs = aig.xor(goal.source, goal.netlist);
    if (differs === FALSE || this.enumerated.get(goal)) return HOLDS;
    if (this.hopeless.has(goal.word) || this.failures > MOST_FAILURES) return UNDECIDED;
    const isInDiagrams = this.wordInDiagrams === goal.word;
    if (isInDiagrams && this.holdsInDiagrams(goal)) return HOLDS;
    const quick = this.solve(CONFLICTS.quick, differs, goal.exempt);
    if (quick.kind !== "undecided") return quick;
    if (this.holdsExhaustively(goal)) return HOLDS;
    const normal = this.solve(CONFLICTS.normal, differs, goal.exempt);
    if (normal.kind !== "undecided") return normal;
    if (!isInDiagrams && this.holdsInDiagrams(goal)) return HOLDS;
    return this.tryHard(goal, this.parities.relate(aig, differs));
  }

  private tryHard({ word, exempt }: Goal, differs: Literal): Outcome {
    const { prover } = this;
    const hasWorkLeft =
      this.lastAttemptsWork < HARD_WORK.solver + HARD_WORK.solverPerNode * this.aig.nodeCount;
    const before = prover.work;
    const outcome = hasWorkLeft ? this.solve(CONFLICTS.last, differs, exempt) : UNDECIDED;
    this.lastAttemptsWork += prover.work - before;
    if (outcome.kind === "undecided") this.hopeless.add(word);
    return outcome;
  }

  /** Asks ever more exact questions, until one has no counterexample. */
  private solve(conflicts: number, differs: Literal, exempt: Literal): Outcome {
    const { aig, everything, prover } = this;
    this.limits.conflicts = conflicts;
    const violation = aig.and(differs, negate(exempt));
    let [verdict, asked]: [Verdict, Literal] = ["satisfiable", NO_LITERAL];
    const questions = [
      () => aig.and(differs, negate(this.withoutDoubts(exempt))),
      () => aig.and(violation, this.factsAbout(violation)),
      () => aig.and(violation, everything),
    ];
    for (const question of questions) {
      const literal = verdict === "satisfiable" ? question() : asked;
      if (literal !== asked) verdict = prover.findDifference(literal, FALSE);
      asked = literal;
    }
    if (verdict !== "satisfiable") return verdict === "undecided" ? UNDECIDED : HOLDS;
    this.failures++;
    return { kind: "fails", model: modelOf(aig, prover) };
  }

  private withoutDoubts(literal: Literal): Literal {
    copyCones(this.aig, this.aig, [literal], this.doubtless);
    return translate(this.doubtless, literal);
  }

  private factsAbout(literal: Literal): Literal {
    const { aig, assumptions, byTopic } = this;
    if (this.everything === TRUE) return TRUE;
    const inputs = faninCone(aig, [nodeOf(literal)]).filter((node) => node !== 0 && !aig.isAnd(node));
    const topics = new Set(inputs.flatMap((node) => assumptions.topicsOf(aig.fanin1[node])));
    return every(
      aig,
      Array.from(topics, (topic) => byTopic.get(topic) ?? TRUE),
    );
  }

  /** Tries the rest of the goal's word with it if that is affordable, since its bits may share most of their logic. */
  private holdsExhaustively(goal: Goal): boolean {
    const { goals, enumerated } = this;
    const rest = goals.slice(goals.indexOf(goal)).filter(({ word }) => word === goal.word);
    if (!enumerated.has(goal) && (this.wordInPieces === goal.word || !this.enumerate(rest))) {
      this.wordInPieces = goal.word;
      this.enumerate([goal]);
    }
    return enumerated.get(goal) === true;
  }

  /** Says whether it could afford to. */
  private enumerate(goals: readonly Goal[]): boolean {
    const { aig } = this;
    const [sources, netlists] = [goals.map(({ source }) => source), goals.map(({ netlist }) => netlist)];
    const cut = smallestCut(aig, sources, netlists, MOST_ENUMERATED_INPUTS);
    const violations = goals.map(({ source, netlist, exempt }) =>
      aig.and(aig.xor(source, netlist), negate(this.withoutDoubts(exempt))),
    );
    const differences = goals.map(({ source, netlist }) => aig.xor(source, netlist));
    const ways = [
      new Enumeration(aig, violations, new Set()),
      ...(cut ? [new Enumeration(aig, differences, cut)] : []),
    ];
    const isAffordable = ({ work }: Enumeration): boolean =>
      work <= (HARD_WORK.enumeration - this.enumerationWork) / 2;
    // Exactness is worth a little more work: under a cut, a failure may be for inputs that never occur.
    const enumeration =
      ways[0].work <= EXACT_ENUMERATION ? ways[0] : ways.toSorted((a, b) => a.work - b.work)[0];
    if (!isAffordable(enumeration)) return false;
    this.enumerationWork += enumeration.work;
    for (const [at, holds] of enumeration.run().entries()) this.enumerated.set(goals[at], holds);
    return true;
  }

  private holdsInDiagrams({ word, source, netlist, exempt }: Goal): boolean {
    const { aig } = this;
    this.diagrams ??= new Diagrams(aig, HARD_WORK.diagrams);
    if (this.wordInDiagrams !== word)
      this.diagrams.reset(this.goals.flatMap((goal) => (goal.word === word ? [goal.source] : [])));
    const differs = aig.xor(source, netlist);
    const areEqual = this.diagrams.isFalse(differs);
    const holds =
      areEqual === false
        ? this.diagrams.isFalse(aig.and(differs, negate(this.withoutDoubts(exempt))))
        : areEqual;
    this.wordInDiagrams = holds ? word : undefined;
    return holds === true;
  }
}

export function modelOf(aig: Aig, prover: Prover): Model {
  return new Map(prover.model.map((literal) => [aig.fanin1[nodeOf(literal)], ~literal & 1]));
}
