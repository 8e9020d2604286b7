import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Design } from "../../core/netlist/design.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { cloneDesign } from "../../core/passes/clone.js";
import { flatten } from "../../core/passes/flatten.js";
import { TimingAnalysis } from "../../core/timing/analysis.js";
import type { PathQuery } from "../../core/timing/constraints.js";
import type { TimingModel } from "../../core/timing/model.js";
import type { Session } from "../session.js";
import { instantiatedIn, isBlackbox, mainModule, modulesUnder } from "../workspace/modules.js";

/** Whether the design holds nothing but instances, as it does after a family's flow. */
export function isMapped(design: Design): boolean {
  return [...modulesUnder(design, mainModule(design))].every((module) =>
    module.nodes().every(({ cell }) => cell.kind === "instance" || cell.kind === "input"),
  );
}

/** Times a mapped design under the session's constraints. A hierarchy is timed as a flat copy. */
export function timeDesign(
  session: Session,
  design: Design,
  model: TimingModel,
  only?: PathQuery,
): TimingAnalysis {
  if (!isMapped(design)) {
    fail("not-mapped", "only a netlist of a family's cells can be timed", undefined, [
      { message: "run a flow such as synth_ice40 first" },
    ]);
  }
  const { constraints, diagnostics } = session;
  return new TimingAnalysis(flatTop(design), { model, constraints, diagnostics, only });
}

function flatTop(design: Design): Netlist {
  const top = mainModule(design);
  const children = instantiatedIn(top).flatMap((type) => design.modules.get(type) ?? []);
  if (children.every(isBlackbox)) return top;
  const copy = cloneDesign({ ...design, top: top.name });
  flatten(copy, { keepHierarchy: false, overridesMarks: true });
  return mainModule(copy);
}
