import { type Diagnostics, fail } from "../../diagnostics/diagnostic.js";
import type { Bound } from "../binding/bound.js";
import type { BoundCase } from "../procedures/case.js";
import type * as ast from "../syntax/ast.js";
import type { Entity, Forward, Variable } from "./symbol.js";
import type { Type } from "./type.js";

/** What all the scopes of one elaboration share. */
export interface Universe {
  readonly diagnostics: Diagnostics;
  /** Where the files that `$readmem` opens are noted. */
  readonly filesRead: Set<string>;
  /** The scope of a package or of `$unit`. An unknown one is an error. */
  packageScope(name: string, range: ast.Located["range"]): Scope;
}

export type ScopeKind = "package" | "module" | "generate" | "routine" | "block";

/** A table of names. A module has one for each set of parameters, and a generate loop one for each step. */
export class Scope {
  readonly entities = new Map<string, Entity>();
  /** The variables that are declared directly here, in order. */
  readonly variables: Variable[] = [];
  /** The wildcard imports, and for a package what it exports of them. */
  readonly imports: ast.Import[] = [];
  /** Whether its variables are automatic unless they say otherwise. */
  automatic: boolean;
  /** The module or interface whose text it lies in. */
  module: ast.ModuleDeclaration | undefined;
  private host: Scope | undefined;

  // Loops and calls come by the same syntax many times.
  readonly expressions = new Map<ast.Located, Bound>();
  readonly cases = new Map<ast.Expression, BoundCase>();
  readonly types = new Map<ast.DataType, Type>();
  readonly blocks = new Map<ast.Statement, Scope>();

  constructor(
    readonly kind: ScopeKind,
    readonly universe: Universe,
    readonly parent: Scope | undefined,
    private label?: string,
  ) {
    this.host = parent;
    this.automatic = parent?.automatic ?? false;
    this.module = parent?.module;
  }

  child(kind: ScopeKind, label: string | undefined): Scope {
    return new Scope(kind, this.universe, this, label);
  }

  /** What its names start with in the netlist, such as `lane[2].`. */
  get prefix(): string {
    return (this.host?.prefix ?? "") + (this.label === undefined ? "" : `${this.label}.`);
  }

  /** Makes a module's names part of the netlist of the scope that instantiates it. */
  embedIn(host: Scope, label: string): void {
    this.host = host;
    this.label = label;
  }

  declare(entity: Entity): void {
    const earlier = this.entities.get(entity.name);
    if (earlier) {
      const note = { message: "the first declaration is here", range: earlier.range };
      fail("duplicate-declaration", `'${entity.name}' is already declared`, entity.range, [note]);
    }
    this.entities.set(entity.name, entity);
    if (entity.kind === "variable") this.variables.push(entity);
  }

  /** What is declared in this very scope. */
  member(name: string): Exclude<Entity, Forward> | undefined {
    let entity = this.entities.get(name);
    while (entity?.kind === "forward") entity = entity.target.value;
    return entity;
  }

  /** What `package::name` finds here. */
  exported(name: string): Exclude<Entity, Forward> | undefined {
    const isExported = this.imports.some((item) => item.kind === "export");
    return this.member(name) ?? (isExported ? this.imported(name) : undefined);
  }

  lookup(name: string): Exclude<Entity, Forward> | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const entity = scope.member(name) ?? scope.imported(name);
      if (entity) return entity;
    }
    return undefined;
  }

  /** Whether `lookup` would find a name. Unlike it, this leaves interface ports unresolved. */
  knows(name: string): boolean {
    return this.entities.has(name) || this.imported(name) !== undefined || this.parent?.knows(name) === true;
  }

  /** Every name that `lookup` finds, for suggestions. */
  visibleNames(): string[] {
    const imported = this.importedScopes().flatMap((scope) => [...scope.entities.keys()]);
    return [...this.entities.keys(), ...imported, ...(this.parent?.visibleNames() ?? [])];
  }

  private imported(name: string): Exclude<Entity, Forward> | undefined {
    if (this.imports.length === 0) return undefined;
    for (const scope of this.importedScopes()) {
      const entity = scope.exported(name);
      if (entity) return entity;
    }
    return undefined;
  }

  private importedScopes(): Scope[] {
    const wildcards = this.imports.filter((item) => item.kind === "import");
    return wildcards.map((item) => this.universe.packageScope(item.scope, item.range));
  }
}
