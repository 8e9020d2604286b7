import { fail } from "../../core/diagnostics/diagnostic.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import type { Design } from "../../core/netlist/design.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { cloneDesign, cloneNetlist } from "../../core/passes/clone.js";
import type { Word } from "../script/statements.js";
import type { Session } from "../session.js";
import { emptyDesign, isBlackbox, mainModule, modulesUnder } from "../workspace/modules.js";
import { command, flag, text } from "./command.js";
import { SELECTION, selectedParts, viewSelected } from "./selected.js";

const NO_SELECTIONS = { named: new Map() };

function savedDesign({ savedDesigns }: Session, name: string): Design {
  const design = savedDesigns.get(name);
  return (
    design ??
    fail(
      "unknown-design",
      `no design is saved as '${name}'`,
      undefined,
      didYouMean(name, savedDesigns.keys()),
    )
  );
}

function load(session: Session, design: Design): void {
  session.workspace.replace(design);
  session.selections = NO_SELECTIONS;
}

function addCopy(to: Design, module: Netlist, name: string): Netlist {
  const copy = cloneNetlist(module);
  copy.name = name;
  to.modules.set(name, copy);
  return copy;
}

function copyModules(modules: readonly Netlist[], to: Design, newName: string | undefined): void {
  if (newName !== undefined && modules.length !== 1)
    fail("bad-selection", "-as needs a selection of exactly one module");
  for (const module of modules) addCopy(to, module, newName ?? module.name);
}

/** Copies a hierarchy. Its inner modules get the top's name as a prefix, so that none clashes. */
function importHierarchy(from: Design, top: Netlist, to: Design, name: string): void {
  const renamed = (module: Netlist): string =>
    module === top ? name : isBlackbox(module) ? module.name : `${name}.${module.name}`;
  for (const module of modulesUnder(from, top)) {
    for (const node of addCopy(to, module, renamed(module)).nodesOf("instance")) {
      const child = from.modules.get(node.cell.type);
      if (child) node.cell = { ...node.cell, type: renamed(child) };
    }
  }
}

function modulesIn(session: Session, saved: Design, selection: readonly Word[]): Netlist[] {
  return selectedParts(session, saved, selection, NO_SELECTIONS).map((part) => part.module);
}

interface Copying {
  readonly selection: readonly Word[];
  readonly newName: string | undefined;
}

async function copyFrom(session: Session, name: string, { selection, newName }: Copying): Promise<void> {
  const modules = modulesIn(session, savedDesign(session, name), selection);
  copyModules(modules, await session.workspace.settle(), newName);
}

async function copyTo(session: Session, name: string, { selection, newName }: Copying): Promise<void> {
  const target = session.savedDesigns.get(name) ?? emptyDesign();
  const modules = (await viewSelected(session, selection)).map((part) => part.module);
  copyModules(modules, target, newName);
  session.savedDesigns.set(name, target);
}

async function importFrom(session: Session, name: string, { selection, newName }: Copying): Promise<void> {
  const saved = savedDesign(session, name);
  const [top, other] = selection.length > 0 ? modulesIn(session, saved, selection) : [mainModule(saved)];
  if (!top || other) fail("bad-selection", "-import needs a selection of exactly one module");
  importHierarchy(saved, top, await session.workspace.settle(), newName ?? top.name);
}

export const designCommand = command({
  name: "design",
  summary: "Save, restore and copy designs",
  details: "A saved design is elaborated, so chparam cannot change it any more.",
  options: {
    reset: flag("Clear the design."),
    "reset-vlog": flag("Forget the macros."),
    save: text("NAME", "Save a copy."),
    stash: text("NAME", "Save it, and clear it."),
    load: text("NAME", "Replace it with a saved design."),
    delete: text("NAME", "Forget a saved design."),
    push: flag("Put it on a stack, and clear it."),
    "push-copy": flag("Put a copy on the stack."),
    pop: flag("Replace it with the last design on the stack."),
    "copy-from": text("NAME", "Copy the selected modules from a saved design."),
    "copy-to": text("NAME", "Copy the selected modules to a saved design."),
    import: text("NAME", "Copy the top or selected module of a saved design, with all that it contains."),
    as: text("MODULE", "The name of the copy."),
  },
  operands: SELECTION,
  async run(session, { options, uses, operands }) {
    const { workspace, savedDesigns, pushedDesigns } = session;
    if (uses.filter(({ name }) => name !== "as").length !== 1)
      fail("bad-option", "design takes exactly one action");
    const saveAs = options.save ?? options.stash;
    if (saveAs !== undefined) savedDesigns.set(saveAs, cloneDesign(await workspace.view()));
    if (options.push || options["push-copy"]) pushedDesigns.push(cloneDesign(await workspace.view()));
    if (options.reset || options.push || options.stash !== undefined) load(session, emptyDesign());
    if (options.reset && savedDesigns.size + pushedDesigns.length === 0)
      session.diagnostics.omittedAssertion = undefined;
    if (options["reset-vlog"]) workspace.sources.verilog.macros.reset();
    if (options.load !== undefined) load(session, cloneDesign(savedDesign(session, options.load)));
    if (options.pop) load(session, pushedDesigns.pop() ?? fail("unknown-design", "no design was pushed"));
    if (options.delete !== undefined && savedDesign(session, options.delete))
      savedDesigns.delete(options.delete);
    const copying = { selection: operands, newName: options.as };
    if (options["copy-from"] !== undefined) await copyFrom(session, options["copy-from"], copying);
    if (options["copy-to"] !== undefined) await copyTo(session, options["copy-to"], copying);
    if (options.import !== undefined) await importFrom(session, options.import, copying);
  },
});
