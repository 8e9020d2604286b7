import { fail } from "../../diagnostics/diagnostic.js";
import { constant, isKnown, toBigInt, toDigits, type Value } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import { constantOfType } from "../binding/constants.js";
import { checkLimit } from "../limits.js";
import type * as ast from "../syntax/ast.js";
import { Lazy } from "./lazy.js";
import { resolveBounds, resolveType } from "./resolve-type.js";
import type { Scope } from "./scope.js";
import { type EnumType, INT, indicesOf, lengthOf } from "./type.js";

/** An enum whose `members` fill up in order, so that one's value may be given in terms of those before it. */
interface GrowingEnum {
  readonly type: EnumType;
  /** The value of a member, by its place. */
  valueAt(place: number): Value;
}

const enumsOf = new WeakMap<Scope, Map<ast.EnumType, Lazy<GrowingEnum>>>();

/** Declares the members of every enum that is written out within a type. */
export function declareEnums(scope: Scope, syntax: ast.DataType): void {
  if (syntax.kind === "enum") declareEnum(scope, syntax);
  else if (syntax.kind === "struct" || syntax.kind === "union") {
    for (const field of syntax.fields) declareEnums(scope, field.type);
  }
}

export function enumType(scope: Scope, syntax: ast.EnumType): EnumType {
  const growing = declareEnum(scope, syntax).value;
  growing.valueAt(Number.POSITIVE_INFINITY);
  return growing.type;
}

function declareEnum(scope: Scope, syntax: ast.EnumType): Lazy<GrowingEnum> {
  const enums = enumsOf.get(scope) ?? new Map<ast.EnumType, Lazy<GrowingEnum>>();
  enumsOf.set(scope, enums);
  const known = enums.get(syntax);
  if (known) return known;
  const members = syntax.members.flatMap((member) => spellOut(scope, member));
  const growing = new Lazy(members[0], () => startEnum(scope, syntax, members));
  enums.set(syntax, growing);
  members.forEach((member, place) => {
    const value = new Lazy(member, () => ({ type: growing.value.type, value: growing.value.valueAt(place) }));
    scope.declare({ kind: "parameter", name: member.name, range: member.range, constant: value });
  });
  return growing;
}

/** `A[2] = 4` is `A0 = 4, A1`. */
function spellOut(scope: Scope, member: ast.EnumMember): ast.EnumMember[] {
  if (!member.suffixes) return [member];
  const suffixes = resolveBounds(scope, member.suffixes);
  checkLimit("enumMembers", lengthOf(suffixes), member.range);
  return indicesOf(suffixes).map((suffix, place) => ({
    name: member.name + suffix,
    range: member.range,
    value: place === 0 ? member.value : undefined,
  }));
}

function startEnum(scope: Scope, syntax: ast.EnumType, declared: readonly ast.EnumMember[]): GrowingEnum {
  const base = syntax.base ? resolveType(scope, syntax.base) : INT;
  if (!base.integral) fail("type-mismatch", "the base of an enum must be an integer type", syntax.range);
  const members: { name: string; value: Value }[] = [];
  const taken = new Set<string>();
  const nextValue = (member: ast.EnumMember): Value => {
    if (member.value) return constantOfType(new Binder(scope), member.value, base);
    const previous = members.at(-1)?.value;
    if (previous && !isKnown(previous)) fail("bad-enum", `'${member.name}' needs a value`, member.range);
    return constant(previous ? toBigInt(previous) + 1n : 0, base.width);
  };
  const valueAt = (place: number): Value => {
    while (members.length <= place && members.length < declared.length) {
      const member = declared[members.length];
      const value = nextValue(member);
      if (taken.has(toDigits(value))) {
        fail("bad-enum", `'${member.name}' has the value of an earlier member`, member.range);
      }
      taken.add(toDigits(value));
      members.push({ name: member.name, value });
    }
    return members[Math.min(place, members.length - 1)].value;
  };
  const { width, signed, fourState } = base;
  return { type: { kind: "enum", width, signed, fourState, integral: true, base, members }, valueAt };
}
