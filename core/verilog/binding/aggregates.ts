import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { resize } from "../../netlist/value.js";
import { evaluate } from "../evaluation/evaluate.js";
import { bitsToBytes, bytesToBits } from "../evaluation/numbers.js";
import { checkLimit } from "../limits.js";
import {
  type ArrayType,
  asArray,
  describeType,
  indicesOf,
  isUnpackedArray,
  lengthOf,
  type StructType,
  stringType,
  type Type,
  textType,
  vectorType,
} from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { type Binder, describeKind, requireIntegral } from "./binder.js";
import { type Bound, converted, primitive } from "./bound.js";
import { constantInteger } from "./constants.js";
import { bindAssigned, requireConstant } from "./conversions.js";
import { typeNamedBy } from "./names.js";

function join(type: Type, range: SourceRange, parts: readonly Bound[], count = 1): Bound {
  return { kind: "concatenation", type, range, parts, count };
}

const totalWidth = (parts: readonly Bound[]): number => parts.reduce((sum, part) => sum + part.type.width, 0);

export function bindConcatenation(
  binder: Binder,
  syntax: ast.Concatenation | ast.Replication,
  expected?: Type,
): Bound {
  const count = syntax.kind === "replication" ? bindCount(binder, syntax.count) : 1;
  if (expected && isUnpackedArray(expected) && syntax.kind === "concatenation") {
    return bindArrayConcatenation(binder, syntax, expected);
  }
  // What is repeated no times need not make sense, as in `{N{a[N-1]}}`.
  const parts = count === 0 ? [] : syntax.parts.map((part) => requireIntegral(binder.bind(part)));
  const width = count * totalWidth(parts);
  checkLimit("vectorWidth", width, syntax.range);
  const isText = parts.length > 0 && parts.every((part) => part.type.text);
  const whole = join(isText ? textType(width) : vectorType(width), syntax.range, parts, count);
  if (!parts.some((part) => part.type.kind === "string")) return whole;
  return primitive(stringType(width), syntax.range, (run) => {
    return resize(bytesToBits(bitsToBytes(requireConstant(evaluate(run, whole), whole))), width);
  });
}

function bindCount(binder: Binder, syntax: ast.Expression): number {
  const count = constantInteger(binder, syntax);
  return count >= 0
    ? count
    : fail("bad-replication", `something cannot be repeated ${count} times`, syntax.range);
}

/** `{a, b}` assigned to an unpacked array, whose parts are elements or arrays of them. */
function bindArrayConcatenation(binder: Binder, syntax: ast.Concatenation, type: ArrayType): Bound {
  const parts = syntax.parts.map((part) => {
    const bound = binder.bind(part, type.element);
    return isUnpackedArray(bound.type) ? bound : converted(bound, type.element);
  });
  if (totalWidth(parts) !== type.width) {
    fail("type-mismatch", `this does not give the ${lengthOf(type)} elements of the array`, syntax.range);
  }
  return join(type, syntax.range, parts);
}

export function bindStream(binder: Binder, syntax: ast.Streaming): Bound {
  const parts = syntax.parts.map((part) => binder.bind(part));
  const type = vectorType(totalWidth(parts));
  checkLimit("vectorWidth", type.width, syntax.range);
  const size = syntax.sliceSize;
  const written = size ? (typeNamedBy(binder, size)?.width ?? constantInteger(binder, size)) : 1;
  if (written < 1) fail("bad-select", `a slice cannot have ${written} bits`, syntax.range);
  const slice = syntax.direction === "<<" ? written : Math.max(type.width, 1);
  return { kind: "stream", type, range: syntax.range, operand: join(type, syntax.range, parts), slice };
}

export function bindPattern(binder: Binder, syntax: ast.AssignmentPattern, expected?: Type): Bound {
  const type = syntax.type ? typeNamedBy(binder, syntax.type) : expected;
  if (!type) {
    fail("bad-pattern", "the type of this pattern is not known; write it as type'{...}", syntax.range);
  }
  const shape = type.kind === "struct" ? type : asArray(type);
  if (!shape) fail("bad-pattern", `a pattern cannot give ${describeKind(type)}`, syntax.range);
  checkLimit("vectorWidth", type.width, syntax.range);
  const isKeyed = syntax.items.some((item) => item.key !== undefined);
  const parts = isKeyed ? keyedParts(binder, syntax, shape) : positionalParts(binder, syntax, shape);
  return join(type, syntax.range, parts);
}

type Shape = ArrayType | StructType;

function partTypes(shape: Shape): Type[] {
  if (shape.kind === "array") return new Array<Type>(lengthOf(shape)).fill(shape.element);
  return shape.fields.map((field) => field.type);
}

function bindPart(binder: Binder, syntax: ast.Expression, type: Type): Bound {
  return converted(bindAssigned(binder, syntax, type), type);
}

function positionalParts(
  binder: Binder,
  { items, count, range }: ast.AssignmentPattern,
  shape: Shape,
): Bound[] {
  const types = partTypes(shape);
  const given = items.length * (count ? bindCount(binder, count) : 1);
  if (given !== types.length) {
    fail("bad-pattern", `this pattern has ${given} items, but needs ${types.length}`, range);
  }
  return types.map((type, place) => bindPart(binder, items[place % items.length].value, type));
}

/** The values that a pattern gives by type or as its default. */
interface Fallbacks {
  readonly byType: Map<string, ast.Expression>;
  otherwise?: ast.Expression;
}

function keyedParts(binder: Binder, syntax: ast.AssignmentPattern, shape: Shape): Bound[] {
  const keys: (string | number)[] =
    shape.kind === "array" ? indicesOf(shape) : shape.fields.map(({ name }) => name);
  const validKeys = new Set(keys);
  const named = new Map<string | number, ast.Expression>();
  const fallbacks: Fallbacks = { byType: new Map() };
  for (const { key, value, range } of syntax.items) {
    if (key === undefined || key === "default") {
      fallbacks.otherwise = value;
      continue;
    }
    const meaning = readKey(binder, key, shape);
    if (typeof meaning === "object") fallbacks.byType.set(describeType(meaning), value);
    else if (!validKeys.has(meaning)) fail("bad-pattern", `the array has no element ${meaning}`, range);
    else if (named.has(meaning)) fail("bad-pattern", `'${meaning}' is given twice`, range);
    else named.set(meaning, value);
  }
  const shared = new Map<Type, Bound | undefined>();
  return partTypes(shape).map((type, place) => {
    const value = named.get(keys[place]);
    if (value) return bindPart(binder, value, type);
    if (!shared.has(type)) shared.set(type, fallbackFor(binder, type, fallbacks, syntax.range));
    return (
      shared.get(type) ??
      fail("bad-pattern", `this pattern gives no value for '${keys[place]}'`, syntax.range)
    );
  });
}

/** A field's name, an index or a type. */
function readKey(binder: Binder, key: ast.Expression, shape: Shape): string | number | Type {
  if (shape.kind === "array") return typeNamedBy(binder, key) ?? constantInteger(binder, key);
  const names = shape.fields.map((field) => field.name);
  if (key.kind === "identifier" && key.scope === undefined) {
    if (names.includes(key.name)) return key.name;
    if (binder.scope.lookup(key.name)?.kind !== "type-name") {
      fail("unknown-name", `there is no field '${key.name}'`, key.range, didYouMean(key.name, names));
    }
  }
  return typeNamedBy(binder, key) ?? fail("bad-pattern", "this is neither a field nor a type", key.range);
}

/** A default descends into structs and unpacked arrays until it fits (IEEE 1800-2017, 10.9.2). */
function fallbackFor(
  binder: Binder,
  type: Type,
  fallbacks: Fallbacks,
  range: SourceRange,
): Bound | undefined {
  const { byType, otherwise } = fallbacks;
  const typed = byType.size > 0 ? byType.get(describeType(type)) : undefined;
  if (typed) return bindPart(binder, typed, type);
  const isComposite =
    type.kind === "struct" || (type.kind === "array" && (!type.integral || type.element.kind !== "bit"));
  if (otherwise && (!isComposite || fitsWhole(binder, otherwise, type))) {
    return bindPart(binder, otherwise, type);
  }
  if (!isComposite) return undefined;
  const types = type.kind === "array" ? [type.element] : partTypes(type);
  const parts = types.flatMap((part) => fallbackFor(binder, part, fallbacks, range) ?? []);
  if (parts.length < types.length) return undefined;
  return join(type, range, parts, type.kind === "array" ? lengthOf(type) : 1);
}

function fitsWhole(binder: Binder, value: ast.Expression, type: Type): boolean {
  if (value.kind === "pattern" && !value.type) return true;
  if (value.kind === "fill" || (value.kind === "number" && !value.sized)) return false;
  const given = binder.bind(value).type;
  return type.integral ? given.width === type.width : describeType(given) === describeType(type);
}
