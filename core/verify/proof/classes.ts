import { Aig, FALSE, type Literal, negate, nodeOf, TRUE } from "../../aig/aig.js";
import { Prover } from "../../aig/prover.js";
import { Random } from "../../aig/random.js";
import { ZERO } from "../../netlist/value.js";
import { Frames, type Start } from "../machine/frames.js";
import type { Latch } from "../machine/machine.js";
import type { Product, Term } from "../machine/product.js";
import { powerUp, Simulator } from "../machine/simulator.js";
import { type Goal, type Model, modelOf } from "./decide.js";
import { type Patterns, simulatePatterns } from "./patterns.js";
import { AnyState } from "./starts.js";

/** A latch, or a guide's fact. It is inverted so as to be low at power-up. */
interface Member {
  literal: Literal;
  readonly latch?: Latch;
  /** Whether a class is worth keeping for its sake. */
  readonly isUnpaired: boolean;
}

/** Signals of the source to find latches for. Classes under a guide are only a guess, and no part of a proof. */
export interface Guide {
  readonly facts: readonly Literal[];
  /** The latches behind the facts, which `start` gives values to. */
  readonly governed: ReadonlySet<Literal>;
  /** High in the states that are not to count. */
  readonly isVoid: Literal;
  start(aig: Aig, isNever: (fact: Literal) => boolean): Start;
}

const NO_GUIDE: Guide = {
  facts: [],
  governed: new Set(),
  isVoid: FALSE,
  start: (aig) => new AnyState(aig, "defined"),
};

/** That the members of the classes equal their leaders at one step of some frames. */
export interface ClassGoals {
  readonly goals: readonly Goal[];
  /** Splits the classes by patterns of the frames, and says whether any was. */
  split(patterns: Patterns): boolean;
  /** Takes the member that a goal is about out of its class. */
  release(goal: number): void;
}

const SIMULATED_STEPS = 48;
const PATTERN_WORDS = 4;
const CONFLICTS = 300;
const MOST_WORK = 300_000_000;

/**
 * Guesses at which registers are equal, for those that names do not pair.
 * Counterexamples split the classes until induction proves what is left (van Eijk, "Sequential
 * Equivalence Checking Based on Structural Similarities").
 */
export class Classes {
  /** The first member of a class leads it. The first class is that of the constant. */
  private classes: Member[][];
  private readonly random = new Random();
  private work = 0;

  constructor(
    private readonly product: Product,
    private readonly guide = NO_GUIDE,
  ) {
    const { machine, pairedLatches } = product;
    const facts = guide.facts.map((literal) => ({ literal, isUnpaired: true }));
    const isLive = machine.influence(product.roots());
    const isCandidate = ({ literal, role }: Latch): boolean =>
      isLive[nodeOf(literal)] === 1 &&
      !machine.tied.has(nodeOf(literal)) &&
      !guide.governed.has(literal) &&
      !(role === "source" && pairedLatches.has(literal));
    // A member may only be replaced by one that comes before it, and the source is to follow the netlist.
    const latches = ["netlist", "clock", "source"].flatMap((role) =>
      machine.latches.filter((latch) => latch.role === role && isCandidate(latch)),
    );
    const members = latches.map((latch) => ({
      literal: latch.literal,
      latch,
      isUnpaired: !pairedLatches.has(latch.literal),
    }));
    this.classes = [[{ literal: FALSE, isUnpaired: false }, ...facts, ...members]];
    this.simulate();
  }

  /** By node, what stands in for each latch that has a leader. */
  leaders(): Map<number, Literal> {
    const leaders = new Map<number, Literal>();
    for (const [leader, ...others] of this.classes) {
      for (const { literal, latch } of others)
        if (latch) leaders.set(nodeOf(literal), leader.literal ^ (literal & 1));
    }
    return leaders;
  }

  /**
   * The constant or the latch of the netlist that a fact equals, if any. A latch with a namesake comes last: it
   * may merely run in step with the right one, as a flag that is set in one state does.
   */
  twinOf(fact: Literal): Literal | undefined {
    for (const members of this.classes) {
      const own = members.find(({ literal }) => nodeOf(literal) === nodeOf(fact));
      if (!own) continue;
      const twins = members.filter(({ literal, latch }) => literal === FALSE || latch?.role === "netlist");
      const twin = twins.find(({ literal, isUnpaired }) => literal === FALSE || isUnpaired) ?? twins[0];
      if (twin) return twin.literal ^ own.literal ^ fact;
    }
    return undefined;
  }

  goalsAt(frames: Frames, step: number): ClassGoals {
    const levels = new Map<Member, Goal>();
    for (const [leader, ...others] of this.classes) {
      const netlist = frames.at(step, leader.literal);
      levels.set(leader, { word: "", source: netlist, netlist, exempt: FALSE });
      for (const member of others) {
        const { literal, latch } = member;
        const source = latch ? frames.own(step, latch) ^ (literal & 1) : frames.at(step, literal);
        const exempt = frames.aig.or(
          frames.at(step, latch?.unknown ?? FALSE),
          frames.at(step, this.guide.isVoid),
        );
        levels.set(member, { word: `#${literal}`, source, netlist, exempt });
      }
    }
    const members = [...levels.keys()];
    const wordOf = (patterns: Patterns, member: Member): number => {
      const { source, netlist, exempt } = levels.get(member) as Goal;
      return (patterns(source) & ~patterns(exempt)) | (patterns(netlist) & patterns(exempt));
    };
    return {
      goals: [...levels.values()],
      split: (patterns) => this.split((member) => wordOf(patterns, member)),
      release: (goal) => {
        this.classes = this.classes.map((each, index) =>
          each.filter((member, at) => member !== members[goal] || (index === 0 && at === 0)),
        );
      },
    };
  }

  /** Splits off what is easily refuted, so that the proof proper is rarely repeated. */
  settle(): void {
    while (this.work < MOST_WORK && this.refuteOnce());
  }

  private refuteOnce(): boolean {
    const aig = new Aig();
    const start = this.guide.start(aig, (fact) => this.twinOf(fact) === FALSE);
    const { goals, split } = this.goalsAt(new Frames(this.product.machine, aig, start, this.leaders()), 1);
    const splits = Array.from({ length: PATTERN_WORDS }, () => split(simulatePatterns(aig, this.random)));
    this.work += 20 * aig.nodeCount + this.product.machine.aig.nodeCount;
    if (splits.includes(true)) return true;
    const prover = new Prover(aig, { conflicts: CONFLICTS, coneSize: Number.POSITIVE_INFINITY });
    let isSplit = false;
    const models: Model[] = [];
    for (const [at, { source, netlist, exempt }] of goals.entries()) {
      const violation = aig.and(aig.xor(source, netlist), negate(exempt));
      const isOpen = violation !== FALSE && this.work + prover.work < MOST_WORK;
      if (isOpen && prover.findDifference(violation, FALSE) === "satisfiable")
        models.push(modelOf(aig, prover));
      if (models.length === 32 || (at === goals.length - 1 && models.length > 0))
        isSplit = split(simulatePatterns(aig, this.random, models.splice(0))) || isSplit;
    }
    this.work += prover.work;
    return isSplit;
  }

  /** Runs the machine from power-up, with every x low. */
  private simulate(): void {
    const { machine, inputs } = this.product;
    const [members] = this.classes;
    const simulator = new Simulator(machine, [this.guide.isVoid, ...members.map(({ literal }) => literal)]);
    const start = powerUp(machine, () => 0);
    for (const [index, { role }] of machine.latches.entries())
      if (role === "unknown") start.latches[index] = 0;
    simulator.restore(start);
    let valid = -1;
    for (let step = 0; step < SIMULATED_STEPS && this.classes.some((each) => each.length > 1); step++) {
      for (const { bits } of inputs)
        for (const bit of bits) simulator.values[nodeOf(bit)] = this.random.word();
      simulator.evaluate();
      if (step === 0)
        for (const member of members) member.literal ^= simulator.valueOf(member.literal) & TRUE;
      valid &= ~simulator.valueOf(this.guide.isVoid);
      this.split(({ literal }) => simulator.valueOf(literal) & valid);
      simulator.advance();
    }
  }

  private split(wordOf: (member: Member) => number): boolean {
    let isSplit = false;
    const parts = this.classes.flatMap((members) => {
      const groups = new Map<number, Member[]>();
      for (const member of members) {
        const word = wordOf(member);
        if (!groups.get(word)?.push(member)) groups.set(word, [member]);
      }
      isSplit ||= groups.size > 1;
      return [...groups.values()];
    });
    const isUseful = (members: Member[]): boolean =>
      members.length > 1 && members.some((each) => each.isUnpaired);
    const [constants, ...others] = parts;
    this.classes = [isUseful(constants) ? constants : constants.slice(0, 1), ...others.filter(isUseful)];
    return isSplit;
  }
}

/** Gives the constant or the flip-flop of the netlist that a fact of the classes' guide equals, if any. */
export function termFinder({ sides }: Product, classes: Classes): (fact: Literal) => Term | undefined {
  const nets = new Map(Array.from(sides.netlist.states, ([net, { value }]) => [nodeOf(value), net]));
  return (fact) => {
    const twin = classes.twinOf(fact);
    if (twin === undefined) return undefined;
    const net = nodeOf(twin) === 0 ? ZERO : nets.get(nodeOf(twin));
    return net === undefined ? undefined : { net, isInverted: (twin & 1) === 1 };
  };
}
