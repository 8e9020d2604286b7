import type { Expression } from "./expression.js";
import type { Located, Name } from "./node.js";

export type DataType =
  ImplicitType | IntegerType | SimpleType | NamedType | EnumType | StructType | TypeReference;

export type Dimension = Located &
  (
    | { readonly kind: "range"; readonly left: Expression; readonly right: Expression }
    /** `[size]`, which means `[0:size-1]`. */
    | { readonly kind: "size"; readonly size: Expression }
    /** `[]`, `[$]`, `[*]` or `[int]`: arrays that only a simulator can hold. */
    | { readonly kind: "dynamic" }
  );

interface Packed extends Located {
  /** Outermost first. */
  readonly dimensions: readonly Dimension[];
}

/** No type keyword: nothing at all, or only a signing and dimensions. */
export interface ImplicitType extends Packed {
  readonly kind: "implicit";
  /** Absent unless `signed` or `unsigned` is written. */
  readonly signed?: boolean;
}

export interface IntegerType extends Packed {
  readonly kind: "integer";
  readonly keyword: "reg" | "logic" | "bit" | "byte" | "shortint" | "int" | "longint" | "integer" | "time";
  /** Absent unless `signed` or `unsigned` is written. */
  readonly signed?: boolean;
}

/** `realtime` is read as `real`. */
export interface SimpleType extends Located {
  readonly kind: "real" | "shortreal" | "string" | "void" | "event" | "chandle";
}

/** `name` or `scope::name`: a typedef or a type parameter. In a port list it may name an interface. */
export interface NamedType extends Packed, Name {
  readonly kind: "named";
  /** A package, or `$unit`. */
  readonly scope?: string;
}

export interface EnumType extends Packed {
  readonly kind: "enum";
  /** Absent for the default, `int`. */
  readonly base?: DataType;
  readonly members: readonly EnumMember[];
}

export interface EnumMember extends Name {
  /** `name[3]` declares name0 to name2, and `name[1:3]` name1 to name3. */
  readonly suffixes?: Dimension;
  readonly value?: Expression;
}

export interface StructType extends Packed {
  readonly kind: "struct" | "union";
  readonly packed: boolean;
  readonly signed: boolean;
  /** Most significant first. */
  readonly fields: readonly Declarator[];
}

/** `type(operand)`, and the `bus.word_t` of a typedef that takes a type from an interface port. */
export interface TypeReference extends Located {
  readonly kind: "type-of";
  readonly operand: Expression;
}

/**
 * One declared name, whose range is that of the name alone. `reg [7:0] a, b;` gives two, which share one
 * `type` object: an inline enum declares its members once for each such object.
 */
export interface Declarator extends Name {
  readonly type: DataType;
  /** The dimensions after the name, outermost first. */
  readonly unpacked: readonly Dimension[];
  /** What follows `=`: an initial value, a net's continuous assignment or a default. */
  readonly initializer?: Expression;
}
