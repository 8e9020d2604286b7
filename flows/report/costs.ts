// Charges each cell to an instance of the source's hierarchy and to a line.
import type { SourceFile, SourceRange } from "../../core/diagnostics/source.js";
import { remember } from "../../core/infer/glue.js";
import type { Design } from "../../core/netlist/design.js";
import { isKind, type Netlist, type Node, type Origin } from "../../core/netlist/netlist.js";
import type { Resource } from "../../targets/target.js";
import { addCount, type Counts } from "../statistics.js";
import { isBlackbox } from "../workspace/modules.js";
import type { Place } from "./format.js";

export interface SourceLine {
  readonly file: SourceFile;
  readonly line: number;
  readonly cost: Counts;
}

/** An instance, whether or not it has been flattened. */
export interface Scope {
  /** It starts with the top module's name. */
  readonly path: string;
  /** The part of the path after the parent's. */
  readonly name: string;
  readonly module: string;
  readonly parent: Scope | undefined;
  readonly children: Scope[];
  readonly own: Counts;
  readonly total: Counts;
  /** Its own cost, by line. */
  readonly lines: Map<SourceLine, Counts>;
}

/** The rows for what is not in a family's cells. */
const UNMAPPED = ["generic LUTs", "logic bits", "register bits", "memory bits"] as const;

export function placeOf(range: SourceRange | undefined): Place | undefined {
  return range && { file: range.file.path, line: range.file.positionOf(range.start).line };
}

/** Without the parameters that tell a module's variants apart. */
const plainName = (module: string): string => module.replace(/#\(.*\)$/, "");

export class Costs {
  readonly root: Scope;
  /** A parent comes before its children. */
  readonly scopes: Scope[] = [];
  readonly withoutLine: Counts = new Map();
  /** By path, because a file that is included twice is read twice. */
  private readonly linesByFile = new Map<string, Map<number, SourceLine>>();
  private readonly primitiveCosts = new Map<string, Counts>();

  constructor(
    private readonly design: Design,
    top: Netlist,
    private readonly resources: readonly Resource[],
  ) {
    for (const { name, cells } of resources) {
      for (const [type, each] of Object.entries(cells))
        remember(this.primitiveCosts, type, () => new Map()).set(name, each);
    }
    this.root = this.addScope(top.name, top.name, undefined);
    this.chargeModule(top, this.root);
    for (const scope of this.scopes.toReversed()) {
      addAll(scope.total, scope.own);
      if (scope.parent) addAll(scope.parent.total, scope.total);
    }
  }

  /** The resources that the design uses, in the order of the family's table. */
  get used(): string[] {
    return [...this.resources.map(({ name }) => name), ...UNMAPPED].filter((name) =>
      this.root.total.has(name),
    );
  }

  /** In the order of their files' paths, and then of the lines. */
  get lines(): SourceLine[] {
    const files = [...this.linesByFile].sort(([a], [b]) => (a < b ? -1 : 1));
    return files.flatMap(([, lines]) => [...lines.values()].sort((a, b) => a.line - b.line));
  }

  private addScope(path: string, module: string, parent: Scope | undefined): Scope {
    const empty = { children: [], own: new Map(), total: new Map(), lines: new Map() };
    const name = path.slice(parent ? parent.path.length + 1 : 0);
    const scope: Scope = { path, name, module: plainName(module), parent, ...empty };
    parent?.children.push(scope);
    this.scopes.push(scope);
    return scope;
  }

  private chargeModule(module: Netlist, home: Scope): void {
    const scopes = this.addFlattenedScopes(module, home);
    for (const node of module.nodes()) {
      const scope = scopes.get(node.origin.scope) ?? home;
      const child = isKind(node, "instance") ? this.design.modules.get(node.cell.type) : undefined;
      if (isKind(node, "instance") && child && !isBlackbox(child)) {
        this.chargeModule(child, this.addScope(`${home.path}.${node.cell.name}`, child.name, scope));
      } else {
        this.charge(this.costOf(node), scope, node.origin);
      }
    }
  }

  /** An instance's name may have dots of its own, so its parent is the longest path that starts its own. */
  private addFlattenedScopes(module: Netlist, home: Scope): Map<string, Scope> {
    const origins = [...module.names, ...module.nodes()].map(({ origin }) => origin);
    const modules = new Map(origins.map((origin) => [origin.scope, origin.module ?? ""]));
    const scopes = new Map([["", home]]);
    for (const path of [...modules.keys()].filter((scope) => scope !== "").sort()) {
      let outer = path;
      while (!scopes.has(outer)) outer = outer.slice(0, Math.max(outer.lastIndexOf("."), 0));
      scopes.set(path, this.addScope(`${home.path}.${path}`, modules.get(path) ?? "", scopes.get(outer)));
    }
    return scopes;
  }

  private costOf({ cell, output }: Node): Counts | undefined {
    const only = (name: (typeof UNMAPPED)[number], amount: number): Counts => new Map([[name, amount]]);
    switch (cell.kind) {
      case "instance":
        return this.primitiveCosts.get(cell.type);
      case "lut":
        return only("generic LUTs", 1);
      case "flipFlop":
      case "latch":
        return only("register bits", output.length);
      case "memory":
        return only("memory bits", cell.width * cell.depth);
      case "input":
      case "memoryRead":
      case "opaque":
      case "bus":
        return undefined;
      default:
        return only("logic bits", output.length);
    }
  }

  private charge(cost: Counts | undefined, scope: Scope, { range }: Origin): void {
    if (!cost) return;
    addAll(scope.own, cost);
    const line = range && this.lineOf(range);
    addAll(line?.cost ?? this.withoutLine, cost);
    if (line)
      addAll(
        remember(scope.lines, line, () => new Map()),
        cost,
      );
  }

  private lineOf({ file, start }: SourceRange): SourceLine {
    const { line } = file.positionOf(start);
    const lines = remember(this.linesByFile, file.path, () => new Map());
    return remember(lines, line, () => ({ file, line, cost: new Map() }));
  }
}

export function addAll(sum: Counts, counts: Iterable<readonly [string, number]>): void {
  for (const [name, amount] of counts) addCount(sum, name, amount);
}
