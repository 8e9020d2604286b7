import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { Binder } from "../binding/binder.js";
import { constantInteger } from "../binding/constants.js";
import { lookUp } from "../binding/names.js";
import type { Scope } from "../symbols/scope.js";
import type { Entity } from "../symbols/symbol.js";
import type * as ast from "../syntax/ast.js";

/** A `defparam` on its way down the hierarchy. */
export interface Defparam {
  /** The names and indices that still lie ahead. The last is the parameter's name. */
  readonly path: readonly (string | number)[];
  readonly scope: Scope;
  readonly expression: ast.Expression;
  readonly range: SourceRange;
}

export function readDefparam(scope: Scope, { target, value }: ast.Defparam): Defparam {
  const pathOf = (syntax: ast.Expression): (string | number)[] => {
    if (syntax.kind === "identifier") return [syntax.name];
    if (syntax.kind === "member") return [...pathOf(syntax.base), syntax.member.name];
    if (syntax.kind === "index") {
      return [...pathOf(syntax.base), constantInteger(new Binder(scope), syntax.index)];
    }
    return fail("bad-defparam", "a defparam must name a parameter", syntax.range);
  };
  return { path: pathOf(target), scope, expression: value, range: target.range };
}

/** Hands a defparam to the first instance on its path. */
export function applyDefparam(scope: Scope, defparam: Defparam): void {
  const { path, range } = defparam;
  let entity: Entity = lookUp(scope, { name: `${path[0]}`, range });
  for (let place = 1; place < path.length; place++) {
    if (entity.kind === "scope" && entity.instance) {
      entity.instance.addDefparam({ ...defparam, path: path.slice(place) });
      return;
    }
    entity = stepInto(entity, path[place], range);
  }
  fail("bad-defparam", "a defparam can only set a parameter of an instance below it", range);
}

function stepInto(entity: Entity, step: string | number, range: SourceRange): Entity {
  const scope = entity.kind === "scope" ? entity.scope.value : undefined;
  const next =
    entity.kind === "scope-array" ? entity.elements.value.get(Number(step)) : scope?.member(`${step}`);
  const suggestion = next ? [] : didYouMean(`${step}`, [...(scope?.entities.keys() ?? [])]);
  return next ?? fail("unknown-name", `there is no '${step}' in '${entity.name}'`, range, suggestion);
}
