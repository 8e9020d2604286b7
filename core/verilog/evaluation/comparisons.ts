import { identical } from "../../netlist/formal.js";
import { isConstant, type Net, ONE, type Value, Z, ZERO } from "../../netlist/value.js";
import type { Bound, BoundBinary, SetMember } from "../binding/bound.js";
import { combine } from "../binding/operators.js";
import type { Run } from "../procedures/run.js";
import type * as ast from "../syntax/ast.js";
import { evaluateIn } from "./evaluate.js";
import { isUnknownNet, type Logic } from "./logic.js";
import { evaluateReal } from "./reals.js";

export function evaluateComparison(run: Run, { operator, left, right }: BoundBinary): Net {
  const { logic } = run;
  if (left.type.kind === "real" || right.type.kind === "real") {
    return compareReals(operator, evaluateReal(run, left), evaluateReal(run, right)) ? ONE : ZERO;
  }
  const signed = left.type.signed && right.type.signed;
  const context = { width: Math.max(left.type.width, right.type.width), signed };
  const a = evaluateIn(run, left, context);
  const b = evaluateIn(run, right, context);
  switch (operator) {
    case "<":
      return logic.less(a, b, signed);
    case ">":
      return logic.less(b, a, signed);
    case "<=":
      return logic.notBit(logic.less(b, a, signed));
    case ">=":
      return logic.notBit(logic.less(a, b, signed));
    default: {
      const same =
        operator === "===" || operator === "!==" ? areIdentical(run, a, b) : equality(logic, operator, a, b);
      return operator.startsWith("!") ? logic.notBit(same) : same;
    }
  }
}

/** No signal of a circuit is x, but one that an assertion watches in a proof or a simulation may be. */
export function areIdentical({ logic, isSampling }: Run, a: Value, b: Value): Net {
  if (!isSampling || (isConstant(a) && isConstant(b))) return logic.identical(a, b);
  return isConstant(a) ? identical(logic, b, a) : identical(logic, a, b);
}

function equality(logic: Logic, operator: ast.BinaryOperator, a: Value, b: Value): Net {
  if (operator === "==" || operator === "!=") return logic.equal(a, b);
  return matches(logic, "inside", a, b);
}

/** Whether a position takes no part in the comparison of a `case` subject with a label. */
export function isWildcard(matching: ast.CaseStatement["matching"], subject: Net, label: Net): boolean {
  switch (matching) {
    case "case":
      return false;
    case "casez":
      return subject === Z || label === Z;
    case "casex":
      return isUnknownNet(subject) || isUnknownNet(label);
    case "inside":
      return isUnknownNet(label);
  }
}

export function matches(
  logic: Logic,
  matching: ast.CaseStatement["matching"],
  subject: Value,
  label: Value,
): Net {
  if (matching === "case") return logic.identical(subject, label);
  const counts = (_: Net, bit: number): boolean => !isWildcard(matching, subject[bit], label[bit]);
  const [a, b] = [subject.filter(counts), label.filter(counts)];
  return matching === "inside" ? logic.equal(a, b) : logic.identical(a, b);
}

export function evaluateInside(run: Run, operand: Bound, set: readonly SetMember[]): Net {
  const compare = (operator: ast.BinaryOperator, other: Bound | undefined): Net =>
    other ? evaluateComparison(run, combine(operator, operand, other, other.range)) : ONE;
  const hits = set.map((member) =>
    member.kind === "interval"
      ? run.logic.andBits(compare(">=", member.low), compare("<=", member.high))
      : compare("==?", member),
  );
  return run.logic.any(hits);
}

function compareReals(operator: ast.BinaryOperator, a: number, b: number): boolean {
  switch (operator) {
    case "<":
      return a < b;
    case ">":
      return a > b;
    case "<=":
      return a <= b;
    case ">=":
      return a >= b;
    default:
      return (a === b) !== operator.startsWith("!");
  }
}
