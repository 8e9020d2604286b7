import { fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceRange } from "../../core/diagnostics/source.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import type { Objects } from "../../core/timing/constraints.js";
import { looksLikeOption } from "../script/arguments.js";
import type { Argument } from "../tcl/interpreter.js";
import { parseObjects } from "./sdc-objects.js";
import { parseDecimal } from "./units.js";

/** Options are blank-separated, without their dashes. */
export interface SdcSyntax {
  readonly flags?: string;
  /** The options that take a value. Each may be repeated. */
  readonly values?: string;
  /** The fewest and the most. */
  readonly operands: readonly [number, number];
}

/** The arguments of one SDC command, checked against its syntax. */
export class SdcCall {
  readonly name: string;
  readonly range: SourceRange;
  readonly operands: Argument[] = [];
  private readonly options = new Map<string, Argument[]>();

  constructor(name: Argument, words: readonly Argument[], syntax: SdcSyntax) {
    this.name = name.text;
    this.range = name.range;
    const [flags, valued] = [syntax.flags, syntax.values].map((names) => names?.split(" ") ?? []);
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      if (!looksLikeOption(word.text)) {
        this.operands.push(word);
        continue;
      }
      const option = this.spellOut(word, [...flags, ...valued]);
      const value = flags.includes(option) ? word : words[++at];
      if (!value) fail("bad-constraint", `-${option} needs a value`, word.range);
      this.options.set(option, [...this.values(option), value]);
    }
    const [fewest, most] = syntax.operands;
    const extra = this.operands[most];
    if (extra) fail("bad-constraint", `${this.name} has an argument too many`, extra.range);
    if (this.operands.length < fewest) fail("bad-constraint", `${this.name} lacks an argument`);
  }

  has(option: string): boolean {
    return this.options.has(option);
  }

  values(option: string): readonly Argument[] {
    return this.options.get(option) ?? [];
  }

  value(option: string): Argument | undefined {
    return this.values(option).at(-1);
  }

  required(option: string): Argument {
    return this.value(option) ?? fail("bad-constraint", `${this.name} needs -${option}`);
  }

  objects(lists: readonly Argument[]): Objects {
    return lists.flatMap(({ text, range }) => {
      const objects = parseObjects(text, range);
      return objects.length > 0 ? objects : fail("bad-constraint", "this list names nothing", range);
    });
  }

  /** Nanoseconds, as picoseconds. */
  time({ text, range }: Argument, sign?: "positive"): number {
    const picoseconds = 1000 * parseDecimal(text.replace(/\s*ns$/, ""));
    if (sign ? picoseconds >= 1 : Number.isFinite(picoseconds)) return picoseconds;
    return fail("bad-constraint", `'${text}' is not a ${sign ? "positive " : ""}time in ns`, range);
  }

  count({ text, range }: Argument): number {
    const count = parseDecimal(text);
    if (Number.isInteger(count) && count > 0) return count;
    return fail("bad-constraint", `'${text}' is not a whole number of 1 or more`, range);
  }

  /** An option may be cut short for as long as it stays the only match. */
  private spellOut({ text, range }: Argument, known: readonly string[]): string {
    const given = text.slice(1);
    const matches = known.includes(given) ? [given] : known.filter((option) => option.startsWith(given));
    if (matches.length === 1) return matches[0];
    const spelt = known.map((option) => `-${option}`);
    return fail("bad-constraint", `${this.name} ${text} is not supported`, range, [
      ...didYouMean(text, spelt),
      { message: spelt.length > 0 ? `its options are ${spelt.join(", ")}` : "it has no options" },
    ]);
  }
}
