import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Design } from "../../core/netlist/design.js";
import type { OptionValues } from "../../core/options.js";
import type { Word } from "../script/statements.js";
import { evaluateSelection } from "../selection/evaluate.js";
import { cellName, cellsOf, typeOf } from "../selection/objects.js";
import {
  combine,
  DIFFERENCE,
  everything,
  keysOf,
  nameOfKey,
  partsOf,
  type Selection,
  UNION,
} from "../selection/selection.js";
import type { Session } from "../session.js";
import { requireModule } from "../workspace/modules.js";
import { atMostOne, command, flag, refused, text } from "./command.js";
import { moduleName } from "./hierarchy.js";
import { SELECTION, viewSelected } from "./selected.js";

const MOST_LISTED = 10;
const bound = (help: string) => ({ kind: "integer", placeholder: "N", help }) as const;

const ASSERTIONS = {
  "assert-none": flag("Fail unless the selection is empty."),
  "assert-any": flag("Fail if the selection is empty."),
  "assert-count": bound("Fail unless it holds exactly N wires and cells."),
  "assert-min": bound("Fail unless it holds at least N."),
  "assert-max": bound("Fail unless it holds at most N."),
  "assert-mod-count": bound("Fail unless it touches exactly N modules."),
};

/** `module/object` for each wire and cell. */
function listObjects(design: Design, selection: Selection): string[] {
  return partsOf(design, selection).flatMap(({ module }) =>
    Array.from(
      keysOf(module, selection.get(module.name) ?? "whole"),
      (key) => `${module.name}/${nameOfKey(key)}`,
    ),
  );
}

function checkAssertions(
  options: OptionValues<typeof ASSERTIONS>,
  objects: readonly string[],
  modules: number,
): void {
  const count = objects.length;
  const { "assert-count": exactly = count, "assert-min": least = 0, "assert-max": most = count } = options;
  const faults: [boolean | undefined, string][] = [
    [options["assert-none"] && modules > 0, "it should be empty"],
    [options["assert-any"] && modules === 0, "it should not be empty"],
    [count !== exactly, `it should hold ${exactly}`],
    [count < least, `it should hold at least ${least}`],
    [count > most, `it should hold at most ${most}`],
    [
      modules !== (options["assert-mod-count"] ?? modules),
      `it should touch ${options["assert-mod-count"]} modules`,
    ],
  ];
  const [, fault] = faults.find(([isBroken]) => isBroken) ?? [];
  if (!fault) return;
  const notes =
    count > 0
      ? [{ message: objects.slice(0, MOST_LISTED).join(" ") + (count > MOST_LISTED ? " ..." : "") }]
      : [];
  fail(
    "assertion-failed",
    `the selection holds ${count} objects in ${modules} modules, but ${fault}`,
    undefined,
    notes,
  );
}

function enterModule(session: Session, design: Design, name: string): void {
  requireModule(design, name);
  session.selections = { ...session.selections, module: name, current: new Map([[name, "whole"]]) };
}

const selectAll = (session: Session): void => {
  session.selections = { named: session.selections.named };
};

const DETAILS = `A selection is a list of patterns and operators for a stack of sets; what is left on the stack is united.
A pattern is MODULE or MODULE/OBJECT, with *, ? and [...]. A leading = lets it match black boxes. MODULE may be A:ATTRIBUTE[=VALUE]. OBJECT is a name, or w:WIRE, i:INPUT, o:OUTPUT, x:PORT, s:WIDTH[:MAX], c:CELL, t:TYPE, m:MEMORY, a:ATTRIBUTE[=VALUE] or r:PARAMETER[=VALUE]; beside = there are !=, <, <=, > and >=. @NAME is a saved selection.
Operators: % (the current selection), %% (unite all), %c (copy), %n (invert), %u (unite), %i (intersect), %d and %D (subtract), %m (whole modules), %M (modules of cells), %C (instances of modules), %s (submodules), %a (aliases of wires).
%x, %ci and %co grow a set along all connections, towards inputs or towards outputs. They take e (through logic only), a number of steps or *, and rules such as :+TYPE[PORT], :-TYPE and :NAME.`;

const select = command({
  name: "select",
  summary: "Choose what later commands work on, or test a selection",
  details: DETAILS,
  options: {
    add: flag("Add to the current selection."),
    del: flag("Take out of the current selection."),
    set: text("NAME", "Save the selection as @NAME."),
    unset: text("NAME", "Forget a saved selection."),
    clear: flag("Select the whole design again."),
    none: flag("Select nothing."),
    module: text("MODULE", "Make patterns relative to a module, as cd does."),
    list: flag("Print the selected objects."),
    write: text("FILE", "Write them to a file."),
    count: flag("Print how many there are."),
    ...ASSERTIONS,
    read: refused("Put the patterns in a script."),
  },
  operands: SELECTION,
  async run(session, { options, operands, uses }) {
    if (options.clear) return selectAll(session);
    const design = await session.workspace.view();
    if (options.module !== undefined) enterModule(session, design, moduleName(options.module));
    const state = session.selections;
    const selection = options.none
      ? new Map()
      : evaluateSelection(design, operands, state, session.diagnostics);
    saveSelection(session, selection, options);
    const objects = listObjects(design, selection);
    checkAssertions(options, objects, selection.size);
    const listing = objects.map((object) => `${object}\n`).join("");
    if (options.list || uses.length + operands.length === 0) session.log.write(listing);
    if (options.count) session.log.line(`${objects.length} objects.`);
    if (options.write) session.writeOutput({ text: options.write }, listing);
    if (!uses.every(({ name }) => ["add", "del", "none", "module"].includes(name))) return;
    const current = state.current ?? everything(design);
    const keeps = options.add ? UNION : DIFFERENCE;
    setCurrent(
      session,
      design,
      options.add || options.del ? combine(design, current, selection, keeps) : selection,
    );
  },
});

function saveSelection(
  session: Session,
  selection: Selection,
  { set, unset }: { set?: string; unset?: string },
): void {
  const named = new Map(session.selections.named);
  if (set !== undefined) named.set(set, selection);
  if (unset !== undefined && !named.delete(unset))
    fail("bad-selection", `no selection is saved as @${unset}`);
  session.selections = { ...session.selections, named };
}

/** A selection of everything also takes in the modules that are read later. */
function setCurrent(session: Session, design: Design, selection: Selection): void {
  const isEverything = combine(design, everything(design), selection, (all, some) => all !== some).size === 0;
  const current = isEverything && session.selections.module === undefined ? undefined : selection;
  session.selections = { ...session.selections, current };
}

const cd = command({
  name: "cd",
  summary: "Select one module, and make patterns relative to it",
  details:
    "Inside a module, an instance's name leads to its module. Without a name, or with .., it selects the whole design again.",
  options: {},
  operands: "[MODULE]",
  async run(session, { operands }) {
    const name = moduleName(atMostOne(operands, "module")?.text ?? "..");
    if (name === "..") return selectAll(session);
    const design = await session.workspace.view();
    const here = design.modules.get(session.selections.module ?? "");
    const instance =
      here && !design.modules.has(name) ? cellsOf(here).find((node) => cellName(node) === name) : undefined;
    enterModule(session, design, instance ? typeOf(instance.cell) : name);
  },
});

async function list(session: Session, operands: readonly Word[]): Promise<void> {
  const parts = await viewSelected(session, operands);
  const section = (what: string, names: string[]): void => {
    session.log.line(`${names.length} ${what}:`);
    for (const name of names.sort()) session.log.line(`  ${name}`);
  };
  if (session.selections.module === undefined) {
    section(
      "modules",
      parts.map(({ module, isWhole }) => module.name + (isWhole ? "" : "*")),
    );
    return;
  }
  section(
    "wires",
    parts.flatMap((part) => part.wires().map(({ name }) => name)),
  );
  section(
    "cells",
    parts.flatMap((part) => part.cells().map(cellName)),
  );
}

const ls = command({
  name: "ls",
  summary: "List the modules, or after cd the wires and cells",
  options: {},
  operands: SELECTION,
  run: (session, { operands }) => list(session, operands),
});

export const selectionCommands = [select, cd, ls];
