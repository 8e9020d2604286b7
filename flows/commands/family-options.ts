// The options of a command that serves several families.
import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Option, OptionTable, OptionValues } from "../../core/options.js";
import type { Target } from "../../targets/target.js";

/** One table that takes what any of the tables does. `describe` gives the help where theirs differ. */
export function mergeOptions(
  tables: readonly OptionTable[],
  describe: (name: string) => string,
): OptionTable {
  const merged: Record<string, Option> = {};
  for (const [name, option] of tables.flatMap((table) => Object.entries(table))) {
    const earlier = merged[name] ?? option;
    const help = earlier.help === option.help ? option.help : describe(name);
    merged[name] =
      earlier.kind === "choice" && option.kind === "choice"
        ? { kind: "choice", choices: [...new Set([...earlier.choices, ...option.choices])], help }
        : { ...(earlier.kind === "refused" ? option : earlier), help };
  }
  return merged;
}

/** Fails if the user has given an option of the merged table that the family's own table does not take. */
export function checkOptions(
  given: OptionValues,
  merged: OptionTable,
  own: OptionTable,
  { title }: Target,
): void {
  for (const name of Object.keys(merged).filter((known) => known in given)) {
    const option = own[name];
    if (!option || option.kind === "refused") fail("bad-option", `-${name} does not apply to ${title}`);
    if (option.kind === "choice" && !option.choices.includes(String(given[name]))) {
      fail(
        "bad-option",
        `for ${title}, -${name} takes one of ${option.choices.join(", ")}, not '${given[name]}'`,
      );
    }
  }
}
