// The work that a command line asks for, in Yosys's order, wherever each flag stands.
import { statSync } from "node:fs";
import { fail } from "../../core/diagnostics/diagnostic.js";
import { decodeSource, isFile } from "../../core/files/read.js";
import { writeWhole } from "../../core/files/write.js";
import { moduleName } from "../commands/hierarchy.js";
import { formatOf, PROJECT_OPTIONS, readProject } from "../project.js";
import { parseCall } from "../script/arguments.js";
import { execute, executeAll } from "../script/execute.js";
import { splitAssignment } from "../script/literals.js";
import { lookAhead } from "../script/look-ahead.js";
import { parseScript, statementOf } from "../script/statements.js";
import type { Session } from "../session.js";
import type { CommandLine } from "./command-line.js";
import { FLAGS } from "./flags.js";

const READERS = /^(read_)?(verilog|slang|rtlil|ilang|json|blif|aiger)(\s|$)|^(script|tcl)$/;

/** The flags that a file list may hold too, by their letters there. */
const PROJECT_FLAGS = new Map(
  (["define", "include", "parameter", "frontend", "relative-list", "libdir", "verbose"] as const).map(
    (name): [string, string] => [name, `-${FLAGS[name].letter}`],
  ),
);

const WRITERS: Readonly<Record<string, string>> = {
  v: "verilog",
  sv: "verilog",
  il: "rtlil",
  json: "json",
  blif: "blif",
  edif: "edif",
  aig: "aiger",
  aag: "aiger -ascii",
  cnf: "cnf",
};

const isReader = (value: string): boolean => READERS.test(value) && !isFile(value);
/** A pipe can be read only once. */
const isRegularFile = (path: string): boolean => isFile(path) && statSync(path).isFile();
export const isLevel = (value: string): boolean => /^\d+$/.test(value);
const run = (session: Session, ...words: string[]): Promise<void> => execute(session, statementOf(words));

/** Whether there is more to do than read a design. If not, the shell follows, as in Yosys. */
export function hasWork(line: CommandLine): boolean {
  const flags = ["commands", "scriptfile", "tcl-scriptfile", "outfile", "backend"] as const;
  const hasScript =
    line.files.some((file) => file === "-" || ["ys", "tcl"].includes(formatOf(file))) ||
    line.all("frontend").includes("script");
  return (
    hasScript || line.flow.length > 0 || line.has("synth") || flags.some((flag) => line.all(flag).length > 0)
  );
}

export async function runJob(session: Session, line: CommandLine): Promise<void> {
  const write = writerFor(line);
  if (line.trailing.length > 0 && !line.last("tcl-scriptfile")) {
    fail("bad-argument", "the arguments after -- are for a Tcl script, and -c names none");
  }
  for (const plugin of line.all("plugin")) await run(session, "plugin", "-i", plugin);
  const commands = line.all("commands").map((text) => parseScript(decodeSource("<command line>", text)));
  const scripts = [...line.all("scriptfile"), ...line.files.filter((file) => formatOf(file) === "ys")];
  for (const path of scripts.filter(isRegularFile)) lookAhead(session, parseScript(session.readSource(path)));
  lookAhead(session, [...commands.flat(), ...(line.flow.length > 0 ? [statementOf(line.flow)] : [])]);
  await readInputs(session, line);
  const top = line.last("top");
  if (top !== undefined) session.workspace.setTop(moduleName(top));
  for (const script of line.all("scriptfile")) await run(session, "script", "--", script);
  for (const script of line.all("tcl-scriptfile")) await run(session, "tcl", "--", script, ...line.trailing);
  // Commands come before a flow that is named directly, so that they can prepare its design.
  for (const statements of commands) await executeAll(session, statements);
  if (line.flow.length > 0) await run(session, ...line.flow);
  if (line.has("synth")) await run(session, "synth");
  if (write) await run(session, ...write);
}

export async function finishJob(session: Session, line: CommandLine): Promise<void> {
  // A script that only reads is a request to check the design.
  session.activity = "elaboration";
  if (session.workspace.hasUncheckedWork) await session.workspace.view();
  session.stopOnFatalWarnings();
  writeDependencies(session, line.last("deps-file"));
}

async function readInputs(session: Session, line: CommandLine): Promise<void> {
  const words = line.sequence.flatMap((word): string[] => {
    if (!word.startsWith("--")) return [word];
    const [name, value = ""] = splitAssignment(word.slice(2));
    const isOtherUse = name === "frontend" ? isReader(value) : name === "verbose" && isLevel(value);
    const letter = PROJECT_FLAGS.get(name);
    return letter && !isOtherUse ? [letter, value] : [];
  });
  const reader = line
    .all("frontend")
    .findLast(isReader)
    ?.replace(/^(?!read_|script|tcl)/, "read_");
  const call = parseCall({ name: "lutsmith", options: PROJECT_OPTIONS }, statementOf(["lutsmith", ...words]));
  await readProject(session, call, reader?.trim().split(/\s+/));
}

/** The command for `-o` and `-b`. It is found first, so that a mistake costs no synthesis run. */
function writerFor(line: CommandLine): string[] | undefined {
  const [path, given] = [line.last("outfile"), line.last("backend")];
  if (path === undefined && given === undefined) return undefined;
  const extension = path === "-" ? "il" : formatOf(path ?? "");
  const writer = given ?? Object.entries(WRITERS).find(([known]) => known === extension)?.[1];
  if (!writer) fail("bad-option", `the name '${path}' does not tell its format; give -b, as in -b json`);
  return [...`write_${writer}`.trim().split(/\s+/), "--", path ?? "-"];
}

function writeDependencies(session: Session, path: string | undefined): void {
  if (path === undefined) return;
  const escapeForMake = (name: string): string => name.replace(/[ #]/g, "\\$&").replaceAll("$", "$$$$");
  const read = new Set([...session.filesRead, ...session.workspace.sources.verilog.filesRead]);
  const inputs = [...read].filter((name) => !session.filesWritten.has(name) && isFile(name));
  writeWhole(
    path,
    `${[...session.filesWritten].map(escapeForMake).join(" ")}: ${inputs.map(escapeForMake).join(" ")}\n`,
  );
}
