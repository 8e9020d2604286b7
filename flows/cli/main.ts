import { type Diagnostic, fail } from "../../core/diagnostics/diagnostic.js";
import { renderDiagnostic, renderDiagnosticJson } from "../../core/diagnostics/render.js";
import { isFile } from "../../core/files/read.js";
import { describeFailure, exitCodeOf } from "../failure.js";
import { version } from "../installation.js";
import { Log, type Terminal, Verbosity } from "../log.js";
import { execute } from "../script/execute.js";
import { statementOf } from "../script/statements.js";
import { Session } from "../session.js";
import { parseRegExp } from "../warning-policy.js";
import { type CommandLine, parseCommandLine } from "./command-line.js";
import { finishJob, hasWork, isLevel, runJob } from "./job.js";
import { processTerminal } from "./terminal.js";

/** The release of Yosys whose commands and options we follow. */
const YOSYS_VERSION = "0.68";

/** Runs the program, and returns its exit code. */
export async function main(argv: readonly string[], terminal: Terminal = processTerminal()): Promise<number> {
  const program = new Program(new Log(terminal));
  try {
    await program.run(argv);
    return program.exitCode;
  } catch (error) {
    program.reportFailure(error);
    return exitCodeOf(error);
  } finally {
    program.close();
  }
}

class Program {
  private session: Session | undefined;
  private writesJson = false;
  private likeYosys = false;
  private warningCount = 0;
  private closers: (() => void)[] = [];

  constructor(private readonly log: Log) {}

  get exitCode(): number {
    return this.session?.exitCode ?? 0;
  }

  async run(argv: readonly string[]): Promise<void> {
    const [first, ...rest] = isFile(argv[0] ?? "") ? [] : argv;
    if (first === "shim") return (await import("./shim.js")).writeShims(rest, this.log);
    if (first === "config") return (await import("./shim.js")).printConfig(rest, this.log);
    const line = await parseCommandLine(first === "help" ? ["--help", ...rest] : argv);
    const session = this.openSession(line);
    if (line.has("version")) this.log.terminal.out(`${versionLine(line)}\n`);
    else if (line.has("help") || line.has("list-commands")) await this.printHelp(session, line);
    else await this.work(session, line);
  }

  readonly reportFailure = (error: unknown): void => {
    for (const diagnostic of describeFailure(error, this.session?.activity ?? "start-up"))
      this.report(diagnostic);
  };

  close(): void {
    for (const close of this.closers) close();
  }

  private async printHelp(session: Session, line: CommandLine): Promise<void> {
    const topics = [...line.flow.slice(0, 1), ...line.files];
    if (topics.length > 0 || line.has("list-commands"))
      await execute(session, statementOf(["help", ...topics]));
    else this.log.terminal.out(await (await import("./usage.js")).usage());
  }

  private async work(session: Session, line: CommandLine): Promise<void> {
    const { log } = this;
    log.verbosity = verbosityOf(line);
    this.closers = [...line.all("logfile"), ...line.all("line-buffered-logfile")].map((path) =>
      log.copyTo(path, "w"),
    );
    if (!line.has("no-banner")) log.line(`lutsmith ${version()}`);
    await runJob(session, line);
    if (!hasWork(line) && process.stdin.isTTY) {
      return (await import("./shell.js")).runShell(session, this.reportFailure);
    }
    if (!hasWork(line)) await execute(session, statementOf(["script", "-"]));
    await finishJob(session, line);
    if (line.has("no-version")) return;
    const warnings = this.warningCount === 1 ? "1 warning" : `${this.warningCount} warnings`;
    log.heading(`Done in ${(performance.now() / 1000).toFixed(2)} s, with ${warnings}`);
  }

  private openSession(line: CommandLine): Session {
    const format = line.last("diagnostics") ?? "text";
    if (format !== "text" && format !== "json")
      fail("bad-option", `--diagnostics takes text or json, not '${format}'`);
    this.writesJson = format === "json";
    this.likeYosys = line.has("as-yosys");
    const threads = line.last("threads");
    if (threads !== undefined && !/^[1-9]\d*$/.test(threads)) {
      fail("bad-option", `-j takes a whole number of 1 or more, not '${threads}'`);
    }
    this.session = new Session({
      log: this.log,
      threads: threads === undefined ? undefined : Number(threads),
      allowExec: line.has("allow-exec"),
      onWarning: (warning) => this.report(warning),
    });
    applyWarningFlags(this.session, line);
    return this.session;
  }

  private report(diagnostic: Diagnostic): void {
    const { log, likeYosys } = this;
    const isWarning = diagnostic.severity === "warning";
    if (isWarning) this.warningCount++;
    if (this.writesJson) log.error(renderDiagnosticJson(diagnostic));
    else log[isWarning ? "warning" : "error"](renderDiagnostic(diagnostic, { likeYosys }));
  }
}

/** Clients parse Yosys's form. It demands a commit, and we have none of Yosys's to give. */
function versionLine(line: CommandLine): string {
  const ours = `lutsmith ${version()}`;
  return line.has("as-yosys") ? `Yosys ${YOSYS_VERSION} (git sha1 000000000, ${ours})` : ours;
}

function verbosityOf(line: CommandLine): Verbosity {
  if (line.count("quiet") > 1) return Verbosity.errors;
  const level = line.all("verbose").findLast(isLevel);
  if (level !== undefined) return Number(level) > 0 ? Verbosity.headings : Verbosity.warnings;
  return line.has("quiet") ? Verbosity.warnings : Verbosity.everything;
}

function applyWarningFlags({ warningPolicy, log, diagnostics }: Session, line: CommandLine): void {
  warningPolicy.silenced.push(...line.all("warning-as-message").map(parseRegExp));
  warningPolicy.fatal.push(...line.all("warning-as-error").map(parseRegExp));
  const watched = line
    .all("warn")
    .filter((value) => !warningPolicy.applyFlag(value))
    .map(parseRegExp);
  if (watched.length === 0) return;
  log.onLine = (text) => {
    if (watched.some((rule) => rule.test(text)))
      diagnostics.warn("log-match", `the log says: ${text.trim()}`);
  };
}
