import { isConstant, isConstantNet, type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import type { Bound, SetMember } from "../binding/bound.js";
import { bindSetMembers } from "../binding/operators.js";
import { evaluateInside, isWildcard, matches } from "../evaluation/comparisons.js";
import { type Context, evaluateIn } from "../evaluation/evaluate.js";
import { isUnknownNet, type Logic } from "../evaluation/logic.js";
import type { Scope } from "../symbols/scope.js";
import type * as ast from "../syntax/ast.js";
import { coversEverything } from "./coverage.js";
import { execute } from "./execute.js";
import type { Outcome } from "./paths.js";
import type { Run } from "./run.js";

/** What a `case` statement and a generate `case` have in common. */
export interface CaseSyntax<Body> {
  readonly subject: ast.Expression;
  readonly arms: readonly ast.CaseArm<Body, ast.Expression | ast.ValueRange>[];
  readonly otherwise?: Body;
  readonly matching?: ast.CaseStatement["matching"];
}

/** The arms that can be taken. At most one select is high. */
export interface Decoded<Body> {
  readonly selects: Value;
  readonly bodies: readonly Body[];
  readonly otherwise: Body | undefined;
  /** Whether one select is always high. */
  readonly isComplete: boolean;
}

export interface BoundCase {
  readonly subject: Bound;
  readonly labels: readonly (readonly SetMember[])[];
  /** The subject and all labels are brought to one width. Reals have none. */
  readonly context: Context | undefined;
}

export function executeCase(run: Run, scope: Scope, statement: ast.CaseStatement): void {
  const { logic, paths } = run;
  const has = (name: string): boolean => statement.attributes.some((attribute) => attribute.name === name);
  const isParallel =
    has("parallel_case") || statement.qualifier === "unique" || statement.qualifier === "unique0";
  const { selects, bodies, otherwise, isComplete } = decodeCase(run, scope, statement, isParallel);
  if (selects.length === 0) {
    if (otherwise) execute(run, scope, otherwise);
    return;
  }
  const follow = (condition: () => Net, body: ast.Statement | undefined): Outcome => {
    paths.open(condition);
    if (body) execute(run, scope, body);
    return paths.close();
  };
  const outcomes = bodies.map((body, arm) => follow(() => selects[arm], body));
  if (isComplete || (!otherwise && has("full_case"))) {
    paths.joinParallel(selects, outcomes, undefined, isComplete ? "covered" : "promised");
    return;
  }
  const isPromised = !otherwise && (statement.qualifier === "unique" || statement.qualifier === "priority");
  const rest = follow(() => logic.notBit(logic.any(selects)), otherwise);
  paths.joinParallel(selects, outcomes, rest, isPromised ? "unlatched" : "covered");
}

export function decodeCase<Body>(
  run: Run,
  scope: Scope,
  syntax: CaseSyntax<Body>,
  isParallel: boolean,
): Decoded<Body> {
  const { logic } = run;
  const bound = bindCase(run, scope, syntax);
  const { context } = bound;
  const matching = syntax.matching ?? "case";
  const inTurn = (conditionOf: (arm: number) => Net): Decoded<Body> =>
    byConditions(logic, syntax, conditionOf, isParallel);
  if (!context) return inTurn((arm) => evaluateInside(run, bound.subject, bound.labels[arm]));
  const subject = evaluateIn(run, bound.subject, context);
  const widened = (label: Bound): Value => evaluateIn(run, label, context);
  const isBelow = (a: Value, b: Value): Net => logic.less(a, b, context.signed);
  const test = (label: SetMember | Value): Net => {
    if (!("kind" in label)) return matches(logic, matching, subject, label);
    if (label.kind !== "interval") return test(widened(label));
    const isUnder = label.low ? isBelow(subject, widened(label.low)) : ZERO;
    return logic.notBit(logic.orBits(isUnder, label.high ? isBelow(widened(label.high), subject) : ZERO));
  };
  if (isConstant(subject)) return inTurn((arm) => logic.any(bound.labels[arm].map(test)));
  const labels = bound.labels.map((arm) =>
    arm.map((label) => (label.kind === "interval" ? label : widened(label))),
  );
  if (areConstants(labels)) return byPatterns(logic, syntax, subject, labels);
  return inTurn((arm) => logic.any(labels[arm].map(test)));
}

function areConstants(labels: readonly (readonly (SetMember | Value)[])[]): labels is Value[][] {
  return labels.every((arm) => arm.every((label) => !("kind" in label) && isConstant(label)));
}

function bindCase<Body>(run: Run, scope: Scope, syntax: CaseSyntax<Body>): BoundCase {
  const known = scope.cases.get(syntax.subject);
  if (known) return known;
  const binder = new Binder(scope, run);
  const subject = binder.number(syntax.subject);
  const labels = syntax.arms.map((arm) => arm.labels.flatMap((label) => bindSetMembers(binder, label)));
  const operands = labels
    .flat()
    .flatMap((label) => (label.kind === "interval" ? [label.low, label.high] : [label]));
  const types = [subject, ...operands].flatMap((operand) => operand?.type ?? []);
  const width = types.reduce((widest, type) => Math.max(widest, type.width), 0);
  const context = { width, signed: types.every((type) => type.signed) };
  const bound = {
    subject,
    labels,
    context: types.some((type) => type.kind === "real") ? undefined : context,
  };
  if (!binder.volatile) scope.cases.set(syntax.subject, bound);
  return bound;
}

/** Constant labels become the patterns of one `match`, over those bits of the subject that are signals. */
function byPatterns<Body>(
  logic: Logic,
  syntax: CaseSyntax<Body>,
  subject: Value,
  labels: readonly Value[][],
): Decoded<Body> {
  const matching = syntax.matching ?? "case";
  const signals = subject.filter((net) => !isConstantNet(net));
  const toPattern = (label: Value): Value[] => {
    const pattern: Net[] = [];
    for (let bit = 0; bit < subject.length; bit++) {
      const isFree = isWildcard(matching, subject[bit], label[bit]);
      const isSignal = !isConstantNet(subject[bit]);
      if (!isFree && (isSignal ? isUnknownNet(label[bit]) : subject[bit] !== label[bit])) return [];
      if (isSignal) pattern.push(isFree ? X : label[bit]);
    }
    return [pattern];
  };
  const all = labels.map((arm) => arm.flatMap(toPattern));
  const patterns = all.filter((arm) => arm.length > 0);
  const bodies = syntax.arms.filter((_, arm) => all[arm].length > 0).map((arm) => arm.body);
  const isComplete = coversEverything(patterns.flat());
  return { selects: logic.match(signals, patterns), bodies, otherwise: syntax.otherwise, isComplete };
}

function byConditions<Body>(
  logic: Logic,
  syntax: CaseSyntax<Body>,
  conditionOf: (arm: number) => Net,
  isParallel: boolean,
): Decoded<Body> {
  const conditions: Net[] = [];
  const bodies: Body[] = [];
  let otherwise = syntax.otherwise;
  for (const [arm, { body }] of syntax.arms.entries()) {
    const condition = conditionOf(arm);
    if (condition === ONE) {
      otherwise = body;
      break;
    }
    if (isConstantNet(condition)) continue;
    conditions.push(condition);
    bodies.push(body);
  }
  if (isParallel || conditions.length <= 1) {
    return { selects: conditions, bodies, otherwise, isComplete: false };
  }
  const patterns = conditions.map((_, arm) => [conditions.map((_, other) => (other === arm ? ONE : X))]);
  return { selects: logic.match(conditions, patterns), bodies, otherwise, isComplete: false };
}
