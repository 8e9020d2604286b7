import { Aig, FALSE, type Literal, negate, TRUE } from "../../aig/aig.js";
import { Random } from "../../aig/random.js";
import { bitsFor } from "../../netlist/value.js";
import { Frames } from "../machine/frames.js";
import type { Claim, Store } from "../machine/machine.js";
import type { Product } from "../machine/product.js";
import type { Classes, ClassGoals } from "./classes.js";
import { type Assumptions, decide, type Goal, NO_ASSUMPTIONS, type Outcome } from "./decide.js";
import { holdsAtPowerUp, type Link, linkGoal, topicOf } from "./links.js";
import { simulatePatterns } from "./patterns.js";
import { AnyState, PowerUp } from "./starts.js";

/** A claim that the proof leaves open. One that fails may yet hold in every state that can be reached. */
export interface Gap {
  readonly claim: Claim;
  readonly kind: "fails" | "undecided";
}

/** A goal, and what to do if it does not hold. */
interface Task {
  readonly goal: Goal;
  onFailure(outcome: Outcome): void;
}

const MOST_ROUNDS = 24;
const MOST_ROW_BITS = 31;

/**
 * Shows that the claims hold for the first `depth` steps, and at any step that follows so many at which they held.
 * Classes, links and lemmas are shown along with them. One of those that fails is dropped, and all starts again.
 */
export class Induction {
  /** Those that have not been refuted. */
  readonly links: Set<Link>;
  private readonly lemmas: Set<Literal>;
  private readonly random = new Random();
  private gaps: Gap[] = [];
  private isWeakened = false;

  constructor(
    private readonly product: Product,
    private readonly classes: Classes,
    links: readonly Link[],
    private readonly depth: number,
    lemmas: readonly Literal[],
  ) {
    this.links = new Set(links.filter((link) => holdsAtPowerUp(product.machine, link)));
    this.lemmas = new Set([...lemmas, ...(product.machine.tied.size > 0 ? [] : product.sides.netlist.flags)]);
  }

  /** The pair is proven if this finds no gap. */
  run(): Gap[] {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.gaps = [];
      this.isWeakened = false;
      this.checkBase();
      if (!this.isWeakened) this.checkStep();
      if (!this.isWeakened) return this.gaps;
      this.classes.settle();
    }
    return this.product.observations.map((claim) => ({ claim, kind: "undecided" }));
  }

  private checkBase(): void {
    const aig = new Aig();
    const frames = new Frames(this.product.machine, aig, new PowerUp(aig), this.classes.leaders());
    const steps = Array.from({ length: this.depth }, (_, step) => step);
    const tasks = [
      ...steps.flatMap((step) => this.invariantTasks(frames, step)),
      ...steps.slice(1).flatMap((step) => this.observationTasks(frames, step - 1)),
      ...[...this.links].flatMap((link) => this.pendingWriteTasks(frames, link)),
    ];
    this.perform(aig, tasks, NO_ASSUMPTIONS);
  }

  private checkStep(): void {
    const { product, classes, depth } = this;
    const aig = new Aig();
    const start = new AnyState(aig);
    const frames = new Frames(product.machine, aig, start, classes.leaders());
    const row = Array.from({ length: MOST_ROW_BITS }, () => aig.addInput());
    const linkTasks = [...this.links].map((link) => ({
      goal: linkGoal(frames, 1, link, row.slice(0, bitsFor(link.ram.depth))),
      onFailure: () => this.drop(this.links, link),
    }));
    const tasks = [
      ...this.invariantTasks(frames, depth),
      ...this.observationTasks(frames, depth - 1),
      ...linkTasks,
    ];
    this.perform(aig, tasks, this.assumptionsOf(frames, start));
  }

  /** What holds at the first step, beyond what the frames have built in. */
  private assumptionsOf(frames: Frames, start: AnyState): Assumptions {
    const { aig } = frames;
    const holds = ({ source, netlist, exempt }: Goal): Literal =>
      aig.or(exempt, negate(aig.xor(source, netlist)));
    const general = [
      ...this.product.signals.map((claim) => holds(goalOf(frames, 0, claim))),
      ...frames.all(0, [...this.lemmas]),
    ];
    const topics = new Map<Store, string[][]>();
    const facts = [...this.links].flatMap((link) => {
      const topic = topicOf(link.memory, link.column);
      const columns = topics.get(link.ram) ?? [];
      columns[link.ramColumn] = [...(columns[link.ramColumn] ?? []), topic];
      topics.set(link.ram, columns);
      return start
        .addressesOf(link.ram)
        .map((row) => ({ topic, literal: holds(linkGoal(frames, 0, link, row)) }));
    });
    const topicsOf = (input: number): string[] => {
      const contents = start.contents.get(input);
      if (!contents) return [];
      const { store, column } = contents;
      return store.side === "source" ? [topicOf(store, column)] : (topics.get(store)?.[column] ?? []);
    };
    return { facts: [...facts, ...general.map((literal) => ({ literal }))], topicsOf, doubts: start.doubts };
  }

  private invariantTasks(frames: Frames, step: number): Task[] {
    const { registers, signals } = this.product;
    const lemmas = [...this.lemmas].map((lemma) => ({
      goal: { word: `#${lemma}`, source: frames.at(step, lemma), netlist: TRUE, exempt: FALSE },
      onFailure: () => this.drop(this.lemmas, lemma),
    }));
    return [
      ...this.classTasks(frames.aig, this.classes.goalsAt(frames, step)),
      ...lemmas,
      ...[...signals, ...registers].map((claim) => this.claimTask(frames, step, claim)),
    ];
  }

  private observationTasks(frames: Frames, step: number): Task[] {
    const { settlements, observations } = this.product;
    return [...settlements, ...observations].map((claim) => this.claimTask(frames, step, claim));
  }

  private claimTask(frames: Frames, step: number, claim: Claim): Task {
    return {
      goal: goalOf(frames, step, claim),
      onFailure: ({ kind }) => this.gaps.push({ claim, kind: kind === "fails" ? kind : "undecided" }),
    };
  }

  private classTasks(aig: Aig, { goals, split, release }: ClassGoals): Task[] {
    return goals.map((goal, index) => ({
      goal,
      onFailure: (outcome) => {
        this.isWeakened = true;
        if (outcome.kind === "fails") split(simulatePatterns(aig, this.random, [outcome.model]));
        else release(index);
      },
    }));
  }

  /** At power-up a late port must write nothing, unless the source has no initial contents to spoil. */
  private pendingWriteTasks(frames: Frames, link: Link): Task[] {
    return (link.memory.init ? link.latePorts : []).map(({ mask }) => ({
      goal: {
        word: link.ram.name,
        source: frames.at(0, mask[link.ramColumn]),
        netlist: FALSE,
        exempt: FALSE,
      },
      onFailure: () => this.drop(this.links, link),
    }));
  }

  private drop<Guess>(guesses: Set<Guess>, guess: Guess): void {
    guesses.delete(guess);
    this.isWeakened = true;
  }

  private perform(aig: Aig, tasks: readonly Task[], assumptions: Assumptions): void {
    const goals = tasks.map(({ goal }) => goal);
    for (const [index, outcome] of decide(aig, goals, assumptions).entries())
      if (outcome.kind !== "holds") tasks[index].onFailure(outcome);
  }
}

function goalOf(frames: Frames, step: number, { word, source, netlist, exempt }: Claim): Goal {
  const [own, other] = [frames.at(step, source), frames.at(step, netlist)];
  return { word, source: own, netlist: other, exempt: own === other ? FALSE : frames.at(step, exempt) };
}
