import { fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile } from "../../core/diagnostics/source.js";
import type { Word } from "./statements.js";

/** A comment or a continued line, or else a word. Within a word `//` and `/*` are parts of a path. */
const TOKEN = /(?:\/\/|#).*|\/\*[\s\S]*?(?:\*\/|$)|\\\n|((?:"[^"\n]*"|\\(?!\n)|[^\s\\])+)/g;
const VARIABLE = /\$(?:\{(\w+)\}|\((\w+)\)|(\w+))/g;

/** The words of a simulator's file list, with environment variables filled in. */
export function parseFileList(file: SourceFile): Word[] {
  return [...file.text.matchAll(TOKEN)].flatMap(({ 0: whole, 1: word, index }): Word[] => {
    const range = { file, start: index, end: index + whole.length };
    if (whole.startsWith("/*") && !whole.endsWith("*/"))
      fail("unclosed-comment", "this comment never ends", range);
    if (!word) return [];
    const text = word.replace(VARIABLE, (_, braced, bracketed, bare) => {
      const name = braced ?? bracketed ?? bare;
      return (
        process.env[name] ?? fail("unset-variable", `the environment variable ${name} is not set`, range)
      );
    });
    return text ? [{ text, range }] : [];
  });
}
