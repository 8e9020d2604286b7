import { fail } from "../../core/diagnostics/diagnostic.js";
import { SourceFile, type SourceRange } from "../../core/diagnostics/source.js";

/** A word of a command. It keeps its double quotes, because they tell the string "1" from the number. */
export interface Word {
  readonly text: string;
  readonly range?: SourceRange;
}

/** A command with its arguments. */
export interface Statement {
  readonly words: readonly Word[];
  /** The text that followed a `<<MARK` argument. */
  readonly hereDocument?: SourceFile;
}

export const isQuoted = (text: string): boolean => /^".*"$/s.test(text);
export const unquote = (text: string): string => (isQuoted(text) ? text.slice(1, -1) : text);
export const statementOf = (texts: readonly string[]): Statement => ({
  words: texts.map((text) => ({ text })),
});

const BLANKS = /(?:[ \t\r]|\\\r?\n)*/y;
/** Quotes group anywhere in a word. One that is not closed on its line is an ordinary character. */
const WORD = /(?:"(?:[^"\\\n]|\\.)*"|\\(?!\r?\n)|[^ \t\r\n\\])+/y;
/** What `;;` and `;;;` add after their command. */
const CLEAN_UPS = [[], [], ["clean"], ["clean", "-purge"]];

/** Splits a Yosys script into its commands. */
export function parseScript(file: SourceFile): Statement[] {
  return new ScriptParser(file).parse();
}

class ScriptParser {
  private readonly statements: Statement[] = [];
  private words: Word[] = [];
  private at = 0;
  /** Where the next line of commands starts, if here-documents lie between. */
  private afterDocuments: number | undefined;

  constructor(private readonly file: SourceFile) {}

  parse(): Statement[] {
    const { text } = this.file;
    for (this.take(BLANKS); this.at < text.length; this.take(BLANKS)) {
      if (text[this.at] === "\n") this.endLine();
      else if (text[this.at] === "#") this.at = this.endOfLine(this.at);
      else if (text[this.at] === "!" && this.words.length === 0) this.readShellCommand();
      else this.readWord();
    }
    this.endStatement();
    return this.statements;
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const taken = pattern.exec(this.file.text)?.[0] ?? "";
    this.at += taken.length;
    return taken;
  }

  private endOfLine(from: number): number {
    const end = this.file.text.indexOf("\n", from);
    return end < 0 ? this.file.text.length : end;
  }

  private addWord(text: string, start: number, end = start + text.length): void {
    this.words.push({ text, range: { file: this.file, start, end } });
  }

  /** A semicolon ends a command only at the end of a word: `a.v;proc` is a file's name. */
  private readWord(): void {
    const start = this.at;
    const taken = this.take(WORD);
    let length = taken.length;
    while (taken[length - 1] === ";") length--;
    if (length > 0) this.addWord(taken.slice(0, length), start);
    if (length === taken.length) return;
    this.endStatement();
    const cleanUp = CLEAN_UPS[Math.min(taken.length - length, 3)];
    if (cleanUp.length > 0) this.statements.push(statementOf(cleanUp));
  }

  private readShellCommand(): void {
    const start = this.at;
    this.at = this.endOfLine(start);
    this.addWord("exec", start, start + 1);
    this.addWord("--", start, start + 1);
    this.addWord(this.file.text.slice(start + 1, this.at), start + 1);
  }

  private endLine(): void {
    this.endStatement();
    this.at = this.afterDocuments ?? this.at + 1;
    this.afterDocuments = undefined;
  }

  private endStatement(): void {
    const { words } = this;
    this.words = [];
    if (words.length === 0) return;
    const opener = words.findIndex((word, index) => index > 0 && word.text.startsWith("<<"));
    if (opener < 0 || !words[0].text.startsWith("read")) {
      this.statements.push({ words });
      return;
    }
    const taken = words.splice(opener, words[opener].text === "<<" ? 2 : 1);
    const mark = taken.map((word) => word.text).join("");
    this.statements.push({ words, hereDocument: this.readHereDocument(mark.slice(2), taken[0].range) });
  }

  private readHereDocument(mark: string, opener: SourceRange | undefined): SourceFile {
    const { text } = this.file;
    const start = this.afterDocuments ?? this.endOfLine(this.at) + 1;
    for (let line = start; mark && line < text.length; line = this.endOfLine(line) + 1) {
      const end = this.endOfLine(line);
      if (text.slice(line, end).trim() !== mark) continue;
      this.afterDocuments = end + 1;
      return new SourceFile(`<<${mark}`, text.slice(start, line));
    }
    return fail("unclosed-here-document", `no line '${mark}' ends this here-document`, opener);
  }
}
