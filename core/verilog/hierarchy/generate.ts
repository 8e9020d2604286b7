import { fail } from "../../diagnostics/diagnostic.js";
import { isKnown, type Value } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import { constantOfType, constantTruth } from "../binding/constants.js";
import { lookUp } from "../binding/names.js";
import { toInteger } from "../evaluation/numbers.js";
import { checkLimit } from "../limits.js";
import { decodeCase } from "../procedures/case.js";
import { Run } from "../procedures/run.js";
import { Lazy } from "../symbols/lazy.js";
import type { Scope } from "../symbols/scope.js";
import type { ScopeName } from "../symbols/symbol.js";
import { INTEGER } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import type { Body } from "./body.js";

/** Unfolds the generate constructs among some items (IEEE 1800-2017, 27). */
export function expandGenerates(body: Body, scope: Scope, items: readonly ast.ModuleItem[]): void {
  let count = 0;
  for (const item of items) {
    if (item.kind === "generate-block") {
      // A bare `begin` is no construct of the standard's. Without a label, tools give it no scope.
      body.attempt(item.range, () =>
        item.label ? expandBlock(body, scope, item, item.label) : body.addBlock(scope, item.items),
      );
    } else if (item.kind === "generate-for") {
      const label = item.body.label ?? defaultLabel(scope, count + 1);
      count++;
      body.attempt(item.range, () => expandLoop(body, scope, item, label));
    } else if (item.kind === "generate-if" || item.kind === "generate-case") {
      const label = defaultLabel(scope, ++count);
      body.attempt(item.range, () => {
        const block = choose(scope, item);
        if (block) expandBlock(body, scope, block, block.label ?? label);
      });
    }
  }
}

function defaultLabel(scope: Scope, number: number): string {
  let digits = `${number}`;
  while (scope.entities.has(`genblk${digits}`)) digits = `0${digits}`;
  return `genblk${digits}`;
}

function choose(scope: Scope, item: ast.GenerateIf | ast.GenerateCase): ast.GenerateBlock | undefined {
  const block =
    item.kind === "generate-if"
      ? (item.branches.find(({ condition }) => constantTruth(new Binder(scope), condition))?.body ??
        item.otherwise)
      : decodeCase(Run.forConstants(scope.universe), scope, item, false).otherwise;
  const inner = block && !block.hasBegin ? block.items[0] : undefined;
  return inner?.kind === "generate-if" || inner?.kind === "generate-case" ? choose(scope, inner) : block;
}

function nameOf(scope: Scope, name: string, { range }: ast.Located): ScopeName {
  return { kind: "scope", name, range, scope: new Lazy({ name, range }, () => scope) };
}

function expandBlock(body: Body, outer: Scope, block: ast.GenerateBlock, label: string): void {
  const scope = outer.child("generate", freeLabel(outer, label));
  outer.declare(nameOf(scope, freeLabel(outer, label), block));
  body.addBlock(scope, block.items);
}

/** Yosys lets two blocks of a scope share a label, and some designs do that. */
function freeLabel(scope: Scope, label: string): string {
  let free = label;
  for (let count = 2; scope.entities.has(free); count++) free = `${label}$${count}`;
  return free;
}

function expandLoop(body: Body, outer: Scope, loop: ast.GenerateFor, written: string): void {
  const { variable, step } = loop;
  if (!loop.declaresVariable && lookUp(outer, variable).kind !== "genvar") {
    fail(
      "not-a-genvar",
      `'${variable.name}' must be a genvar that no loop around this one uses`,
      variable.range,
    );
  }
  const label = freeLabel(outer, written);
  const blocks = new Map<number, ScopeName>();
  outer.declare({
    kind: "scope-array",
    name: label,
    range: loop.range,
    elements: new Lazy(variable, () => blocks),
  });
  const { operator, target: left, value: right, range } = step;
  const next: ast.Expression = operator ? { kind: "binary", operator, left, right, range } : right;
  const scopes: Scope[] = [];
  for (let value: Value = constantOfType(new Binder(outer), loop.initial, INTEGER); ; ) {
    const index = toInteger(value, true);
    const scope = outer.child("generate", `${label}[${index}]`);
    const constant = { type: INTEGER, value };
    scope.declare({ kind: "parameter", ...variable, constant: new Lazy(variable, () => constant) });
    if (!isKnown(value)) fail("not-constant", `'${variable.name}' has become x`, variable.range);
    if (!constantTruth(new Binder(scope), loop.condition)) break;
    if (blocks.has(index)) fail("endless-loop", `'${variable.name}' comes back to ${index}`, loop.range);
    checkLimit("generateSteps", scopes.push(scope), loop.range);
    body.world.countScope(loop.range);
    blocks.set(index, nameOf(scope, `${label}[${index}]`, loop));
    value = constantOfType(new Binder(scope), next, INTEGER);
  }
  for (const scope of scopes) body.addBlock(scope, loop.body.items);
}
