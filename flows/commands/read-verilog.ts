import { fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile } from "../../core/diagnostics/source.js";
import type { OptionValues } from "../../core/options.js";
import type { CheckRoles } from "../../core/verilog/syntax/index.js";
import { TARGETS } from "../../targets/registry.js";
import { type Call, parseCall } from "../script/arguments.js";
import { splitAssignment } from "../script/literals.js";
import { unquote } from "../script/statements.js";
import { inputPaths, pathOf, type Session } from "../session.js";
import { isSystemVerilog, type Redefinition, type Sources } from "../workspace/sources.js";
import { attached, command, each, flag, noEffect, refused, valuesOf } from "./command.js";

export const DEFINE = attached("NAME[=VALUE]", "Define a macro, for later files too.");
export const INCLUDE = attached("DIR", "Look for included files here.");

export const REDEFINITION = {
  overwrite: flag("Replace a module that was read before."),
  nooverwrite: flag("Keep a module that was read before."),
};

export function redefinitionOf(options: { overwrite?: boolean; nooverwrite?: boolean }): Redefinition {
  if (options.overwrite) return "overwrite";
  return options.nooverwrite ? "keep" : "error";
}

/** `NAME` or `NAME=VALUE`. As in Yosys, a macro without a value is empty. */
export function defineMacro({ verilog }: Pick<Sources, "verilog">, definition: string): void {
  const [name, value = ""] = splitAssignment(definition);
  if (!/^[A-Za-z_][\w$]*$/.test(name)) fail("bad-option", `'${name}' cannot be the name of a macro`);
  verilog.macros.define(name, value);
}

/** The here-document and the files of a command that reads. */
export function inputsOf(session: Session, { operands, hereDocument }: Omit<Call, "options">): SourceFile[] {
  const files = inputPaths(operands).map(({ text, range }) => session.readSource(text, range));
  if (hereDocument) files.push(hereDocument);
  if (files.length === 0) fail("bad-argument", `${session.activity} needs a file`);
  return files;
}

const OPTIONS = {
  sv: flag("Read SystemVerilog. A file whose name ends in .sv is read so anyway."),
  D: DEFINE,
  I: INCLUDE,
  lib: flag("Keep only the ports and parameters: the modules are black boxes. Defines BLACKBOX."),
  formal: flag("Define FORMAL instead of SYNTHESIS, read SystemVerilog, and keep assertions from now on."),
  nosynthesis: flag("Do not define SYNTHESIS."),
  noautowire: flag("Start each file as `default_nettype none would."),
  ...REDEFINITION,
  ...noEffect("defer", "a module is always elaborated when it is first needed"),
  noassert: flag("Leave out assertions."),
  noassume: flag("Leave out assumptions."),
  norestrict: flag("Leave out restrictions."),
  "assume-asserts": flag("Read assertions as assumptions."),
  "assert-assumes": flag("Read assumptions as assertions."),
  ...noEffect("nosrc relativeshare noopt nodpi specify nowb icells nomem2reg nomeminit pwires"),
  mem2reg: refused('Put (* ram_style = "logic" *) on the memory, or give the flow -nobram.'),
  nolatches: refused("Give the variable a value on every path instead."),
  noblackbox: refused("Put (* noblackbox *) on the empty module."),
  nopp: refused("The preprocessor always runs."),
  setattr: refused("Use the setattr command, with -mod."),
  ...each(
    "debug ppdump dump_ast1 dump_ast2 dump_vlog1 dump_vlog2 dump_rtlil",
    refused("Use the dump command."),
  ),
} as const;

const SYNTAX = { name: "read_verilog", options: OPTIONS };

/** Scripts read Yosys's cell libraries to declare the primitives, which we know without them. */
function isPrimitiveLibrary(path: string): boolean {
  const [, folder, variant = ""] = /^\+\/(\w+)\/cells_(?:sim|bb|xtra)(?:_(\w+))?\.v$/.exec(path) ?? [];
  return TARGETS.some(({ name, latticeFamilies }) =>
    folder === "lattice" ? name === variant || latticeFamilies?.includes(variant) : name === folder,
  );
}

function checkRolesOf(options: OptionValues<typeof OPTIONS>): CheckRoles {
  return {
    assert: options.noassert ? undefined : options["assume-asserts"] ? "assume" : "assert",
    assume: options.noassume ? undefined : options["assert-assumes"] ? "assert" : "assume",
    restrict: options.norestrict ? undefined : "assume",
  };
}

async function readVerilog(session: Session, given: Call): Promise<void> {
  const defaults = session.verilogDefaults.at(-1) ?? [];
  const own = given.uses.flatMap(({ name, values }) => [`-${name}`, ...values]).map((text) => ({ text }));
  const { options } = parseCall(SYNTAX, { words: [{ text: SYNTAX.name }, ...defaults, ...own] });
  const operands = given.operands.filter(({ text }) => !(options.lib && isPrimitiveLibrary(unquote(text))));
  if (operands.length === 0 && given.operands.length > 0) return;
  const files = inputsOf(session, { ...given, operands });
  const read = (sources: Sources): void => {
    for (const definition of valuesOf(options.D)) defineMacro(sources, definition);
    sources.isFormal ||= options.formal === true;
    const mode = {
      SYNTHESIS: !options.formal && !options.nosynthesis,
      FORMAL: options.formal,
      BLACKBOX: options.lib,
    };
    withMacros(sources, mode, () => {
      for (const file of files) {
        sources.readVerilog(file, {
          systemVerilog: options.sv || options.formal || isSystemVerilog(file.path),
          checkRoles: checkRolesOf(options),
          includeFolders: valuesOf(options.I).map(pathOf),
          blackBoxes: options.lib,
          redefinition: redefinitionOf(options),
          defaultNettypeNone: options.noautowire,
        });
      }
    });
  };
  await session.workspace.addSources(read, options.overwrite);
}

/** Defines or undefines macros for the length of one command. Those given as `undefined` stay as they are. */
function withMacros(
  { verilog: { macros } }: Sources,
  wanted: Record<string, boolean | undefined>,
  read: () => void,
): void {
  const toggle = (name: string): void =>
    macros.has(name) ? macros.undefine(name) : macros.define(name, "1");
  const changed = Object.keys(wanted).filter((name) => wanted[name] === !macros.has(name));
  changed.forEach(toggle);
  try {
    read();
  } finally {
    changed.filter((name) => wanted[name] === macros.has(name)).forEach(toggle);
  }
}

export const verilogCommands = [
  command({
    ...SYNTAX,
    summary: "Read Verilog or SystemVerilog",
    details:
      "SYNTHESIS and YOSYS are defined. A file's name may hold wildcards, and <<MARK begins a here-document.",
    operands: "FILE...",
    run: readVerilog,
  }),
  command({
    name: "verilog_defaults",
    summary: "Set options for every later read_verilog",
    options: {
      add: flag("Add the options of read_verilog that follow."),
      clear: flag("Forget the options."),
      push: flag("Save the options."),
      pop: flag("Go back to the options that were saved last."),
    },
    operands: "[OPTION...]",
    optionsFirst: true,
    run({ verilogDefaults: stack }, { options, operands }) {
      const current = stack[stack.length - 1];
      const [stray] = options.add
        ? parseCall(SYNTAX, { words: [{ text: SYNTAX.name }, ...operands] }).operands
        : operands;
      if (stray)
        fail("bad-argument", `verilog_defaults does not take the argument '${stray.text}'`, stray.range);
      if (options.add) current.push(...operands);
      if (options.push) stack.push([...current]);
      if (options.pop && stack.length > 1) stack.pop();
      else if (options.pop || options.clear) current.length = 0;
    },
  }),
  command({
    name: "verilog_defines",
    summary: "Define and undefine macros",
    options: {
      D: attached("NAME[=VALUE]", "Define a macro."),
      U: attached("NAME", "Undefine a macro."),
      reset: flag("Undefine all macros but the predefined ones."),
    },
    run({ workspace: { sources } }, { uses }) {
      for (const { name, values } of uses) {
        if (name === "D") defineMacro(sources, valuesOf([values])[0]);
        else if (name === "U") sources.verilog.macros.undefine(values[0]);
        else sources.verilog.macros.reset();
      }
    },
  }),
];
