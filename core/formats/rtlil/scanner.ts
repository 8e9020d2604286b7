import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../../diagnostics/source.js";

const TOKEN = /[^\S\n]*(?:#.*)?([\\$]\S+|[a-z]+|\d+'s?[01xzm-]*|-?\d+|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|\n|\S|$)/y;

/** The tokens of RTLIL, one at a time. A line's end is the token `\n`, and the file's end is empty. */
export class Scanner {
  token = "";
  private end = 0;
  private previousEnd = 0;

  constructor(readonly file: SourceFile) {
    this.take();
  }

  get start(): number {
    return this.end - this.token.length;
  }

  take(): string {
    const taken = this.token;
    TOKEN.lastIndex = this.end;
    this.previousEnd = this.end;
    this.token = TOKEN.exec(this.file.text)?.[1] ?? "";
    this.end = TOKEN.lastIndex || this.file.text.length;
    return taken;
  }

  accept(text: string): boolean {
    if (this.token !== text) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(`'${text}'`);
  }

  atLineEnd(): boolean {
    return this.token === "\n" || this.token === "";
  }

  /** Passes the end of a statement, and any blank lines after it. */
  endLine(): void {
    if (!this.atLineEnd()) this.expected("the end of the line");
    while (this.accept("\n"));
  }

  atIdentifier(): boolean {
    return this.token.length > 1 && (this.token[0] === "\\" || this.token[0] === "$");
  }

  /** With its `\` or `$`. */
  identifier(): string {
    return this.atIdentifier() ? this.take() : this.expected("a name");
  }

  /** An identifier without the `\` that marks the source's names. */
  name(): string {
    return withoutBackslash(this.identifier());
  }

  integer(): number {
    return /^-?\d{1,10}$/.test(this.token) ? Number(this.take()) : this.expected("an integer");
  }

  /** From `start` to the last token taken. */
  rangeFrom(start: number): SourceRange {
    return { file: this.file, start, end: this.previousEnd };
  }

  expected(what: string): never {
    const found = this.atLineEnd() ? `the end of the ${this.token ? "line" : "file"}` : `'${this.token}'`;
    fail("syntax-error", `expected ${what}, but found ${found}`, {
      file: this.file,
      start: this.start,
      end: this.end,
    });
  }

  /** An error in what was taken since `start`. */
  fail(start: number, message: string): never {
    fail("invalid-netlist", message, this.rangeFrom(start));
  }
}

export const withoutBackslash = (identifier: string): string =>
  identifier[0] === "\\" ? identifier.slice(1) : identifier;
