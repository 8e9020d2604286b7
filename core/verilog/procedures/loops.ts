import { fail } from "../../diagnostics/diagnostic.js";
import { constant, isConstantNet, isKnown, type Net, ONE, resize, ZERO } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import { typeOrValue } from "../binding/names.js";
import { dimensionsOf } from "../binding/system-functions.js";
import { evaluateAs } from "../evaluation/evaluate.js";
import { fromNumber, toInteger } from "../evaluation/numbers.js";
import { checkLimit } from "../limits.js";
import { declare, declareImplied } from "../symbols/declare.js";
import type { Scope } from "../symbols/scope.js";
import { INT, INTEGER, isAscending, lengthOf } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { assignWhole, bindOnce, execute, executeAll, testCondition, withScope } from "./execute.js";
import type { Run } from "./run.js";

type Loop = ast.ForLoop | ast.ForeachLoop | ast.WhileLoop | ast.RepeatLoop | ast.ForeverLoop;

/** Whether to make another pass, given how many have been made. */
type Test = (passes: number) => Net;

export function executeLoop(run: Run, scope: Scope, loop: Loop): void {
  switch (loop.kind) {
    case "for":
      executeFor(run, scope, loop);
      break;
    case "foreach":
      executeForeach(run, scope, loop);
      break;
    case "while":
      unroll(run, scope, loop, () => testCondition(run, scope, loop.condition));
      break;
    case "do-while":
      unroll(run, scope, loop, (passes) => (passes === 0 ? ONE : testCondition(run, scope, loop.condition)));
      break;
    case "repeat":
      unroll(run, scope, loop, repeatTest(run, scope, loop));
      break;
    case "forever":
      unroll(run, scope, loop, () => ONE);
  }
}

/** A test that depends on a signal acts as a conditional `break`, and the loop runs on until the test is surely false. */
function unroll(run: Run, scope: Scope, loop: Loop, test: Test): void {
  const { paths } = run;
  const body = (): void => execute(run, scope, loop.body);
  const mayContinue = hasContinue(loop.body);
  run.withTarget("break", undefined, (exit) => {
    for (let passes = 0; !paths.ended; passes++) {
      const goesOn = test(passes);
      if (goesOn !== ONE) {
        if (isConstantNet(goesOn)) break;
        paths.jump(exit, run.logic.notBit(goesOn));
      }
      run.tick(loop.range);
      checkLimit("loopSteps", passes + 1, loop.range);
      checkLimit("openLoopSteps", exit.jumps.length, loop.range);
      if (mayContinue) run.withTarget("continue", undefined, body);
      else body();
      if (loop.kind === "for") executeAll(run, scope, loop.steps);
    }
  });
}

function hasContinue(statement: ast.Statement | undefined): boolean {
  switch (statement?.kind) {
    case "continue":
      return true;
    case "block":
      return statement.body.some(hasContinue);
    case "if":
      return statement.branches.some(({ body }) => hasContinue(body)) || hasContinue(statement.otherwise);
    case "case":
      return statement.arms.some(({ body }) => hasContinue(body)) || hasContinue(statement.otherwise);
    default:
      return false;
  }
}

/** The scope of the variables that a loop declares. */
function loopScope(outer: Scope, loop: Loop, populate: (scope: Scope) => void): Scope {
  const known = outer.blocks.get(loop);
  if (known) return known;
  const scope = outer.child("block", undefined);
  scope.automatic = true;
  populate(scope);
  scope.automatic = outer.automatic;
  outer.blocks.set(loop, scope);
  return scope;
}

function executeFor(run: Run, outer: Scope, loop: ast.ForLoop): void {
  const scope = loopScope(outer, loop, (inner) => {
    for (const declaration of loop.declarations) declare(inner, declaration);
  });
  withScope(run, scope, () => {
    executeAll(run, scope, loop.initializers);
    unroll(run, scope, loop, () => (loop.condition ? testCondition(run, scope, loop.condition) : ONE));
  });
}

function executeForeach(run: Run, outer: Scope, loop: ast.ForeachLoop): void {
  const all = dimensionsOf(typeOrValue(new Binder(outer, run), loop.array).type);
  if (loop.indices.length > all.length) {
    fail("bad-select", `this has only ${all.length} dimensions`, loop.array.range);
  }
  const scope = loopScope(outer, loop, (inner) => {
    for (const index of loop.indices) if (index) declareImplied(inner, index, () => INT);
  });
  const dimensions = all.filter((_, place) => loop.indices[place]);
  const total = dimensions.reduce((product, dimension) => product * lengthOf(dimension), 1);
  withScope(run, scope, () => {
    unroll(run, scope, loop, (passes) => {
      let stride = total;
      dimensions.forEach((dimension, place) => {
        stride /= lengthOf(dimension);
        const distance = Math.floor(passes / stride) % lengthOf(dimension);
        const index = dimension.left + (isAscending(dimension) ? distance : -distance);
        assignWhole(run, scope.variables[place], fromNumber(index, 32));
      });
      return passes < total ? ONE : ZERO;
    });
  });
}

function repeatTest(run: Run, scope: Scope, loop: ast.RepeatLoop): Test {
  const bound = bindOnce(run, scope, loop.count, (binder) => binder.number(loop.count));
  const type = bound.type.integral ? bound.type : INTEGER;
  const count = resize(evaluateAs(run, bound, type), type.width + 2, type.signed);
  if (!isKnown(count)) return (passes) => run.logic.less(constant(passes, count.length), count, true);
  const total = toInteger(count, true);
  checkLimit("loopSteps", total, loop.range);
  return (passes) => (passes < total ? ONE : ZERO);
}
