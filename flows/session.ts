import { availableParallelism, homedir } from "node:os";
import { join } from "node:path";
import { type Diagnostic, Diagnostics, InputError, type Problem } from "../core/diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../core/diagnostics/source.js";
import { readBytes, readSource } from "../core/files/read.js";
import { writeWhole } from "../core/files/write.js";
import type { Design } from "../core/netlist/design.js";
import { TimingConstraints } from "../core/timing/constraints.js";
import type { TimingModel } from "../core/timing/model.js";
import type { Target } from "../targets/target.js";
import { dataFolder } from "./installation.js";
import type { Log } from "./log.js";
import { expandPath } from "./patterns.js";
import type { Journal } from "./report/journal.js";
import { unquote, type Word } from "./script/statements.js";
import type { Selections } from "./selection/selection.js";
import { WarningPolicy } from "./warning-policy.js";
import { Workspace } from "./workspace/workspace.js";

export interface SessionOptions {
  readonly log: Log;
  readonly threads?: number;
  /** Whether scripts may start other programs. */
  readonly allowExec?: boolean;
  /** Gets the warnings that are neither silenced nor fatal. */
  onWarning(warning: Diagnostic): void;
}

/** The state that the commands of one run share. */
export class Session {
  readonly log: Log;
  readonly threads: number;
  readonly allowExec: boolean;
  readonly diagnostics: Diagnostics;
  readonly warningPolicy = new WarningPolicy();
  readonly workspace: Workspace;
  selections: Selections = { named: new Map() };
  /** Further arguments of every `read_verilog`. The last entry is in force; the others were pushed. */
  readonly verilogDefaults: Word[][] = [[]];
  readonly scratchpad = new Map<string, string>();
  readonly savedDesigns = new Map<string, Design>();
  readonly pushedDesigns: Design[] = [];
  constraints = new TimingConstraints();
  /** The family that the last flow was for, and the delays of its speed grade. */
  lastTarget: Target | undefined;
  timingModel: TimingModel | undefined;
  journal: Journal | undefined;
  readonly filesRead = new Set<string>();
  readonly filesWritten = new Set<string>();
  /** The command or stage at work, to name in the report of an internal failure. */
  activity = "start-up";
  /** Where the script names the command at work. */
  commandRange: SourceRange | undefined;
  /** What the program is to exit with, if no error ends it. */
  exitCode = 0;
  /** Whether each command is logged. */
  echoes = false;
  /** How many scripts have called each other to get here. */
  nesting = 0;
  private readonly fatalWarnings: Problem[] = [];

  constructor(options: SessionOptions) {
    this.log = options.log;
    this.threads = options.threads ?? availableParallelism();
    this.allowExec = options.allowExec ?? false;
    this.diagnostics = new Diagnostics((warning) => {
      const verdict = this.warningPolicy.verdictOn(warning);
      if (verdict === "fatal") this.fatalWarnings.push(warning);
      if (verdict === "shown") options.onWarning(warning);
    });
    this.workspace = new Workspace(this.diagnostics, (path) => this.readSource(path));
  }

  /** Ends the run if warnings were made fatal. Waiting until now lets a command give all of them. */
  stopOnFatalWarnings(): void {
    const [first, ...further] = this.fatalWarnings.splice(0);
    if (first) throw new InputError(first, ...further);
  }

  readSource(path: string, usedAt?: SourceRange): SourceFile {
    this.filesRead.add(path);
    return readSource(path, usedAt);
  }

  readBytes(path: string, usedAt?: SourceRange): Uint8Array {
    this.filesRead.add(path);
    return readBytes(path, usedAt);
  }

  /** Writes a result to the file that a word names, or else to the standard output. */
  writeOutput(file: Word | undefined, data: string | Uint8Array): void {
    this.stopOnFatalWarnings();
    if (file === undefined || file.text === "-") {
      this.log.terminal.out(data);
      return;
    }
    const path = pathOf(file.text);
    writeWhole(path, data, file.range);
    this.filesWritten.add(path);
    this.log.line(`Wrote ${path}`);
  }
}

/** The path that a command's word means: `+/` is the data folder, and `~/` the user's. */
export function pathOf(text: string): string {
  const path = unquote(text);
  if (path.startsWith("+/")) return join(dataFolder(), path.slice(2));
  return path.startsWith("~/") ? join(homedir(), path.slice(2)) : path;
}

/** The paths of input files, with wildcards expanded. */
export function inputPaths(words: readonly Word[]): Word[] {
  return words.flatMap(({ text, range }) => expandPath(pathOf(text)).map((path) => ({ text: path, range })));
}
