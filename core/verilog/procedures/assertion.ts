import { InputError } from "../../diagnostics/diagnostic.js";
import { ONE, ZERO } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import type { Bound } from "../binding/bound.js";
import { evaluateTruth } from "../evaluation/evaluate.js";
import type { Scope } from "../symbols/scope.js";
import type * as ast from "../syntax/ast.js";
import type { Run } from "./run.js";

/** Gives the run a check, which is enabled on the paths that reach the statement. */
export function executeAssertion(run: Run, scope: Scope, syntax: ast.Assertion): void {
  const { logic } = run;
  const bound = bindParts(run, scope, syntax);
  if (!bound) return;
  const [condition, premise, disable] = run.sample(() =>
    bound.map((part) => part && evaluateTruth(run, part)),
  );
  const isLive = logic.andBits(run.paths.condition(), logic.notBit(disable ?? ZERO));
  let enable = logic.andBits(isLive, premise ?? ONE);
  if (syntax.premise?.isDelayed) {
    const [wasTriggered] = run.delay([enable], [ZERO], syntax.range);
    enable = logic.andBits(wasTriggered, logic.notBit(disable ?? ZERO));
  }
  run.check({ syntax, holds: condition ?? ONE, enable });
}

/** Synthesis needs no assertion, so what is wrong with one is an error only once a proof asks for it. */
function bindParts(run: Run, scope: Scope, syntax: ast.Assertion): (Bound | undefined)[] | undefined {
  const parts = [syntax.condition, syntax.premise?.condition, syntax.disable];
  try {
    return parts.map((part) => part && new Binder(scope, run).number(part));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    run.diagnostics.omitAssertion(error.message, error.problems[0].range ?? syntax.range);
    return undefined;
  }
}
