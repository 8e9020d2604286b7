import type { SourceFile } from "../../core/diagnostics/source.js";
import { readSource } from "../../core/files/read.js";
import type { Design } from "../../core/netlist/design.js";
import { CellModels } from "../../core/verify/models.js";
import { TARGETS } from "../../targets/registry.js";
import type { Target } from "../../targets/target.js";
import { packagePath } from "../installation.js";
import { instantiatedIn, isBlackbox } from "../workspace/modules.js";

/** The family that has the most of the primitives which the designs instantiate. Families share some names. */
export function familyOf(...designs: Design[]): Target | undefined {
  const types = designs.flatMap(({ modules }) => {
    const isForeign = (type: string): boolean => {
      const module = modules.get(type);
      return !module || isBlackbox(module);
    };
    return [...modules.values()].flatMap(instantiatedIn).filter(isForeign);
  });
  return familyWith(types);
}

/** The same for a JSON netlist, which cannot be built before its family is known. */
export function familyOfFile({ text }: SourceFile): Target | undefined {
  return familyWith([...new Set(Array.from(text.matchAll(/"type"\s*:\s*"([^"]*)"/g), ([, type]) => type))]);
}

function familyWith(types: readonly string[]): Target | undefined {
  const counts = TARGETS.map((target) => types.filter((type) => target.primitives(type)).length);
  const most = Math.max(...counts);
  return most > 0 ? TARGETS[counts.indexOf(most)] : undefined;
}

/** A family's models. Without a family there are none. */
export function loadCellModels(target: Target | undefined): CellModels {
  return new CellModels(target ? [readSource(packagePath("share", target.name, "cells_sim.v"))] : []);
}
