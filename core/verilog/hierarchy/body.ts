import { fail, type Note } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import type { Definition } from "../library.js";
import { checkLimit } from "../limits.js";
import { declare, declareBlockName } from "../symbols/declare.js";
import { Lazy } from "../symbols/lazy.js";
import type { Override } from "../symbols/parameters.js";
import { fromProperty } from "../symbols/properties.js";
import type { Scope } from "../symbols/scope.js";
import type * as ast from "../syntax/ast.js";
import { applyDefparam, type Defparam, readDefparam } from "./defparams.js";
import { expandGenerates } from "./generate.js";
import { declareImplicitNets } from "./implicit-nets.js";
import { declareInstances, type Instance, type InstanceGroup } from "./instance.js";
import { declareInterfacePort, interfacePortOf } from "./interfaces.js";
import { isUserPrimitive } from "./outline.js";
import { findPorts, type ModulePort } from "./ports.js";
import type { World } from "./world.js";

export interface PlacedItem {
  readonly scope: Scope;
  readonly item: ast.ModuleItem;
}

/**
 * A module or an interface with its parameters chosen. Making one only declares its names, which is enough
 * to connect to it. `expand` then unfolds its generate constructs into a flat list of items.
 */
export class Body {
  readonly scope: Scope;
  readonly depth: number;
  readonly items: PlacedItem[] = [];
  readonly scopes: Scope[] = [];
  readonly groups: InstanceGroup[] = [];
  /** The ports that carry signals, as opposed to interfaces. */
  readonly ports: Lazy<readonly ModulePort[]>;
  private isExpanded = false;

  constructor(
    readonly world: World,
    readonly definition: Definition,
    readonly overrides: ReadonlyMap<string, Override>,
    /** The defparams from above that reach into its instances. */
    readonly defparams: readonly Defparam[],
    /** None for the top. */
    readonly instance: Instance | undefined,
  ) {
    const { syntax, unit } = definition;
    this.depth = (instance?.owner.depth ?? 0) + 1;
    checkLimit("hierarchyDepth", this.depth, instance?.syntax.range ?? syntax.range);
    this.scope = world.unitScope(unit).child("module", undefined);
    this.scope.module = syntax;
    this.ports = new Lazy(syntax, () => findPorts(this));
    const ports = syntax.ports.filter((port) => port.kind !== "port-reference");
    this.declareItems(this.scope, [
      ...syntax.imports,
      ...(syntax.parameters ?? []),
      ...ports,
      ...syntax.items,
    ]);
  }

  /** Whether any of its parameters may differ from the defaults. */
  get isOverridden(): boolean {
    return this.overrides.size > 0 || this.defparams.length > 0;
  }

  expand(): void {
    if (this.isExpanded) return;
    this.isExpanded = true;
    this.unfold(this.scope, this.definition.syntax.items);
    for (const { scope, item } of this.items) {
      if (item.kind === "defparam") {
        this.attempt(item.range, () => applyDefparam(scope, readDefparam(scope, item)));
      }
    }
    for (const defparam of this.defparams) {
      this.attempt(defparam.range, () => applyDefparam(this.scope, defparam));
    }
  }

  /** Takes in the items of a generate block. */
  addBlock(scope: Scope, items: readonly ast.ModuleItem[]): void {
    this.declareItems(scope, items);
    this.unfold(scope, items);
  }

  /** Runs one item's work. Its errors are noted with the instance that led there. */
  attempt(range: SourceRange, action: () => void): void {
    this.world.attempt(range, () => this.describePlace(), action);
  }

  private describePlace(): Note[] {
    const names: string[] = [];
    for (let step = this.instance; step; step = step.owner.instance) names.unshift(step.localName);
    const path = names.length > 8 ? `${names[0]}...${names.slice(-6).join(".")}` : names.join(".");
    return this.instance ? [{ message: `in the instance '${path}'`, range: this.instance.syntax.range }] : [];
  }

  private unfold(scope: Scope, items: readonly ast.ModuleItem[]): void {
    this.scopes.push(scope);
    for (const item of items) {
      this.items.push({ scope, item });
      declareImplicitNets(scope, item);
    }
    expandGenerates(this, scope, items);
  }

  private declareItems(scope: Scope, items: readonly ast.ModuleItem[]): void {
    for (const item of items) this.declareItem(scope, item);
    // A label gives way to anything else of its name.
    for (const item of items) if (item.kind === "process") declareBlockName(scope, item.body);
  }

  private declareItem(scope: Scope, item: ast.ModuleItem): void {
    switch (item.kind) {
      case "parameter":
      case "type-parameter":
        declare(scope, item, scope === this.scope ? this.overrideOf(item.name) : undefined);
        break;
      case "port":
      case "variable":
      case "interface-port": {
        const port = interfacePortOf(this, item);
        if (port) declareInterfacePort(this, port);
        else if (item.kind !== "interface-port") declare(scope, item);
        break;
      }
      case "net":
      case "typedef":
      case "import":
      case "export":
      case "function":
      case "task":
        declare(scope, item);
        break;
      case "genvar":
        if (scope.entities.get(item.name)?.kind !== "genvar") scope.declare(item);
        break;
      case "instance":
        this.groups.push(declareInstances(this, scope, item.name === "" ? this.named(item) : item));
    }
  }

  private named(instance: ast.Instance): ast.Instance {
    const { name, range } = instance.module;
    const definition = this.world.library.definitions.get(name);
    if (!definition || !isUserPrimitive(definition.syntax)) {
      fail("missing-name", `this instance of '${name}' needs a name`, range);
    }
    return { ...instance, name: `${name}$${this.groups.length}` };
  }

  private overrideOf(name: string): Override | undefined {
    const changedDefault = this.definition.parameters.get(name);
    return this.overrides.get(name) ?? (changedDefault && fromProperty(changedDefault));
  }
}
