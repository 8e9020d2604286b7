// Questions about a design over a number of steps, as `sat` asks them.

import { type Literal, negate, TRUE } from "../../aig/aig.js";
import type { NodeOf } from "../../netlist/netlist.js";
import { operandsOf } from "../../netlist/operands.js";
import type { Value } from "../../netlist/value.js";
import type { Signal } from "../../passes/gates/gates.js";
import type { Cone } from "./cone.js";
import { type Finding, isModel, type Model, Search } from "./search.js";
import { Ternary } from "./ternary.js";
import { type Frame, Unrolling, type UnrollingOptions } from "./unrolling.js";

/** Something that holds in a step, or does not. */
export type Condition =
  /** `refined` lets an x in `a` stand for any level. */
  | { readonly kind: "identical" | "refined"; readonly a: Value; readonly b: Value }
  | { readonly kind: "known" | "partlyUnknown" | "unknown"; readonly a: Value }
  | { readonly kind: "passes"; readonly check: NodeOf<"instance"> };

export interface Problem {
  /** Holds all that the conditions read, and all that is to be shown. */
  readonly cone: Cone;
  readonly options: Omit<UnrollingOptions, "startsAtPowerUp">;
  /** What is given in each step. Steps count from 1; without one, what is given in all the later steps. */
  given(step?: number): readonly Condition[];
  /** What is to be proven. */
  readonly claims: readonly Condition[];
  readonly conflictLimit: number;
}

export function valuesIn(condition: Condition): readonly Value[] {
  if (condition.kind === "passes") return operandsOf(condition.check.cell);
  return "b" in condition ? [condition.a, condition.b] : [condition.a];
}

export function literalOf(gates: Ternary, frame: Frame, condition: Condition): Literal {
  if (condition.kind === "passes") return frame.passes(condition.check);
  const a = condition.a.map(frame.read);
  switch (condition.kind) {
    case "identical":
      return gates.all(a.map((signal, bit) => gates.areIdentical(signal, frame.read(condition.b[bit]))));
    case "refined":
      return gates.all(a.map((signal, bit) => gates.refines(signal, frame.read(condition.b[bit]))));
    case "unknown":
      return negate(gates.any(a.map((signal) => gates.isKnown(signal))));
    default: {
      const isKnown = gates.all(a.map((signal) => gates.isKnown(signal)));
      return condition.kind === "known" ? isKnown : negate(isKnown);
    }
  }
}

/** A run of steps that grows, and what is assumed of it. */
export class Timeline {
  readonly gates = new Ternary();
  /** For each step, whether each claim holds in it. */
  readonly claims: Literal[][] = [];
  assumed: Literal = TRUE;
  private readonly unrolling: Unrolling;
  private readonly search: Search;

  constructor(
    private readonly problem: Problem,
    private readonly options: UnrollingOptions,
  ) {
    this.unrolling = new Unrolling(this.gates, problem.cone, options);
    this.search = new Search(this.gates.aig, problem.conflictLimit);
  }

  static fromPowerUp(problem: Problem): Timeline {
    return new Timeline(problem, { ...problem.options, startsAtPowerUp: true });
  }

  get frames(): readonly Frame[] {
    return this.unrolling.frames;
  }

  /** Returns whether all claims hold in the new step. */
  addStep(): Literal {
    const { gates, problem } = this;
    const frame = this.unrolling.addFrame();
    const given = problem.given(this.options.startsAtPowerUp ? this.frames.length : undefined);
    for (const condition of given) this.assume(literalOf(gates, frame, condition));
    const claims = problem.claims.map((claim) => literalOf(gates, frame, claim));
    this.claims.push(claims);
    return gates.all(claims);
  }

  assume(literal: Literal): void {
    this.assumed = this.gates.aig.and(this.assumed, literal);
  }

  find(goal: Literal = TRUE): Finding {
    return this.search.find(this.gates.aig.and(this.assumed, goal));
  }

  /** Rules out that the newest step has the state of an earlier one. */
  assumeNewState(): void {
    const { gates, frames } = this;
    const state = this.problem.cone.registers.flatMap((node) => node.output);
    const newest = frames[frames.length - 1];
    for (const frame of frames.slice(0, -1)) {
      this.assume(
        negate(gates.all(state.map((net) => gates.areIdentical(frame.read(net), newest.read(net))))),
      );
    }
  }

  /** Rules out the models that give `shown` the same levels in every step. An x may match any level. */
  exclude(model: Model, shown: Value, unknownMatches: boolean): void {
    const { gates } = this;
    const rails = this.frames.flatMap((frame) =>
      shown.map(frame.read).flatMap((signal) => [gates.isOne(signal), gates.isZero(signal)]),
    );
    const relevant = unknownMatches ? rails.filter(model) : rails;
    this.assume(negate(gates.all(relevant.map((rail) => (model(rail) ? rail : negate(rail))))));
  }

  /** From a model, finds one in which no further bit of `shown` can be made x. */
  withMostUnknowns(first: Model, goal: Literal, shown: Value): Model {
    const { gates } = this;
    const signals = this.frames.flatMap((frame) => shown.map(frame.read));
    for (let model = first; ; ) {
      const current = model;
      const isKnown = (signal: Signal): boolean =>
        current(gates.isOne(signal)) || current(gates.isZero(signal));
      const lacksLevel = (signal: Signal): Literal => negate(gates.isKnown(signal));
      const keeps = gates.all(signals.filter((signal) => !isKnown(signal)).map(lacksLevel));
      const better = this.find(gates.all([goal, keeps, gates.any(signals.filter(isKnown).map(lacksLevel))]));
      if (!isModel(better)) return model;
      model = better;
    }
  }
}
