import type { Diagnostics, Note } from "../../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../../diagnostics/source.js";
import type { Name } from "../ast.js";
import type { Lexer } from "../lexer/lexer.js";
import { SOFT_SYSTEM_VERILOG, SYSTEM_VERILOG, type Token, VERILOG, wordSet } from "../lexer/token.js";
import { MAX_NESTING } from "../limits.js";
import { onSameLine, type Problems } from "../problems.js";
import type { NumberValue } from "./literal.js";

/** Unwinds the parser to where it can go on. The error itself has been reported. */
class SyntaxFault extends Error {}

/** What follows a name and never a keyword. */
const AFTER_NAME = wordSet("= <= [ . , ) : += -= |= &= ^= ++ --");
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "(*": ")", "[": "]", "{": "}" };

export const NEEDS_SYSTEM_VERILOG = "name the file .sv, or read it with read_verilog -sv";
export const isSystemVerilogWord = (word: string): boolean =>
  SYSTEM_VERILOG.has(word) || SOFT_SYSTEM_VERILOG.has(word);

/** What each of the keywords `assert`, `assume` and `restrict` is read as. One without a role is skipped. */
export type CheckRoles = Readonly<Record<string, "assert" | "assume" | undefined>>;

/** The parser's place among the tokens. */
export class Cursor {
  token: Token;
  previous: Token;
  /** The greatest height among the expressions parsed since it was last cleared. */
  tallest = 0;
  /** Whether the statement being parsed will be thrown away. */
  isDiscarding = false;
  readonly numbers = new Map<string, NumberValue>();
  /** A queue of the tokens that have been peeked at. */
  private readonly ahead: Token[] = [];
  private aheadStart = 0;
  private aheadEnd = 0;
  private nesting = 0;

  constructor(
    readonly lexer: Lexer,
    readonly problems: Problems,
    readonly diagnostics: Diagnostics,
    /** Whether assertions are kept. */
    readonly isFormal = false,
    readonly checkRoles: CheckRoles = { assert: "assert", assume: "assume", restrict: "assume" },
  ) {
    this.token = lexer.next();
    this.previous = this.token;
  }

  /** Consumes the current token. */
  next(): Token {
    this.previous = this.token;
    this.token = this.aheadStart < this.aheadEnd ? this.ahead[this.aheadStart++] : this.lexer.next();
    return this.previous;
  }

  peek(distance = 1): Token {
    if (distance === 0) return this.token;
    if (this.aheadStart === this.aheadEnd) {
      this.aheadStart = 0;
      this.aheadEnd = 0;
    }
    while (this.aheadEnd < this.aheadStart + distance) this.ahead[this.aheadEnd++] = this.lexer.next();
    return this.ahead[this.aheadStart + distance - 1];
  }

  /** The distance of the first token behind any `[...]` groups that start at `distance`. */
  peekPastBrackets(distance: number): number {
    let at = distance;
    for (let depth = 0; depth > 0 || this.peek(at).kind === "["; at++) {
      const { kind } = this.peek(at);
      if (kind === "end-of-file" || kind === ";") break;
      if (kind === "[") depth++;
      if (kind === "]") depth--;
    }
    return at;
  }

  at(kind: string): boolean {
    return this.token.kind === kind;
  }

  accept(kind: string): boolean {
    if (this.token.kind !== kind) return false;
    this.next();
    return true;
  }

  expect(kind: string): Token {
    return this.token.kind === kind ? this.next() : this.expected(`'${kind}'`);
  }

  /** The current token's kind, after making it a keyword if it is a soft one that is not used as a name. */
  keyword(): string {
    const { token } = this;
    if (token.isSoftKeyword && !AFTER_NAME.has(this.peek().kind)) token.kind = token.text;
    return token.kind;
  }

  /** Consumes a soft keyword, unless it is used as a name. */
  acceptSoft(word: string): boolean {
    if (this.token.text !== word || !this.token.isSoftKeyword) return false;
    const following = this.peek().kind;
    if (following === ";" || (AFTER_NAME.has(following) && following !== "[")) return false;
    this.next();
    return true;
  }

  name(what = "a name"): Name {
    if (!this.at("identifier") && !this.token.isSoftKeyword) this.expected(what);
    const range = this.next();
    return { name: range.text, range };
  }

  /** Yosys's own cells have names such as `$add`, which its map files do not escape. */
  moduleName(): Name {
    return this.at("system-name") ? { name: this.token.text, range: this.next() } : this.name();
  }

  /** One or more of something, with commas between. */
  list<Item>(parseItem: (cursor: Cursor) => Item): Item[] {
    const items = [parseItem(this)];
    while (this.accept(",")) items.push(parseItem(this));
    return items;
  }

  /** A semicolon that is missing at the end of a line is reported there, and parsing goes on. */
  semicolon(): void {
    if (this.accept(";")) return;
    const { previous, token } = this;
    if (onSameLine(previous, token)) this.expected("';'");
    const range = previous.expansion
      ? previous
      : { file: previous.file, start: previous.end, end: previous.end };
    this.problems.report(
      "syntax-error",
      `expected ';' before ${describe(token)}`,
      range,
      this.languageHint(),
    );
  }

  /** The range from `first` to the latest token. */
  rangeFrom(first: SourceRange): SourceRange {
    const last = this.previous;
    const end = last.file === first.file && last.end > first.end ? last.end : first.end;
    return {
      file: first.file,
      start: first.start,
      end,
      expansion: end === first.end ? first.expansion : undefined,
    };
  }

  expected(what: string, notes: readonly Note[] = []): never {
    const message = `expected ${what}, found ${describe(this.token)}`;
    this.fail("syntax-error", message, this.token, [...notes, ...this.languageHint()]);
  }

  fail(code: string, message: string, range: SourceRange = this.token, notes?: readonly Note[]): never {
    this.problems.report(code, message, range, notes);
    this.giveUp();
  }

  /** Abandons the construct in which an error has been reported. */
  giveUp(): never {
    throw new SyntaxFault();
  }

  /** Runs `parse`, and returns whether it got through without a syntax error. */
  attempt(parse: () => void): boolean {
    const { nesting } = this;
    try {
      parse();
      return true;
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      this.nesting = nesting;
      return false;
    }
  }

  enter(): void {
    this.checkNesting(++this.nesting);
  }

  leave(): void {
    this.nesting--;
  }

  checkNesting(depth: number): void {
    if (depth <= MAX_NESTING) return;
    const message = `the code nests more than ${MAX_NESTING} deep; split it with wires or variables`;
    this.problems.abort("limit-exceeded", message, this.token);
  }

  /** Skips a token or, if it is an opening bracket, all up to its partner. */
  skipGroup(): void {
    const opening = this.token;
    let depth = 0;
    do {
      if (this.at("end-of-file") || this.at("endmodule")) {
        this.expected(`'${depth > 0 ? CLOSERS[opening.kind] : ";"}'`, [
          { message: "to close this", range: opening },
        ]);
      }
      const { kind } = this.next();
      if (Object.hasOwn(CLOSERS, kind)) depth++;
      if (kind === ")" || kind === "]" || kind === "}") depth--;
    } while (depth > 0);
  }

  skipPastSemicolon(): void {
    while (!this.accept(";")) this.skipGroup();
  }

  /** Skips a construct that has no bearing on the circuit, up to its closing word and that word's label. */
  skipPast(closing: string): void {
    const opening = this.next();
    while (this.token.text !== closing || this.at("string-literal")) {
      if (this.at("end-of-file"))
        this.expected(`'${closing}'`, [{ message: "to close this", range: opening }]);
      this.next();
    }
    this.next();
    if (this.accept(":")) this.next();
  }

  /** Explains an error that comes of reading SystemVerilog as Verilog, or the reverse. */
  private languageHint(): Note[] {
    const { token, previous } = this;
    if (this.lexer.systemVerilog) {
      const isName = SYSTEM_VERILOG.has(token.kind) && AFTER_NAME.has(this.peek().kind);
      return isName
        ? [{ message: `'${token.text}' is a keyword in SystemVerilog, and cannot be a name` }]
        : [];
    }
    const word = [previous, token].find(
      ({ kind, text }) => kind === "identifier" && isSystemVerilogWord(text),
    );
    return word ? [{ message: `'${word.text}' is SystemVerilog: ${NEEDS_SYSTEM_VERILOG}` }] : [];
  }
}

function describe({ kind, text }: Token): string {
  if (kind === "end-of-file") return "the end of the file";
  if (kind === "string-literal") return "a string";
  const shown = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  return VERILOG.has(kind) || SYSTEM_VERILOG.has(kind) ? `the keyword '${shown}'` : `'${shown}'`;
}
