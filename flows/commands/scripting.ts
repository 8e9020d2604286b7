import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fail } from "../../core/diagnostics/diagnostic.js";
import { decodeSource } from "../../core/files/read.js";
import { reasonOf } from "../../core/files/system-error.js";
import { Verbosity } from "../log.js";
import { execute, executeAll } from "../script/execute.js";
import { parseScript, type Statement, unquote, type Word } from "../script/statements.js";
import { pathOf, type Session } from "../session.js";
import { parseRegExp } from "../warning-policy.js";
import { command, exactlyOne, flag, repeated, valuesOf } from "./command.js";
import { adviceOn } from "./missing.js";

const joinWords = (words: readonly Word[]): string => words.map((word) => unquote(word.text)).join(" ");

/** The statements from the label `FROM:` up to the label `TO:`. One label alone means up to the next. */
function between(statements: Statement[], span: Word | undefined): Statement[] {
  if (!span) return statements;
  const labels = statements.map(({ words: [first] }) =>
    first.text.endsWith(":") ? first.text.slice(0, -1) : "",
  );
  const find = (label: string): number =>
    labels.includes(label)
      ? labels.indexOf(label)
      : fail("bad-argument", `the script has no label '${label}'`, span.range);
  const [from, to = from] = span.text.split(":");
  const start = from ? find(from) : 0;
  const end = to && to === from ? labels.findIndex((label, at) => label && at > start) : to ? find(to) : -1;
  return statements.slice(start, end < 0 ? undefined : end);
}

async function readStandardInput(): Promise<Uint8Array> {
  try {
    return readFileSync(0);
  } catch {
    // A pipe that does not block can be read only as a stream.
    return Buffer.concat(await process.stdin.toArray());
  }
}

const script = command({
  name: "script",
  summary: "Run the commands of a file",
  details:
    "The file - is the standard input. FROM and TO are labels, which the script sets with lines such as 'map:'.",
  options: {},
  operands: "FILE [FROM:TO]",
  async run(session, { operands: [first, span, ...extra] }) {
    const { text, range } = exactlyOne(first ? [first, ...extra] : [], "file");
    const file =
      text === "-"
        ? decodeSource("<stdin>", await readStandardInput())
        : session.readSource(pathOf(text), range);
    await executeAll(session, between(parseScript(file), span));
  },
});

const tcl = command({
  name: "tcl",
  summary: "Run a Tcl script",
  details:
    "The Tcl is what Edalize's templates need: yosys, yosys -import, source, proc, set, foreach, lindex, list, puts and the arithmetic of expr, with $argv and $env(NAME). Anything else is an error.",
  options: {},
  operands: "FILE [ARGUMENT...]",
  optionsFirst: true,
  async run(session, { operands }) {
    const { text, range } = exactlyOne(operands.slice(0, 1), "file");
    const { runTcl } = await import("../tcl/interpreter.js");
    await runTcl(
      session,
      session.readSource(pathOf(text), range),
      operands.slice(1).map((word) => unquote(word.text)),
    );
  },
});

const log = command({
  name: "log",
  summary: "Print text",
  options: {
    stdout: flag("Print it on the standard output, even under -q."),
    stderr: flag("Print it on the error stream too."),
    nolog: flag("Leave it out of the log."),
    n: flag("Do not end the line."),
  },
  operands: "TEXT...",
  optionsFirst: true,
  run({ log }, { options, operands }) {
    const text = joinWords(operands) + (options.n ? "" : "\n");
    if (options.stdout) log.terminal.out(text);
    if (options.stderr) log.terminal.err(text);
    if (!options.nolog) log.write(text);
  },
});

const echo = command({
  name: "echo",
  summary: "Log each command before it runs",
  options: {},
  operands: "on|off",
  run(session, { operands }) {
    const { text, range } = exactlyOne(operands, "setting");
    if (text !== "on" && text !== "off") fail("bad-argument", "echo takes on or off", range);
    session.echoes = text === "on";
  },
});

const tee = command({
  name: "tee",
  summary: "Run a command, and copy its log to files",
  options: {
    q: flag("Keep the log off the terminal."),
    o: repeated("FILE", "Write this file."),
    a: repeated("FILE", "Append to this file."),
  },
  operands: "COMMAND...",
  optionsFirst: true,
  async run(session, { options, operands }) {
    const { log, filesWritten } = session;
    const { verbosity } = log;
    if (operands.length === 0) fail("bad-argument", "tee needs a command");
    const closers: (() => void)[] = [];
    try {
      for (const [option, mode] of [
        ["o", "w"],
        ["a", "a"],
      ] as const) {
        for (const path of valuesOf(options[option]).map(pathOf)) {
          closers.push(log.copyTo(path, mode));
          filesWritten.add(path);
        }
      }
      if (options.q && verbosity > Verbosity.warnings) log.verbosity = Verbosity.warnings;
      await execute(session, { words: operands });
    } finally {
      log.verbosity = verbosity;
      for (const close of closers) close();
    }
  },
});

const exec = command({
  name: "exec",
  summary: "Run a shell command",
  details:
    "A line that begins with ! does the same. Both work only if lutsmith was started with --allow-exec.",
  options: {
    q: flag("Keep its output out of the log."),
    "expect-return": {
      kind: "integer",
      placeholder: "N",
      help: "Fail unless it exits with N. The default is 0.",
    },
    "expect-stdout": repeated("REGEX", "Fail unless a line of its output matches."),
    "not-expect-stdout": repeated("REGEX", "Fail if a line of its output matches."),
  },
  operands: "-- COMMAND...",
  run(session, { options, operands }) {
    const { status, output } = runProgram(session, operands.map((word) => word.text).join(" "));
    if (!options.q) session.log.write(output);
    if (status !== (options["expect-return"] ?? 0))
      fail("command-failed", `the shell command ended with ${status}`);
    const shows = (pattern: string): boolean =>
      output.split("\n").some((line) => parseRegExp(pattern).test(line));
    const missing = valuesOf(options["expect-stdout"]).find((pattern) => !shows(pattern));
    const unwanted = valuesOf(options["not-expect-stdout"]).find(shows);
    if (missing !== undefined) fail("command-failed", `no line of the output matches '${missing}'`);
    if (unwanted !== undefined) fail("command-failed", `a line of the output matches '${unwanted}'`);
  },
});

function runProgram(
  { allowExec }: Session,
  line: string,
): { status: number | string | null; output: string } {
  if (!allowExec)
    fail("exec-not-allowed", "scripts may start programs only if lutsmith is given --allow-exec");
  const { status, signal, stdout, error } = spawnSync(line, {
    shell: true,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
    maxBuffer: 1 << 28,
  });
  if (error) fail("command-failed", `the shell command failed: ${reasonOf(error)}`);
  return { status: status ?? signal, output: stdout };
}

const scratchpad = command({
  name: "scratchpad",
  summary: "Keep named values",
  details:
    "No value here changes synthesis. Yosys's recipes for ABC count as set, so that scripts may copy them; -effort high is their counterpart.",
  options: {
    get: repeated("NAME", "Print a value."),
    set: repeated("NAME VALUE", "Set a value."),
    unset: repeated("NAME", "Forget a value."),
    copy: repeated("FROM TO", "Copy a value."),
    assert: repeated("NAME VALUE", "Fail unless it has this value."),
    "assert-set": repeated("NAME", "Fail unless it is set."),
    "assert-unset": repeated("NAME", "Fail if it is set."),
  },
  run({ scratchpad, log, diagnostics }, { uses }) {
    for (const { name: action, values } of uses) {
      const [name, second] = values.map(unquote);
      const value = scratchpad.get(name) ?? (name.startsWith("abc9.script.") ? "" : undefined);
      const holds = {
        assert: value === second,
        "assert-set": value !== undefined,
        "assert-unset": value === undefined,
      };
      if (Object.entries(holds).some(([assertion, isTrue]) => assertion === action && !isTrue)) {
        fail("assertion-failed", `'${name}' is ${value === undefined ? "not set" : `'${value}'`}`);
      }
      if (action === "get") log.line(value ?? `"${name}" not set`);
      else if (action === "set") scratchpad.set(name, second);
      else if (action === "unset") scratchpad.delete(name);
      else if (action === "copy")
        scratchpad.set(second, value ?? fail("bad-argument", `'${name}' is not set`));
      const target = action === "copy" ? second : action === "set" ? name : "";
      if (/^abc9?\./.test(target)) {
        diagnostics.warn(
          "ignored-setting",
          `'${target}' tunes ABC, which lutsmith does not use; see -effort and -goal`,
        );
      }
    }
  },
});

const plugin = command({
  name: "plugin",
  summary: "Accept the slang plugin, which is built in",
  options: { i: repeated("NAME", "The plugin to load.") },
  run(_, { options }) {
    const other = valuesOf(options.i).find((name) => !/(^|\/)slang(\.so)?$/.test(name));
    if (other === undefined) return;
    const advice = other.includes("ghdl") ? adviceOn("ghdl") : adviceOn("read_uhdm");
    fail("unsupported-command", `lutsmith cannot load the plugin '${other}'`, undefined, [
      { message: advice ?? "" },
    ]);
  },
});

export const scriptingCommands = [script, tcl, log, echo, tee, exec, scratchpad, plugin];
