import type { Design } from "../../core/netlist/design.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { isBlackbox } from "../workspace/modules.js";
import { cellName, cellsOf, type Wire, wiresOf } from "./objects.js";

/** A module as a whole, or the keys of some of its wires and cells. */
export type Members = "whole" | ReadonlySet<string>;

/** By the names of modules. It holds names only, so it stays valid while passes change the design. */
export type Selection = ReadonlyMap<string, Members>;

/** What `select` and `cd` have set. */
export interface Selections {
  /** Absent while everything is selected. */
  readonly current?: Selection;
  /** The module that patterns are relative to. */
  readonly module?: string;
  readonly named: ReadonlyMap<string, Selection>;
}

/** What a selection holds of one module. */
export interface Part {
  readonly module: Netlist;
  readonly isWhole: boolean;
  wires(): Wire[];
  cells(): Node[];
}

export const wireKey = (wire: Pick<Wire, "name">): string => `w${wire.name}`;
export const cellKey = (node: Node): string => `c${cellName(node)}`;
export const nameOfKey = (key: string): string => key.slice(1);

export function keysOf(module: Netlist, members: Members): ReadonlySet<string> {
  return members === "whole"
    ? new Set([...wiresOf(module).map(wireKey), ...cellsOf(module).map(cellKey)])
    : members;
}

export function wholeModules(modules: Iterable<Netlist>): Selection {
  return new Map(Array.from(modules, (module) => [module.name, "whole"]));
}

export const everything = (design: Design): Selection =>
  wholeModules([...design.modules.values()].filter((module) => !isBlackbox(module)));

export function partsOf(design: Design, selection: Selection): Part[] {
  return [...design.modules.values()].flatMap((module): Part[] => {
    const members = selection.get(module.name);
    if (!members) return [];
    const isWhole = members === "whole";
    const wires = (): Wire[] => wiresOf(module).filter((wire) => isWhole || members.has(wireKey(wire)));
    const cells = (): Node[] => cellsOf(module).filter((node) => isWhole || members.has(cellKey(node)));
    return [{ module, isWhole, wires, cells }];
  });
}

/** A set operation, given as whether it keeps what is in the first set, the second, or both. */
export type Operation = (inFirst: boolean, inSecond: boolean) => boolean;

export const UNION: Operation = (first, second) => first || second;
export const INTERSECTION: Operation = (first, second) => first && second;
export const DIFFERENCE: Operation = (first, second) => first && !second;

export function combine(design: Design, first: Selection, second: Selection, keeps: Operation): Selection {
  const result = new Map<string, Members>();
  for (const [name, module] of design.modules) {
    const sides = [first.get(name), second.get(name)];
    const holds = (side: Members | undefined, key?: string): boolean =>
      typeof side === "object" ? key !== undefined && side.has(key) : side === "whole";
    const isKept = (key?: string): boolean => keeps(holds(sides[0], key), holds(sides[1], key));
    const listed = sides.flatMap((side) => (typeof side === "object" ? [...side] : []));
    // Without a key, `isKept` answers for all that neither side lists.
    if (isKept() && listed.every(isKept)) result.set(name, "whole");
    else {
      const kept = (isKept() ? [...keysOf(module, "whole")] : listed).filter(isKept);
      if (kept.length > 0) result.set(name, new Set(kept));
    }
  }
  return result;
}
