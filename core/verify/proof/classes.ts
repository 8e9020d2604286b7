import { Aig, FALSE, type Literal, negate, nodeOf, TRUE } from "../../aig/aig.js";
import { Prover } from "../../aig/prover.js";
import { Random } from "../../aig/random.js";
import { Frames } from "../machine/frames.js";
import type { Latch } from "../machine/machine.js";
import type { Product, StateMachine } from "../machine/product.js";
import { powerUp, Simulator } from "../machine/simulator.js";
import { areEqual, some } from "../machine/words.js";
import { type Goal, type Model, modelOf } from "./decide.js";
import { type Patterns, simulatePatterns } from "./patterns.js";
import { AnyState } from "./starts.js";

/** A latch, or a fact about a state machine. It is inverted so as to be low at power-up. */
interface Member {
  literal: Literal;
  readonly latch?: Latch;
  /** Whether a class is worth keeping for its sake. */
  readonly isUnpaired: boolean;
}

interface Decoded extends StateMachine {
  /** For each code, whether the machine is in that state; and then whether it is in none. */
  readonly members: readonly Member[];
}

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
 * Guesses at which registers are equal, for those that names do not pair, and at the states that state machines
 * reach. Counterexamples split the classes until induction proves what is left (van Eijk, "Sequential
 * Equivalence Checking Based on Structural Similarities").
 */
export class Classes {
  /** The first member of a class leads it. The first class is that of the constant. */
  private classes: Member[][];
  private readonly decoded: Decoded[];
  private readonly random = new Random();
  private work = 0;

  constructor(private readonly product: Product) {
    const { machine, pairedLatches, stateMachines } = product;
    this.decoded = stateMachines.map((each) => this.decode(each));
    const facts = this.decoded.flatMap(({ members }) => members);
    const stateBits = new Set(stateMachines.flatMap(({ bits }) => bits));
    const isLive = machine.influence(product.roots());
    const isCandidate = ({ literal, role }: Latch): boolean =>
      isLive[nodeOf(literal)] === 1 &&
      !machine.tied.has(nodeOf(literal)) &&
      !stateBits.has(literal) &&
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

  /** The state machines that have kept to their codes, each with those that it has been seen in. */
  stateMachines(): StateMachine[] {
    const constants = new Set(this.classes[0]);
    const isNever = (member: Member, fact: Literal): boolean =>
      constants.has(member) && member.literal === fact;
    return this.decoded.flatMap(({ bits, codes, members }) => {
      const facts = this.factsOf({ bits, codes });
      if (!isNever(members[codes.length], facts[codes.length])) return [];
      return [{ bits, codes: codes.filter((_, code) => !isNever(members[code], facts[code])) }];
    });
  }

  goalsAt(frames: Frames, step: number): ClassGoals {
    const levels = new Map<Member, Goal>();
    for (const [leader, ...others] of this.classes) {
      const netlist = frames.at(step, leader.literal);
      levels.set(leader, { word: "", source: netlist, netlist, exempt: FALSE });
      for (const member of others) {
        const { literal, latch } = member;
        const source = latch ? frames.own(step, latch) ^ (literal & 1) : frames.at(step, literal);
        const exempt = frames.at(step, latch?.unknown ?? FALSE);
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
    const start = new AnyState(aig, this.stateMachines(), true);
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

  private factsOf({ bits, codes }: StateMachine): Literal[] {
    const { aig } = this.product.machine;
    const states = codes.map((code) => areEqual(aig, bits, code));
    return [...states, negate(some(aig, states))];
  }

  private decode(machine: StateMachine): Decoded {
    return { ...machine, members: this.factsOf(machine).map((literal) => ({ literal, isUnpaired: true })) };
  }

  /** Runs the machine from power-up, with every x of the netlist low. */
  private simulate(): void {
    const { machine, inputs } = this.product;
    const [members] = this.classes;
    const simulator = new Simulator(
      machine,
      members.map(({ literal }) => literal),
    );
    simulator.restore(powerUp(machine, () => 0));
    for (let step = 0; step < SIMULATED_STEPS && this.classes.some((each) => each.length > 1); step++) {
      for (const { bits } of inputs)
        for (const bit of bits) simulator.values[nodeOf(bit)] = this.random.word();
      simulator.evaluate();
      if (step === 0)
        for (const member of members) member.literal ^= simulator.valueOf(member.literal) & TRUE;
      this.split(({ literal }) => simulator.valueOf(literal));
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
