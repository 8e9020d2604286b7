import { Aig, FALSE, type Literal, NO_LITERAL, negate, nodeOf, TRUE, translate } from "../../aig/aig.js";
import { faninCone, placeDepthFirst } from "../../aig/analysis.js";
import { Prover } from "../../aig/prover.js";
import { sweep } from "../../aig/sweep.js";
import type { Verdict } from "../../sat/solver.js";
import type { Claim } from "../machine/machine.js";
import { every } from "../machine/words.js";
import { Diagrams } from "./bdd.js";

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
}

export const NO_ASSUMPTIONS: Assumptions = { facts: [], topicsOf: () => [] };

const UNLIMITED = Number.POSITIVE_INFINITY;
const SWEEP = { conflicts: 100, coneSize: 400, workPerNode: 3000 };
const FIRST_CONFLICTS = 2000;
const LAST_CONFLICTS = 30_000;
/** What may go into goals that the first attempt leaves open, beyond a share for each node. */
const HARD_WORK = { solver: 40_000_000, solverPerNode: 1000, diagrams: 40_000_000 };
/** After this many failures the verdict is plain, and the rest are left undecided. */
const MOST_FAILURES = 400;

const HOLDS: Outcome = { kind: "holds" };
const UNDECIDED: Outcome = { kind: "undecided" };

/** Settles goals by merging the equal nodes under them, then by SAT, then by decision diagrams. */
export function decide(aig: Aig, goals: readonly Goal[], assumptions: Assumptions): Outcome[] {
  const open = goals.filter(({ source, netlist, exempt }) => source !== netlist && exempt !== TRUE);
  if (open.length === 0) return goals.map(() => HOLDS);
  const sides = open.flatMap(({ source, netlist }) => [netlist, source]);
  const rest = [...open.map(({ exempt }) => exempt), ...assumptions.facts.map(({ literal }) => literal)];
  const swept = sweepUnder(aig, sides, rest);
  const [sweptSides, sweptRest] = [swept.outputs.slice(0, sides.length), swept.outputs.slice(sides.length)];
  const sweptGoals = open.map(({ word }, at) => ({
    word,
    netlist: sweptSides[2 * at],
    source: sweptSides[2 * at + 1],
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
    const ifUnplaced = (literal: Literal): number =>
      images[nodeOf(literal)] === NO_LITERAL ? nodeOf(literal) : 0;
    placeDepthFirst(
      literals.map(nodeOf),
      images,
      (node) => ifUnplaced(aig.fanin0[node]) || ifUnplaced(aig.fanin1[node]),
      (node) => cones.copyNode(aig, node, images),
    );
    for (const literal of literals) cones.addOutput(translate(images, literal));
  };
  copy(sides);
  const nodes = cones.nodeCount;
  copy(rest);
  return sweep(cones, { ...SWEEP, work: SWEEP.workPerNode * nodes, nodes });
}

class Decider {
  private readonly first: Prover;
  private readonly last: Prover;
  private diagrams: Diagrams | undefined;
  private wordInDiagrams: string | undefined;
  private readonly byTopic = new Map<string, Literal>();
  private readonly everything: Literal;
  /** The words with a bit that nothing could settle. Their other bits are hardly easier. */
  private readonly hopeless = new Set<string>();
  private failures = 0;

  constructor(
    private readonly aig: Aig,
    private readonly goals: readonly Goal[],
    private readonly assumptions: Assumptions,
  ) {
    this.first = new Prover(aig, { conflicts: FIRST_CONFLICTS, coneSize: UNLIMITED });
    this.last = new Prover(aig, { conflicts: LAST_CONFLICTS, coneSize: UNLIMITED });
    for (const { literal, topic = "" } of assumptions.facts)
      this.byTopic.set(topic, aig.and(this.byTopic.get(topic) ?? TRUE, literal));
    this.everything = every(aig, [...this.byTopic.values()]);
  }

  decide(goal: Goal): Outcome {
    const { aig } = this;
    const violation = aig.and(aig.xor(goal.source, goal.netlist), negate(goal.exempt));
    if (violation === FALSE) return HOLDS;
    if (this.hopeless.has(goal.word) || this.failures > MOST_FAILURES) return UNDECIDED;
    const isInDiagrams = this.wordInDiagrams === goal.word;
    if (isInDiagrams && this.holdsInDiagrams(goal)) return HOLDS;
    const quick = this.solve(this.first, violation);
    if (quick.kind !== "undecided") return quick;
    if (!isInDiagrams && this.holdsInDiagrams(goal)) return HOLDS;
    const hasWorkLeft = this.last.work < HARD_WORK.solver + HARD_WORK.solverPerNode * aig.nodeCount;
    const outcome = hasWorkLeft ? this.solve(this.last, violation) : UNDECIDED;
    if (outcome.kind === "undecided") this.hopeless.add(goal.word);
    return outcome;
  }

  private solve(prover: Prover, violation: Literal): Outcome {
    const { aig, everything } = this;
    const ask = (facts: Literal): Verdict => prover.findDifference(aig.and(violation, facts), FALSE);
    const related = this.factsAbout(violation);
    let verdict = ask(related);
    if (verdict === "satisfiable" && related !== everything) verdict = ask(everything);
    if (verdict !== "satisfiable") return verdict === "undecided" ? UNDECIDED : HOLDS;
    this.failures++;
    return { kind: "fails", model: modelOf(aig, prover) };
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

  private holdsInDiagrams({ word, source, netlist, exempt }: Goal): boolean {
    const { aig } = this;
    this.diagrams ??= new Diagrams(aig, HARD_WORK.diagrams);
    if (this.wordInDiagrams !== word)
      this.diagrams.reset(this.goals.flatMap((goal) => (goal.word === word ? [goal.source] : [])));
    const differs = aig.xor(source, netlist);
    const areEqual = this.diagrams.isFalse(differs);
    const holds = areEqual === false ? this.diagrams.isFalse(aig.and(differs, negate(exempt))) : areEqual;
    this.wordInDiagrams = holds ? word : undefined;
    return holds === true;
  }
}

export function modelOf(aig: Aig, prover: Prover): Model {
  return new Map(prover.model.map((literal) => [aig.fanin1[nodeOf(literal)], ~literal & 1]));
}
