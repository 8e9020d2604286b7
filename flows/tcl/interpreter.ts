import { fail } from "../../core/diagnostics/diagnostic.js";
import { SourceFile, type SourceRange } from "../../core/diagnostics/source.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import { execute, executeScript, nested } from "../script/execute.js";
import type { Session } from "../session.js";
import { calculate } from "./expression.js";
import { formatList, type Piece, parseList, parsePieces, parseTcl, type TclCommand } from "./parser.js";

/** A word after substitution. */
export interface Argument {
  readonly text: string;
  readonly range: SourceRange;
  readonly body?: SourceRange;
}

type Variables = Map<string, string>;

interface TclProcedure {
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number];
  run(values: readonly Argument[], variables: Variables): string | Promise<string>;
}

/** Commands that stand in for the script commands, as those of SDC do. */
export interface Dialect {
  readonly names: readonly string[];
  /** Absent if there is no such command. */
  run(name: Argument, values: readonly Argument[]): string | undefined;
}

const ANY_NUMBER = Number.POSITIVE_INFINITY;
/** What `yosys -import` calls the commands whose names Tcl has taken. */
const RENAMED = new Map(Object.entries({ procs: "proc", renames: "rename" }));
/** The commonest of Tcl's own, which get a better message than an unknown command would. */
const UNSUPPORTED =
  /^(if|for|while|switch|incr|append|lappend|llength|concat|string|file|glob|info|global|return|catch|eval|exec|cd|rename|package|open|regexp|regsub|split|join|format|array|dict|exit)$/;

const wholeOf = (file: SourceFile): SourceRange => ({ file, start: 0, end: file.text.length });
const scriptOf = ({ text, body }: Argument): SourceRange => body ?? wholeOf(new SourceFile("<tcl>", text));
export const listOf = (text: string): string[] => parseList(new SourceFile("<tcl list>", text));

export async function runTcl(session: Session, file: SourceFile, argv: readonly string[]): Promise<void> {
  const interpreter = new Interpreter(session);
  interpreter.globals.set("argv", formatList(argv)).set("argc", String(argv.length)).set("argv0", file.path);
  await interpreter.run(parseTcl(wholeOf(file)), interpreter.globals);
}

export async function runDialect(session: Session, file: SourceFile, dialect: Dialect): Promise<void> {
  const interpreter = new Interpreter(session, dialect);
  await interpreter.run(parseTcl(wholeOf(file)), interpreter.globals);
}

/** An index or a wildcard in brackets, as in `data[3]`, which tools for constraints take as part of the name. */
const SUBSCRIPT = /^[\d*?]+$/;

class Interpreter {
  readonly globals: Variables = new Map();
  private hasImported = false;
  private readonly procedures = new Map<string, TclProcedure>(
    Object.entries<TclProcedure>({
      yosys: { arity: [1, ANY_NUMBER], run: (values) => this.yosys(values) },
      source: { arity: [1, 1], run: ([path], variables) => this.source(path, variables) },
      proc: { arity: [3, 3], run: (values) => this.define(values) },
      set: { arity: [1, 2], run: (values, variables) => this.set(values, variables) },
      foreach: { arity: [3, 3], run: (values, variables) => this.foreach(values, variables) },
      lindex: { arity: [2, 2], run: ([list, index]) => lindex(listOf(list.text), index) },
      list: { arity: [0, ANY_NUMBER], run: (values) => formatList(values.map(({ text }) => text)) },
      expr: { arity: [1, ANY_NUMBER], run: (values, variables) => this.expr(values, variables) },
      puts: { arity: [1, 1], run: ([{ text }]) => this.puts(text) },
    }),
  );

  constructor(
    private readonly session: Session,
    private readonly dialect?: Dialect,
  ) {
    // A file of constraints runs no script commands.
    if (dialect) this.procedures.delete("yosys");
  }

  async run(commands: readonly TclCommand[], variables: Variables): Promise<string> {
    let result = "";
    for (const command of commands) {
      const words: Argument[] = [];
      for (const { pieces, range, body } of command) {
        words.push({ text: await this.substitute(pieces, range, variables), range, body });
      }
      result = await nested(this.session, words[0].range, () => this.call(words, variables));
    }
    return result;
  }

  private async substitute(
    pieces: readonly Piece[],
    range: SourceRange,
    variables: Variables,
  ): Promise<string> {
    let text = "";
    for (const piece of pieces) {
      if (typeof piece === "string") text += piece;
      else if ("commands" in piece) text += await this.run(piece.commands, variables);
      else text += this.read(piece.variable, range, variables);
    }
    return text;
  }

  private read(name: string, range: SourceRange, variables: Variables): string {
    const environment = /^(?:::)?env\((.*)\)$/.exec(name)?.[1];
    const scope = name.startsWith("::") ? this.globals : variables;
    const value = environment === undefined ? scope.get(name.replace(/^::/, "")) : process.env[environment];
    return value ?? fail("unset-variable", `the Tcl variable '${name}' is not set`, range);
  }

  private async call([name, ...values]: readonly Argument[], variables: Variables): Promise<string> {
    const procedure = this.procedures.get(name.text);
    if (procedure) {
      const [least, most] = procedure.arity;
      if (values.length >= least && values.length <= most) return procedure.run(values, variables);
      fail("tcl-syntax", `'${name.text}' cannot be used with ${values.length} arguments here`);
    }
    if (UNSUPPORTED.test(name.text)) {
      fail("unsupported-tcl", `the Tcl command '${name.text}' is not supported`, name.range, [
        { message: "'help tcl' lists what is; for more, have tclsh write a .ys script" },
      ]);
    }
    if (this.dialect) return callDialect(this.dialect, name, values);
    if (!this.hasImported)
      fail("unknown-command", `unknown Tcl command '${name.text}'; is 'yosys -import' missing?`);
    await execute(this.session, {
      words: [{ ...name, text: RENAMED.get(name.text) ?? name.text }, ...values],
    });
    return "";
  }

  private async yosys(words: readonly Argument[]): Promise<string> {
    if (words[0].text === "-import") this.hasImported = true;
    else if (words.length > 1) await execute(this.session, { words });
    else await executeScript(this.session, new SourceFile("<tcl>", words[0].text));
    return "";
  }

  private source({ text, range }: Argument, variables: Variables): Promise<string> {
    return this.run(parseTcl(wholeOf(this.session.readSource(text, range))), variables);
  }

  private define([name, list, body]: readonly Argument[]): string {
    const parameters = plainNames(list);
    if (parameters.at(-1) === "args")
      fail("unsupported-tcl", "a proc with 'args' is not supported", list.range);
    this.procedures.set(name.text, {
      arity: [parameters.length, parameters.length],
      run: (values) =>
        this.run(parseTcl(scriptOf(body)), new Map(values.map(({ text }, at) => [parameters[at], text]))),
    });
    return "";
  }

  private set([name, value]: readonly Argument[], variables: Variables): string {
    if (/[(:]/.test(name.text)) fail("unsupported-tcl", "only plain variables can be set", name.range);
    if (value) variables.set(name.text, value.text);
    return this.read(name.text, name.range, variables);
  }

  private async foreach([list, items, body]: readonly Argument[], variables: Variables): Promise<string> {
    const names = plainNames(list);
    const elements = listOf(items.text);
    const commands = parseTcl(scriptOf(body));
    if (names.length === 0) fail("tcl-syntax", "foreach needs a variable", list.range);
    for (let at = 0; at < elements.length; at += names.length) {
      for (const [offset, name] of names.entries()) variables.set(name, elements[at + offset] ?? "");
      await this.run(commands, variables);
    }
    return "";
  }

  /** An expression in braces has not been substituted yet. */
  private async expr(values: readonly Argument[], variables: Variables): Promise<string> {
    const parts: string[] = [];
    for (const { text, range, body } of values) {
      parts.push(body ? await this.substitute(parsePieces(body), range, variables) : text);
    }
    return calculate(parts.join(" "), values[0].range);
  }

  private puts(text: string): string {
    this.session.log.terminal.out(`${text}\n`);
    return "";
  }
}

function callDialect(dialect: Dialect, name: Argument, values: readonly Argument[]): string {
  if (values.length === 0 && SUBSCRIPT.test(name.text)) return `[${name.text}]`;
  return (
    dialect.run(name, values) ??
    fail(
      "unknown-command",
      `unknown command '${name.text}'`,
      name.range,
      didYouMean(name.text, dialect.names),
    )
  );
}

function plainNames({ text, range }: Argument): string[] {
  const names = listOf(text);
  if (names.some((name) => /\s/.test(name)))
    fail("unsupported-tcl", "default values are not supported", range);
  return names;
}

function lindex(list: readonly string[], { text, range }: Argument): string {
  if (!/^(\d+|end)$/.test(text))
    fail("unsupported-tcl", `the index '${text}' is not a number or 'end'`, range);
  return list.at(text === "end" ? -1 : Number(text)) ?? "";
}
