import { fail } from "../../diagnostics/diagnostic.js";
import type { Origin } from "../../netlist/netlist.js";
import { isConstantNet, type Net, ONE } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import type { Bound } from "../binding/bound.js";
import { bindAssigned, bindAssignment } from "../binding/conversions.js";
import { performAssignment } from "../evaluation/assign.js";
import { evaluate, evaluateAs, evaluateTruth } from "../evaluation/evaluate.js";
import { blockScope } from "../symbols/declare.js";
import type { Scope } from "../symbols/scope.js";
import { initializerOf, type Variable } from "../symbols/symbol.js";
import type * as ast from "../syntax/ast.js";
import { executeAssertion } from "./assertion.js";
import { executeCase } from "./case.js";
import { executeLoop } from "./loops.js";
import type { Outcome } from "./paths.js";
import type { Run, Target } from "./run.js";
import { executeSystemTask } from "./system-tasks.js";

/** Carries out a statement on every path at once. */
export function execute(run: Run, scope: Scope, statement: ast.Statement): void {
  if (run.paths.ended) return;
  const outer = run.logic.origin;
  run.logic.origin = { range: statement.range, scope: outer.scope };
  dispatch(run, scope, statement);
  run.logic.origin = outer;
}

export function executeAll(run: Run, scope: Scope, statements: readonly ast.Statement[]): void {
  for (const statement of statements) execute(run, scope, statement);
}

/** Binds once for all the steps of a loop and all calls, unless a type depends on a variable's value. */
export function bindOnce<Result extends Bound>(
  run: Run,
  scope: Scope,
  syntax: ast.Located,
  bind: (binder: Binder) => Result,
): Result {
  const known = scope.expressions.get(syntax);
  if (known) return known as Result;
  const binder = new Binder(scope, run);
  const bound = bind(binder);
  if (!binder.volatile) scope.expressions.set(syntax, bound);
  return bound;
}

export function testCondition(run: Run, scope: Scope, condition: ast.Expression): Net {
  return evaluateTruth(
    run,
    bindOnce(run, scope, condition, (binder) => binder.number(condition)),
  );
}

/** Runs `action` with the automatic variables of a scope set up. */
export function withScope<Result>(run: Run, scope: Scope, action: () => Result): Result {
  return run.withVariables(scope.variables, () => {
    initialize(run, scope);
    return action();
  });
}

export function initialize(run: Run, scope: Scope): void {
  for (const variable of scope.variables) {
    const initializer = variable.automatic && initializerOf(variable);
    if (initializer) assignExpression(run, scope, variable, initializer);
  }
}

export function assignWhole(run: Run, variable: Variable, data: readonly Net[]): void {
  const root: Bound = { kind: "variable", type: variable.type.value, range: variable.range, variable };
  run.write({ root, steps: [], variable, data }, true, variable.range);
}

function assignExpression(run: Run, scope: Scope, variable: Variable, syntax: ast.Expression): void {
  const type = variable.type.value;
  const bound = bindOnce(run, scope, syntax, (binder) => bindAssigned(binder, syntax, type));
  assignWhole(run, variable, evaluateAs(run, bound, type));
}

function dispatch(run: Run, scope: Scope, statement: ast.Statement): void {
  switch (statement.kind) {
    case "empty":
      break;
    case "block":
      executeBlock(run, scope, statement);
      break;
    case "assign": {
      const assignment = bindOnce(run, scope, statement, (binder) => bindAssignment(binder, statement));
      performAssignment(run, assignment, statement.blocking);
      break;
    }
    case "if":
      executeIf(run, scope, statement);
      break;
    case "case":
      executeCase(run, scope, statement);
      break;
    case "break":
    case "continue":
    case "return":
    case "disable":
      executeJump(run, scope, statement);
      break;
    case "call": {
      const { call } = statement;
      if (call.kind === "system-call") executeSystemTask(run, scope, call);
      else {
        evaluate(
          run,
          bindOnce(run, scope, call, (binder) => binder.bind(call)),
        );
      }
      break;
    }
    case "assertion":
      executeAssertion(run, scope, statement);
      break;
    case "event-control":
      // A property within a process may repeat the clock, but it may also name another.
      if (statement.body.kind === "assertion") {
        run.diagnostics.omitAssertion(
          "a property within a process cannot have a clock of its own",
          statement.range,
        );
        break;
      }
      fail(
        "unsupported",
        "an event control can be synthesised only at the start of an always block",
        statement.range,
      );
      break;
    case "simulation-only":
      fail("unsupported", `'${statement.construct}' in a process cannot be synthesised`, statement.range);
      break;
    default:
      executeLoop(run, scope, statement);
  }
}

function executeBlock(run: Run, outer: Scope, block: ast.Block): void {
  const scope = blockScope(outer, block);
  if (scope === outer) {
    executeAll(run, scope, block.body);
    return;
  }
  const body = (): void => withScope(run, scope, () => executeAll(run, scope, block.body));
  if (block.label === undefined) body();
  else run.withTarget("block", block.label, body);
}

function executeIf(run: Run, scope: Scope, statement: ast.IfStatement): void {
  const { logic, paths } = run;
  const taken: { select: Net; outcome: Outcome; origin: Origin }[] = [];
  let last = statement.otherwise;
  for (const { condition, body, range } of statement.branches) {
    const origin = { range, scope: logic.origin.scope };
    logic.origin = origin;
    const select = testCondition(run, scope, condition);
    if (select === ONE) {
      last = body;
      break;
    }
    // An x counts as false.
    if (isConstantNet(select)) continue;
    paths.open(() => select);
    execute(run, scope, body);
    taken.push({ select, outcome: paths.close(), origin });
    paths.open(() => logic.notBit(select));
  }
  if (last) execute(run, scope, last);
  for (const { select, outcome, origin } of taken.reverse()) {
    logic.origin = origin;
    paths.join(select, outcome, paths.close());
  }
}

function executeJump(run: Run, scope: Scope, statement: ast.Jump | ast.Return | ast.Disable): void {
  const target = findTarget(run.targets, statement);
  if (statement.kind === "return" && statement.value) {
    if (!target.result) fail("bad-jump", "there is no value to return here", statement.range);
    assignExpression(run, scope, target.result, statement.value);
  }
  run.paths.jump(target.exit);
}

function findTarget(targets: readonly Target[], statement: ast.Jump | ast.Return | ast.Disable): Target {
  if (statement.kind === "disable") {
    const { target } = statement;
    const name = target.kind === "member" ? target.member.name : target.kind === "identifier" && target.name;
    const found = targets.findLast((candidate) => candidate.name === name);
    return found ?? fail("bad-jump", "only a block or task around it can be disabled", statement.range);
  }
  const found = targets.findLast(({ kind }) => kind === statement.kind || kind === "return");
  if (found?.kind === statement.kind) return found;
  const home = statement.kind === "return" ? "a function or a task" : "a loop";
  return fail("bad-jump", `'${statement.kind}' must be inside ${home}`, statement.range);
}
