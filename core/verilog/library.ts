import { type Diagnostics, fail } from "../diagnostics/diagnostic.js";
import type { SourceFile } from "../diagnostics/source.js";
import { didYouMean } from "../diagnostics/suggest.js";
import type { Property } from "../netlist/property.js";
import { instancesIn, isEmptyStub, overridableParameters } from "./hierarchy/outline.js";
import type * as ast from "./syntax/ast.js";
import { type CheckRoles, MacroTable, parseSource } from "./syntax/index.js";

export interface ReadOptions {
  readonly systemVerilog?: boolean;
  /** Keep assertions, free variables and unread signals, for proofs and simulations. */
  readonly formal?: boolean;
  readonly checkRoles?: CheckRoles;
  readonly includeFolders?: readonly string[];
  /** Keep only the ports and parameters of its modules, as `read_verilog -lib` does. */
  readonly blackBoxes?: boolean;
  /** What to do with a module whose name is taken. By default it is an error, unless one is a black box. */
  readonly redefinition?: "error" | "overwrite" | "keep";
  /** Refuse implicit nets, unless `` `default_nettype `` allows them. */
  readonly defaultNettypeNone?: boolean;
}

/** A module or an interface as it was read. */
export interface Definition {
  readonly syntax: ast.ModuleDeclaration;
  readonly unit: ast.CompilationUnit;
  readonly isBlackBox: boolean;
  /** The defaults that `setParameter` has changed. */
  readonly parameters: Map<string, Property>;
}

/** The Verilog and SystemVerilog that has been read. Nothing in it is elaborated until `elaborate` is called. */
export class VerilogLibrary {
  /** Macros carry over from one file to the next. */
  readonly macros = new MacroTable();
  /** Sources, includes and, after elaboration, memory files. */
  readonly filesRead = new Set<string>();
  readonly definitions = new Map<string, Definition>();
  readonly packages = new Map<string, ast.PackageDeclaration>();
  readonly units: ast.CompilationUnit[] = [];

  read(file: SourceFile, options: ReadOptions, diagnostics: Diagnostics): void {
    const { systemVerilog = false, includeFolders = [] } = options;
    const onInclude = (path: string): void => void this.filesRead.add(path);
    this.filesRead.add(file.path);
    const { macros } = this;
    const defaultNetKind = options.defaultNettypeNone ? "none" : "wire";
    const unit = parseSource(file, {
      systemVerilog,
      formal: options.formal,
      checkRoles: options.checkRoles,
      macros,
      includeFolders,
      diagnostics,
      onInclude,
      defaultNetKind,
    });
    this.units.push(unit);
    for (const item of unit.packages) this.addPackage(item, options);
    for (const syntax of unit.modules) {
      const isMarked = options.blackBoxes === true || hasAttribute(syntax, "blackbox");
      const isBlackBox =
        syntax.kind === "module" &&
        (isMarked || (isEmptyStub(syntax) && !hasAttribute(syntax, "noblackbox")));
      this.addDefinition({ syntax, unit, isBlackBox, parameters: new Map() }, options);
    }
  }

  /** The modules, without the interfaces. */
  moduleNames(): string[] {
    return [...this.definitions.values()]
      .filter(({ syntax }) => syntax.kind === "module")
      .map(({ syntax }) => syntax.name);
  }

  has(name: string): boolean {
    return this.definitions.has(name);
  }

  isBlackBox(name: string): boolean {
    return this.definitions.get(name)?.isBlackBox ?? false;
  }

  remove(name: string): void {
    this.definitions.delete(name);
  }

  /** What a module instantiates, in any branch of any generate construct. */
  instantiatedBy(name: string): string[] {
    const definition = this.definitions.get(name);
    if (!definition || definition.isBlackBox) return [];
    return [...new Set(instancesIn(definition.syntax.items).map((instance) => instance.module.name))];
  }

  /** The modules that could be the top, best first: those marked `top`, then unused ones, the deepest first. */
  topCandidates(): string[] {
    const names = this.moduleNames().filter((name) => !this.isBlackBox(name));
    const used = new Set(
      names.flatMap((name) => this.instantiatedBy(name).filter((child) => child !== name)),
    );
    const marked = names.filter((name) => hasAttribute(this.definition(name).syntax, "top"));
    const roots = names.filter((name) => !used.has(name) && !marked.includes(name));
    const depths = new Map(roots.map((name) => [name, this.depthOf(name)]));
    return [...marked, ...roots.sort((a, b) => (depths.get(b) ?? 0) - (depths.get(a) ?? 0))];
  }

  /** Changes a parameter's default, as `chparam` does. */
  setParameter(module: string, name: string, value: Property): void {
    const definition = this.definition(module);
    const names = overridableParameters(definition.syntax);
    if (!names.includes(name)) {
      fail("unknown-parameter", `'${module}' has no parameter '${name}'`, undefined, didYouMean(name, names));
    }
    definition.parameters.set(name, value);
  }

  definition(name: string): Definition {
    const definition = this.definitions.get(name);
    return (
      definition ??
      fail("unknown-module", `there is no module '${name}'`, undefined, didYouMean(name, this.moduleNames()))
    );
  }

  private depthOf(root: string): number {
    const seen = new Set([root]);
    let depth = 0;
    for (let level = [root]; level.length > 0; depth++) {
      level = level.flatMap((name) =>
        this.instantiatedBy(name).filter((child) => !seen.has(child) && seen.add(child)),
      );
    }
    return depth;
  }

  private addDefinition(definition: Definition, { redefinition = "error" }: ReadOptions): void {
    const { name } = definition.syntax;
    const earlier = this.definitions.get(name);
    if (earlier && !earlier.isBlackBox && redefinition !== "overwrite") {
      if (redefinition === "keep" || definition.isBlackBox || isSameText(earlier.syntax, definition.syntax)) {
        return;
      }
      redefined(earlier.syntax, definition.syntax);
    }
    this.definitions.set(name, definition);
  }

  private addPackage(item: ast.PackageDeclaration, { redefinition = "error" }: ReadOptions): void {
    const earlier = this.packages.get(item.name);
    if (!earlier || redefinition === "overwrite") this.packages.set(item.name, item);
    else if (redefinition === "error" && !isSameText(earlier, item)) redefined(earlier, item);
  }
}

function hasAttribute({ attributes }: ast.Attributed, name: string): boolean {
  return attributes.some(
    ({ name: given, value }) => given === name && (value?.kind !== "number" || value.bits.includes(1)),
  );
}

/** A file may be both listed and included. */
function isSameText({ range: a }: ast.Name, { range: b }: ast.Name): boolean {
  return a.start === b.start && a.expansion === undefined && a.file.text === b.file.text;
}

function redefined(earlier: ast.Name, later: ast.Name): never {
  const note = { message: "the first definition is here", range: earlier.range };
  return fail("duplicate-module", `'${later.name}' is already defined`, later.range, [note]);
}
