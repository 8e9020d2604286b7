import { type Diagnostics, fail, InputError } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile } from "../../core/diagnostics/source.js";
import type { Design, SignatureLookup } from "../../core/netlist/design.js";
import { NO_PROPERTIES, type Property } from "../../core/netlist/property.js";
import { TARGETS } from "../../targets/registry.js";
import { DesignLinker } from "./link.js";
import { emptyDesign, markedTop, noSuchModule, sourceName } from "./modules.js";
import { Sources } from "./sources.js";
import { chooseTop } from "./top.js";

type Edit = (design: Design) => unknown;

/** The primitives of every family. Where several have one of a name, `first` wins, and then the earliest. */
function primitivesAfter(first?: SignatureLookup): SignatureLookup {
  return (type) => first?.(type) ?? TARGETS.find((target) => target.primitives(type))?.primitives(type);
}

export const anyPrimitive = primitivesAfter();

/** What goes wrong when an instance is taken for another family's primitive of the same name. */
const MISMATCHES = ["unknown-port", "port-mismatch", "unknown-parameter"];

const isMismatch = (error: unknown): boolean =>
  error instanceof InputError && error.problems.some(({ code }) => MISMATCHES.includes(code));

/**
 * The design of a session. Scripts name the top module, its parameters and the family late, so modules stay
 * sources for as long as they can. A command that only looks gets a draft, which is built again if any of
 * those change, and edits wait in a queue. The first command that needs more settles the design.
 */
export class Workspace {
  readonly sources: Sources;
  readonly topParameters = new Map<string, Property>();
  private design = emptyDesign();
  private isDraft = true;
  private isStale = false;
  /** The sources that a settled design has already taken in or left out. */
  private considered = new Set<string>();
  /** Present once a top is wanted. Without a name we are to choose it. */
  private topRequest: { readonly name?: string } | undefined;
  private edits: Edit[] = [];
  /** The primitives of the family that was last named, or found to fit. */
  private family: SignatureLookup | undefined;
  /** Whether the design was built with primitives although no command had named their family. */
  private guessedFamily = false;

  constructor(
    private readonly diagnostics: Diagnostics,
    readFile: (path: string) => SourceFile,
  ) {
    this.sources = new Sources(diagnostics, readFile);
  }

  /** Whether something was read or asked for that no command has looked at. */
  get hasUncheckedWork(): boolean {
    return this.isStale;
  }

  /** Lets `read` add sources. Earlier edits must not reach them, so those are settled first. */
  async addSources(read: (sources: Sources) => void, overwrites = false): Promise<void> {
    if (this.edits.length > 0) await this.settle();
    this.isStale = true;
    const fixed = [...this.design.modules.keys()].filter((name) => !this.isDraft && this.sources.has(name));
    // To see which settled modules are read anew, forget the sources of all of them.
    if (overwrites) for (const name of fixed) this.sources.remove(name);
    read(this.sources);
    if (overwrites) for (const name of fixed) if (this.sources.has(name)) this.forget(name);
  }

  setParameter(module: string, name: string, value: Property): void {
    const isBuilt = [...this.design.modules.values()].some((built) => sourceName(built) === module);
    if (!this.isDraft && isBuilt) {
      fail(
        "fixed-parameters",
        `'${module}' has already been changed as a netlist; set its parameters earlier`,
      );
    }
    this.sources.verilog.setParameter(module, name, value);
    this.isStale = true;
  }

  /** Without a name, an earlier choice stands, or else we choose. */
  setTop(name: string | undefined): void {
    const wanted = name ?? this.topRequest?.name ?? (this.isDraft ? undefined : this.design.top);
    if (wanted !== undefined) {
      this.sources.fetchMissing([wanted]);
      const known = [...this.sources.names(), ...this.design.modules.keys()];
      if (!known.includes(wanted)) noSuchModule(wanted, known);
    }
    this.isStale ||= !this.topRequest || this.topRequest.name !== wanted;
    this.topRequest = { name: wanted };
  }

  setTopParameter(name: string, value: Property): void {
    this.topParameters.set(name, value);
    this.isStale = true;
  }

  /** The design, to look at. `primitives` are those of its family, if that is known. */
  async view(primitives?: SignatureLookup): Promise<Design> {
    if (primitives) {
      this.family = primitives;
      this.isStale ||= this.isDraft && this.guessedFamily;
    }
    if (!this.isStale) return this.design;
    if (this.isDraft) this.design = emptyDesign();
    this.guessedFamily = false;
    if (primitives) this.build(primitives);
    else this.buildForAnyFamily();
    for (const edit of this.edits) await this.apply(edit);
    this.isStale = false;
    if (!this.isDraft) this.fix();
    return this.design;
  }

  /** The design, to change in any way. */
  async settle(primitives?: SignatureLookup): Promise<Design> {
    await this.view(primitives);
    this.fix();
    return this.design;
  }

  /** Changes the design now, or else once it is built. */
  async edit(edit: Edit): Promise<void> {
    if (this.isDraft) this.edits.push(edit);
    if (!this.isDraft || !this.isStale) {
      await this.view();
      await this.apply(edit);
    }
  }

  /** Takes a module out of the settled design, so that another of its name may be read. */
  remove(name: string): void {
    this.sources.remove(name);
    this.forget(name);
    if (this.design.top === name) this.design.top = undefined;
  }

  /** Drops all modules. Macros stay, as they do in Yosys. */
  replace(design: Design): void {
    for (const name of this.sources.names()) this.sources.remove(name);
    this.design = design;
    this.isStale = false;
    this.fix();
    this.isDraft = design.modules.size === 0;
  }

  /** An edit that fails leaves the queue, or it would fail every later command of a shell. */
  private async apply(edit: Edit): Promise<void> {
    try {
      await edit(this.design);
    } catch (error) {
      this.edits = this.edits.filter((other) => other !== edit);
      throw error;
    }
  }

  private forget(name: string): void {
    this.design.modules.delete(name);
    this.considered.delete(name);
  }

  private fix(): void {
    if (this.design.top !== undefined) this.topParameters.clear();
    this.isDraft = false;
    this.considered = new Set(this.sources.names());
    this.topRequest = undefined;
    this.edits = [];
  }

  /** Families give the same name to different primitives, so each is tried until one fits the instances. */
  private buildForAnyFamily(): void {
    const { modules } = this.design;
    const before = new Map(modules);
    const errors: unknown[] = [];
    for (const first of [this.family, ...TARGETS.map((target) => target.primitives)]) {
      const lookUp = primitivesAfter(first);
      try {
        this.build((type) => {
          const signature = lookUp(type);
          this.guessedFamily ||= signature !== undefined;
          return signature;
        });
        this.family = first;
        return;
      } catch (error) {
        if (!this.guessedFamily || !isMismatch(error)) throw error;
        errors.push(error);
        modules.clear();
        for (const [name, module] of before) modules.set(name, module);
      }
    }
    throw errors[0];
  }

  private build(primitives: SignatureLookup): void {
    const { design, sources } = this;
    const unbuilt = sources
      .names()
      .filter((name) => !this.considered.has(name) && !sources.onDemand.has(name));
    const linker = new DesignLinker(design, sources, primitives, this.diagnostics);
    if (!this.topRequest && this.topParameters.size === 0) {
      const roots = [
        ...design.modules.keys(),
        ...unbuilt.filter((name) => !(sources.isBlackbox(name) && primitives(name))),
      ];
      sources.fetchMissing(roots);
      for (const name of roots) linker.buildHierarchy(name, NO_PROPERTIES);
      design.top ??= markedTop(design)?.name;
      return;
    }
    sources.fetchMissing(this.topRequest?.name === undefined ? unbuilt : [this.topRequest.name]);
    design.top = this.topRequest?.name ?? chooseTop(design, sources, unbuilt);
    const used = linker.buildHierarchy(design.top, this.topParameters);
    for (const [name, module] of design.modules) if (!used.has(module)) design.modules.delete(name);
  }
}
