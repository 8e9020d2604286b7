// A design as simulators take it: files, file lists, macros and library folders.
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { fail } from "../core/diagnostics/diagnostic.js";
import type { SourceRange } from "../core/diagnostics/source.js";
import { attached, each, flag, repeated, text } from "./commands/command.js";
import { DEFINE, defineMacro, INCLUDE } from "./commands/read-verilog.js";
import { type Call, parseCall, type Use } from "./script/arguments.js";
import { execute } from "./script/execute.js";
import { parseFileList } from "./script/file-list.js";
import { splitAssignment, tryLiteral } from "./script/literals.js";
import { unquote, type Word } from "./script/statements.js";
import { pathOf, type Session } from "./session.js";
import { evaluateExpression } from "./workspace/expression.js";
import { noSuchModule } from "./workspace/modules.js";

export const PROJECT_OPTIONS = {
  D: DEFINE,
  U: attached("NAME", "Undefine a macro."),
  I: INCLUDE,
  G: attached("NAME=VALUE", "Set a parameter of the top module. The value may name what a package declares."),
  f: repeated("FILE", "Read a file list."),
  F: repeated("FILE", "Read a file list whose paths start at its own folder."),
  y: attached("DIR", "Look here for a file named after a missing module."),
  v: repeated("FILE", "Take missing modules from this file."),
  libext: repeated("EXTENSION", "A further extension for -y, beside .v and .sv."),
  W: attached("no-CODE|error[=CODE]", "Silence a warning, or make it fatal. Other values have no effect."),
  top: text("MODULE", "The module to use. The others count only where they are instantiated."),
  "top-module": text("MODULE", "The same as -top."),
  ...each("sv sverilog", flag("Read .v files as SystemVerilog too.")),
};

/** `+incdir+a+b` is short for `-I a -I b`. */
const PLUS_ARGUMENTS = new Map(Object.entries({ incdir: "I", define: "D", libext: "libext" }));
const PATH_OPTIONS = ["I", "f", "F", "y", "v"];

const READERS = new Map(
  Object.entries({
    v: "read_verilog",
    vh: "read_verilog",
    sv: "read_verilog",
    svh: "read_verilog",
    il: "read_rtlil",
    rtlil: "read_rtlil",
    json: "read_json",
    blif: "read_blif",
    eblif: "read_blif",
    aig: "read_aiger",
    aag: "read_aiger",
    ys: "script",
    tcl: "tcl",
    vhd: "read_vhdl",
    vhdl: "read_vhdl",
  }),
);

/** The extension that tells a file's format. */
export const formatOf = (path: string): string => extname(path.replace(/\.gz$/, "")).slice(1).toLowerCase();

/** An option with its value, or under the name `file` an input. */
interface Item {
  readonly name: string;
  readonly value: string;
  readonly range?: SourceRange;
}

/** Reads all that a call names. `reader` is the command for each file, if its extension is not to decide. */
export async function readProject(session: Session, call: Call, reader?: readonly string[]): Promise<void> {
  const { sources } = session.workspace;
  const items = itemsOf(session, call, ".", []);
  const named = (...names: string[]): Item[] => items.filter((item) => names.includes(item.name));
  for (const item of items) applySetting(session, item);
  const earlier = new Set(sources.names());
  for (const { value, range } of named("file")) {
    const words = [...(reader ?? [readerOf(value, range)])];
    if (words[0] === "read_verilog" && named("sv", "sverilog").length > 0) words.push("-sv");
    await execute(session, {
      words: [...[...words, "--"].map((text) => ({ text })), { text: value, range }],
    });
  }
  for (const { value, range } of named("v")) {
    await session.workspace.addSources(() => sources.readLibrary(session.readSource(value, range)));
  }
  const top = named("top", "top-module").at(-1)?.value;
  if (top !== undefined) preferModule(session, top, earlier);
  for (const item of named("G")) setParameter(session, top, item);
}

function setParameter({ workspace, diagnostics }: Session, top: string | undefined, item: Item): void {
  const [name, given] = splitAssignment(item.value);
  if (!given) fail("bad-option", `-G takes NAME=VALUE, not '${item.value}'`, item.range);
  const value = tryLiteral(given) ?? evaluateExpression(workspace.sources.verilog, given, diagnostics);
  if (top === undefined) workspace.setTopParameter(name, value);
  else workspace.setParameter(top, name, value);
}

function applySetting({ workspace: { sources }, warningPolicy }: Session, { name, value }: Item): void {
  if (name === "D") defineMacro(sources, value);
  else if (name === "U") sources.verilog.macros.undefine(value);
  else if (name === "I") sources.includeFolders.push(value);
  else if (name === "y") sources.libraryFolders.push(value);
  else if (name === "libext") sources.libraryExtensions.push(value.replace(/^\.?/, "."));
  else if (name === "W") warningPolicy.applyFlag(value);
}

export function readerOf(path: string, range?: SourceRange): string {
  const reader = path === "-" ? "script" : READERS.get(formatOf(path));
  if (reader) return reader;
  return fail("unknown-format", `the name '${path}' does not tell its format`, range, [
    { message: "name a reader, as in -f verilog; give a file list as -f FILE, and commands as -p COMMANDS" },
  ]);
}

function preferModule({ workspace: { sources } }: Session, top: string, earlier: ReadonlySet<string>): void {
  sources.fetchMissing([top]);
  if (!sources.has(top)) noSuchModule(top, sources.names());
  for (const name of sources.names()) if (!earlier.has(name)) sources.onDemand.add(name);
  sources.onDemand.delete(top);
}

/** The call's options and files in their order, with each file list replaced by its contents. */
function itemsOf(session: Session, call: Call, folder: string, openLists: readonly string[]): Item[] {
  const fromUse = ({ name, values, range }: Use): Item => ({ name, value: unquote(values[0] ?? ""), range });
  const usesAt = (position: number): Item[] =>
    call.uses.filter((use) => use.position === position).map(fromUse);
  const given = [
    ...call.operands.flatMap((word, at) => [...usesAt(at), ...fromOperand(word)]),
    ...usesAt(call.operands.length),
  ];
  return given.flatMap((item) => {
    if (item.name !== "file" && !PATH_OPTIONS.includes(item.name)) return [item];
    const written = pathOf(item.value);
    const path = folder === "." || isAbsolute(written) ? written : join(folder, written);
    if (item.name !== "f" && item.name !== "F") return [{ ...item, value: path }];
    if (openLists.includes(resolve(path)))
      fail("recursive-file-list", `the file list '${path}' includes itself`, item.range);
    const words = [{ text: "" }, ...parseFileList(session.readSource(path, item.range))];
    const inner = parseCall({ name: "a file list", options: PROJECT_OPTIONS, help: "read_slang" }, { words });
    return itemsOf(session, inner, item.name === "F" ? dirname(path) : ".", [...openLists, resolve(path)]);
  });
}

function fromOperand({ text, range }: Word): Item[] {
  const [, kind, values] = /^\+(\w+)\+?(.*)$/s.exec(text) ?? [];
  if (!kind) return [{ name: "file", value: unquote(text), range }];
  const name = PLUS_ARGUMENTS.get(kind) ?? fail("unknown-option", `unknown option +${kind}`, range);
  return (values.match(/(?:"[^"]*"|[^+])+/g) ?? []).map((value) => ({ name, value: unquote(value), range }));
}
