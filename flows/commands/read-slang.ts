import { fail } from "../../core/diagnostics/diagnostic.js";
import { PROJECT_OPTIONS, readProject } from "../project.js";
import { execute } from "../script/execute.js";
import { statementOf } from "../script/statements.js";
import { command, each, flag, noEffect, refused, text } from "./command.js";

export const readSlangCommand = command({
  name: "read_slang",
  summary: "Read SystemVerilog, with the options of slang",
  details:
    "This is the same front end as read_verilog -sv. +incdir+DIR, +define+NAME=VALUE and +libext+EXTENSION work too.\nA file list holds file names and the options from -D to -sv. It may have //, /* */ and # comments, and environment variables as $NAME, bare or with braces or parentheses.",
  options: {
    ...PROJECT_OPTIONS,
    ...noEffect("single-unit", "macros always carry over to later files"),
    ...noEffect("ignore-assertions ignore-timing", "these are always left out"),
    ...noEffect(
      "allow-use-before-declare allow-hierarchical-const relax-enum-conversions relax-string-conversions libraries-inherit-macros infer-input-ports-as-vars no-proc",
    ),
    ...each("compat std timescale unroll-limit error-limit j threads", text("VALUE", "No effect.")),
    ...noEffect("keep-hierarchy best-effort-hierarchy", "only a flow flattens"),
    ...noEffect("ignore-initial", "what an initial block gives a value would otherwise be x"),
    "ignore-unknown-modules": flag(
      "No effect: a module may be read later, but must be there when it is needed.",
    ),
  },
  operands: "FILE...",
  async run(session, call) {
    const reader = ["read_verilog", "-sv"];
    if (call.hereDocument)
      await execute(session, { ...statementOf(reader), hereDocument: call.hereDocument });
    else if (call.operands.length + call.uses.length === 0) fail("bad-argument", "read_slang needs a file");
    await readProject(session, call, reader);
  },
});

export const readCommand = command({
  name: "read",
  summary: "Read Verilog, or set up later reads",
  details: "-sv and -formal are those of read_verilog, whose other options may follow.",
  options: {
    ...each("vlog95 vlog2k", flag("Read Verilog files.")),
    ...each("sv sv2005 sv2009 sv2012", flag("Read SystemVerilog files.")),
    formal: flag("Read SystemVerilog files, with FORMAL defined."),
    define: flag("Define macros, each as NAME or NAME=VALUE."),
    undef: flag("Undefine macros."),
    incdir: flag("Look for included files in these folders."),
    ...each("f F", flag("Read a file list, as read_slang does.")),
    ...noEffect("noverific"),
    ...each(
      "vhdl vhdl87 vhdl93 vhdl2k vhdl2008",
      refused("Convert VHDL first, with 'ghdl --synth --out=verilog'."),
    ),
  },
  operands: "ARGUMENT...",
  optionsFirst: true,
  run(session, { uses, operands, hereDocument }) {
    const modes = uses.map(({ name }) => name).filter((name) => name !== "noverific");
    const run = (start: string[], words = operands) =>
      execute(session, { words: [...statementOf(start).words, ...words], hereDocument });
    const setting = { define: "-D", undef: "-U", incdir: "-I", f: "-f", F: "-F" }[modes[0]];
    if (setting)
      return run(
        ["read_slang"],
        operands.flatMap((word) => [{ text: setting }, word]),
      );
    if (modes.length > 0)
      return run([
        "read_verilog",
        ...modes.flatMap((mode) => (mode === "formal" ? "-formal" : mode.startsWith("sv") ? "-sv" : [])),
      ]);
    if (uses.length === 0) fail("bad-option", "read needs to know the language, as in read -sv FILE");
    return undefined;
  },
});
