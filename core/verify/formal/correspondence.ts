// Proofs of the points that `joinDesigns` makes.

import { type Literal, negate, TRUE } from "../../aig/aig.js";
import { formalCells } from "../../netlist/formal.js";
import type { Netlist, NodeOf } from "../../netlist/netlist.js";
import { operandsOf } from "../../netlist/operands.js";
import { isConstantNet, type Net } from "../../netlist/value.js";
import { hasSeveralClocks, sampleClocks } from "./clocking.js";
import { Cone } from "./cone.js";
import { lowerForProof, resolveWires } from "./lower.js";
import { undefineOpenWires } from "./miter.js";
import { gateOf, goldOf, type Point, pointsOf } from "./points.js";
import { guessRegisterPairs } from "./register-pairs.js";
import { isModel, type Model, QUICK_CONFLICTS, Search } from "./search.js";
import { Ternary } from "./ternary.js";
import { type Frame, type Guesses, Unrolling } from "./unrolling.js";

export interface ComparisonOptions {
  /** Whether an x in the gold design matches any level. Otherwise every x is 0. */
  readonly modelsX: boolean;
  readonly usesAssumptions?: boolean;
  readonly conflictLimit?: number;
}

/** Levels under which some points fail in the last of the frames. */
export interface Difference {
  readonly points: readonly Point[];
  readonly model: Model;
  readonly frames: readonly Frame[];
}

/** Some steps of both designs, in whose last the `candidates` are in doubt. */
interface Window {
  readonly gates: Ternary;
  readonly assumed: Literal;
  /** The last step, with each candidate guessed to hold for its readers, and without. */
  readonly guessed: Frame;
  readonly exact: Frame;
}

/** Compares the halves of a joined netlist, which it lowers in place. */
export class Comparison {
  readonly points: readonly Point[];
  private cone: Cone;
  private readonly assumptions: NodeOf<"instance">[];

  constructor(
    readonly netlist: Netlist,
    private readonly options: ComparisonOptions,
  ) {
    resolveWires(netlist);
    if (hasSeveralClocks(netlist)) sampleClocks(netlist);
    lowerForProof(netlist, options.modelsX);
    undefineOpenWires(netlist);
    this.points = pointsOf(netlist);
    this.assumptions = options.usesAssumptions ? formalCells(netlist, "$assume") : [];
    this.cone = this.coneOf(this.points);
  }

  /**
   * The largest set of points that hold in a step if they all did in up to `mostDepth` steps before (van Eijk,
   * "Sequential Equivalence Checking Based on Structural Similarities"). Those that plainly differ in the first
   * steps after power-up are no part of it. It may hold points besides the netlist's own.
   */
  provable(mostDepth: number): ReadonlySet<Point> {
    if (mostDepth === 0 || this.cone.registers.length === 0)
      return new Set(this.inductiveAmong(this.points, 0));
    let candidates = this.agreeingAtPowerUp(this.points, 1);
    const proven = new Set(this.inductiveAmong(candidates, 1));
    const own = new Set(this.points);
    const isDone = (): boolean => candidates.every((point) => proven.has(point) || !own.has(point));
    if (isDone()) return proven;
    const guesses = guessRegisterPairs(this.cone, this.points);
    this.cone = this.coneOf([...this.points, ...guesses]);
    candidates = [...candidates, ...guesses];
    for (let depth = guesses.length > 0 ? 1 : 2; depth <= mostDepth && !isDone(); depth++) {
      candidates = this.agreeingAtPowerUp(candidates, depth);
      for (const point of this.inductiveAmong(candidates, depth)) proven.add(point);
    }
    return proven;
  }

  /** Levels for which one of `doubted` fails after `steps` steps, though `trusted` hold in the first. */
  findDifference(
    trusted: readonly Point[],
    doubted: readonly Point[],
    steps: number,
  ): Difference | "none" | "undecided" {
    const gates = new Ternary();
    const unrolling = this.fromAnywhere(gates);
    const first = unrolling.addFrame(this.guessesFrom(trusted));
    const assumed = gates.all(trusted.map((point) => holds(gates, first, point)));
    while (unrolling.frames.length < steps) unrolling.addFrame();
    const { frames } = unrolling;
    const verdicts = doubted.map((point) => holds(gates, frames[steps - 1], point));
    const search = new Search(gates.aig, this.options.conflictLimit);
    if (!isModel(search.find(assumed))) return "undecided";
    const model = search.find(gates.aig.and(assumed, negate(gates.all(verdicts))));
    return isModel(model)
      ? { points: doubted.filter((_, index) => !model(verdicts[index])), model, frames }
      : model;
  }

  /**
   * Drops the points that have opposite levels in the given step after power-up, where a register without an initial
   * value is x. It looks only briefly: the induction does not rest on it.
   */
  agreeingAtPowerUp(candidates: readonly Point[], step: number): readonly Point[] {
    const gates = new Ternary();
    const unrolling = new Unrolling(gates, this.cone, {
      startsAtPowerUp: true,
      openState: "unknown",
      modelsX: true,
    });
    while (unrolling.frames.length < step) unrolling.addFrame();
    const frame = unrolling.frames[step - 1];
    const assumed = gates.all(unrolling.frames.map((each) => this.assumedIn(gates, each)));
    const clashes = new Map(
      candidates.map((point) => [
        point,
        gates.isOne(gates.xor(frame.read(goldOf(point)), frame.read(gateOf(point)))),
      ]),
    );
    const search = new Search(gates.aig, QUICK_CONFLICTS);
    for (;;) {
      const model = search.find(gates.aig.and(assumed, gates.any([...clashes.values()])));
      if (!isModel(model)) return [...clashes.keys()];
      for (const [point, clash] of clashes) if (model(clash)) clashes.delete(point);
    }
  }

  /** The gold design goes first, so that its bits are there to stand in for the gate design's. */
  private coneOf(points: readonly Point[]): Cone {
    const inputs = this.netlist.ports.flatMap((port) => port.input);
    const assumed = this.assumptions.flatMap(({ cell }) => operandsOf(cell).flat());
    return new Cone(this.netlist, [inputs, points.map(goldOf), points.map(gateOf), assumed]);
  }

  private inductiveAmong(all: readonly Point[], depth: number): readonly Point[] {
    for (let candidates = all; candidates.length > 0; ) {
      const window = this.windowFor(candidates, depth);
      const survivors = this.survivorsOf(window, candidates);
      if (survivors.length < candidates.length) candidates = survivors;
      // Points that can never hold together would imply anything.
      else return isModel(new Search(window.gates.aig).find(window.assumed)) ? candidates : [];
    }
    return [];
  }

  private windowFor(candidates: readonly Point[], depth: number): Window {
    const gates = new Ternary();
    const unrolling = this.fromAnywhere(gates);
    const guesses = this.guessesFrom(candidates);
    let assumed = TRUE;
    for (let step = 0; step < depth; step++) {
      const frame = unrolling.addFrame(guesses);
      const held = candidates.map((point) => holds(gates, frame, point));
      assumed = gates.all([assumed, this.assumedIn(gates, frame), ...held]);
    }
    const guessed = unrolling.addFrame(guesses);
    const exact = unrolling.withoutGuesses();
    assumed = gates.aig.and(assumed, this.assumedIn(gates, exact));
    return { gates, assumed, guessed, exact };
  }

  /** A wrong guess can fault the points behind it, so a model is judged without the guesses. */
  private survivorsOf(
    { gates, assumed, guessed, exact }: Window,
    candidates: readonly Point[],
  ): readonly Point[] {
    const verdictsIn = (frame: Frame): Map<Point, Literal> =>
      new Map(candidates.map((point) => [point, holds(gates, frame, point)]));
    const [doubted, survivors] = [verdictsIn(guessed), verdictsIn(exact)];
    const search = new Search(gates.aig, this.options.conflictLimit);
    for (;;) {
      const model = search.find(gates.aig.and(assumed, negate(gates.all([...doubted.values()]))));
      if (model === "undecided") return [];
      if (model === "none") break;
      for (const [point, verdict] of survivors) if (!model(verdict)) survivors.delete(point);
      for (const [point, verdict] of doubted)
        if (!model(verdict) || !survivors.has(point)) doubted.delete(point);
      if (survivors.size === candidates.length) throw new Error("a model faults no point");
    }
    return [...survivors.keys()];
  }

  private fromAnywhere(gates: Ternary): Unrolling {
    return new Unrolling(gates, this.cone, {
      startsAtPowerUp: false,
      openState: "known",
      modelsX: this.options.modelsX,
    });
  }

  private guessesFrom(points: readonly Point[]): Guesses {
    const isGuessable = (net: Net): boolean =>
      !isConstantNet(net) && this.netlist.driver(net)?.cell.kind !== "input";
    return new Map(
      points.filter((point) => isGuessable(gateOf(point))).map((point) => [gateOf(point), goldOf(point)]),
    );
  }

  private assumedIn(gates: Ternary, frame: Frame): Literal {
    return gates.all(this.assumptions.map((check) => frame.passes(check)));
  }
}

function holds(gates: Ternary, frame: Frame, point: Point): Literal {
  return gates.refines(frame.driven(goldOf(point)), frame.driven(gateOf(point)));
}
