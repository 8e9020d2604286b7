import { fail } from "../../core/diagnostics/diagnostic.js";
import { TARGETS } from "../../targets/registry.js";
import { matcher } from "../patterns.js";
import { parseLiteral } from "../script/literals.js";
import { unquote } from "../script/statements.js";
import { pathOf } from "../session.js";
import { isBlackbox, noSuchModule, requireKnownTypes } from "../workspace/modules.js";
import { command, flag, noEffect, refused, repeated, text, valuesOf } from "./command.js";

/** A module's name without the marks that Yosys puts before it. */
export const moduleName = (given: string): string => unquote(given).replace(/^(\$abstract)?\\/, "");

export const hierarchyCommands = [
  command({
    name: "hierarchy",
    summary: "Choose the top module, and drop what it does not use",
    options: {
      top: text("MODULE", "The top module."),
      "auto-top": flag(
        "Choose the module with the attribute top, or else the root of the deepest hierarchy.",
      ),
      chparam: repeated("NAME VALUE", "Set a parameter of the top module."),
      libdir: repeated("DIR", "Look here for NAME.v or NAME.sv when a module is missing."),
      check: flag("Elaborate now, and fail if a module is missing."),
      simcheck: flag("As -check, and fail if a black box is used."),
      ...noEffect("purge_lib", "unused black boxes are always dropped"),
      ...noEffect("nokeep_asserts nokeep_prints keep_positionals"),
      generate: refused("Declare the module in Verilog, with (* blackbox *)."),
    },
    async run({ workspace }, { options }) {
      workspace.sources.libraryFolders.push(...valuesOf(options.libdir).map(pathOf));
      for (const [name, value] of options.chparam ?? []) workspace.setTopParameter(name, parseLiteral(value));
      if (options.top !== undefined) workspace.setTop(moduleName(options.top));
      else if (options["auto-top"] || options.simcheck) workspace.setTop(undefined);
      if (!options.check && !options.simcheck) return;
      const design = await workspace.view();
      requireKnownTypes(design, TARGETS);
      const box = options.simcheck ? [...design.modules.values()].find(isBlackbox) : undefined;
      if (box) fail("black-box", `module '${box.name}' is a black box`, box.origin.range);
    },
  }),
  command({
    name: "chparam",
    summary: "Set parameters of Verilog modules",
    details: "A value is a Verilog number, or a string in double quotes. Without a module, all are meant.",
    options: { set: repeated("NAME VALUE", "Give a parameter a new default.") },
    operands: "[MODULE...]",
    run({ workspace, selections }, { options, operands }) {
      const { verilog } = workspace.sources;
      const known = verilog.moduleNames();
      const patterns = operands.map((word) => moduleName(word.text));
      if (patterns.length === 0) patterns.push(selections.module ?? "*");
      for (const pattern of patterns) {
        const modules = known.filter(matcher(pattern));
        if (workspace.sources.imported.has(pattern)) {
          fail("fixed-parameters", `module '${pattern}' is a netlist, whose parameters are fixed`);
        }
        if (modules.length === 0) noSuchModule(pattern, known);
        for (const module of modules) {
          for (const [name, value] of options.set ?? [])
            workspace.setParameter(module, name, parseLiteral(value));
        }
      }
    },
  }),
];
