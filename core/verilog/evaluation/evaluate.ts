import { isConstantNet, type Net, ONE, repeat, resize, type Value, X, Z, ZERO } from "../../netlist/value.js";
import type { Bound, BoundBinary, BoundConditional, BoundUnary } from "../binding/bound.js";
import { requireConstant } from "../binding/conversions.js";
import { checkLimit } from "../limits.js";
import { call } from "../procedures/call.js";
import type { Run } from "../procedures/run.js";
import type { Type } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { performAssignment } from "./assign.js";
import { evaluateComparison } from "./comparisons.js";
import { isUnknownNet } from "./logic.js";
import { bitsToReal, joinValues, realToBits, realToInteger, splitValue, toInteger } from "./numbers.js";
import { readSelection } from "./read.js";
import { evaluateReal } from "./reals.js";

/** The width and sign that an expression's surroundings give its operands (IEEE 1800-2017, 11.8.2). */
export interface Context {
  readonly width: number;
  readonly signed: boolean;
}

/** The value of an expression on its own. Constants fold, and the rest becomes cells. */
export function evaluate(run: Run, bound: Bound): Value {
  switch (bound.kind) {
    case "constant":
      return bound.value;
    case "variable":
      return run.read(bound.variable, 0, bound.type.width, bound.range);
    case "field":
    case "select":
      return readSelection(run, bound);
    case "concatenation": {
      const once = joinValues(bound.parts.map((part) => evaluate(run, part)).reverse());
      return bound.count === 1 ? once : joinValues(new Array<Value>(once.length && bound.count).fill(once));
    }
    case "stream":
      return joinValues(splitValue(evaluate(run, bound.operand), bound.slice).reverse());
    case "conversion":
      return evaluateAs(run, bound.operand, bound.type);
    case "call":
      return call(run, bound);
    case "assignment":
      return performAssignment(run, bound, true);
    case "primitive":
      return bound.evaluate(run);
    default:
      return bound.type.kind === "real"
        ? realToBits(evaluateReal(run, bound))
        : evaluateIn(run, bound, bound.type);
  }
}

/** The value that a variable of this type has after the expression is assigned to it. */
export function evaluateAs(run: Run, bound: Bound, type: Type): Value {
  if (type.kind === "real") return realToBits(evaluateReal(run, bound));
  if (bound.type.kind === "real") return realToInteger(evaluateReal(run, bound), type.width);
  if (bound.kind === "stream") {
    return repeat(ZERO, type.width - bound.type.width).concat(evaluate(run, bound));
  }
  const context =
    bound.type.width >= type.width ? bound.type : { width: type.width, signed: bound.type.signed };
  return inStates(evaluateIn(run, bound, context, type.width), type);
}

/** Converts a value that is already worked out, as an assignment does. */
export function convertValue(value: Value, from: Type, to: Type, source: Bound): Value {
  if (from.kind === "real") return to.kind === "real" ? value : realToInteger(bitsToReal(value), to.width);
  if (to.kind === "real") return realToBits(toInteger(requireConstant(value, source), from.signed));
  return inStates(resize(value, to.width, from.signed), to);
}

function inStates(value: Value, type: Type): Value {
  if (type.fourState || !value.some(isUnknownNet)) return value;
  return value.map((net) => (isUnknownNet(net) ? ZERO : net));
}

/**
 * The low `needed` bits of an expression's value in a context. Most operators' low bits depend on no higher
 * ones, so `count + 1` costs no 32-bit adder.
 */
export function evaluateIn(run: Run, bound: Bound, context: Context, needed = context.width): Value {
  switch (bound.kind) {
    case "unary":
      return evaluateUnary(run, bound, context, needed);
    case "binary":
      if (takesContext(bound.operator)) return evaluateChain(run, bound, context, needed);
      return resize([evaluateTruth(run, bound)], needed);
    case "conditional":
      return evaluateConditional(run, bound, context, needed);
    case "primitive":
      if (!bound.evaluateAt) break;
      return bound.evaluateAt(run, needed);
    case "constant":
      if (bound.fill === undefined || needed <= bound.value.length) break;
      return bound.value.concat(repeat(bound.fill, needed - bound.value.length));
  }
  return resize(evaluate(run, bound), needed, context.signed);
}

/** Whether an expression is not zero. */
export function evaluateTruth(run: Run, bound: Bound): Net {
  if (bound.kind === "binary" && isLogical(bound.operator)) return evaluateLogical(run, bound);
  if (bound.kind === "binary" && !takesContext(bound.operator)) return evaluateComparison(run, bound);
  if (bound.type.kind === "real") return evaluateReal(run, bound) !== 0 ? ONE : ZERO;
  const truth = run.logic.any(evaluate(run, bound));
  return truth === Z ? X : truth;
}

function isLogical(operator: ast.BinaryOperator): boolean {
  return operator === "&&" || operator === "||" || operator === "->" || operator === "<->";
}

/** For each operator that passes its context on, whether its low bits need only the left operand's low bits. */
const KEEPS_LOW_BITS: Partial<Record<ast.BinaryOperator, boolean>> = {
  "+": true,
  "-": true,
  "*": true,
  "&": true,
  "|": true,
  "^": true,
  "~^": true,
  "<<": true,
  "<<<": true,
  "/": false,
  "%": false,
  "**": false,
  ">>": false,
  ">>>": false,
};

const QUADRATIC = new Set<ast.BinaryOperator>(["*", "/", "%", "**"]);

const takesContext = (operator: ast.BinaryOperator): boolean => KEEPS_LOW_BITS[operator] !== undefined;

function evaluateUnary(run: Run, { operator, operand }: BoundUnary, context: Context, needed: number): Value {
  const { logic } = run;
  if (operator === "+") return evaluateIn(run, operand, context, needed);
  if (operator === "-") return logic.negate(evaluateIn(run, operand, context, needed));
  if (operator === "~") return logic.not(evaluateIn(run, operand, context, needed));
  let bit: Net;
  if (operator === "&" || operator === "~&") bit = logic.all(evaluate(run, operand));
  else if (operator === "^" || operator === "~^") bit = logic.parity(evaluate(run, operand));
  else bit = evaluateTruth(run, operand);
  if (operator === "!" || operator.startsWith("~")) bit = logic.notBit(bit);
  return resize([bit === Z ? X : bit], needed);
}

/** Walks down the left operands with a loop, as a sum may have thousands of terms. */
function evaluateChain(run: Run, last: BoundBinary, context: Context, needed: number): Value {
  const links: BoundBinary[] = [];
  const widths: number[] = [];
  let first: Bound = last;
  let width = needed;
  for (; first.kind === "binary" && takesContext(first.operator); first = first.left) {
    links.push(first);
    widths.push(width);
    if (!KEEPS_LOW_BITS[first.operator]) width = context.width;
  }
  let value = evaluateIn(run, first, context, width);
  for (let place = links.length - 1; place >= 0; place--) {
    value = resize(applyOperator(run, links[place], value, context), widths[place]);
  }
  return value;
}

function applyOperator(run: Run, link: BoundBinary, left: Value, context: Context): Value {
  const { logic } = run;
  const { operator, right } = link;
  if (QUADRATIC.has(operator)) checkLimit("productWidth", left.length, link.range);
  switch (operator) {
    case "<<":
    case "<<<":
      return logic.shift("left", left, evaluate(run, right), ZERO);
    case ">>":
    case ">>>": {
      const fill = operator === ">>>" && context.signed ? left[left.length - 1] : ZERO;
      return logic.shift("right", left, evaluate(run, right), fill);
    }
    case "**":
      checkLimit("productWidth", right.type.width, link.range);
      return logic.power(left, context.signed, evaluate(run, right), right.type.signed);
  }
  const other = evaluateIn(run, right, context, left.length);
  switch (operator) {
    case "+":
      return logic.add(left, other);
    case "-":
      return logic.subtract(left, other);
    case "*":
      return logic.multiply(left, other);
    case "&":
      return logic.and(left, other);
    case "|":
      return logic.or(left, other);
    case "^":
      return logic.xor(left, other);
    case "~^":
      return logic.not(logic.xor(left, other));
    default:
      return logic.divide(
        operator === "/" ? "quotient" : "remainder",
        context.signed ? "truncating" : "unsigned",
        left,
        other,
      );
  }
}

/** The right operand of `&&` and `||` acts only if the left one leaves the result open. */
function evaluateLogical(run: Run, last: BoundBinary): Net {
  const { logic } = run;
  const links: BoundBinary[] = [];
  let first: Bound = last;
  for (; first.kind === "binary" && isLogical(first.operator); first = first.left) links.push(first);
  return links.reduceRight(
    (left, { operator, right }) => {
      if (operator === "<->") return logic.notBit(logic.xorBits(left, evaluateTruth(run, right)));
      const start = operator === "->" ? logic.notBit(left) : left;
      const isAnd = operator === "&&";
      if (start === (isAnd ? ZERO : ONE)) return start;
      const isOpen = (): Net => (isAnd ? start : logic.notBit(start));
      const truth = (): Net => evaluateTruth(run, right);
      const end = isConstantNet(start) ? truth() : run.paths.guarded(isOpen, truth);
      return isAnd ? logic.andBits(start, end) : logic.orBits(start, end);
    },
    evaluateTruth(run, first),
  );
}

function evaluateConditional(run: Run, outermost: BoundConditional, context: Context, needed: number): Value {
  const { logic, paths } = run;
  const selects: Net[] = [];
  const arms: Value[] = [];
  const isReached = (): Net => logic.notBit(logic.any(selects));
  const whenReached = <Result>(action: () => Result): Result =>
    selects.length === 0 ? action() : paths.guarded(isReached, action);
  let rest: Bound = outermost;
  while (rest.kind === "conditional") {
    const { condition, ifTrue, ifFalse }: BoundConditional = rest;
    const select: Net = whenReached((): Net => evaluateTruth(run, condition));
    rest = select === ONE ? ifTrue : ifFalse;
    if (select === ONE || select === ZERO) continue;
    const isTaken = (): Net => logic.andBits(isReached(), select);
    arms.push(paths.guarded(isTaken, () => evaluateIn(run, ifTrue, context, needed)));
    selects.push(select);
  }
  const last = rest;
  const otherwise = whenReached(() => evaluateIn(run, last, context, needed));
  return arms.reduceRight((ifFalse, ifTrue, place) => logic.mux(selects[place], ifTrue, ifFalse), otherwise);
}
