// Commands that prepare a design for a proof.

import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Design } from "../../core/netlist/design.js";
import { type CheckType, formalCells } from "../../core/netlist/formal.js";
import { isKind, type Netlist } from "../../core/netlist/netlist.js";
import { cloneNetlist } from "../../core/passes/clone.js";
import { makeSynchronous, sampleClocks } from "../../core/verify/formal/clocking.js";
import { addTrigger, buildMiter, undefineOpenWires } from "../../core/verify/formal/miter.js";
import { flatCopy, requireAllAssertions } from "../formal/subject.js";
import type { Word } from "../script/statements.js";
import type { Session } from "../session.js";
import { instantiatedIn, isBlackbox, requireModule } from "../workspace/modules.js";
import { anyPrimitive } from "../workspace/workspace.js";
import { command, each, flag, noEffect, refused } from "./command.js";
import { moduleName } from "./hierarchy.js";
import { editSelected, SELECTION, wholeModuleOf } from "./selected.js";

/** The two modules that the first operands name, and the free name that the third gives. */
export function comparedModules(design: Design, operands: readonly Word[]): [Netlist, Netlist, string] {
  if (operands.length !== 3)
    fail("bad-argument", "three names are needed: the gold module, the gate module and the new one");
  const [gold, gate, name] = operands.map(({ text }) => moduleName(text));
  return [requireModule(design, gold), requireModule(design, gate), requireFreeName(design, name)];
}

function requireFreeName(design: Design, name: string): string {
  return design.modules.has(name) ? fail("duplicate-module", `there is already a module '${name}'`) : name;
}

function assertionMiter(
  session: Session,
  design: Design,
  operands: readonly Word[],
  keepsOutputs: boolean,
): Netlist {
  if (operands.length < 1 || operands.length > 2)
    fail("bad-argument", "miter -assert takes a module, and may take a new name");
  const [source, name = source] = operands.map(({ text }) => moduleName(text));
  requireAllAssertions(session);
  const miter = flatCopy(design, requireModule(design, source), "kept");
  if (formalCells(miter, "$assert").length === 0) fail("no-assertion", `'${source}' has no assertion`);
  miter.name = name === source ? name : requireFreeName(design, name);
  addTrigger(miter, keepsOutputs);
  return miter;
}

const miterCommand = command({
  name: "miter",
  summary: "Make a module whose output shows a difference or a failed assertion",
  details:
    "The new module has the output trigger. With -equiv, its inputs have the prefix in_. With -assert it is always flat, and without a new name it replaces the module.",
  options: {
    equiv: flag("Compare two modules that have the same ports."),
    assert: flag("Watch the assertions of one module."),
    flatten: flag("Flatten the new module."),
    make_assert: flag("Assert that trigger stays low."),
    make_outputs: flag("Also bring out the outputs; with -equiv, as gold_NAME and gate_NAME."),
    make_outcmp: flag("Also bring out cmp_NAME, which is high while that output agrees."),
    ignore_gold_x: flag("Let an x from the gold module match any level."),
    ...each("cross make_cover", refused("Write that part of the miter in Verilog.")),
  },
  operands: "GOLD GATE NAME | MODULE [NAME]",
  async run(session, { options, operands }) {
    if (options.equiv === options.assert) fail("bad-option", "miter needs one of -equiv and -assert");
    const design = await session.workspace.settle();
    if (options.assert) {
      if (options.make_assert || options.make_outcmp || options.ignore_gold_x)
        fail("bad-option", "miter -assert takes only -make_outputs and -flatten");
      const miter = assertionMiter(session, design, operands, options.make_outputs === true);
      design.modules.set(miter.name, miter);
      return;
    }
    const [gold, gate, name] = comparedModules(design, operands);
    const miter = buildMiter(gold, gate, name, {
      ignoresGoldX: options.ignore_gold_x,
      hasOutputs: options.make_outputs,
      hasComparisons: options.make_outcmp,
      hasAssertion: options.make_assert,
    });
    miter.keepsNames = gold.keepsNames && gate.keepsNames;
    design.modules.set(name, miter);
    if (!options.flatten) return;
    const flat = flatCopy(design, miter, "kept");
    undefineOpenWires(flat);
    design.modules.set(name, flat);
  },
});

const copy = command({
  name: "copy",
  summary: "Copy a module under a new name",
  options: {},
  operands: "MODULE NAME",
  async run({ workspace }, { operands }) {
    if (operands.length !== 2) fail("bad-argument", "copy needs a module and a new name");
    const design = await workspace.settle();
    const [source, name] = operands.map(({ text }) => moduleName(text));
    const module = cloneNetlist(requireModule(design, source));
    module.name = requireFreeName(design, name);
    module.attributes = new Map([...module.attributes].filter(([key]) => key !== "top"));
    design.modules.set(name, module);
  },
});

const async2sync = command({
  name: "async2sync",
  summary: "Take asynchronous controls and latches to change only in step with the clock",
  details: "Every proof does this to its own copy anyway.",
  options: noEffect("nolower"),
  operands: SELECTION,
  run: (session, { operands }) =>
    editSelected(session, operands, (part) => makeSynchronous(wholeModuleOf(part, "async2sync"))),
});

const clk2fflogic = command({
  name: "clk2fflogic",
  summary: "Make clocks signals like any others, so that a proof can have several",
  details:
    "A cycle then takes two steps. Memories become registers. A module with primitives is flattened, and they become their models.",
  options: noEffect("nolower nopeepopt"),
  operands: SELECTION,
  run: (session, { operands }) =>
    editSelected(session, operands, (part, design) => {
      const given = wholeModuleOf(part, "clk2fflogic");
      if (isBlackbox(given)) return;
      const module = instantiatedIn(given).some((type) => anyPrimitive(type))
        ? flatCopy(design, given)
        : given;
      module.attributes = given.attributes;
      sampleClocks(module);
      design.modules.set(module.name, module);
    }),
});

const chformal = command({
  name: "chformal",
  summary: "Remove assertions and assumptions, or turn the one into the other",
  options: {
    remove: flag("Remove them."),
    assert2assume: flag("Turn assertions into assumptions."),
    assume2assert: flag("Turn assumptions into assertions."),
    assert: flag("Act on assertions. Without any such option, all kinds are meant."),
    assume: flag("Act on assumptions."),
    ...each("live fair cover", flag("Act on this kind, of which no design has any.")),
    ...noEffect("lower", "checks are always plain cells"),
    ...each(
      "early delay skip live2fair fair2live assert2cover coverenable",
      refused("Change the source instead."),
    ),
  },
  operands: SELECTION,
  run(session, { options, uses, operands }) {
    const kinds = uses
      .map(({ name }) => name)
      .filter((name) => ["assert", "assume", "live", "fair", "cover"].includes(name));
    const swaps: Readonly<Record<string, CheckType | undefined>> = {
      $assert: options.assert2assume ? "$assume" : undefined,
      $assume: options.assume2assert ? "$assert" : undefined,
    };
    return editSelected(session, operands, ({ module, cells }) => {
      for (const node of cells()) {
        if (!isKind(node, "instance") || !Object.hasOwn(swaps, node.cell.type)) continue;
        if (kinds.length > 0 && !kinds.includes(node.cell.type.slice(1))) continue;
        if (options.remove) module.remove(node);
        else node.cell = { ...node.cell, type: swaps[node.cell.type] ?? node.cell.type };
      }
      module.sweep();
    });
  },
});

export const preparingCommands = [miterCommand, copy, async2sync, clk2fflogic, chformal];
