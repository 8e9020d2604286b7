import type { SourceFile } from "../../diagnostics/source.js";
import type { CompilationUnit, NetKind } from "./ast.js";
import { Lexer } from "./lexer/lexer.js";
import { type CheckRoles, Cursor } from "./parser/cursor.js";
import { parseUnit } from "./parser/unit.js";
import { type PreprocessOptions, preprocess } from "./preprocessor/preprocessor.js";
import { Problems } from "./problems.js";

export { MacroTable } from "./preprocessor/macros.js";
export type { CheckRoles };

export interface ParseOptions extends PreprocessOptions {
  readonly systemVerilog: boolean;
  /** Whether assertions are kept. */
  readonly formal?: boolean;
  readonly checkRoles?: CheckRoles;
  /** What holds where no `` `default_nettype `` does. It is `wire` unless given. */
  readonly defaultNetKind?: NetKind | "none";
}

/** Preprocesses and parses one file. Its errors are thrown together, as one `InputError`. */
export function parseSource(file: SourceFile, options: ParseOptions): CompilationUnit {
  const problems = new Problems();
  const lexer = new Lexer(preprocess(file, options), options.systemVerilog, problems);
  const unit = parseUnit(
    new Cursor(lexer, problems, options.diagnostics, options.formal, options.checkRoles),
    file,
    options.defaultNetKind ?? "wire",
  );
  problems.throwIfAny();
  return unit;
}
