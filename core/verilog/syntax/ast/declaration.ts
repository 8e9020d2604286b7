import type { DataType, Declarator, Dimension } from "./data-type.js";
import type { Attributed, Located, Name } from "./node.js";
import type { Statement } from "./statement.js";

/** What a procedural block may declare, as may a module or a package. */
export type BlockDeclaration =
  VariableDeclaration | ParameterDeclaration | TypeParameterDeclaration | Typedef | Import;

export type Lifetime = "static" | "automatic";
export type Direction = "input" | "output" | "inout" | "ref";

export type NetKind =
  | ("wire" | "tri" | "uwire" | "trireg")
  | ("wand" | "triand" | "wor" | "trior")
  | ("tri0" | "tri1" | "supply0" | "supply1");

export interface VariableDeclaration extends Declarator, Attributed {
  readonly kind: "variable";
  readonly lifetime?: Lifetime;
  readonly isConst: boolean;
}

/** Strengths and delays are left out. */
export interface NetDeclaration extends Declarator, Attributed {
  readonly kind: "net";
  readonly netKind: NetKind;
}

/**
 * A port of a module, or an argument of a function or task. In a header, the parser has already filled in
 * the direction and type that a port inherits from the one before it.
 */
export interface PortDeclaration extends Declarator, Attributed {
  readonly kind: "port";
  readonly direction: Direction;
  /** Present if written, as in `input wire`. */
  readonly netKind?: NetKind;
  /** Whether `var` is written. */
  readonly isVar: boolean;
}

export interface ParameterDeclaration extends Declarator, Attributed {
  readonly kind: "parameter";
  /** Whether it is written `localparam` or `specparam`. */
  readonly isLocal: boolean;
}

/** `parameter type name = initializer`. */
export interface TypeParameterDeclaration extends Name {
  readonly kind: "type-parameter";
  readonly isLocal: boolean;
  readonly initializer?: DataType;
}

/** Forward typedefs are left out. */
export interface Typedef extends Name {
  readonly kind: "typedef";
  readonly type: DataType;
  readonly unpacked: readonly Dimension[];
}

/** `import scope::member` or `export scope::member`. */
export interface Import extends Located {
  readonly kind: "import" | "export";
  /** `*` only in `export *::*`. */
  readonly scope: string;
  /** Absent for `*`. */
  readonly member?: string;
}

/** A function or a task. */
export interface Subroutine extends Name, Attributed {
  readonly kind: "function" | "task";
  readonly lifetime?: Lifetime;
  /** `void` for a task. */
  readonly returnType: DataType;
  /**
   * In order, whether declared in the header or in the body. In the body, `input a; reg [3:0] a;`
   * has been merged into one port.
   */
  readonly ports: readonly PortDeclaration[];
  readonly declarations: readonly BlockDeclaration[];
  readonly body: readonly Statement[];
}
