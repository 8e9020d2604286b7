import type { SourceFile, SourceRange } from "../../diagnostics/source.js";

export interface Line {
  readonly words: readonly string[];
  readonly range: SourceRange;
}

const TOKEN = /#.*|\\[^\S\n]*\n|\n|"[^"\\\n]*(?:\\.[^"\\\n]*)*"(?!\S)|(?:[^\s#\\]|\\(?![^\S\n]*\n))+/g;

/** The lines that say something, with comments dropped and continued lines joined. */
export function* linesOf(file: SourceFile): Generator<Line> {
  let words: string[] = [];
  let start = 0;
  let end = 0;
  for (const { 0: token, index } of `${file.text}\n\n`.matchAll(TOKEN)) {
    if (token === "\n") {
      if (words.length > 0) yield { words, range: { file, start, end } };
      words = [];
    } else if (token[0] !== "#" && !token.endsWith("\n")) {
      if (words.length === 0) start = index;
      end = index + token.length;
      words.push(token);
    }
  }
}
