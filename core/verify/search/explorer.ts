import { Aig, FALSE, type Literal, negate, nodeOf } from "../../aig/aig.js";
import { Prover } from "../../aig/prover.js";
import { Random } from "../../aig/random.js";
import { Frames, type Start } from "../machine/frames.js";
import type { Claim, Machine } from "../machine/machine.js";
import type { Product } from "../machine/product.js";
import { powerUp, Simulator, type Snapshot } from "../machine/simulator.js";
import { lookUp, some } from "../machine/words.js";
import { modelOf } from "../proof/decide.js";
import { Health } from "./health.js";
import { laneOf, Stimulus } from "./stimulus.js";

/** A way from power-up to a step at which an observation fails. */
export interface Counterexample {
  readonly start: Snapshot;
  readonly inputs: readonly Literal[];
  /** For each step, a level for each of `inputs`. */
  readonly steps: readonly Uint8Array[];
}

/** A state that is worth going on from. */
interface Checkpoint {
  readonly state: Snapshot;
  readonly parent: Checkpoint | undefined;
  /** The inputs that lead here from the parent. */
  readonly steps: readonly Uint8Array[];
  readonly depth: number;
  /** How many bits of the source are x. */
  readonly doubts: number;
  /** Whether a register of the netlist differs from the source's here. */
  readonly isInfected: boolean;
}

const SHORT_RUN = 24;
const LONG_RUN = 300;
const MOST_STORED_BITS = 100_000_000;
const MOST_CHECKPOINTS = 4000;
const CONFLICTS = 1000;
const MOST_STEPS_AHEAD = 14;
/** A step of the solver, and a node of the frames, take about as long as simulating this many gates. */
const SOLVER_COST = 50;
const FRAME_COST = 60;

/**
 * Looks for a difference on an unreduced product. Random runs go on from states in which a gate first had a level
 * or a claim first failed. From the same states a SAT solver looks a few steps ahead (Ho et al., "Smart
 * Simulation Using Collaborative Formal and Simulation Engines").
 */
export class Explorer {
  /** How many steps have been simulated, in all lanes together. */
  simulatedSteps = 0;
  /** For how many steps from power-up no inputs at all show a difference. */
  exhaustedSteps = 0;
  private readonly machine: Machine;
  private readonly random = new Random();
  private readonly simulator: Simulator;
  private readonly stimulus: Stimulus;
  private readonly health: Health;
  /** Whether an observation fails, and whether a loop has not settled, which voids the rest of a run. */
  private readonly differs: Literal;
  private readonly isUnsettled: Literal;
  private readonly infections: readonly Literal[];
  private readonly isInfected: Literal;
  /** Whether one of the claims fails that induction could not show. */
  private readonly suspicion: Literal;
  private readonly origin: Checkpoint;
  private readonly checkpoints: Checkpoint[] = [];
  private readonly infected: Checkpoint[] = [];
  /** The literals that have never been high. */
  private unseen: Int32Array;
  private solverWork = 0;
  private found: Counterexample | undefined;

  constructor(product: Product, suspects: ReadonlySet<string>) {
    const { machine, observations, registers, signals, settlements } = product;
    const { aig } = machine;
    const fails = ({ source, netlist, exempt }: Claim): Literal =>
      aig.and(aig.xor(source, netlist), negate(exempt));
    const claims = [...registers, ...signals];
    this.machine = machine;
    this.isUnsettled = some(aig, settlements.map(fails));
    this.differs = some(aig, observations.map(fails));
    this.infections = claims.map(fails);
    this.isInfected = some(aig, registers.map(fails));
    this.suspicion = some(aig, claims.filter(({ name }) => suspects.has(name)).map(fails));
    this.simulator = new Simulator(machine, [
      this.differs,
      this.isUnsettled,
      this.isInfected,
      this.suspicion,
      ...this.infections,
    ]);
    this.health = new Health(machine);
    this.stimulus = new Stimulus(product, this.random);
    this.unseen = Int32Array.from([...this.simulator.gates].flatMap((node) => [2 * node, 2 * node + 1]));
    const state = powerUp(machine, () => this.random.word() >>> 31);
    this.origin = {
      state,
      parent: undefined,
      steps: [],
      depth: 0,
      doubts: this.health.doubtsIn(state),
      isInfected: false,
    };
  }

  get work(): number {
    return this.simulator.work + this.solverWork;
  }

  /** Runs from power-up only. */
  simulate(work: number): Counterexample | undefined {
    const limit = this.work + work;
    for (let run = 0; !this.found && this.work < limit; run++)
      this.run(this.origin, run % 8 === 7 ? LONG_RUN : SHORT_RUN);
    return this.found;
  }

  /** Tries all inputs, for as many steps from power-up as the work allows. */
  exhaust(work: number, mostSteps: number): Counterexample | undefined {
    if (!this.found) this.lookAhead(this.origin, this.differs, mostSteps, work);
    return this.found;
  }

  /** Goes on from checkpoints. The solver gets about a third of the work. */
  explore(work: number): Counterexample | undefined {
    const [limit, head] = [this.work + work, this.simulator.work - 2 * this.solverWork];
    while (!this.found && this.work < limit) {
      const from = this.pick();
      if (this.simulator.work - 2 * this.solverWork > head) {
        const target = from.isInfected || this.suspicion === FALSE ? this.differs : this.suspicion;
        this.lookAhead(from, target, 2 + this.below(MOST_STEPS_AHEAD), work / 10);
      } else this.run(from, this.below(16) === 0 ? LONG_RUN : SHORT_RUN);
    }
    return this.found;
  }

  /** Prefers infected states, recent ones, and those with little x. */
  private pick(): Checkpoint {
    const pool = this.infected.length > 0 && this.below(3) > 0 ? this.infected : this.checkpoints;
    if (pool.length === 0 || this.below(16) === 0) return this.origin;
    const [first, second] = [0, 1].map(() => pool[pool.length - 1 - this.below(1 + this.below(pool.length))]);
    return first.doubts <= second.doubts ? first : second;
  }

  /** Simulates `given` and then random inputs. */
  private run(from: Checkpoint, length: number, given: readonly Uint8Array[] = []): void {
    const { simulator, stimulus } = this;
    const history: Int32Array[] = [];
    const stepsOf = (lane: number): Uint8Array[] => history.map((levels) => laneOf(levels, lane));
    let [valid, novel] = [-1, 0];
    simulator.restore(from.state);
    stimulus.begin(given.at(-1) ?? from.steps.at(-1));
    for (let step = 0; step < given.length + length && valid !== 0; step++) {
      const levels =
        step < given.length
          ? Int32Array.from(given[step], (level) => -level)
          : stimulus.next(from.depth + step);
      for (let at = 0; at < levels.length; at++) simulator.values[nodeOf(stimulus.inputs[at])] = levels[at];
      history.push(levels);
      simulator.evaluate();
      simulator.work += 1500 + 40 * levels.length;
      this.simulatedSteps += 32;
      valid &= ~simulator.valueOf(this.isUnsettled);
      const differing = simulator.valueOf(this.differs) & valid;
      if (differing !== 0) {
        this.finish(from, stepsOf(lowestLane(differing)));
        return;
      }
      const infected = simulator.valueOf(this.isInfected) & valid;
      novel =
        this.novelLanes(valid & this.health.goodLanes(simulator)) ||
        (this.infected.length < 8 ? infected : 0);
      simulator.advance();
      if (novel === 0) continue;
      const lane = lowestLane(novel & infected || novel);
      this.keep(from, stepsOf(lane), lane, ((infected >> lane) & 1) === 1);
    }
  }

  /** The lanes in which the last of the unseen literals is high. Those that are high in them count as seen. */
  private novelLanes(valid: number): number {
    const { simulator, unseen } = this;
    let lanes = 0;
    for (let at = unseen.length - 1; at >= 0 && lanes === 0; at--)
      lanes = simulator.valueOf(unseen[at]) & valid;
    simulator.work += unseen.length;
    if (lanes !== 0) this.unseen = unseen.filter((literal) => (simulator.valueOf(literal) & valid) === 0);
    return lanes;
  }

  private keep(parent: Checkpoint, steps: Uint8Array[], lane: number, isInfected: boolean): void {
    const size = [...parent.state.stores.values()].reduce(
      (bits, store) => bits + store.length,
      parent.state.latches.length,
    );
    if (this.checkpoints.length >= Math.min(MOST_CHECKPOINTS, MOST_STORED_BITS / size)) return;
    const state = this.simulator.snapshot(lane);
    const checkpoint = {
      state,
      parent,
      steps,
      depth: parent.depth + steps.length,
      doubts: this.health.doubtsIn(state),
      isInfected,
    };
    this.checkpoints.push(checkpoint);
    if (isInfected) this.infected.push(checkpoint);
    for (const levels of steps.slice(-3)) this.stimulus.remember(levels);
  }

  private finish(from: Checkpoint, last: readonly Uint8Array[]): void {
    let steps = last;
    for (let at: Checkpoint | undefined = from; at; at = at.parent) steps = [...at.steps, ...steps];
    this.found = { start: this.origin.state, inputs: this.stimulus.inputs, steps };
  }

  /** Bounded model checking. Whatever it finds is then simulated, so no trace rests on the solver. */
  private lookAhead(from: Checkpoint, target: Literal, mostSteps: number, work: number): void {
    const aig = new Aig();
    const frames = new Frames(this.machine, aig, startAt(this.machine, aig, from.state));
    const prover = new Prover(aig, { conflicts: CONFLICTS, coneSize: Number.POSITIVE_INFINITY });
    const spent = (): number => SOLVER_COST * prover.work + FRAME_COST * aig.nodeCount;
    const isStepwise = from === this.origin && target === this.differs;
    let hit = FALSE;
    for (let step = 0; step < mostSteps && spent() < work; step++) {
      hit = aig.or(isStepwise ? FALSE : hit, frames.at(step, target));
      this.solverWork += 10_000 + this.machine.aig.nodeCount;
      // Showing that there is nothing at each step costs more than finding something at any.
      if (!isStepwise && step < mostSteps - 1 && 4 * spent() < work) continue;
      const verdict = prover.findDifference(hit, FALSE);
      if (isStepwise && verdict === "unsatisfiable" && step === this.exhaustedSteps) this.exhaustedSteps++;
      if (verdict !== "satisfiable" && !isStepwise) break;
      if (verdict !== "satisfiable") continue;
      const model = modelOf(aig, prover);
      const levelAt = (time: number, input: Literal): number =>
        model.get(aig.fanin1[nodeOf(frames.find(time, input) ?? FALSE)]) ?? this.random.word() >>> 31;
      const steps = Array.from({ length: step + 1 }, (_, time) =>
        Uint8Array.from(this.stimulus.inputs, (input) => levelAt(time, input)),
      );
      this.run(from, SHORT_RUN, steps);
      break;
    }
    this.solverWork += spent();
  }

  private below(limit: number): number {
    return (this.random.word() >>> 1) % limit;
  }
}

const lowestLane = (lanes: number): number => 31 - Math.clz32(lanes & -lanes);

function startAt(machine: Machine, aig: Aig, { latches, stores }: Snapshot): Start {
  const levels = new Map(machine.latches.map((latch, index) => [latch, latches[index]]));
  return {
    latch: (latch) => levels.get(latch) as Literal,
    word(store, address) {
      const bits = stores.get(store) as Uint8Array;
      return Array.from({ length: store.columns }, (_, column) =>
        lookUp(aig, address, store.depth, (word) => bits[word * store.columns + column]),
      );
    },
  };
}
