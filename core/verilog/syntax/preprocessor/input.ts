import { fail } from "../../../diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../../../diagnostics/source.js";
import type { Formal } from "./macros.js";

const BLANKS = /(?:[ \t]|\\\n|\/\*.*?\*\/)*/y;
const SPACE = /(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/y;
/** A name, which pastes may have put together. */
const NAME = /[A-Za-z_][\w$]*(?:``[\w$]*)*|\\\S+/y;
const BODY_PIECE = /[^\\\n"/`]+|\\[ \t]*\n|`\\`"|`"|"(?:[^"\\\n]|\\[\s\S])*"|\/\/.*|\/\*[\s\S]*?\*\/|./y;
const ARGUMENT_PIECE =
  /[^\\"/`,()[\]{}]+|`\\`"|`"|"(?:[^"\\\n]|\\[\s\S])*"|\/\/.*|\/\*[\s\S]*?\*\/|\\\n|\\\S*|./y;

/** A text that the preprocessor is reading: a file, or what a macro expanded to. */
export class Input {
  position = 0;
  /** Whether the position lies between `` `" `` and `` `" ``. */
  inQuotes = false;

  constructor(
    readonly text: string,
    readonly file: SourceFile,
    /** For a macro's text: the use that all of it is charged to. */
    readonly use?: SourceRange,
  ) {}

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  rangeFrom(start: number): SourceRange {
    return this.use ?? { file: this.file, start, end: this.position };
  }

  /** Consumes a match of a sticky pattern. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return undefined;
    const matched = this.text.slice(this.position, pattern.lastIndex);
    this.position = pattern.lastIndex;
    return matched;
  }

  accept(text: string): boolean {
    if (!this.text.startsWith(text, this.position)) return false;
    this.position += text.length;
    return true;
  }

  /** Skips to the next word on this line. */
  skipBlanks(): void {
    this.match(BLANKS);
  }

  skipSpace(): void {
    this.match(SPACE);
  }

  /** A name as written, with any pastes still in it. */
  readName(): string | undefined {
    return this.match(NAME);
  }

  /** The rest of the line and of those that continue it, without line comments. */
  readBody(): string {
    let body = "";
    for (let piece = this.match(BODY_PIECE); piece !== undefined; piece = this.match(BODY_PIECE)) {
      if (piece.startsWith("//")) body += piece.trimEnd().endsWith("\\") && this.accept("\n") ? "\n" : "";
      else body += piece.startsWith("\\") && piece.endsWith("\n") ? "\n" : piece;
    }
    return trimmed(body);
  }

  /** What stands between the commas of a list whose `(` has been read. */
  readArguments(owner: SourceRange): string[] {
    const list: string[] = [];
    let current = "";
    let depth = 0;
    for (let piece = this.match(ARGUMENT_PIECE); piece !== undefined; piece = this.match(ARGUMENT_PIECE)) {
      if (depth === 0 && (piece === "," || piece === ")")) {
        list.push(trimmed(current));
        if (piece === ")") return list;
        current = "";
        continue;
      }
      if (piece === "(" || piece === "[" || piece === "{") depth++;
      if (piece === ")" || piece === "]" || piece === "}") depth--;
      current += piece.startsWith("//") || piece.startsWith("/*") || piece === "\\\n" ? " " : piece;
    }
    fail("macro-arguments", "the macro's arguments have no closing ')'", owner);
  }

  /** The formals of a definition whose `(` has been read. */
  readFormals(owner: SourceRange): Formal[] {
    const list = this.readArguments(owner);
    if (list.length === 1 && list[0] === "") return [];
    return list.map((text) => {
      const match = /^([A-Za-z_][\w$]*)\s*(?:=\s*(.*))?$/s.exec(text);
      if (!match) fail("macro-arguments", `'${text}' is not a valid name for a macro's argument`, owner);
      return { name: match[1], fallback: match[2] };
    });
  }
}

/** An escaped name at the end keeps the space that closes it. */
function trimmed(text: string): string {
  const core = text.trim();
  return core.includes("\\") && /(?:^|[^`])\\[^\s"]+$/.test(core.slice(-1024)) ? `${core} ` : core;
}
