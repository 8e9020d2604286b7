import { SourceFile, type SourceRange } from "../../../diagnostics/source.js";

const COMMAND_LINE = "<command line>";

export interface Formal {
  readonly name: string;
  readonly fallback?: string;
}

export interface Macro {
  readonly name: string;
  /** Absent for a macro that is used without parentheses. */
  readonly formals?: readonly Formal[];
  readonly text: string;
  /** Where the text is written. */
  readonly range: SourceRange;
}

/** The macros in force. One table serves all the files of a run, so that definitions carry over. */
export class MacroTable {
  private readonly macros = new Map<string, Macro>();

  constructor() {
    this.reset();
  }

  /** Leaves only the macros that code written for Yosys expects. */
  reset(): void {
    this.macros.clear();
    this.define("SYNTHESIS", "1");
    this.define("YOSYS", "1");
  }

  /** Defines a macro from outside the source, as `-D name=text` does. */
  define(name: string, text = ""): void {
    const file = new SourceFile(COMMAND_LINE, `${name}=${text}`);
    this.add({ name, text, range: { file, start: name.length + 1, end: file.text.length } });
  }

  add(macro: Macro): void {
    this.macros.set(macro.name, macro);
  }

  undefine(name: string): void {
    this.macros.delete(name);
  }

  has(name: string): boolean {
    return this.macros.has(name);
  }

  get(name: string): Macro | undefined {
    return this.macros.get(name);
  }

  names(): string[] {
    return [...this.macros.keys()];
  }

  /** Forgets what `` `define `` made, as `` `undefineall `` does, and keeps what came from outside. */
  undefineAll(): void {
    for (const macro of this.macros.values()) {
      if (macro.range.file.path !== COMMAND_LINE) this.macros.delete(macro.name);
    }
  }
}

/** What a formal's name may be mistaken in: quotes and pastes, strings, comments, numbers and other names. */
const WORDS = /`\\`"|`"|``|"(?:[^"\\\n]|\\.)*"|\/\*.*?\*\/|'[sS]?[bodhBODH]|[$`]?\w[\w$]*/gs;

/** The macro's text with each formal replaced by its actual. */
export function substitute(macro: Macro, actuals: readonly string[]): string {
  const byName = new Map(macro.formals?.map((formal, index) => [formal.name, actuals[index]]));
  return macro.text.replace(WORDS, (word) => {
    // A formal after a backquote names a macro to use.
    const named = word.startsWith("`") ? byName.get(word.slice(1)) : undefined;
    return named === undefined ? (byName.get(word) ?? word) : `\`${named}`;
  });
}
