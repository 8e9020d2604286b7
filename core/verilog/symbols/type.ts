import { toDigits, type Value } from "../../netlist/value.js";

/**
 * A value of any type is a flat list of bits. The leftmost element of an array and the first field of a
 * struct are the most significant, whether packed or not, and a real is its 64 IEEE bits.
 */
export type Type = BitType | ArrayType | StructType | EnumType | OpaqueType;

interface Shape {
  readonly width: number;
  readonly signed: boolean;
  readonly fourState: boolean;
  /** Whether it can be used as a number. */
  readonly integral: boolean;
  /** Whether it came from a string, and so reaches parameters and attributes as text. */
  readonly text?: boolean;
}

export interface BitType extends Shape {
  readonly kind: "bit";
}

export interface Bounds {
  readonly left: number;
  readonly right: number;
}

export interface ArrayType extends Shape, Bounds {
  readonly kind: "array";
  readonly element: Type;
}

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly offset: number;
  /** The default that an unpacked struct declares for it. */
  readonly initial?: Value;
}

export interface StructType extends Shape {
  readonly kind: "struct" | "union";
  readonly fields: readonly Field[];
}

export interface EnumType extends Shape {
  readonly kind: "enum";
  readonly base: Type;
  readonly members: readonly { readonly name: string; readonly value: Value }[];
}

export interface OpaqueType extends Shape {
  readonly kind: "real" | "string" | "void";
}

export const LOGIC: BitType = { kind: "bit", width: 1, signed: false, fourState: true, integral: true };
export const BIT: BitType = { ...LOGIC, fourState: false };
export const REAL: Type = { kind: "real", width: 64, signed: true, fourState: false, integral: false };
export const VOID: Type = { kind: "void", width: 0, signed: false, fourState: false, integral: false };
export const INTEGER: Type = vectorType(32, true);
export const INT: Type = vectorType(32, true, BIT);
/** A `string` variable has room for 256 characters, padded with leading zeros. */
export const STRING: Type = stringType(8 * 256);

export const lengthOf = ({ left, right }: Bounds): number => Math.abs(left - right) + 1;
export const lowOf = ({ left, right }: Bounds): number => Math.min(left, right);
export const highOf = ({ left, right }: Bounds): number => Math.max(left, right);
export const isAscending = ({ left, right }: Bounds): boolean => left < right;

/** The indices from left to right. */
export function indicesOf(bounds: Bounds): number[] {
  const step = isAscending(bounds) ? 1 : -1;
  return Array.from({ length: lengthOf(bounds) }, (_, place) => bounds.left + place * step);
}

export function arrayType(element: Type, bounds: Bounds, packed: boolean, signed = false): ArrayType {
  const { left, right } = bounds;
  const width = element.width * lengthOf(bounds);
  return {
    kind: "array",
    width,
    signed,
    fourState: element.fourState,
    integral: packed,
    element,
    left,
    right,
  };
}

export function vectorType(width: number, signed = false, element: Type = LOGIC): ArrayType {
  const fourState = element.fourState;
  return { kind: "array", width, signed, fourState, integral: true, element, left: width - 1, right: 0 };
}

export function textType(width: number): Type {
  return { ...vectorType(width), text: true };
}

export function stringType(width: number): Type {
  return { kind: "string", width, signed: false, fourState: false, integral: true, text: true };
}

export function isUnpackedArray(type: Type): type is ArrayType & { readonly integral: false } {
  return type.kind === "array" && !type.integral;
}

/** The unpacked dimensions of a type, outermost first. */
export function unpackedDimensions(type: Type): ArrayType[] {
  const dimensions: ArrayType[] = [];
  for (let inner = type; isUnpackedArray(inner); inner = inner.element) dimensions.push(inner);
  return dimensions;
}

/** What is left of a type without its unpacked dimensions. */
export function wordType(type: Type): Type {
  return unpackedDimensions(type).at(-1)?.element ?? type;
}

/** The array that a select indexes: anything integral that is no array counts as a plain vector. */
export function asArray(type: Type): ArrayType | undefined {
  if (type.kind === "array") return type;
  if (type.kind === "enum") return asArray(type.base);
  return type.integral ? vectorType(type.width, type.signed, type.fourState ? LOGIC : BIT) : undefined;
}

/** Text that is the same for two types only if they behave alike. */
export function describeType(type: Type): string {
  const sign = type.signed ? " signed" : "";
  switch (type.kind) {
    case "bit":
      return (type.fourState ? "logic" : "bit") + sign;
    case "array":
      return `${describeType(type.element)}${sign}${type.integral ? "" : "$"}[${type.left}:${type.right}]`;
    case "struct":
    case "union": {
      const fields = type.fields.map((field) => `${describeType(field.type)} ${field.name};`);
      return `${type.kind}${type.integral ? " packed" : ""}${sign}{${fields.join("")}}`;
    }
    case "enum": {
      const members = type.members.map((member) => `${member.name}=${toDigits(member.value)}`);
      return `enum ${describeType(type.base)}{${members.join(",")}}`;
    }
    default:
      return type.kind;
  }
}
