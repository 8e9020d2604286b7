import { parseJson } from "../../bitstream-json/read.js";
import type { SourceFile } from "../../core/diagnostics/source.js";
import { readSource } from "../../core/files/read.js";
import type { Instance } from "../../core/netlist/cell.js";
import type { Design } from "../../core/netlist/design.js";
import { CellModels } from "../../core/verify/models.js";
import { TARGETS } from "../../targets/registry.js";
import type { Target } from "../../targets/target.js";
import { packagePath } from "../installation.js";
import { isBlackbox } from "../workspace/modules.js";

/** A type of cell, and the pins that an instance of it connects. */
interface Usage {
  readonly type: string;
  readonly pins: readonly string[];
}

/** The family that has the most of the design's primitives. Families share some, and `likely` wins a tie. */
export function familyOf({ modules }: Design, likely?: Target): Target | undefined {
  const isForeign = ({ type }: Instance): boolean => {
    const module = modules.get(type);
    return !module || isBlackbox(module);
  };
  const cells = [...modules.values()].flatMap((module) => module.nodesOf("instance").map(({ cell }) => cell));
  const byType = new Map(cells.filter(isForeign).map((cell) => [cell.type, cell]));
  const usages = Array.from(byType, ([type, { pins }]) => ({ type, pins: pins.map(({ name }) => name) }));
  return familyWith(usages, likely ? [likely, ...TARGETS] : TARGETS);
}

/** The same for a JSON netlist, which cannot be built before its family is known, and is not yet checked. */
export function familyOfFile(file: SourceFile): Target | undefined {
  const field = (data: unknown, key: string): unknown => Object(data)[key];
  const modules = Object.values(Object(field(parseJson(file), "modules")));
  const cells = modules.flatMap((module) => Object.values(Object(field(module, "cells"))));
  const byType = new Map(cells.map((cell) => [String(field(cell, "type")), field(cell, "connections")]));
  const usages = Array.from(byType, ([type, pins]) => ({ type, pins: Object.keys(Object(pins)) }));
  return familyWith(usages, TARGETS);
}

/** Several families have a `LUT4`, each with pins of its own, so a type counts double if its pins match too. */
function familyWith(usages: readonly Usage[], targets: readonly Target[]): Target | undefined {
  const score = (target: Target, { type, pins }: Usage): number => {
    const ports = target.primitives(type)?.ports;
    if (!ports) return 0;
    return pins.every((pin) => ports.some(({ name }) => name === pin)) ? 2 : 1;
  };
  const scores = targets.map((target) => usages.reduce((sum, usage) => sum + score(target, usage), 0));
  const best = Math.max(...scores);
  return best > 0 ? targets[scores.indexOf(best)] : undefined;
}

/** A family's models. Without a family there are none. */
export function loadCellModels(target: Target | undefined): CellModels {
  return new CellModels(target ? [readSource(packagePath("share", target.name, "cells_sim.v"))] : []);
}
