import type { SourceRange } from "./source.js";

export interface Note {
  readonly message: string;
  readonly range?: SourceRange;
}

/** What went wrong, and where. */
export interface Problem {
  /** Stable and in kebab case, such as `unknown-module`: users silence warnings by it. */
  readonly code: string;
  readonly message: string;
  readonly range?: SourceRange;
  readonly notes?: readonly Note[];
}

export interface Diagnostic extends Problem {
  readonly severity: "error" | "warning";
}

/** A fault in the user's input that ends the run. Any other exception is a bug of ours. */
export class InputError extends Error {
  readonly problems: readonly Problem[];

  constructor(problem: Problem, ...further: Problem[]) {
    super(problem.message);
    this.problems = [problem, ...further];
  }
}

export function fail(code: string, message: string, range?: SourceRange, notes?: readonly Note[]): never {
  throw new InputError({ code, message, range, notes });
}

/** Collects the warnings of a run. Errors are thrown, as `InputError`. */
export class Diagnostics {
  readonly warnings: Diagnostic[] = [];
  /** The first assertion that was left out. Synthesis does not care, but no proof of the assertions may pass. */
  omittedAssertion: Problem | undefined;
  private readonly reported = new Set<string>();

  constructor(private readonly onWarning?: (warning: Diagnostic) => void) {}

  omitAssertion(reason: string, range: SourceRange | undefined): void {
    this.omittedAssertion ??= {
      code: "omitted-assertion",
      message: `an assertion was left out: ${reason}`,
      range,
    };
  }

  /** A code is given once per source line, however often that line is instantiated or unrolled. */
  warn(code: string, message: string, range?: SourceRange, notes?: readonly Note[]): void {
    const place = range ? `${range.file.path}:${range.file.positionOf(range.start).line}` : message;
    const key = `${code} ${place}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    const warning: Diagnostic = { severity: "warning", code, message, range, notes };
    this.warnings.push(warning);
    this.onWarning?.(warning);
  }
}
