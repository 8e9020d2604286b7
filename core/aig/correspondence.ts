import { Aig, FALSE, hashPair, inversionMask, type Literal, nodeOf } from "./aig.js";
import { Counterexamples } from "./counterexamples.js";
import { instantiate } from "./equivalence.js";
import { Prover } from "./prover.js";
import { Random } from "./random.js";
import type { SequentialAig } from "./sequential.js";
import { evaluate } from "./simulate.js";

/** In every reachable state, a latch equals another (or false, where `latch` is absent), or its inverse. */
export interface LatchEquality {
  readonly latch?: number;
  readonly inverted: boolean;
}

const SIMULATED_CYCLES = 32;
const CONFLICT_LIMIT = 200;
/** The work allowed in any case and per node, after which nothing is claimed. */
const BASE_WORK = 4_000_000;
const WORK_PER_NODE = 400;
/** A query that is given up takes far longer than its work says, as its learnt clauses pile up. */
const WORK_PER_UNDECIDED = 200_000;
/** How many patterns a counterexample takes, each with other values for what it leaves open. */
const COPIES = 4;
const CONSTANT = -1;

/**
 * For each latch: what it always equals, if that is a constant or an earlier latch that equals nothing else.
 * Simulation guesses classes, and induction splits them until they hold (van Eijk, "Sequential Equivalence
 * Checking Based on Structural Similarities"). A latch of unknown initial value equals nothing.
 */
export function findEqualLatches(circuit: SequentialAig): (LatchEquality | undefined)[] {
  const classes = new LatchClasses(circuit);
  const isProven = classes.prove();
  return circuit.latches.map((_, latch) => {
    const leader = classes.leaders[latch];
    if (!isProven || leader === latch) return undefined;
    const inverted = classes.phaseOf(latch) !== classes.phaseOf(leader);
    return leader === CONSTANT ? { inverted } : { latch: leader, inverted };
  });
}

class LatchClasses {
  /** Per latch: the first of its class. Members agree once each is inverted to start at 0. */
  leaders: number[];
  private readonly random = new Random();
  private readonly freeInputs: number;
  private readonly firstNextState: number;
  private work = 0;

  constructor(private readonly circuit: SequentialAig) {
    this.leaders = circuit.latches.map((initial, latch) => (initial === undefined ? latch : CONSTANT));
    this.freeInputs = circuit.aig.inputCount - circuit.latches.length;
    this.firstNextState = circuit.aig.outputCount - circuit.latches.length;
  }

  phaseOf(latch: number): number {
    return latch === CONSTANT ? 0 : (this.circuit.latches[latch] ?? 0);
  }

  prove(): boolean {
    const states = this.circuit.latches.map((initial) =>
      initial === undefined ? this.random.word() : -initial,
    );
    this.simulateFrom([...this.randomInputs(), ...states], SIMULATED_CYCLES);
    while (this.hasWorkLeft(0)) if (this.isInductive()) return true;
    return false;
  }

  private hasWorkLeft(pending: number): boolean {
    return this.work + pending < BASE_WORK + WORK_PER_NODE * this.circuit.aig.nodeCount;
  }

  private randomInputs(): number[] {
    return Array.from({ length: this.freeInputs }, () => this.random.word());
  }

  /** A state that obeys the classes can only lead to states that obey the true ones, so every cycle may split. */
  private simulateFrom(first: readonly number[], cycles: number): void {
    let inputs = first;
    for (let cycle = 0; cycle < cycles; cycle++) {
      const states = evaluate(this.circuit.aig, inputs).slice(this.firstNextState);
      this.split(states);
      inputs = this.randomInputs().concat(states);
    }
    this.work += cycles * this.circuit.aig.nodeCount;
  }

  private split(states: readonly number[]): void {
    const wordOf = (latch: number): number => (latch === CONSTANT ? 0 : states[latch] ^ -this.phaseOf(latch));
    const old = this.leaders;
    const founders = new Map<number, number[]>();
    this.leaders = old.map((leader, latch) => {
      if (wordOf(latch) === wordOf(leader)) return leader;
      const key = hashPair(leader, wordOf(latch));
      const alike = founders.get(key) ?? [];
      const founder = alike.find((other) => old[other] === leader && wordOf(other) === wordOf(latch));
      if (founder === undefined) founders.set(key, [...alike, latch]);
      return founder ?? latch;
    });
  }

  /** Assumes the classes in one cycle, and checks them in the next. It splits those that fail. */
  private isInductive(): boolean {
    const assumed = this.leaders.slice();
    const frame = new Aig(this.circuit.aig.nodeCount);
    const inputs = Array.from({ length: this.freeInputs }, () => frame.addInput());
    const states: Literal[] = [];
    const expected = (literals: readonly Literal[], latch: number): Literal => {
      const leader = assumed[latch];
      return (leader === CONSTANT ? FALSE : literals[leader]) ^ this.phaseOf(leader) ^ this.phaseOf(latch);
    };
    assumed.forEach((leader, latch) => {
      states.push(leader === latch ? frame.addInput() : expected(states, latch));
    });
    const literals = inputs.concat(states);
    const next = instantiate(frame, this.circuit.aig, literals).slice(this.firstNextState);
    const prover = new Prover(frame, { conflicts: CONFLICT_LIMIT, coneSize: Number.POSITIVE_INFINITY });
    const pending = new Counterexamples(frame.inputCount);
    let workAtReplay = 0;
    let holds = true;
    assumed.forEach((leader, latch) => {
      if (this.leaders[latch] !== leader || next[latch] === expected(next, latch)) return;
      const verdict = this.hasWorkLeft(prover.work)
        ? prover.findDifference(next[latch], expected(next, latch))
        : "undecided";
      holds &&= verdict === "unsatisfiable";
      if (verdict === "undecided") {
        this.leaders[latch] = latch;
        this.work += WORK_PER_UNDECIDED;
      }
      // One that does not fit is found again in the next round, unless another splits its class.
      if (verdict === "satisfiable") pending.add(prover.model, frame.fanin1, COPIES);
      // A replay visits every node, so it waits until the prover has worked about as long as it will take.
      if (prover.work - workAtReplay < frame.nodeCount >> 2 || pending.count === 0) return;
      this.replay(frame, pending, literals);
      workAtReplay = prover.work;
    });
    if (pending.count > 0) this.replay(frame, pending, literals);
    this.work += prover.work + frame.nodeCount;
    return holds;
  }

  /** Simulates the counterexamples, with random values for what they leave open, and clears them. */
  private replay(frame: Aig, pending: Counterexamples, literals: readonly Literal[]): void {
    const values = new Int32Array(frame.inputCount + 1);
    frame.inputs.forEach((node, input) => {
      values[node] = pending.wordOf(input, this.random.word());
    });
    pending.clear();
    const first = literals.map((literal) => values[nodeOf(literal)] ^ inversionMask(literal));
    this.simulateFrom(first, 1);
  }
}
