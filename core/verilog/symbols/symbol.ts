import type { Value } from "../../netlist/value.js";
import type { Instance } from "../hierarchy/instance.js";
import type * as ast from "../syntax/ast.js";
import type { Lazy } from "./lazy.js";
import type { Scope } from "./scope.js";
import type { Type } from "./type.js";

/** Whatever a name can stand for. */
export type Entity = Variable | Parameter | TypeName | Routine | Genvar | ScopeName | ScopeArray | Forward;

export interface Constant {
  readonly type: Type;
  readonly value: Value;
}

/** A variable or a net. */
export interface Variable extends ast.Name {
  readonly kind: "variable";
  readonly scope: Scope;
  readonly type: Lazy<Type>;
  /** Whether it lasts only for one call or one pass through a block, and so is no part of the circuit. */
  readonly automatic: boolean;
  /** An old-style port is declared twice, and has both. An implicit net has neither. */
  port: ast.PortDeclaration | undefined;
  data: ast.VariableDeclaration | ast.NetDeclaration | undefined;
}

/** A parameter, a member of an enum, or the genvar of one generate block. */
export interface Parameter extends ast.Name {
  readonly kind: "parameter";
  readonly constant: Lazy<Constant>;
}

export interface TypeName extends ast.Name {
  readonly kind: "type-name";
  readonly type: Lazy<Type>;
}

/** A function or a task. */
export interface Routine extends ast.Name {
  readonly kind: "routine";
  readonly syntax: ast.Subroutine;
  /** Where it is declared. */
  readonly scope: Scope;
  readonly interior: Lazy<RoutineInterior>;
}

export interface RoutineInterior {
  readonly scope: Scope;
  readonly formals: readonly Variable[];
  /** The variable that bears a function's name; none for a task or a void function. */
  readonly result: Variable | undefined;
}

/** A genvar outside its loop. */
export interface Genvar extends ast.Name {
  readonly kind: "genvar";
}

/** A named block or an instance: a step of a hierarchical name. */
export interface ScopeName extends ast.Name {
  readonly kind: "scope";
  readonly scope: Lazy<Scope>;
  /** The modport through which an interface is seen. */
  readonly modport?: ast.Modport;
  readonly instance?: Instance;
}

/** The blocks of a generate loop, or an array of instances. */
export interface ScopeArray extends ast.Name {
  readonly kind: "scope-array";
  /** By index, from left to right. */
  readonly elements: Lazy<ReadonlyMap<number, ScopeName | ScopeArray>>;
}

/** A name for something declared elsewhere: an explicit import, or an interface port. */
export interface Forward extends ast.Name {
  readonly kind: "forward";
  readonly target: Lazy<Entity>;
}

export function netKindOf(variable: Variable): ast.NetKind | undefined {
  if (variable.data) return variable.data.kind === "net" ? variable.data.netKind : undefined;
  if (!variable.port) return "wire";
  const isNet =
    !variable.automatic && variable.scope.kind !== "routine" && variable.port.direction !== "output";
  return variable.port.netKind ?? (isNet ? "wire" : undefined);
}

/** An output without a data type is a net (IEEE 1800 23.2.2.3), though we let a procedure assign it. */
export function floatsUndriven(variable: Variable): boolean {
  if (netKindOf(variable) !== undefined) return true;
  const { port, data, scope } = variable;
  if (!port || data || scope.kind === "routine") return false;
  return port.type.kind === "implicit" && !port.isVar && !port.initializer;
}

/** The value that a variable starts with. A net's initializer and an input's default are not that. */
export function initializerOf(variable: Variable): ast.Expression | undefined {
  if (variable.data) return variable.data.kind === "variable" ? variable.data.initializer : undefined;
  const isOutput = variable.port?.direction === "output" && variable.scope.kind !== "routine";
  return isOutput ? variable.port?.initializer : undefined;
}
