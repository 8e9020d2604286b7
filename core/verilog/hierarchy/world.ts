import { type Diagnostics, fail, InputError, type Note, type Problem } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { SignatureLookup } from "../../netlist/design.js";
import type { VerilogLibrary } from "../library.js";
import { checkLimit } from "../limits.js";
import { declare } from "../symbols/declare.js";
import { Scope, type Universe } from "../symbols/scope.js";
import type * as ast from "../syntax/ast.js";

const MOST_ERRORS = 20;

/** What lies around the modules of one elaboration: packages, `$unit`, primitives, and the errors so far. */
export class World implements Universe {
  /** How many items have failed. An error that repeats is reported once, but counts each time. */
  errorCount = 0;
  private readonly errors: Problem[] = [];
  private readonly packages = new Map<string, Scope>();
  private readonly units = new Map<ast.CompilationUnit, Scope>();
  /** What all files declare outside modules. A file's own declarations come first. */
  private readonly shared = new Scope("package", this, undefined);
  private scopeCount = 0;

  constructor(
    readonly library: VerilogLibrary,
    readonly externals: SignatureLookup,
    readonly diagnostics: Diagnostics,
  ) {
    for (const unit of library.units) {
      if (unit.items.length === 0) continue;
      const scope = this.shared.child("package", undefined);
      this.units.set(unit, scope);
      for (const item of unit.items) declare(scope, item);
      for (const [name, entity] of scope.entities) this.shared.entities.set(name, entity);
      this.shared.imports.push(...scope.imports);
    }
  }

  get filesRead(): Set<string> {
    return this.library.filesRead;
  }

  unitScope(unit: ast.CompilationUnit): Scope {
    return this.units.get(unit) ?? this.shared;
  }

  packageScope(name: string, range: SourceRange): Scope {
    const known = name === "$unit" ? this.shared : this.packages.get(name);
    if (known) return known;
    const syntax = this.library.packages.get(name);
    if (!syntax) {
      fail(
        "unknown-package",
        `there is no package '${name}'`,
        range,
        didYouMean(name, [...this.library.packages.keys()]),
      );
    }
    const scope = this.shared.child("package", name);
    this.packages.set(name, scope);
    for (const item of syntax.items) declare(scope, item);
    return scope;
  }

  /** Counts a generate block or a module, which could otherwise multiply without end. */
  countScope(range: SourceRange): void {
    checkLimit("scopes", ++this.scopeCount, range);
  }

  /** Notes the errors of one item and goes on, so that a run reports several. */
  attempt(range: SourceRange, context: () => Note[], action: () => void): void {
    try {
      action();
    } catch (error) {
      const isOverflow = error instanceof RangeError && error.message.includes("call stack");
      if (!isOverflow && !(error instanceof InputError)) throw error;
      this.errorCount++;
      const overflow = { code: "limit-exceeded", message: "this nests too deeply", range };
      for (const problem of error instanceof InputError ? error.problems : [overflow]) {
        this.note(problem, context());
      }
      const isHopeless =
        this.errors.length >= MOST_ERRORS || this.errors.some(({ code }) => code === "limit-exceeded");
      if (isHopeless) this.throwErrors();
    }
  }

  throwErrors(): void {
    const [first, ...further] = this.errors;
    if (first) throw new InputError(first, ...further);
  }

  private note(problem: Problem, context: readonly Note[]): void {
    const isRepeat = ({ code, message, range }: Problem): boolean =>
      code === problem.code &&
      range?.file === problem.range?.file &&
      (range?.start === problem.range?.start || (message === problem.message && code === "unknown-name"));
    if (!this.errors.some(isRepeat)) {
      this.errors.push({ ...problem, notes: [...(problem.notes ?? []), ...context] });
    }
  }
}
