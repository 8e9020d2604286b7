import type { SourceRange } from "../../../diagnostics/source.js";
import type { Expression } from "./expression.js";

export interface Located {
  readonly range: SourceRange;
}

/** A node that declares or refers to a name. An escaped name has lost its backslash and closing space. */
export interface Name extends Located {
  readonly name: string;
}

/** `(* name *)` or `(* name = value *)`. */
export interface Attribute extends Name {
  readonly value?: Expression;
}

export interface Attributed extends Located {
  readonly attributes: readonly Attribute[];
}
