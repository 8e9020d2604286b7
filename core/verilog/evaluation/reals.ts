import { ONE, ZERO } from "../../netlist/value.js";
import type { Bound, BoundBinary } from "../binding/bound.js";
import { requireConstant } from "../binding/conversions.js";
import type { Run } from "../procedures/run.js";
import type * as ast from "../syntax/ast.js";
import { evaluate, evaluateTruth } from "./evaluate.js";
import { bitsToReal, toInteger } from "./numbers.js";

/** A real is always a constant. An integer operand is worked out on its own, and then converted. */
export function evaluateReal(run: Run, bound: Bound): number {
  if (bound.type.kind !== "real") {
    return toInteger(requireConstant(evaluate(run, bound), bound), bound.type.signed);
  }
  switch (bound.kind) {
    case "unary":
      return (bound.operator === "-" ? -1 : 1) * evaluateReal(run, bound.operand);
    case "binary":
      return evaluateChain(run, bound);
    case "conditional": {
      const [truth] = requireConstant([evaluateTruth(run, bound.condition)], bound.condition);
      if (truth === ONE) return evaluateReal(run, bound.ifTrue);
      return truth === ZERO ? evaluateReal(run, bound.ifFalse) : 0;
    }
    default:
      return bitsToReal(requireConstant(evaluate(run, bound), bound));
  }
}

function evaluateChain(run: Run, last: BoundBinary): number {
  const links: BoundBinary[] = [];
  let first: Bound = last;
  for (; first.kind === "binary" && first.type.kind === "real"; first = first.left) links.push(first);
  const start = evaluateReal(run, first);
  return links.reduceRight(
    (left, { operator, right }) => apply(operator, left, evaluateReal(run, right)),
    start,
  );
}

function apply(operator: ast.BinaryOperator, a: number, b: number): number {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "%":
      return a % b;
    default:
      return a ** b;
  }
}
