import { type Diagnostics, fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../../core/diagnostics/source.js";
import { isFile } from "../../core/files/read.js";
import type { Linker } from "../../core/formats/generic/build.js";
import type { Signature } from "../../core/netlist/design.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { type ReadOptions, VerilogLibrary } from "../../core/verilog/index.js";

export type Redefinition = NonNullable<ReadOptions["redefinition"]>;

/** A module of a netlist file, such as RTLIL, whose instances are not yet tied to other modules. */
export interface Imported {
  readonly signature: Signature;
  readonly range?: SourceRange;
  readonly isBlackbox: boolean;
  readonly isMarkedTop: boolean;
  readonly instantiates: readonly string[];
  /** Gives a new netlist each time. */
  build(link: Linker): Netlist;
}

export const isSystemVerilog = (path: string): boolean => /\.svh?(\.gz)?$/i.test(path);

/** All modules that were read, as they were read. */
export class Sources {
  readonly verilog = new VerilogLibrary();
  readonly imported = new Map<string, Imported>();
  /** Searched by every Verilog file, after the folders of its own command. */
  readonly includeFolders: string[] = [];
  /** Where to look for a file named after a missing module. */
  readonly libraryFolders: string[] = [];
  readonly libraryExtensions = [".v", ".sv"];
  /** Modules that count only if something instantiates them. */
  readonly onDemand = new Set<string>();
  /** Whether what is read from now on keeps its assertions, free variables and unread signals. */
  isFormal = false;

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly readFile: (path: string) => SourceFile,
  ) {}

  names(): string[] {
    return [...this.verilog.moduleNames(), ...this.imported.keys()];
  }

  has(name: string): boolean {
    return this.verilog.has(name) || this.imported.has(name);
  }

  isBlackbox(name: string): boolean {
    return this.imported.get(name)?.isBlackbox ?? (this.verilog.has(name) && this.verilog.isBlackBox(name));
  }

  instantiatedBy(name: string): readonly string[] {
    return this.verilog.has(name)
      ? this.verilog.instantiatedBy(name)
      : (this.imported.get(name)?.instantiates ?? []);
  }

  remove(name: string): void {
    if (this.verilog.has(name)) this.verilog.remove(name);
    this.imported.delete(name);
  }

  readVerilog(file: SourceFile, options: ReadOptions): void {
    const includeFolders = [...(options.includeFolders ?? []), ...this.includeFolders];
    this.verilog.read(file, { ...options, includeFolders, formal: this.isFormal }, this.diagnostics);
    for (const [name, module] of this.imported) {
      if (!this.verilog.has(name)) continue;
      if (
        replaces(options.redefinition, module.isBlackbox, this.verilog.isBlackBox(name), name, module.range)
      ) {
        this.imported.delete(name);
      } else this.verilog.remove(name);
    }
  }

  /** Reads a file whose modules only fill gaps. */
  readLibrary(file: SourceFile): void {
    const known = new Set(this.names());
    this.readVerilog(file, { systemVerilog: isSystemVerilog(file.path), redefinition: "keep" });
    for (const name of this.names()) if (!known.has(name)) this.onDemand.add(name);
  }

  addImported(module: Imported, redefinition: Redefinition): void {
    const { name } = module.signature;
    if (
      this.has(name) &&
      !replaces(redefinition, this.isBlackbox(name), module.isBlackbox, name, module.range)
    )
      return;
    this.remove(name);
    this.imported.set(name, module);
  }

  /** Reads from the library folders whatever `roots` need and is not there yet. */
  fetchMissing(roots: readonly string[]): void {
    if (this.libraryFolders.length === 0) return;
    const wanted = new Set(roots);
    for (const name of wanted) {
      const paths = this.libraryFolders.flatMap((folder) =>
        this.libraryExtensions.map((extension) => `${folder}/${name}${extension}`),
      );
      const path = this.has(name) ? undefined : paths.find(isFile);
      if (path) this.readLibrary(this.readFile(path));
      for (const child of this.instantiatedBy(name)) wanted.add(child);
    }
  }
}

/** Whether a second module of one name takes the place of the first. A black box gives way to contents. */
function replaces(
  redefinition: Redefinition | undefined,
  oldIsBlackbox: boolean,
  newIsBlackbox: boolean,
  name: string,
  range: SourceRange | undefined,
): boolean {
  if (redefinition === "overwrite" || redefinition === "keep") return redefinition === "overwrite";
  if (oldIsBlackbox || newIsBlackbox) return !newIsBlackbox;
  return fail(
    "duplicate-module",
    `module '${name}' is defined twice; -overwrite or -nooverwrite picks one`,
    range,
  );
}
