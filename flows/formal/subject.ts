// The module that a proof or a simulation is about.
import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Design } from "../../core/netlist/design.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import type { Cone } from "../../core/verify/formal/cone.js";
import { expandPrimitives } from "../../core/verify/models.js";
import { selectedParts, wholeModuleOf } from "../commands/selected.js";
import type { Word } from "../script/statements.js";
import type { Session } from "../session.js";
import { familyOf, loadCellModels } from "../verify/models.js";
import { isBlackbox, modulesUnder, topModule } from "../workspace/modules.js";

/** The one selected module. If the command names none and several are selected, the top. */
export function chosenModule(session: Session, design: Design, selection: readonly Word[]): Netlist {
  const parts = selectedParts(session, design, selection);
  const top = parts.find(({ module }) => selection.length === 0 && module === topModule(design));
  const part = parts.length === 1 ? parts[0] : top;
  if (part) return wholeModuleOf(part, session.activity);
  const names = parts.slice(0, 4).map(({ module }) => `'${module.name}'`);
  return fail(
    "bad-selection",
    `${session.activity} needs one module, and ${parts.length} are selected`,
    undefined,
    [{ message: parts.length > 0 ? `name one, such as ${names.join(" or ")}` : "read a design first" }],
  );
}

/** A copy of a module with all that it contains, in which each primitive is its model unless it is to be kept. */
export function flatCopy(
  design: Design,
  module: Netlist,
  primitives: "modelled" | "kept" = "modelled",
): Netlist {
  if (isBlackbox(module)) fail("black-box", `module '${module.name}' is a black box`, module.origin.range);
  const modules = new Map(Array.from(modulesUnder(design, module), (inner) => [inner.name, inner]));
  const own = { modules, top: module.name };
  return expandPrimitives(own, loadCellModels(primitives === "modelled" ? familyOf(own) : undefined));
}

export function requireNoBlackBox(cone: Cone, advice: string): void {
  const [box] = cone.blackBoxes();
  if (!box) return;
  const message = `the answer depends on '${box.cell.name}', but there is no model of a ${box.cell.type}`;
  fail("black-box", message, box.origin.range, [{ message: advice }]);
}

/** Whatever uses a design's assertions must have all of them. */
export function requireAllAssertions({ diagnostics }: Session): void {
  const omitted = diagnostics.omittedAssertion;
  if (omitted) fail(omitted.code, omitted.message, omitted.range);
}
