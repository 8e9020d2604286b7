import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { Routine, Variable } from "../symbols/symbol.js";
import { VOID } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { Binder } from "./binder.js";
import type { Bound } from "./bound.js";
import { bindAssigned, bindTarget } from "./conversions.js";
import { bindMethod } from "./methods.js";
import { asValue, lookUp, resolve, resolveMember } from "./names.js";

export function bindCall(
  binder: Binder,
  callee: ast.Identifier | ast.MemberAccess,
  args: readonly ast.Argument[],
  range: SourceRange,
): Bound {
  if (callee.kind === "identifier") return bindRoutineCall(binder, findRoutine(binder, callee), args, range);
  const base = resolve(binder, callee.base);
  if (base.kind !== "scope") return bindMethod(binder, asValue(binder, base, callee.base), callee, args);
  const routine = resolveMember(binder, base, callee);
  if (routine.kind !== "routine") notCallable(callee.member);
  return bindRoutineCall(binder, routine, args, range);
}

export function bindRoutineCall(
  binder: Binder,
  routine: Routine,
  args: readonly ast.Argument[],
  range: SourceRange,
): Bound {
  const { formals, result } = routine.interior.value;
  const given = matchArguments(routine, formals, args);
  const actuals = formals.map((formal, place) => {
    const syntax = given[place];
    const type = formal.type.value;
    const isInput = formal.port?.direction === "input" || formal.port?.direction === "ref";
    if (syntax) return isInput ? bindAssigned(binder, syntax, type) : bindTarget(binder, syntax, type);
    if (formal.port?.initializer) {
      return bindAssigned(new Binder(routine.scope), formal.port.initializer, type);
    }
    if (formal.port?.direction === "output") return undefined;
    return fail("bad-call", `the call gives '${routine.name}' no value for '${formal.name}'`, range);
  });
  return { kind: "call", type: result?.type.value ?? VOID, range, routine, actuals };
}

/** Within a function its name is a variable, so a recursive call has to look further out. */
function findRoutine(binder: Binder, callee: ast.Identifier): Routine {
  let entity = lookUp(binder.scope, callee);
  while (entity.kind === "variable" && entity.scope.parent) {
    entity = entity.scope.parent.lookup(callee.name) ?? notCallable(callee);
  }
  return entity.kind === "routine" ? entity : notCallable(callee);
}

function notCallable({ name, range }: ast.Name): never {
  return fail("bad-call", `'${name}' is not a function or a task`, range);
}

function matchArguments(
  routine: Routine,
  formals: readonly Variable[],
  args: readonly ast.Argument[],
): (ast.Expression | undefined)[] {
  const names = formals.map((formal) => formal.name);
  const given: (ast.Expression | undefined)[] = [];
  args.forEach(({ name, value, range }, position) => {
    const place = name === undefined ? position : names.indexOf(name);
    if (name !== undefined && place < 0) {
      fail("bad-call", `'${routine.name}' has no argument '${name}'`, range, didYouMean(name, names));
    }
    if (place >= names.length) {
      fail("bad-call", `'${routine.name}' takes only ${names.length} arguments`, range);
    }
    if (given[place]) fail("bad-call", `the argument '${names[place]}' is given twice`, range);
    given[place] = value;
  });
  return given;
}
