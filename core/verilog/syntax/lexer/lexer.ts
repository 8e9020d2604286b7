import type { Output, Segment } from "../preprocessor/output.js";
import type { Problems } from "../problems.js";
import { describeStrayCharacter } from "./characters.js";
import {
  intern,
  OPERATORS,
  SOFT_SYSTEM_VERILOG,
  SOFT_VERILOG,
  SYSTEM_VERILOG,
  type Token,
  VERILOG,
} from "./token.js";

/** What all tokens of one spelling share. Sharing their text also makes names quick to compare. */
interface Spelling {
  readonly kind: string;
  readonly text: string;
  readonly isSoftKeyword: boolean;
}

const SPACE = /\s+/y;
const WORD = /[\w$]+/y;
const ESCAPED_NAME = /\\\S+/y;
const BASED = /(?:\d[\d_]*\s*)?'[sS]?(?:[dD]\s*(?:[xXzZ?]_*|\w*)|[bBoOhH]\s*[\w?]*)/y;
const REAL =
  /\d[\d_]*(?=\.\d|[eE][+-]?\d|(?:[munpf]?s|step)\b)(?:\.\d[\d_]*)?(?:[eE][+-]?\d[\d_]*)?(?:(?:[munpf]?s|step)\b)?/y;
const DECIMAL = /\d[\d_]*/y;
const FILL = /'[01xXzZ](?![\w$])/y;
const PRAGMA = /\/[/*][ \t]*(?:synopsys|synthesis)[ \t]/y;
const DIRECTIVE = /`\w*(?:(?<!resetall|end_keywords)[ \t]*(?:\w+|"[^"\n]*"))?/y;
const CLOSING_PARENTHESIS = /\s*\)/y;
const END_OF_STEP = /\s*[;,)]/y;

const SLASH = 0x2f;
const STAR = 0x2a;
const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;
const startsName = (code: number): boolean =>
  code === 0x5f || ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a);

/** Cuts preprocessed text into tokens, one at a time. */
export class Lexer {
  /** The operand of the latest `` `default_nettype ``, unless `` `resetall `` has followed it. */
  defaultNetType: Token | undefined;
  private readonly text: string;
  private readonly segments: readonly Segment[];
  private position = 0;
  private segment = 0;
  private previousKind = "";
  private pragma: string | undefined;
  private readonly spellings = new Map<string, Spelling>();
  /** Indexed by their first character. */
  private readonly operators: string[][] = Array.from({ length: 128 }, () => []);
  /** The languages that `` `begin_keywords `` has interrupted. */
  private readonly outerLanguages: boolean[] = [];

  constructor(
    source: Output,
    public systemVerilog: boolean,
    private readonly problems: Problems,
  ) {
    this.text = source.text;
    this.segments = source.segments;
    for (const operator of OPERATORS) this.operators[operator.charCodeAt(0)].push(intern(operator));
  }

  next(): Token {
    for (;;) {
      this.skipSpaceAndComments();
      const token = this.scan();
      if (token === undefined) continue;
      this.previousKind = token.kind;
      this.pragma = undefined;
      return token;
    }
  }

  private skipSpaceAndComments(): void {
    const { text } = this;
    for (;;) {
      if (text.charCodeAt(this.position) <= 0x20) this.skip(SPACE);
      if (text.charCodeAt(this.position) !== SLASH) return;
      const start = this.position;
      const second = text.charCodeAt(start + 1);
      if (second !== SLASH && second !== STAR) return;
      const isPragma = this.isAt(PRAGMA, start);
      const end = text.indexOf(second === SLASH ? "\n" : "*/", start + 2);
      this.position = end < 0 ? text.length : end + (second === SLASH ? 1 : 2);
      if (isPragma) this.pragma = (this.pragma ?? "") + text.slice(start, this.position);
    }
  }

  /** Gives nothing for a directive or a stray character. */
  private scan(): Token | undefined {
    const start = this.position;
    if (start >= this.text.length) return this.token("end-of-file", "", start);
    const code = this.text.charCodeAt(start);
    if (startsName(code)) return this.scanWord(start);
    if (isDigit(code)) return this.scanNumber(start);
    switch (this.text[start]) {
      case "'":
        if (this.skip(BASED)) return this.verbatim("number", start);
        return this.skip(FILL) ? this.verbatim("fill", start) : this.scanOperator(start, code);
      case "$":
        this.skip(WORD);
        return this.verbatim(this.position > start + 1 ? "system-name" : "$", start);
      case '"':
        return this.scanString(start);
      case "\\":
        if (!this.skip(ESCAPED_NAME)) return this.skipStray(start);
        return this.token("identifier", this.text.slice(start + 1, this.position), start);
      case "`":
        return this.skipDirective(start);
      default:
        return this.scanOperator(start, code);
    }
  }

  private scanWord(start: number): Token {
    this.skip(WORD);
    const word = this.text.slice(start, this.position);
    const { kind, text, isSoftKeyword } = this.spellings.get(word) ?? this.learn(word);
    return this.token(kind, text, start, isSoftKeyword);
  }

  private learn(text: string): Spelling {
    const isKeyword = VERILOG.has(text) || (this.systemVerilog && SYSTEM_VERILOG.has(text));
    const isSoftKeyword = SOFT_VERILOG.has(text) || (this.systemVerilog && SOFT_SYSTEM_VERILOG.has(text));
    const spelling = { kind: isKeyword ? intern(text) : "identifier", text, isSoftKeyword };
    this.spellings.set(text, spelling);
    return spelling;
  }

  private scanNumber(start: number): Token {
    if (this.skip(REAL)) return this.verbatim("real-number", start);
    // In `q <= #1 'b0`, the 1 is a delay and not a size.
    if (this.previousKind === "#" || !this.skip(BASED)) this.skip(DECIMAL);
    return this.verbatim("number", start);
  }

  private scanString(start: number): Token {
    const { text } = this;
    let end = start + 1;
    while (end < text.length && text[end] !== '"' && text[end] !== "\n") end += text[end] === "\\" ? 2 : 1;
    this.position = Math.min(end + 1, text.length);
    const token = this.token("string-literal", text.slice(start + 1, end), start);
    if (text[end] === '"') return token;
    const curly = /[\u201c\u201d]/.exec(token.text);
    if (curly) this.problems.abort("stray-character", describeStrayCharacter(curly[0]), token);
    this.problems.abort("unclosed-string", "this string has no closing quote on its line", token);
  }

  private scanOperator(start: number, code: number): Token | undefined {
    const candidates = code < 128 ? this.operators[code] : [];
    for (let index = 0; index < candidates.length; index++) {
      const operator = candidates[index];
      if (operator.length > 1 && !(this.text.startsWith(operator, start) && this.isMeant(operator, start)))
        continue;
      this.position = start + operator.length;
      return this.token(operator, operator, start);
    }
    return this.skipStray(start);
  }

  /** `@(*)` opens no attribute, and Verilog's `a--b` subtracts a negative. */
  private isMeant(operator: string, start: number): boolean {
    if (operator === "(*") return !this.isAt(CLOSING_PARENTHESIS, start + 2);
    if (this.systemVerilog || (operator !== "++" && operator !== "--")) return true;
    return this.previousKind === ";" || this.isAt(END_OF_STEP, start + 2);
  }

  private skipStray(start: number): undefined {
    const character = String.fromCodePoint(this.text.codePointAt(start) ?? 0);
    this.position = start + character.length;
    // Joining files leaves their byte-order marks in the middle.
    if (character === "\ufeff") return;
    this.problems.report("stray-character", describeStrayCharacter(character), this.verbatim("", start));
  }

  private skipDirective(start: number): undefined {
    this.skip(DIRECTIVE);
    const [name, operand = ""] = this.text.slice(start + 1, this.position).split(/[\s"]+/);
    const token = this.token("directive", operand, start);
    if (name === "default_nettype") this.defaultNetType = token;
    else if (name === "resetall") this.defaultNetType = undefined;
    else if (name === "end_keywords") this.switchLanguage(this.outerLanguages.pop() ?? this.systemVerilog);
    else if (name === "begin_keywords") {
      this.outerLanguages.push(this.systemVerilog);
      this.switchLanguage(operand.startsWith("1800"));
    } else this.problems.report("stray-character", describeStrayCharacter("`"), token);
  }

  private switchLanguage(systemVerilog: boolean): void {
    this.systemVerilog = systemVerilog;
    this.spellings.clear();
  }

  private isAt(pattern: RegExp, position: number): boolean {
    pattern.lastIndex = position;
    return pattern.test(this.text);
  }

  private skip(pattern: RegExp): boolean {
    if (!this.isAt(pattern, this.position)) return false;
    this.position = pattern.lastIndex;
    return true;
  }

  private verbatim(kind: string, start: number): Token {
    return this.token(kind, this.text.slice(start, this.position), start);
  }

  /** The token from `from` up to the position, located in the file that it came from. */
  private token(kind: string, text: string, from: number, isSoftKeyword = false): Token {
    const { segments } = this;
    while (this.segment + 1 < segments.length && segments[this.segment + 1].offset <= from) this.segment++;
    const { file, shift, use } = segments[this.segment];
    const start = use ? use.start : Math.min(from + shift, file.text.length);
    const end = use ? use.end : Math.min(this.position + shift, file.text.length);
    return { file, start, end, expansion: use?.expansion, kind, text, isSoftKeyword, pragma: this.pragma };
  }
}
