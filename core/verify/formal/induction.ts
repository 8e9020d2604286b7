// Temporal induction (Sheeran, Singh and Stålmarck, "Checking Safety Properties Using Induction and a SAT-Solver").
import { negate } from "../../aig/aig.js";
import { type Problem, Timeline } from "./problem.js";
import { isModel, type Model } from "./search.js";

export interface InductionPlan {
  /** How many steps pass before the claims must hold. */
  readonly prelude: number;
  /** The last step that is unlike all later ones. Induction says nothing until that has passed. */
  readonly lastSpecialStep: number;
  readonly longest: number;
  readonly parts: "both" | "base" | "step";
  /** The lengths up to this are taken as proven in the base case, and not tried in the step. */
  readonly skipped: number;
  triesStep(length: number): boolean;
  /** Whether the step may assume that no register is x. */
  readonly startsKnown: boolean;
}

export type InductionResult =
  | { readonly verdict: "proven"; readonly base: Timeline; readonly length: number }
  /** A run from power-up breaks a claim. */
  | { readonly verdict: "refuted"; readonly timeline: Timeline; readonly model: Model }
  /** No length was enough. The last step's model may start in a state that cannot be reached. */
  | {
      readonly verdict: "exhausted";
      readonly base: Timeline;
      readonly timeline: Timeline;
      readonly model?: Model;
    }
  | { readonly verdict: "undecided" };

export function proveByInduction(
  problem: Problem,
  plan: InductionPlan,
  report: (line: string) => void,
): InductionResult {
  const base = Timeline.fromPowerUp(problem);
  const openState = problem.options.modelsX && !plan.startsKnown ? "any" : "known";
  const step = new Timeline(problem, { ...problem.options, openState, startsAtPowerUp: false });
  const lead = plan.parts === "base" ? plan.prelude : Math.max(plan.prelude, plan.lastSpecialStep);
  let model: Model | undefined;
  if (plan.parts !== "base") step.assume(step.addStep());
  for (let length = 1; length <= plan.longest; length++) {
    if (plan.parts !== "step") {
      const failure = extendBase(base, lead + length, plan);
      if (failure) return failure;
      if (length > plan.skipped) report(`Base case for induction length ${length} proven.`);
    }
    if (plan.parts === "base") continue;
    const holds = step.addStep();
    step.assumeNewState();
    if (length > plan.skipped && plan.triesStep(length)) {
      const finding = step.find(negate(holds));
      if (finding === "none") return { verdict: "proven", base, length };
      if (finding === "undecided") return { verdict: finding };
      report("Induction step failed. Incrementing induction length.");
      model = finding;
    } else model = undefined;
    step.assume(holds);
  }
  return { verdict: "exhausted", base, timeline: step, model };
}

function extendBase(
  base: Timeline,
  steps: number,
  { prelude, skipped }: InductionPlan,
): InductionResult | undefined {
  while (base.frames.length < steps) {
    const holds = base.addStep();
    if (base.frames.length <= prelude) continue;
    const finding = base.frames.length > prelude + skipped ? base.find(negate(holds)) : "none";
    if (isModel(finding)) return { verdict: "refuted", timeline: base, model: finding };
    if (finding === "undecided") return { verdict: finding };
    base.assume(holds);
  }
  return undefined;
}
