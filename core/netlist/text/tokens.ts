import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../../diagnostics/source.js";

export interface Token {
  readonly kind: "word" | "number" | "string" | "symbol" | "newline" | "end";
  readonly text: string;
  readonly start: number;
}

const WORD = "[A-Za-z_%$][\\w$.]*";
const NUMBER = String.raw`\d+'s?[bdh][\da-fxz_]*|-?\d+(?:\.\d+)?(?:e[+-]?\d+)?`;
const TOKEN = new RegExp(String.raw`#.*|(${WORD})|(${NUMBER})|("(?:[^"\\\n]|\\.)*")|(\n)|\S`, "g");
const PLAIN_WORD = new RegExp(`^${WORD}$`);

/** A name as the text form spells it: in quotes, unless it is a plain word. */
export const spellName = (name: string): string => (PLAIN_WORD.test(name) ? name : JSON.stringify(name));

function kindOf([, word, number, string, newline]: RegExpMatchArray): Token["kind"] {
  if (word) return "word";
  if (number) return "number";
  if (string) return "string";
  return newline ? "newline" : "symbol";
}

/** The tokens of the text form. A line break ends a statement, unless it is inside brackets. */
export class Tokens {
  private readonly tokens: Token[] = [];
  private next = 0;

  constructor(private readonly file: SourceFile) {
    let depth = 0;
    for (const match of file.text.matchAll(TOKEN)) {
      const token: Token = { kind: kindOf(match), text: match[0], start: match.index };
      if ("([{".includes(token.text)) depth++;
      if (")]}".includes(token.text)) depth--;
      if (token.text.startsWith("#") || (token.kind === "newline" && depth > 0)) continue;
      this.tokens.push(token);
    }
    this.tokens.push({ kind: "end", text: "", start: file.text.length });
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.next + ahead, this.tokens.length - 1)];
  }

  atLineEnd(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === "newline" || kind === "end";
  }

  accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.next++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(`expected '${text}'`);
  }

  take(kind: Token["kind"]): string {
    if (this.peek().kind !== kind) this.fail(`expected a ${kind}`);
    return this.tokens[this.next++].text;
  }

  name(): string {
    return this.peek().kind === "string" ? JSON.parse(this.take("string")) : this.take("word");
  }

  integer(): number {
    if (!/^-?\d+$/.test(this.peek().text)) this.fail("expected an integer");
    return Number(this.take("number"));
  }

  /** Items between brackets, with commas between them. */
  list<Item>(open: string, close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    this.expect(open);
    while (!this.accept(close)) {
      if (items.length > 0) this.expect(",");
      items.push(item());
    }
    return items;
  }

  range(token = this.peek()): SourceRange {
    return { file: this.file, start: token.start, end: token.start + token.text.length };
  }

  fail(message: string, token = this.peek()): never {
    const { line } = this.file.positionOf(token.start);
    fail("netlist-syntax", `${message} in '${this.file.lineText(line).trim()}'`, this.range(token));
  }
}
