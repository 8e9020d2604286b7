import { InputError, type Note, type Problem } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import { MAX_ERRORS } from "./limits.js";

/** The errors of one file, gathered so that a run can show several. */
export class Problems {
  private readonly found: Problem[] = [];

  /** A second error on a line mostly follows from the first, and is dropped. */
  report(code: string, message: string, range: SourceRange, notes?: readonly Note[]): void {
    if (this.found.some((earlier) => earlier.range && onSameLine(earlier.range, range))) return;
    this.found.push({ code, message, range, notes });
    if (this.found.length >= MAX_ERRORS) this.throwIfAny();
  }

  /** For an error after which nothing more can be read. */
  abort(code: string, message: string, range: SourceRange, notes?: readonly Note[]): never {
    const [first, ...further] = [...this.found, { code, message, range, notes }];
    throw new InputError(first, ...further);
  }

  throwIfAny(): void {
    const [first, ...further] = this.found;
    if (first) throw new InputError(first, ...further);
  }
}

export function onSameLine(a: SourceRange, b: SourceRange): boolean {
  return a.file === b.file && a.file.positionOf(a.start).line === b.file.positionOf(b.start).line;
}
