import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Option, OptionTable } from "../../core/options.js";
import type { Call, Syntax } from "../script/arguments.js";
import { unquote, type Word } from "../script/statements.js";
import type { Session } from "../session.js";

/** A script command. Its description drives parsing, `help` and the reference page. */
export interface Command<Table extends OptionTable = OptionTable> extends Syntax<Table> {
  readonly aliases?: readonly string[];
  /** One line, for the list of commands. */
  readonly summary: string;
  readonly details?: string;
  /** What follows the options, as in `FILE...`. Without it the command takes none. */
  readonly operands?: string;
  run(session: Session, call: Call<Table>): void | Promise<void>;
}

/** Gives `run` the types of the options in the table. */
export function command<const Table extends OptionTable>(definition: Command<Table>): Command {
  return definition as Command;
}

export const flag = (help: string) => ({ kind: "flag", help }) as const;
export const text = (placeholder: string, help: string) => ({ kind: "text", placeholder, help }) as const;
export const refused = (help: string) => ({ kind: "refused", help }) as const;

export function repeated(placeholders: string, help: string) {
  return { kind: "repeated", placeholders: placeholders.split(" "), help } as const;
}

/** A repeated option of one letter, whose value may follow it directly. */
export const attached = (placeholder: string, help: string) =>
  ({ ...repeated(placeholder, help), attached: true }) as const;

/** Gives each of the blank-separated names the same option. */
export function each(names: string, option: Option): Record<never, Option> {
  return Object.fromEntries(names.split(" ").map((name) => [name, option]));
}

/** Flags of Yosys that make no difference here. */
export const noEffect = (names: string, reason?: string): Record<never, Option> =>
  each(names, flag(reason ? `No effect: ${reason}.` : "No effect."));

/** The values of a repeated option that takes one word, without their quotes. */
export const valuesOf = (uses: readonly (readonly string[])[] = []): string[] =>
  uses.map(([value]) => unquote(value));

export const wordsOf = (uses: readonly (readonly string[])[] = []): Word[] =>
  uses.map(([text]) => ({ text }));

export function atMostOne(operands: readonly Word[], what: string): Word | undefined {
  const [first, extra] = operands;
  if (extra) fail("bad-argument", `'${extra.text}' is one ${what} too many`, extra.range);
  return first;
}

export function exactlyOne(operands: readonly Word[], what: string): Word {
  return atMostOne(operands, what) ?? fail("bad-argument", `a ${what} is missing`);
}
