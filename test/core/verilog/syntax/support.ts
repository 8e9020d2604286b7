import { Diagnostics, InputError } from "../../../../core/diagnostics/diagnostic.js";
import { SourceFile } from "../../../../core/diagnostics/source.js";
import { MacroTable, parseSource } from "../../../../core/verilog/syntax/index.js";

export function optionsWith(overrides = {}) {
  const macros = new MacroTable();
  return { systemVerilog: true, macros, includeFolders: [], diagnostics: new Diagnostics(), ...overrides };
}

export const parse = (text: string, overrides = {}) =>
  parseSource(new SourceFile("t.v", text), optionsWith(overrides));

export const itemsOf = (body: string, overrides = {}) =>
  parse(`module m; ${body} endmodule`, overrides).modules[0].items;

export function problemsOf(text: string, overrides = {}) {
  try {
    parse(text, overrides);
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}

/** Each error as `line:column code: message`. */
export function errorsOf(text: string, overrides = {}): string[] {
  return problemsOf(text, overrides).map(({ range, code, message }) => {
    const { line, column } = range.file.positionOf(range.start);
    return `${line}:${column} ${code}: ${message}`;
  });
}
