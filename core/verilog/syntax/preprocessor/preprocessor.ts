import { type Diagnostics, fail } from "../../../diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../../../diagnostics/source.js";
import { didYouMean } from "../../../diagnostics/suggest.js";
import { readSource } from "../../../files/read.js";
import { MAX_EXPANDED_LENGTH, MAX_EXPANSIONS, MAX_INCLUDE_DEPTH, MAX_MACRO_DEPTH } from "../limits.js";
import { Problems } from "../problems.js";
import { Conditions } from "./conditions.js";
import { findInclude } from "./include.js";
import { Input } from "./input.js";
import { type Macro, type MacroTable, substitute } from "./macros.js";
import { Output } from "./output.js";

export interface PreprocessOptions {
  /** Definitions in the file are added to it. */
  readonly macros: MacroTable;
  readonly includeFolders: readonly string[];
  readonly diagnostics: Diagnostics;
  /** Told the path of each included file, for dependency lists. */
  readonly onInclude?: (path: string) => void;
}

/** Expands macros, includes and conditionals (IEEE 1800-2017, 22), and drops `translate_off` regions. */
export function preprocess(file: SourceFile, options: PreprocessOptions): Output {
  return new Preprocessor(options).run(file);
}

/** A backquote, or the start of something in which a backquote means nothing. */
const LANDMARK = /[`"\\]|\/[/*]/g;
const QUOTED_LANDMARK = /`/g;
const STRING = /"(?:[^"\\\n]|\\[\s\S])*"?/y;
const ESCAPED_NAME = /\\[^\s`]*/y;
const REST_OF_LINE = /.*/y;
const TRANSLATE = /\/[/*][ \t]*(?:synopsys|synthesis)[ \t]*translate_(?:off|on)\b/y;
const TIMESCALE = /\s*[\d.]+\s*[munpf]?s\s*\/\s*[\d.]+\s*[munpf]?s\b/y;
const INCLUDE_NAME = /"[^"\n]*"|<[^>\n]*>/y;

const FOR_THE_LEXER = ["default_nettype", "resetall", "begin_keywords", "end_keywords"];
/** Directives for simulators, which stand alone or take the rest of their line. */
const IGNORED_WORDS =
  /^(?:(?:end)?celldefine|(?:end)?protect|nounconnected_drive|delay_mode_\w+|(?:no)?suppress_faults|(?:en|dis)able_portfaults|(?:no)?accelerate|(?:no|auto)?expand_vectornets)$/;
const IGNORED_LINES = ["line", "default_decay_time", "default_trireg_strength", "uselib"];

/** A diagnostic follows the path through macros no further. */
const LONGEST_MACRO_PATH = 6;

class Preprocessor {
  private output = new Output();
  /** The texts being read, outermost first. */
  private readonly inputs: Input[] = [];
  private readonly conditions = new Conditions();
  private readonly problems = new Problems();
  private readonly included = new Map<string, SourceFile>();
  private translateOff: SourceRange | undefined;
  private hasWarnedOfTranslateOff = false;
  private expansions = 0;
  private expandedLength = 0;

  constructor(private readonly options: PreprocessOptions) {}

  run(file: SourceFile): Output {
    const input = new Input(file.text, file);
    this.read(input);
    this.conditions.checkAllClosed();
    this.problems.throwIfAny();
    if (this.translateOff) {
      const message = "no translate_on follows, so the rest of the file is left out";
      this.options.diagnostics.warn("unclosed-translate-off", message, this.translateOff);
    }
    this.output.append("", input, file.text.trimEnd().length);
    return this.output;
  }

  private get active(): boolean {
    return this.conditions.active && !this.translateOff;
  }

  private read(input: Input): void {
    this.inputs.push(input);
    while (!input.atEnd) {
      const start = input.position;
      const wasActive = this.active;
      const atDirective = this.skipPlainText(input);
      if (wasActive && input.position > start) {
        this.output.append(input.text.slice(start, input.position), input, start);
      }
      if (atDirective) this.readDirective(input);
    }
    this.inputs.pop();
  }

  /** Stops at a backquote, which it reports, or behind a comment that turns translation off or on. */
  private skipPlainText(input: Input): boolean {
    const landmark = input.inQuotes ? QUOTED_LANDMARK : LANDMARK;
    for (;;) {
      landmark.lastIndex = input.position;
      const found = landmark.exec(input.text);
      input.position = found ? found.index : input.text.length;
      if (!found) return false;
      if (found[0] === "`") return true;
      if (found[0] === '"') input.match(STRING);
      else if (found[0] === "\\") input.match(ESCAPED_NAME);
      else if (this.skipComment(input, found[0])) return false;
    }
  }

  /** Returns whether the comment turned translation off or on. */
  private skipComment(input: Input, opening: string): boolean {
    const start = input.position;
    const pragma = input.match(TRANSLATE);
    const end = input.text.indexOf(opening === "//" ? "\n" : "*/", start + 2);
    if (end < 0 && opening === "/*") {
      input.position = start + 2;
      fail("unclosed-comment", "this comment has no closing '*/'", input.rangeFrom(start));
    }
    input.position = end < 0 ? input.text.length : end + (opening === "//" ? 1 : 2);
    if (pragma === undefined || !this.conditions.active) return false;
    this.translateOff = pragma.endsWith("off") ? input.rangeFrom(start) : undefined;
    if (this.translateOff && !this.hasWarnedOfTranslateOff) {
      this.hasWarnedOfTranslateOff = true;
      const message =
        "the code up to translate_on is left out; `ifndef SYNTHESIS is the standard way to say so";
      this.options.diagnostics.warn("translate-off", message, this.translateOff);
    }
    return true;
  }

  private readDirective(input: Input): void {
    const start = input.position;
    if (this.readMacroOperator(input)) return;
    input.position++;
    const name = this.readMacroName(input);
    const range = input.rangeFrom(start);
    if (this.readConditional(name, input, range) || !this.active) return;
    if (name === undefined) this.problems.report("bad-directive", "expected a name after '`'", range);
    else if (FOR_THE_LEXER.includes(name)) this.output.append(`\`${name}`, input, start);
    else if (!this.readBuiltIn(name, input, range)) this.expand(name, input, start);
  }

  /** The paste and the two kinds of quote that a macro's text may hold. */
  private readMacroOperator(input: Input): boolean {
    const start = input.position;
    if (input.accept("``")) return true;
    const quote = input.accept('`\\`"') ? '\\"' : input.accept('`"') ? '"' : undefined;
    if (quote === undefined) return false;
    if (quote === '"' && input.use) input.inQuotes = !input.inQuotes;
    if (this.active) this.output.append(quote, input, start);
    return true;
  }

  /** In `` `a``b `` the macro is `ab`, unless only `a` is defined. */
  private readMacroName(input: Input): string | undefined {
    const start = input.position;
    const written = input.readName();
    if (!written?.includes("``")) return written;
    const whole = written.replaceAll("``", "");
    const [first] = written.split("``");
    if (this.options.macros.has(whole) || !this.options.macros.has(first)) return whole;
    input.position = start + first.length;
    return first;
  }

  private readOperand(input: Input, directive: SourceRange): string {
    input.skipSpace();
    const name = input.readName() ?? fail("bad-directive", "expected a macro's name after this", directive);
    return name.replaceAll("``", "");
  }

  private readConditional(name: string | undefined, input: Input, range: SourceRange): boolean {
    if (name === "else") this.conditions.branch(name, true, range);
    else if (name === "endif") this.conditions.end(range);
    else if (name === "ifdef" || name === "ifndef" || name === "elsif") {
      const isDefined = this.options.macros.has(this.readOperand(input, range));
      if (name === "elsif") this.conditions.branch(name, isDefined, range);
      else this.conditions.begin(isDefined === (name === "ifdef"), range);
    } else return false;
    return true;
  }

  private readBuiltIn(name: string, input: Input, range: SourceRange): boolean {
    switch (name) {
      case "define":
        this.define(input, range);
        return true;
      case "undef":
        this.options.macros.undefine(this.readOperand(input, range));
        return true;
      case "undefineall":
        this.options.macros.undefineAll();
        return true;
      case "include":
        this.include(input, range);
        return true;
      case "timescale":
        if (input.match(TIMESCALE) === undefined) input.readBody();
        return true;
      case "__FILE__":
        this.output.append(JSON.stringify(range.file.path), input, range.start);
        return true;
      case "__LINE__":
        this.output.append(String(range.file.positionOf(range.start).line), input, range.start);
        return true;
      default:
        return !this.options.macros.has(name) && skipToolDirective(name, input, range);
    }
  }

  private define(input: Input, directive: SourceRange): void {
    const name = this.readOperand(input, directive);
    const formals = input.accept("(") ? input.readFormals(directive) : undefined;
    input.skipBlanks();
    const start = input.position;
    const text = input.readBody();
    this.options.macros.add({ name, formals, text, range: input.rangeFrom(start) });
  }

  private include(input: Input, directive: SourceRange): void {
    input.skipSpace();
    const start = input.position;
    const quoted = input.match(INCLUDE_NAME) ?? this.expandAside(input);
    const range = input.rangeFrom(start);
    if (!/^(?:".*"|<.*>)$/.test(quoted)) fail("bad-directive", "expected a file name in quotes", directive);
    if (this.inputs.filter((open) => !open.use).length > MAX_INCLUDE_DEPTH) {
      const message = `includes nest more than ${MAX_INCLUDE_DEPTH} deep; does a file include itself?`;
      fail("limit-exceeded", message, range);
    }
    const path = findInclude(quoted.slice(1, -1), this.options.includeFolders, range);
    const file = this.included.get(path) ?? readSource(path, range);
    if (!this.included.has(path)) this.options.onInclude?.(path);
    this.included.set(path, file);
    this.charge(file.text.length, range);
    this.read(new Input(file.text, file));
    // The file may end in a comment, or in the middle of a line.
    this.output.append("\n", input, input.position);
  }

  /** The text that the macro or the quoted text at the position comes to. */
  private expandAside(input: Input): string {
    const main = this.output;
    this.output = new Output();
    const quoted = input.match(/`".*?`"/y);
    if (quoted !== undefined) this.read(new Input(quoted, input.file, input.rangeFrom(input.position)));
    else if (input.text[input.position] === "`") this.readDirective(input);
    this.problems.throwIfAny();
    const { text } = this.output;
    this.output = main;
    return text.trim();
  }

  private expand(name: string, input: Input, start: number): void {
    const { macros } = this.options;
    const macro = macros.get(name);
    if (!macro) {
      const notes = didYouMean(name, [...macros.names(), "define", "include", "ifdef", "elsif", "endif"]);
      this.problems.report(
        "undefined-macro",
        `the macro \`${name} is not defined`,
        input.rangeFrom(start),
        notes,
      );
      return;
    }
    const text = macro.formals
      ? substitute(macro, this.readActuals(macro, input.rangeFrom(start)))
      : macro.text;
    const use = through(input.rangeFrom(start), macro);
    if (this.inputs.length > MAX_MACRO_DEPTH) {
      fail(
        "limit-exceeded",
        `macros nest more than ${MAX_MACRO_DEPTH} deep; does \`${name} use itself?`,
        use,
      );
    }
    this.charge(text.length, use);
    const expansion = new Input(text, input.file, use);
    expansion.inQuotes = input.inQuotes;
    this.read(expansion);
  }

  private readActuals({ name, formals = [], range }: Macro, use: SourceRange): string[] {
    const notes = [{ message: "it is defined here", range }];
    // The name may be the last word of another macro, whose use the arguments follow.
    const input = this.inputs.findLast((open) => {
      open.skipSpace();
      return !open.atEnd || !open.use;
    });
    if (!input?.accept("(")) fail("macro-arguments", `the macro \`${name} needs arguments`, use, notes);
    const actuals = input.readArguments(use);
    const given = actuals.length === 1 && actuals[0] === "" && formals.length === 0 ? 0 : actuals.length;
    if (given > formals.length || formals.slice(given).some((formal) => formal.fallback === undefined)) {
      fail(
        "macro-arguments",
        `the macro \`${name} takes ${formals.length} arguments, not ${given}`,
        use,
        notes,
      );
    }
    return formals.map((formal, index) => actuals[index] || (formal.fallback ?? ""));
  }

  private charge(length: number, range: SourceRange): void {
    this.expandedLength += length;
    if (++this.expansions > MAX_EXPANSIONS) {
      fail("limit-exceeded", `one file expands more than ${MAX_EXPANSIONS} macros and includes`, range);
    }
    if (this.expandedLength > MAX_EXPANDED_LENGTH) {
      fail(
        "limit-exceeded",
        `macros and includes add more than ${MAX_EXPANDED_LENGTH >> 20} MB to one file`,
        range,
      );
    }
  }
}

/** Skips a directive that has no bearing on the circuit, and refuses one that has. */
function skipToolDirective(name: string, input: Input, range: SourceRange): boolean {
  const line = name === "pragma" || IGNORED_LINES.includes(name) ? input.match(REST_OF_LINE) : undefined;
  if (name === "protected" || (name === "pragma" && line?.includes("begin_protected"))) {
    fail("unsupported", "encrypted source cannot be read", range);
  }
  if (name === "unconnected_drive") {
    fail("unsupported", "`unconnected_drive is not supported; connect the inputs to constants", range);
  }
  return line !== undefined || IGNORED_WORDS.test(name);
}

/** The range of a use, with one more macro at the inner end of its path. */
function through(use: SourceRange, macro: Macro, depth = 0): SourceRange {
  const { file, start, end, expansion } = use;
  if (!expansion) return { file, start, end, expansion: { macro: macro.name, body: macro.range } };
  if (depth >= LONGEST_MACRO_PATH) return use;
  return {
    file,
    start,
    end,
    expansion: { macro: expansion.macro, body: through(expansion.body, macro, depth + 1) },
  };
}
