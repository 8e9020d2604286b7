import { fail } from "../../diagnostics/diagnostic.js";
import { Binder } from "../binding/binder.js";
import { constantInteger, constantOfType } from "../binding/constants.js";
import { lookUp, typeOrValue } from "../binding/names.js";
import { checkLimit } from "../limits.js";
import type * as ast from "../syntax/ast.js";
import { enumType } from "./enums.js";
import type { Scope } from "./scope.js";
import {
  arrayType,
  BIT,
  type Bounds,
  type Field,
  LOGIC,
  REAL,
  STRING,
  type Type,
  VOID,
  vectorType,
} from "./type.js";

const INTEGER_ATOMS = {
  byte: { width: 8, signed: true, element: BIT },
  shortint: { width: 16, signed: true, element: BIT },
  int: { width: 32, signed: true, element: BIT },
  longint: { width: 64, signed: true, element: BIT },
  integer: { width: 32, signed: true, element: LOGIC },
  time: { width: 64, signed: false, element: LOGIC },
};

/** The type that some syntax stands for, with the unpacked dimensions that follow the declared name. */
export function resolveType(
  scope: Scope,
  syntax: ast.DataType,
  unpacked: readonly ast.Dimension[] = [],
): Type {
  let type = scope.types.get(syntax);
  if (!type) {
    type = resolvePacked(scope, syntax);
    scope.types.set(syntax, type);
  }
  return unpacked.reduceRight((element, dimension) => addDimension(scope, element, dimension, false), type);
}

export function resolveBounds(scope: Scope, dimension: ast.Dimension): Bounds {
  const binder = new Binder(scope);
  if (dimension.kind === "range") {
    return { left: constantInteger(binder, dimension.left), right: constantInteger(binder, dimension.right) };
  }
  if (dimension.kind === "dynamic") {
    fail("unsupported", "an array needs a fixed size in order to be synthesised", dimension.range);
  }
  const size = constantInteger(binder, dimension.size);
  if (size < 1) fail("bad-dimension", `an array cannot have ${size} elements`, dimension.range);
  return { left: 0, right: size - 1 };
}

function resolvePacked(scope: Scope, syntax: ast.DataType): Type {
  switch (syntax.kind) {
    case "implicit":
      return withDimensions(scope, LOGIC, syntax.dimensions, syntax.signed);
    case "integer":
      return integerType(scope, syntax);
    case "real":
    case "shortreal":
      return REAL;
    case "string":
      return STRING;
    case "void":
    case "event":
    case "chandle":
      return VOID;
    case "named":
      return withDimensions(scope, namedType(scope, syntax), syntax.dimensions);
    case "enum":
      return withDimensions(scope, enumType(scope, syntax), syntax.dimensions);
    case "struct":
    case "union":
      return withDimensions(scope, structType(scope, syntax), syntax.dimensions);
    case "type-of":
      return typeOrValue(new Binder(scope), syntax.operand).type;
  }
}

function integerType(scope: Scope, { keyword, dimensions, signed }: ast.IntegerType): Type {
  if (keyword === "reg" || keyword === "logic") return withDimensions(scope, LOGIC, dimensions, signed);
  if (keyword === "bit") return withDimensions(scope, BIT, dimensions, signed);
  const atom = INTEGER_ATOMS[keyword];
  return withDimensions(scope, vectorType(atom.width, signed ?? atom.signed, atom.element), dimensions);
}

function namedType(scope: Scope, syntax: ast.NamedType): Type {
  const entity = lookUp(scope, syntax);
  if (entity.kind !== "type-name") fail("not-a-type", `'${syntax.name}' is not a type`, syntax.range);
  return entity.type.value;
}

function withDimensions(
  scope: Scope,
  base: Type,
  dimensions: readonly ast.Dimension[],
  signed = false,
): Type {
  const type = dimensions.reduceRight(
    (element, dimension) => addDimension(scope, element, dimension, true),
    base,
  );
  return signed ? { ...type, signed } : type;
}

function addDimension(scope: Scope, element: Type, dimension: ast.Dimension, packed: boolean): Type {
  if (packed && !element.integral) {
    fail("type-mismatch", "the elements of a packed array must be packed too", dimension.range);
  }
  const type = arrayType(element, resolveBounds(scope, dimension), packed);
  checkLimit(packed ? "vectorWidth" : "arrayBits", type.width, dimension.range);
  return type;
}

function structType(scope: Scope, syntax: ast.StructType): Type {
  const fields: Field[] = [];
  let width = 0;
  for (const { name, range, initializer, ...field } of syntax.fields.toReversed()) {
    const type = resolveType(scope, field.type, field.unpacked);
    if (syntax.packed && !type.integral) fail("type-mismatch", `the field '${name}' must be packed`, range);
    if (fields.some((other) => other.name === name)) {
      fail("duplicate-declaration", `there are two fields named '${name}'`, range);
    }
    const offset = syntax.kind === "union" ? 0 : width;
    const initial = initializer && constantOfType(new Binder(scope), initializer, type);
    fields.push({ name, type, offset, initial });
    width = Math.max(width, offset + type.width);
  }
  checkLimit("vectorWidth", width, syntax.range);
  const fourState = fields.some((field) => field.type.fourState);
  const { kind, signed, packed } = syntax;
  return { kind, width, signed, fourState, integral: packed, fields: fields.reverse() };
}
