import { fail } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import type { Signature } from "../../netlist/design.js";
import type { Definition } from "../library.js";
import { checkLimit } from "../limits.js";
import { Lazy } from "../symbols/lazy.js";
import { resolveBounds } from "../symbols/resolve-type.js";
import type { Scope } from "../symbols/scope.js";
import type { ScopeArray, ScopeName } from "../symbols/symbol.js";
import { type Bounds, indicesOf, lengthOf } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import { Body } from "./body.js";
import type { Defparam } from "./defparams.js";
import { isUserPrimitive, overridableParameters } from "./outline.js";

/** What one instantiation makes: an instance, or an array of them from left to right. */
export interface InstanceGroup {
  readonly syntax: ast.Instance;
  readonly scope: Scope;
  readonly members: Lazy<readonly Instance[]>;
}

export type Setting = Pick<Defparam, "scope" | "expression">;

/**
 * One instance. Most become a cell. An interface, a module that takes one, and a module that a hierarchical
 * name looks into are embedded instead: their logic goes straight into the netlist of their parent.
 */
export class Instance {
  readonly body: Lazy<Body>;
  isEmbedded = false;
  /** Whether it is too late to embed it. */
  isConnected = false;
  private readonly defparams: Defparam[] = [];
  private hasSettings = false;

  constructor(
    readonly owner: Body,
    readonly group: InstanceGroup,
    /** Its name and indices. */
    readonly label: string,
    /** Its place in the array, from the left. */
    readonly place: number,
  ) {
    this.body = new Lazy(this.syntax, () => this.open());
  }

  get syntax(): ast.Instance {
    return this.group.syntax;
  }

  /** Its name in the netlist. */
  get name(): string {
    return this.group.scope.prefix + this.label;
  }

  /** Its name within the module that it is written in. */
  get localName(): string {
    return this.name.slice(this.owner.scope.prefix.length);
  }

  /** What it instantiates. A primitive wins over a stub of the same name. */
  get target(): Definition | Signature {
    const { library, externals } = this.owner.world;
    const { name, range } = this.syntax.module;
    const definition = library.definitions.get(name);
    const isStub =
      !definition || definition.isBlackBox || definition.syntax.items.every((item) => item.kind === "port");
    const target = (isStub ? externals(name) : undefined) ?? definition;
    return (
      target ??
      fail("unknown-module", `there is no module '${name}'`, range, didYouMean(name, library.moduleNames()))
    );
  }

  addDefparam(defparam: Defparam): void {
    if (this.hasSettings) {
      fail("bad-defparam", `'${this.name}' is in use before this can take effect`, defparam.range);
    }
    this.defparams.push(defparam);
  }

  embed(): Scope {
    const body = this.body.value;
    if (this.isEmbedded) return body.scope;
    if (this.isConnected || body.definition.isBlackBox) this.refuseEntry();
    this.isEmbedded = true;
    this.owner.world.countScope(this.syntax.range);
    body.scope.embedIn(this.group.scope, this.label);
    body.expand();
    return body.scope;
  }

  /** The values that the instantiation and any defparams give, for a module with these parameters. */
  settings(names: readonly string[]): Map<string, Setting> {
    const settings = new Map<string, Setting>();
    const module = this.syntax.module.name;
    const check = (name: string, { range }: ast.Located): void => {
      if (names.includes(name)) return;
      fail(
        "unknown-parameter",
        `'${module}' has no parameter '${name}' that can be set`,
        range,
        didYouMean(name, names),
      );
    };
    this.syntax.parameters.forEach((argument, position) => {
      const name = argument.name ?? names[position];
      if (name === undefined) {
        fail("unknown-parameter", `'${module}' has only ${names.length} parameters`, argument.range);
      }
      check(name, argument);
      if (settings.has(name)) {
        fail("duplicate-connection", `the parameter '${name}' is set twice`, argument.range);
      }
      if (argument.value) settings.set(name, { scope: this.group.scope, expression: argument.value });
    });
    for (const defparam of this.defparams) {
      if (defparam.path.length > 1 && "syntax" in this.target) continue;
      check(defparam.path.join("."), defparam);
      settings.set(`${defparam.path[0]}`, defparam);
    }
    this.hasSettings = true;
    return settings;
  }

  private open(): Body {
    const definition = this.target;
    if (!("syntax" in definition)) this.refuseEntry();
    const names = overridableParameters(definition.syntax);
    // What follows the `#` of a primitive is its delay.
    const overrides = isUserPrimitive(definition.syntax) ? new Map() : this.settings(names);
    const deeper = this.defparams.filter((defparam) => defparam.path.length > 1);
    return new Body(this.owner.world, definition, overrides, deeper, this);
  }

  private refuseEntry(): never {
    return fail("unsupported", `a hierarchical name cannot reach into '${this.name}'`, this.syntax.range);
  }
}

export function declareInstances(owner: Body, scope: Scope, syntax: ast.Instance): InstanceGroup {
  const { name, range } = syntax;
  const members: Instance[] = [];
  const nameElement = (label: string, dimensions: readonly Bounds[]): ScopeName | ScopeArray => {
    if (dimensions.length === 0) {
      const instance = new Instance(owner, group, label, members.length);
      members.push(instance);
      return { kind: "scope", name: label, range, instance, scope: new Lazy(syntax, () => instance.embed()) };
    }
    const indices = indicesOf(dimensions[0]);
    const elements = new Map(
      indices.map((index) => [index, nameElement(`${label}[${index}]`, dimensions.slice(1))]),
    );
    return { kind: "scope-array", name: label, range, elements: new Lazy(syntax, () => elements) };
  };
  const target = new Lazy(syntax, () => {
    const dimensions = syntax.dimensions.map((dimension) => resolveBounds(scope, dimension));
    const count = dimensions.reduce((product, bounds) => product * lengthOf(bounds), 1);
    checkLimit("arrayInstances", count, range);
    return nameElement(name, dimensions);
  });
  const group: InstanceGroup = { syntax, scope, members: new Lazy(syntax, () => target.value && members) };
  scope.declare({ kind: "forward", name, range, target });
  return group;
}
