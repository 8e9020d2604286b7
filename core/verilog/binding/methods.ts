import { fail } from "../../diagnostics/diagnostic.js";
import { constant, repeat, resize, X, ZERO } from "../../netlist/value.js";
import { evaluate } from "../evaluation/evaluate.js";
import { bitsToBytes, bitsToText, textToBits } from "../evaluation/numbers.js";
import { type EnumType, INT, isUnpackedArray, lengthOf, STRING } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { type Binder, describeKind } from "./binder.js";
import { type Bound, constantBound, converted, integerBound, primitive } from "./bound.js";
import { constantInteger } from "./constants.js";
import { requireConstant } from "./conversions.js";
import { combine, elementsOf } from "./operators.js";

const REDUCTIONS = new Map<string, ast.BinaryOperator>([
  ["sum", "+"],
  ["product", "*"],
  ["and", "&"],
  ["or", "|"],
  ["xor", "^"],
]);

/** The built-in methods of enums, unpacked arrays and strings. */
export function bindMethod(
  binder: Binder,
  base: Bound,
  syntax: ast.MemberAccess,
  args: readonly ast.Argument[],
): Bound {
  const { name, range } = syntax.member;
  let bound: Bound | undefined;
  if (base.type.kind === "enum") {
    const steps = args[0]?.value ? constantInteger(binder, args[0].value) : 1;
    bound = enumMethod(base, base.type, syntax, steps);
  } else if (isUnpackedArray(base.type)) {
    bound = name === "size" ? integerBound(lengthOf(base.type), syntax.range) : reduction(base, syntax);
  } else if (base.type.text) bound = stringMethod(base, syntax);
  return bound ?? fail("unknown-name", `${describeKind(base.type)} has no member '${name}'`, range);
}

function enumMethod(base: Bound, type: EnumType, syntax: ast.MemberAccess, steps: number): Bound | undefined {
  const { members } = type;
  const { range } = syntax;
  const patterns = members.map((member) => [member.value]);
  const stepBy = (distance: number): Bound => {
    const arms = members.map((_, place) => members.at((place + distance) % members.length)?.value ?? []);
    const otherwise = repeat(type.fourState ? X : ZERO, type.width);
    return primitive(type, range, (run) => {
      return run.logic.select(run.logic.match(evaluate(run, base), patterns), arms, otherwise);
    });
  };
  switch (syntax.member.name) {
    case "first":
      return constantBound({ type, value: members[0].value }, range);
    case "last":
      return constantBound({ type, value: members[members.length - 1].value }, range);
    case "num":
      return integerBound(members.length, range);
    case "next":
      return stepBy(steps);
    case "prev":
      return stepBy(-steps);
    case "name":
      return primitive(STRING, range, (run) => {
        const names = members.map((member) => resize(textToBits(member.name), STRING.width));
        return run.logic.select(
          run.logic.match(evaluate(run, base), patterns),
          names,
          repeat(ZERO, STRING.width),
        );
      });
    default:
      return undefined;
  }
}

function reduction(base: Bound, { member, range }: ast.MemberAccess): Bound | undefined {
  const operator = REDUCTIONS.get(member.name);
  if (!operator) return undefined;
  const elements = elementsOf(base);
  const total = elements.reduce((left, right) => combine(operator, left, right, range));
  return converted(total, elements[0].type, range);
}

function stringMethod(base: Bound, { member, range }: ast.MemberAccess): Bound | undefined {
  if (member.name === "len") {
    return primitive(INT, range, (run) =>
      constant(bitsToBytes(requireConstant(evaluate(run, base), base)).length, 32),
    );
  }
  if (member.name !== "toupper" && member.name !== "tolower") return undefined;
  return primitive(base.type, range, (run) => {
    const text = bitsToText(requireConstant(evaluate(run, base), base));
    return resize(
      textToBits(member.name === "toupper" ? text.toUpperCase() : text.toLowerCase()),
      base.type.width,
    );
  });
}
