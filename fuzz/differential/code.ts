// Generated source as a tree that knows how to get smaller, and that reads in two languages.

export type Part = string | number | Code | readonly Part[];
export type Language = "verilog" | "systemVerilog";
/** `reference` is the Verilog that Icarus runs, which steers round its faults. */
export type Dialect = Language | "reference";

/** Something that a module declares and drives. It is printed only if the outputs depend on it. */
export class Definition {
  declaration: Part = "";
  body: Part = "";
}

export class Code {
  /** What may stand in its place and leave the design legal, simplest first. */
  simpler: readonly Part[] = [];
  replacement: Part | undefined;
  definition: Definition | undefined;

  constructor(readonly spelling: Readonly<Record<Dialect, Part>>) {}

  orElse(...simpler: Part[]): this {
    this.simpler = simpler;
    return this;
  }
}

export function code(strings: TemplateStringsArray, ...values: Part[]): Code {
  const parts = strings.flatMap((text, index) => [text, values[index] ?? ""]);
  return either(parts, parts);
}

/** Two spellings of one meaning. Icarus runs the first, which lets it judge the second too. */
export const either = (verilog: Part, systemVerilog: Part): Code =>
  new Code({ verilog, systemVerilog, reference: verilog });

/** What is synthesised in both languages, and a spelling of the same meaning for Icarus. */
export const sparingIcarus = (synthesised: Part, reference: Part): Code =>
  new Code({ verilog: synthesised, systemVerilog: synthesised, reference });

/** A use of what `definition` declares. */
export function reference(definition: Definition, text: Part): Code {
  const use = either(text, text);
  use.definition = definition;
  return use;
}

export const joined = (parts: readonly Part[], separator: string): Part =>
  parts.map((part, index) => (index === 0 ? part : [separator, part]));

export function print(part: Part, language: Dialect, visit?: (node: Code) => void): string {
  if (typeof part !== "object") return String(part);
  if (!(part instanceof Code)) return part.map((child) => print(child, language, visit)).join("");
  if (part.replacement !== undefined) return print(part.replacement, language, visit);
  visit?.(part);
  return print(part.spelling[language], language, visit);
}
