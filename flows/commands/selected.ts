// How commands reach the part of the design that their selection argument names.

import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Design } from "../../core/netlist/design.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { flatten } from "../../core/passes/flatten.js";
import { releaseNames } from "../../core/passes/formal-cells.js";
import { lowerTristates } from "../../core/passes/tristates.js";
import { nested } from "../script/execute.js";
import type { Word } from "../script/statements.js";
import { evaluateSelection } from "../selection/evaluate.js";
import { type Part, partsOf } from "../selection/selection.js";
import type { Session } from "../session.js";
import { isBlackbox } from "../workspace/modules.js";

export const SELECTION = "[SELECTION]";

export function selectedParts(
  session: Session,
  design: Design,
  words: readonly Word[],
  state = session.selections,
): Part[] {
  return partsOf(design, evaluateSelection(design, words, state, session.diagnostics));
}

/** For a command that only looks. */
export async function viewSelected(session: Session, words: readonly Word[]): Promise<Part[]> {
  return selectedParts(session, await session.workspace.view(), words);
}

/** For a command whose change may be put off until the top module is known. Errors still point at it. */
export function editDesign(session: Session, edit: (design: Design) => unknown): Promise<void> {
  const range = session.commandRange;
  return session.workspace.edit((design) => nested(session, range, async () => edit(design)));
}

/** For a command that changes the insides of modules. */
export function editSelected(
  session: Session,
  words: readonly Word[],
  edit: (part: Part, design: Design) => unknown,
): Promise<void> {
  const state = session.selections;
  return editDesign(session, async (design) => {
    for (const part of selectedParts(session, design, words, state)) await edit(part, design);
  });
}

/**
 * Logic passes take a z for an x. So before one runs, each tristate bus is gathered into one module and
 * turned into logic there.
 */
export function lowerBuses(session: Session): Promise<void> {
  return editDesign(session, (design) => {
    flatten(design, { keepHierarchy: true });
    for (const module of design.modules.values()) if (!isBlackbox(module)) lowerTristates(module);
  });
}

/** For a pass that rewrites the logic of whole modules. */
export async function editLogic(
  session: Session,
  words: readonly Word[],
  edit: (module: Netlist) => unknown,
): Promise<void> {
  const name = session.activity;
  await lowerBuses(session);
  await editSelected(session, words, (part) => {
    const module = wholeModuleOf(part, name);
    releaseNames(module);
    return isBlackbox(module) ? undefined : edit(module);
  });
}

export function wholeModuleOf({ module, isWhole }: Part, command: string): Netlist {
  if (isWhole) return module;
  return fail(
    "partial-selection",
    `${command} works on whole modules, but only a part of '${module.name}' is selected`,
  );
}
