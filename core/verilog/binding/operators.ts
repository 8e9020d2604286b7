import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import { ONE, ZERO } from "../../netlist/value.js";
import { evaluateInside } from "../evaluation/comparisons.js";
import { describeType, isUnpackedArray, LOGIC, REAL, type Type, vectorType } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { type Binder, describeKind, requireIntegral, requireNumber } from "./binder.js";
import { type Bound, type BoundBinary, primitive, type SetMember } from "./bound.js";
import { typeOrValue } from "./names.js";

// The width and sign of each result are those of IEEE 1800-2017, tables 11-21 and section 11.8.1.

export function bindUnary(binder: Binder, { operator, range, ...syntax }: ast.UnaryExpression): Bound {
  const takesReal = operator === "+" || operator === "-" || operator === "!";
  const operand = takesReal ? binder.number(syntax.operand) : binder.integral(syntax.operand);
  const keepsWidth = operator === "+" || operator === "-" || operator === "~";
  const type = keepsWidth ? commonType(operand.type, operand.type) : LOGIC;
  return { kind: "unary", type, range, operator, operand };
}

export function bindBinary(binder: Binder, syntax: ast.BinaryExpression): Bound {
  if (syntax.left.kind === "type") return compareTypes(binder, syntax);
  const chain = [syntax];
  let first: ast.Expression = syntax.left;
  for (; first.kind === "binary" && first.left.kind !== "type"; first = first.left) chain.push(first);
  let left = binder.bind(
    first,
    first.kind === "pattern" ? binder.bind(chain[chain.length - 1].right).type : undefined,
  );
  for (let place = chain.length - 1; place >= 0; place--) {
    const { operator, right, range } = chain[place];
    left = combine(operator, left, binder.bind(right, left.type), range);
  }
  return left;
}

export function combine(
  operator: ast.BinaryOperator,
  left: Bound,
  right: Bound,
  range: SourceRange,
): BoundBinary {
  return { kind: "binary", type: resultType(operator, left, right), range, operator, left, right };
}

export function bindConditional(binder: Binder, syntax: ast.ConditionalExpression, expected?: Type): Bound {
  const arms: { condition: Bound; ifTrue: Bound; range: SourceRange }[] = [];
  let last: ast.Expression = syntax;
  for (; last.kind === "conditional"; last = last.ifFalse) {
    const condition = binder.number(last.condition);
    arms.push({ condition, ifTrue: binder.bind(last.ifTrue, expected), range: last.range });
  }
  return arms.reduceRight<Bound>(
    (ifFalse, { condition, ifTrue, range }) => {
      return { kind: "conditional", type: choiceType(ifTrue, ifFalse), range, condition, ifTrue, ifFalse };
    },
    binder.bind(last, expected),
  );
}

export function bindInside(binder: Binder, syntax: ast.InsideExpression): Bound {
  const operand = binder.number(syntax.operand);
  const set = syntax.set.flatMap((member) => bindSetMembers(binder, member));
  return primitive(LOGIC, syntax.range, (run) => [evaluateInside(run, operand, set)]);
}

/** An unpacked array in a set stands for its elements. */
export function bindSetMembers(binder: Binder, syntax: ast.Expression | ast.ValueRange): SetMember[] {
  if (syntax.kind !== "value-range") return elementsOf(binder.bind(syntax));
  const [low, high] = [syntax.low, syntax.high].map((end) =>
    end.kind === "unbounded" ? undefined : binder.number(end),
  );
  return [{ kind: "interval", low, high }];
}

/** The innermost elements of an unpacked array, from left to right. Anything else stands for itself. */
export function elementsOf(base: Bound): Bound[] {
  if (!isUnpackedArray(base.type)) return [requireNumber(base)];
  const { width, element: type } = base.type;
  return Array.from({ length: width / type.width }, (_, place): Bound => {
    return { kind: "field", type, range: base.range, base, offset: width - (place + 1) * type.width };
  }).flatMap(elementsOf);
}

/** The type in which two numbers meet. */
function commonType(a: Type, b: Type): Type {
  if (a.kind === "real" || b.kind === "real") return REAL;
  return vectorType(Math.max(a.width, b.width), a.signed && b.signed);
}

function resultType(operator: ast.BinaryOperator, left: Bound, right: Bound): Type {
  switch (operator) {
    case "+":
    case "-":
    case "*":
    case "/":
    case "%":
      return commonType(requireNumber(left).type, requireNumber(right).type);
    case "&":
    case "|":
    case "^":
    case "~^":
      return commonType(requireIntegral(left).type, requireIntegral(right).type);
    case "**":
      return commonType(requireNumber(left).type, requireNumber(right).type.integral ? left.type : REAL);
    case "<<":
    case ">>":
    case "<<<":
    case ">>>":
      requireIntegral(right);
      return commonType(requireIntegral(left).type, left.type);
    case "==":
    case "!=":
    case "===":
    case "!==":
      checkAlike(left, right);
      return LOGIC;
    default:
      requireNumber(left);
      requireNumber(right);
      return LOGIC;
  }
}

const isNumber = (type: Type): boolean => type.integral || type.kind === "real";

function checkAlike(a: Bound, b: Bound): void {
  if ((isNumber(a.type) && isNumber(b.type)) || (a.type.width === b.type.width && a.type.width > 0)) return;
  fail("type-mismatch", `${describeKind(b.type)} does not match ${describeKind(a.type)}`, b.range);
}

function choiceType(a: Bound, b: Bound): Type {
  checkAlike(a, b);
  if (a.type === b.type || !isNumber(a.type)) return a.type;
  const type = commonType(a.type, b.type);
  return a.type.text && b.type.text ? { ...type, text: true } : type;
}

/** `type(a) == type(b)`. */
function compareTypes(binder: Binder, { operator, left, right, range }: ast.BinaryExpression): Bound {
  if (!["==", "===", "!=", "!=="].includes(operator)) {
    fail("not-a-value", "a type cannot be used as a value", range);
  }
  const same = describeType(typeOrValue(binder, left).type) === describeType(typeOrValue(binder, right).type);
  return { kind: "constant", type: LOGIC, range, value: [same === operator.startsWith("=") ? ONE : ZERO] };
}
