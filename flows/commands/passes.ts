// Yosys's small passes. Ours are fewer and larger, so several names lead to each.

import { mapMemories } from "../../core/infer/memory/index.js";
import { isAll, X } from "../../core/netlist/value.js";
import type { OptionTable } from "../../core/options.js";
import { releaseNames } from "../../core/passes/formal-cells.js";
import { optimise } from "../../core/passes/optimise.js";
import { simplify } from "../../core/passes/simplify/index.js";
import { type GateSet, lowerToGates } from "../../core/passes/to-gates.js";
import type { Word } from "../script/statements.js";
import type { Session } from "../session.js";
import { type Command, command, each, flag, noEffect, refused } from "./command.js";
import { editLogic, editSelected, lowerBuses, SELECTION } from "./selected.js";

/** A command whose work is done before it runs, or inside every flow. */
function alreadyDone(names: string, summary: string, details: string, options: OptionTable = {}): Command {
  const [name, ...aliases] = names.split(" ");
  const described = { name, summary: `Does nothing: ${summary}`, details, options, operands: SELECTION };
  return command({ ...described, aliases: aliases.length > 0 ? aliases : undefined, run() {} });
}

const KEEPS_X = refused("An x is always free to become 0 or 1.");

const doneCommands = [
  alreadyDone(
    "proc proc_arst proc_clean proc_dff proc_dlatch proc_init proc_memwr proc_mux proc_prune proc_rmdead proc_rom",
    "processes become cells as they are read",
    "There are no processes in the netlist.",
    {
      ...noEffect("nomux norom noopt"),
      ifx: KEEPS_X,
      global_arst: refused("Write the reset in the source."),
    },
  ),
  alreadyDone(
    "memory_collect memory_unpack memory_dff memory_nordff memory_share memory_narrow opt_mem opt_mem_feedback opt_mem_priority opt_mem_widen",
    "a memory is always one cell",
    "Each flow finds the registers and shared ports of a memory as it maps it.",
    noEffect("nowiden nosat no-rw-check"),
  ),
  alreadyDone(
    "fsm fsm_detect fsm_extract fsm_expand fsm_opt fsm_recode fsm_map fsm_info",
    "a state machine is optimised with the logic around it",
    "There is no separate form for state machines.",
    {
      ...noEffect("nodetect norecode nomap expand fullexpand"),
      ...each("encoding encfile export", refused("Write the encoding that you want in the source.")),
    },
  ),
  alreadyDone("alumacc", "there is one kind of adder", "Subtraction and negation are read as additions."),
  alreadyDone(
    "autoname",
    "cells are named as they are written",
    "Each takes the name of the nearest wire of the source.",
  ),
];

const opt = command({
  name: "opt",
  aliases: ["opt_muxtree", "opt_dff", "opt_share", "share"],
  summary: "Run all word-level optimisation",
  details:
    "It simplifies, prunes mux trees, finds enables and resets, and turns tristate buses inside a module into logic.",
  options: {
    ...noEffect(
      "purge mux_undef mux_bool undriven clkinv noclkinv fine full fast share_all sat simple-dffe aggressive force noff",
    ),
    ...each("nodffe nosdff", flag("Only simplify, as opt_expr does, and find neither enables nor resets.")),
    keepdc: KEEPS_X,
  },
  operands: SELECTION,
  run(session, { uses, operands }) {
    const keepsControls = uses.some(({ name }) => name === "nodffe" || name === "nosdff");
    return editLogic(
      session,
      operands,
      keepsControls ? simplify : (module) => optimise(module, session.diagnostics),
    );
  },
});

const optExpr = command({
  name: "opt_expr",
  aliases: ["opt_merge", "opt_reduce", "opt_demorgan", "wreduce", "peepopt"],
  summary: "Fold constants, merge equal cells and narrow words",
  options: {
    ...noEffect("mux_undef mux_bool undriven noclkinv fine full share_all nomux memx"),
    keepdc: KEEPS_X,
  },
  operands: SELECTION,
  run: (session, { operands }) => editLogic(session, operands, simplify),
});

const clean = command({
  name: "clean",
  aliases: ["opt_clean"],
  summary: "Remove unused cells and wires",
  options: noEffect("purge", "names never keep logic alive, unless they have the attribute keep"),
  operands: SELECTION,
  run: (session, { operands }) =>
    editSelected(session, operands, ({ module }) => {
      releaseNames(module);
      module.sweep();
      module.names = module.names.filter(({ value }) => !isAll(value, X));
    }),
});

const memory = command({
  name: "memory",
  aliases: ["memory_map"],
  summary: "Turn memories into flip-flops and logic",
  details: "A family's flow puts memories into RAM cells, so do not run this before one.",
  options: {
    nomap: flag("Keep the memories."),
    ...noEffect("norom nordff nowiden nosat no-rw-check"),
    memx: KEEPS_X,
    bram: refused("Memory rules belong to a family's flow."),
  },
  operands: SELECTION,
  async run(session, { options, operands }) {
    const report = (line: string): void => session.log.line(line);
    if (options.nomap) return;
    await editLogic(session, operands, (module) =>
      mapMemories(module, [], { diagnostics: session.diagnostics, report }),
    );
  },
});

const tribuf = command({
  name: "tribuf",
  summary: "Turn z into tristate buffers at ports, and into logic elsewhere",
  options: noEffect("merge logic", "buses inside a module always become logic"),
  run: lowerBuses,
});

async function mapToGates(session: Session, selection: readonly Word[], set: GateSet): Promise<void> {
  await lowerBuses(session);
  await editSelected(session, selection, (part) => lowerToGates(part.module, part.cells(), set));
}

const simplemap = command({
  name: "simplemap",
  summary: "Turn logic into single-bit gates, and split registers into bits",
  options: {},
  operands: SELECTION,
  run: (session, { operands }) => mapToGates(session, operands, "all"),
});

const aigmap = command({
  name: "aigmap",
  summary: "Turn logic into single-bit and and not gates",
  options: { nand: refused("There is no nand gate.") },
  operands: SELECTION,
  run: (session, { operands }) => mapToGates(session, operands, "andNot"),
});

export const passCommands = [
  ...doneCommands,
  opt,
  optExpr,
  clean,
  memory,
  tribuf,

  simplemap,
  aigmap,
];
