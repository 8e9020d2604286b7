import { fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../../core/diagnostics/source.js";

/** Plain text, `$name`, or `[commands]`. */
export type Piece = string | { readonly variable: string } | { readonly commands: readonly TclCommand[] };

export interface TclWord {
  readonly pieces: readonly Piece[];
  readonly range: SourceRange;
  /** The inside of a word in braces, which may be run as a script. */
  readonly body?: SourceRange;
}

export type TclCommand = readonly TclWord[];

const DEEPEST_BRACKETS = 100;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t" };
const BLANKS = /(?:[ \t]|\\\n)*/y;
const COMMENT = /#(?:\\[\s\S]|[^\\\n])*/y;
const VARIABLE = /\$(?:\{([^}]*)\}|((?:\w|::)+(?:\([^)]*\))?))/y;
const ESCAPE = /\\(\n[ \t]*|[\s\S])/y;

export function parseTcl(range: SourceRange): TclCommand[] {
  return new TclParser(range.file, range.start, range.end, true).commands(0);
}

/** Text with its variables and commands, as it would be read between quotes. */
export function parsePieces(range: SourceRange): Piece[] {
  return new TclParser(range.file, range.start, range.end, true).pieces(0, () => false);
}

/** The elements of a list. They are written as words are, but nothing is substituted in them. */
export function parseList(file: SourceFile): string[] {
  const words = new TclParser(file, 0, file.text.length, false).commands(0).flat();
  return words.map((word) => word.pieces.join(""));
}

export function formatList(elements: readonly string[]): string {
  const quote = (element: string): string =>
    element.replace(/[\s{}"\\]/g, (found) => (found === "\n" ? "\\n" : `\\${found}`));
  return elements
    .map((element) =>
      /[{}\\]/.test(element) ? quote(element) : /^$|[\s"]/.test(element) ? `{${element}}` : element,
    )
    .join(" ");
}

class TclParser {
  private readonly text: string;

  constructor(
    private readonly file: SourceFile,
    private at: number,
    end: number,
    private readonly isScript: boolean,
  ) {
    this.text = file.text.slice(0, end);
  }

  /** Reads up to the end, or inside brackets up to the closing one. */
  commands(depth: number): TclCommand[] {
    const commands: TclWord[][] = [[]];
    for (this.take(BLANKS); this.at < this.text.length; this.take(BLANKS)) {
      const current = commands[commands.length - 1];
      const next = this.text[this.at];
      if (next === "]" && depth > 0) break;
      if (next === "\n" || (next === ";" && this.isScript)) {
        commands.push([]);
        this.at++;
      } else if (next === "#" && this.isScript && current.length === 0) this.take(COMMENT);
      else current.push(this.word(depth));
    }
    return commands.filter((command) => command.length > 0);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    this.at += match?.[0].length ?? 0;
    return match;
  }

  private rangeFrom(start: number, end = this.at): SourceRange {
    return { file: this.file, start, end };
  }

  private close(closer: string, opener: number): void {
    if (this.text[this.at++] === closer) return;
    fail("tcl-syntax", `this ${this.text[opener]} is never closed`, this.rangeFrom(opener, opener + 1));
  }

  private endsWord(depth: number): boolean {
    const next = this.text[this.at] ?? "\n";
    const isContinuation = this.text.startsWith("\\\n", this.at);
    return (
      " \t\n".includes(next) ||
      isContinuation ||
      (next === ";" && this.isScript) ||
      (next === "]" && depth > 0)
    );
  }

  private word(depth: number): TclWord {
    const start = this.at;
    const opener = this.text[start];
    if (opener !== "{" && opener !== '"') {
      return { pieces: this.pieces(depth, () => this.endsWord(depth)), range: this.rangeFrom(start) };
    }
    this.at++;
    const pieces = opener === "{" ? [this.braced()] : this.pieces(depth, () => this.text[this.at] === '"');
    const body = opener === "{" ? this.rangeFrom(start + 1) : undefined;
    this.close(opener === "{" ? "}" : '"', start);
    if (!this.endsWord(depth)) {
      fail(
        "tcl-syntax",
        "a word goes on after its closing brace or quote; {*} is not supported",
        this.rangeFrom(start),
      );
    }
    return { pieces, range: this.rangeFrom(start), body };
  }

  private braced(): string {
    const start = this.at;
    for (let open = 1; this.at < this.text.length; this.at++) {
      const next = this.text[this.at];
      if (next === "\\") this.at++;
      else if (next === "{") open++;
      else if (next === "}" && --open === 0) break;
    }
    return this.text.slice(start, this.at).replace(/\\\n[ \t]*/g, " ");
  }

  pieces(depth: number, isAtEnd: () => boolean): Piece[] {
    const pieces: Piece[] = [];
    while (this.at < this.text.length && !isAtEnd()) pieces.push(this.piece(depth));
    return pieces;
  }

  private piece(depth: number): Piece {
    const start = this.at;
    const escaped = this.take(ESCAPE)?.[1];
    if (escaped) return escaped[0] === "\n" ? " " : (ESCAPES[escaped] ?? escaped);
    const variable = this.isScript ? this.take(VARIABLE) : null;
    if (variable) return { variable: variable[1] ?? variable[2] };
    this.at++;
    if (this.text[start] !== "[" || !this.isScript) return this.text[start];
    if (depth === DEEPEST_BRACKETS)
      fail("tcl-syntax", "these brackets are nested too deeply", this.rangeFrom(start));
    const commands = this.commands(depth + 1);
    this.close("]", start);
    return { commands };
  }
}
