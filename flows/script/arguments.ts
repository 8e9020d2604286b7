import { fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../../core/diagnostics/source.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import type { Option, OptionTable, OptionValues } from "../../core/options.js";
import { splitAssignment } from "./literals.js";
import { type Statement, unquote, type Word } from "./statements.js";

/** One use of an option. Its values keep their quotes. */
export interface Use {
  readonly name: string;
  readonly values: readonly string[];
  readonly range?: SourceRange;
  /** How many operands came before it. */
  readonly position: number;
}

/** A command's arguments, checked against its table. */
export interface Call<Table extends OptionTable = OptionTable> {
  readonly options: OptionValues<Table>;
  /** The options in the order given, for commands in which that matters. */
  readonly uses: readonly Use[];
  readonly operands: readonly Word[];
  readonly hereDocument?: SourceFile;
}

export interface Syntax<Table extends OptionTable = OptionTable> {
  readonly name: string;
  readonly options: Table;
  /** The command whose help lists the options, if that is another. */
  readonly help?: string;
  /** Whether the first word that is none of its options ends them, so that the rest may be any text. */
  readonly optionsFirst?: boolean;
}

/** An option that a word names, and the value that is part of that word, if any. */
export interface Spelling {
  readonly name: string;
  readonly option: Option;
  readonly attached?: string;
}

export const looksLikeOption = (text: string): boolean => /^--?[A-Za-z]/.test(text);

/** Finds `-name`, `--name`, `--name=value` or `-Nvalue` in a table. */
export function findOption(table: OptionTable, text: string): Spelling | undefined {
  const [name, attached] = splitAssignment(text.replace(/^--?/, ""));
  if (Object.hasOwn(table, name)) return { name, option: table[name], attached };
  const option = table[text[1]];
  const takesAttached = option?.kind === "repeated" && option.attached;
  return takesAttached ? { name: text[1], option, attached: text.slice(2) } : undefined;
}

/** What stands for an option's values in its help. */
export function placeholdersOf(option: Option): readonly string[] {
  switch (option.kind) {
    case "flag":
    case "refused":
      return [];
    case "choice":
      return [option.choices.join("|")];
    case "repeated":
      return option.placeholders;
    default:
      return [option.placeholder];
  }
}

export function parseCall<Table extends OptionTable>(
  syntax: Syntax<Table>,
  statement: Statement,
): Call<Table> {
  const { words, hereDocument } = statement;
  const options: Record<string, unknown> = {};
  const uses: Use[] = [];
  const operands: Word[] = [];
  let optionsEnded = false;
  for (let at = 1; at < words.length; at++) {
    const word = words[at];
    const isOption =
      looksLikeOption(word.text) && !(syntax.optionsFirst && !findOption(syntax.options, word.text));
    if (!optionsEnded && word.text === "--") optionsEnded = true;
    else if (optionsEnded || !isOption) {
      operands.push(word);
      optionsEnded ||= syntax.optionsFirst === true;
    } else {
      const spelling = findOption(syntax.options, word.text) ?? unknownOption(syntax, word);
      const values = readValues(spelling, words, at);
      at += values.length - (spelling.attached === undefined ? 0 : 1);
      uses.push({ name: spelling.name, values, range: word.range, position: operands.length });
      options[spelling.name] = convert(spelling, values, options[spelling.name], word);
    }
  }
  return { options: options as OptionValues<Table>, uses, operands, hereDocument };
}

function unknownOption({ name, options, help = name }: Syntax, word: Word): never {
  const known = Object.keys(options).map((option) => `-${option}`);
  return fail("unknown-option", `${name} has no option ${word.text}`, word.range, [
    ...didYouMean(word.text, known),
    { message: `'help ${help}' lists its options` },
  ]);
}

function readValues({ name, option, attached }: Spelling, words: readonly Word[], at: number): string[] {
  const { range } = words[at];
  if (option.kind === "refused") {
    fail("unsupported-option", `${words[0].text} -${name} is not supported`, range, [
      { message: option.help },
    ]);
  }
  const wanted = placeholdersOf(option);
  const values = attached === undefined ? [] : [attached];
  if (values.length > wanted.length) fail("bad-option", `-${name} takes no value`, range);
  values.push(...words.slice(at + 1, at + 1 + wanted.length - values.length).map((word) => word.text));
  if (values.length < wanted.length) fail("bad-option", `-${name} needs ${wanted.join(" ")}`, range);
  return values;
}

function convert({ name, option }: Spelling, values: string[], earlier: unknown, word: Word): unknown {
  if (option.kind === "repeated") return [...(Array.isArray(earlier) ? earlier : []), values];
  if (values.length === 0) return true;
  const text = unquote(values[0]);
  const refuse = (wanted: string): never =>
    fail("bad-option", `-${name} takes ${wanted}, not '${text}'`, word.range);
  if (option.kind === "choice" && !option.choices.includes(text))
    refuse(`one of ${option.choices.join(", ")}`);
  if (option.kind !== "integer") return text;
  const { least = 0, most = Number.MAX_SAFE_INTEGER } = option;
  if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  return refuse(
    `a whole number ${option.most === undefined ? `of ${least} or more` : `from ${least} to ${most}`}`,
  );
}
