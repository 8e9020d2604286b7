// How each kind of field is spelled. Printing and parsing stand side by side, so that they cannot drift apart.
import type { Pin } from "../cell.js";
import type { Properties } from "../property.js";
import type { Net, Value } from "../value.js";
import { parseProperty, spellProperty } from "./literals.js";
import { spellName, type Tokens } from "./tokens.js";

export interface Printer {
  /** The width of the statement's result. */
  readonly width: number;
  value(value: Value): string;
}

export interface Parser {
  /** The width of the statement's result. */
  readonly width: number;
  readonly tokens: Tokens;
  value(): Value;
}

/** A field without a `fallback` is known by its position. One with it is `key=value`, and may be left out. */
export interface Field<Held> {
  print(held: Held, printer: Printer): string;
  parse(parser: Parser): Held;
  fallback?(width: number): Held;
}

export type Fields<Record> = { readonly [Key in keyof Record]-?: Field<Record[Key]> };

export function optional<Held>(field: Field<Held>, fallback: (width: number) => Held): Field<Held> {
  return { ...field, fallback };
}

export const value: Field<Value> = {
  print: (held, printer) => printer.value(held),
  parse: (parser) => parser.value(),
};

export const net: Field<Net> = {
  print: (held, printer) => printer.value([held]),
  parse(parser) {
    const token = parser.tokens.peek();
    const bits = parser.value();
    return bits.length === 1 ? bits[0] : parser.tokens.fail("expected one bit", token);
  },
};

export const integer: Field<number> = { print: String, parse: ({ tokens }) => tokens.integer() };
export const name: Field<string> = { print: spellName, parse: ({ tokens }) => tokens.name() };

export function choice<Choice extends string>(...choices: Choice[]): Field<Choice> {
  return {
    print: String,
    parse: ({ tokens }) =>
      choices.find((word) => tokens.accept(word)) ?? tokens.fail(`expected ${choices.join(" or ")}`),
  };
}

/** `key` alone stands for `key=true`. */
export function flag(fallback = false): Field<boolean> {
  const words = choice("true", "false");
  return { print: String, parse: (parser) => words.parse(parser) === "true", fallback: () => fallback };
}

export function list<Item>(item: Field<Item>): Field<readonly Item[]> {
  return {
    print: (items, printer) => `[${items.map((held) => item.print(held, printer)).join(", ")}]`,
    parse: (parser) => parser.tokens.list("[", "]", () => item.parse(parser)),
  };
}

export const properties: Field<Properties> = {
  print: (held) =>
    `(${Array.from(held, ([key, property]) => `${spellName(key)}=${spellProperty(property)}`).join(", ")})`,
  parse: ({ tokens }) =>
    new Map(
      tokens.list("(", ")", () => {
        const key = tokens.name();
        tokens.expect("=");
        return [key, parseProperty(tokens)];
      }),
    ),
  fallback: () => new Map(),
};

/** `NAME=value`, `output NAME:width` or `inout NAME=value`. */
export const pin: Field<Pin> = {
  print({ name, direction, width, input }, printer) {
    if (direction === "output") return `output ${spellName(name)}:${width}`;
    return `${direction === "inout" ? "inout " : ""}${spellName(name)}=${printer.value(input)}`;
  },
  parse(parser) {
    const { tokens } = parser;
    const direction = tokens.peek(1).text === "=" ? "input" : choice("output", "inout").parse(parser);
    const name = tokens.name();
    tokens.expect(direction === "output" ? ":" : "=");
    if (direction === "output") return { name, direction, width: tokens.integer(), input: [] };
    const input = parser.value();
    return { name, direction, width: input.length, input };
  },
};

/** A record's fields, with blanks between them. */
export function record<Held extends object>(fields: Fields<Held>): Field<Held> {
  const keys = Object.keys(fields) as (keyof Held & string)[];
  return {
    print: (held, printer) =>
      keys.flatMap((key) => printField(key, fields[key], held[key], printer) ?? []).join(" "),
    parse(parser) {
      const { tokens } = parser;
      const held = {} as Held;
      for (const key of keys) {
        const field = fields[key];
        held[key] = field.fallback ? field.fallback(parser.width) : field.parse(parser);
      }
      while (tokens.peek().kind === "word") {
        const key = keys.find((key) => fields[key].fallback && tokens.accept(key));
        if (!key) return tokens.fail(`unknown field '${tokens.peek().text}'`);
        if (typeof held[key] === "boolean" && tokens.peek().text !== "=") {
          Object.assign(held, { [key]: true });
        } else {
          tokens.expect("=");
          held[key] = fields[key].parse(parser);
        }
      }
      return held;
    },
  };
}

function printField<Held>(key: string, field: Field<Held>, held: Held, printer: Printer): string | undefined {
  const text = field.print(held, printer);
  if (!field.fallback) return text;
  if (text === field.print(field.fallback(printer.width), printer)) return undefined;
  return held === true ? key : `${key}=${text}`;
}
