import { sameValue, type Value } from "../../netlist/value.js";
import type { BoundCall } from "../binding/bound.js";
import { isWritable } from "../binding/conversions.js";
import { store } from "../evaluation/assign.js";
import { convertValue, evaluateAs } from "../evaluation/evaluate.js";
import { checkLimit } from "../limits.js";
import type { Variable } from "../symbols/symbol.js";
import { assignWhole, executeAll, initialize } from "./execute.js";
import type { Run } from "./run.js";

/** Runs a function or a task in place. Arguments are copied in at the start and out at the end. */
export function call(run: Run, { routine, actuals, range }: BoundCall): Value {
  const { scope, formals, result } = routine.interior.value;
  const inputs = formals.map((formal, place) => {
    const actual = actuals[place];
    return actual && formal.port?.direction !== "output"
      ? evaluateAs(run, actual, formal.type.value)
      : undefined;
  });
  const readWhole = (variable: Variable): Value => run.read(variable, 0, variable.type.value.width, range);

  run.tick(range);
  checkLimit("callDepth", ++run.callDepth, range);
  const [value, outputs] = run.withVariables(result ? [result, ...scope.variables] : scope.variables, () => {
    inputs.forEach((input, place) => {
      if (input) assignWhole(run, formals[place], input);
    });
    initialize(run, scope);
    run.withTarget("return", routine.name, () => executeAll(run, scope, routine.syntax.body), result);
    const given = formals.map((formal) =>
      formal.port?.direction === "input" ? undefined : readWhole(formal),
    );
    return [result ? readWhole(result) : [], given] as const;
  });
  run.callDepth--;

  outputs.forEach((output, place) => {
    const actual = actuals[place];
    if (!output || !actual || !isWritable(actual)) return;
    // A `ref` that is only read must not count as a driver.
    if (formals[place].port?.direction === "ref" && sameValue(output, inputs[place] ?? [])) return;
    store(run, actual, convertValue(output, formals[place].type.value, actual.type, actual), true);
  });
  return value;
}
