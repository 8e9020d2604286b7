import { closeSync, openSync, writeFileSync } from "node:fs";
import { fail } from "../core/diagnostics/diagnostic.js";
import type { SourceRange } from "../core/diagnostics/source.js";
import { reasonOf } from "../core/files/system-error.js";

/** The streams of a run. */
export interface Terminal {
  out(data: string | Uint8Array): void;
  err(text: string): void;
  /** Shows what is going on, until the next call or output. Absent unless someone is watching. */
  status?(text: string): void;
}

/** What reaches the terminal, each level with those before it. A log file gets everything. */
export const Verbosity = { errors: 0, warnings: 1, headings: 2, everything: 3 } as const;
export type Verbosity = (typeof Verbosity)[keyof typeof Verbosity];

/** Routes text as Yosys does, because build systems depend on which stream holds what. */
export class Log {
  verbosity: Verbosity = Verbosity.everything;
  /** Sees each ordinary line. */
  onLine: ((line: string) => void) | undefined;
  private readonly files = new Set<(text: string) => void>();

  constructor(readonly terminal: Terminal) {}

  /** Whether ordinary lines go anywhere. */
  get isRead(): boolean {
    return this.verbosity === Verbosity.everything || this.files.size > 0 || this.onLine !== undefined;
  }

  /** Also sends the log to a file, until the returned function is called. */
  copyTo(path: string, mode: "w" | "a", usedAt?: SourceRange): () => void {
    const attempt = <Result>(action: () => Result): Result => {
      try {
        return action();
      } catch (error) {
        this.files.delete(write);
        return fail("unwritable-file", `cannot write '${path}': ${reasonOf(error)}`, usedAt);
      }
    };
    const write = (text: string): void => {
      if (descriptor === undefined) this.terminal[path === "/dev/stderr" ? "err" : "out"](text);
      else attempt(() => writeFileSync(descriptor, text));
    };
    const isStream = path === "/dev/stdout" || path === "/dev/stderr";
    const descriptor = isStream ? undefined : attempt(() => openSync(path, mode));
    this.files.add(write);
    return () => {
      this.files.delete(write);
      if (descriptor !== undefined) closeSync(descriptor);
    };
  }

  /** Text that brings its own line ends. */
  write(text: string, level: Verbosity = Verbosity.everything): void {
    this.record(text);
    if (this.verbosity >= level) this.terminal.out(text);
  }

  line(text = ""): void {
    this.write(`${text}\n`);
    this.onLine?.(text);
  }

  heading(text: string): void {
    this.write(`${text}\n`, Verbosity.headings);
  }

  /** Part of the log while that is shown, and otherwise for the error stream. */
  warning(text: string): void {
    if (this.verbosity === Verbosity.everything) this.write(`${text}\n`);
    else if (this.verbosity === Verbosity.errors) this.record(`${text}\n`);
    else this.error(text);
  }

  error(text: string): void {
    this.terminal.err(`${text}\n`);
    this.record(`${text}\n`);
  }

  status(text: string): void {
    if (this.verbosity >= Verbosity.headings) this.terminal.status?.(text);
  }

  private record(text: string): void {
    for (const write of this.files) write(text);
  }
}
