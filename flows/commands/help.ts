import type { Option } from "../../core/options.js";
import { placeholdersOf } from "../script/arguments.js";
import { type Command, command } from "./command.js";
import { allCommands, namesOf, requireCommand } from "./registry.js";

const PAGE_WIDTH = 100;
const OPTION_COLUMN = 28;

export function synopsis({ name, options, operands }: Command): string {
  return [name, Object.keys(options).length > 0 ? "[options]" : "", operands].filter(Boolean).join(" ");
}

/** Each option as it is typed, with its meaning. Neighbours that mean the same share a row. */
export function optionRows({ options }: Command): [forms: string[], meaning: string][] {
  const rows: [string[], string][] = [];
  const meaningOf = ({ kind, help }: Option): string =>
    kind === "refused" ? `Not supported. ${help}` : help;
  for (const [name, option] of Object.entries(options)) {
    const form = [`-${name}`, ...placeholdersOf(option)].join(" ");
    const last = rows.at(-1);
    if (last?.[1] === meaningOf(option)) last[0].push(form);
    else rows.push([[form], meaningOf(option)]);
  }
  return rows;
}

function wrap(text: string, indent: number): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${PAGE_WIDTH - indent - 1}}(?=\\s|$)|\\S+`, "g")) ?? [];
  return lines.map((line) => " ".repeat(indent) + line);
}

function twoColumns(left: string, right: string): string[] {
  const [first, ...rest] = wrap(right, OPTION_COLUMN);
  if (left.length + 4 > OPTION_COLUMN) return [...wrap(left, 2), first, ...rest];
  return [`  ${left}`.padEnd(OPTION_COLUMN) + first.trimStart(), ...rest];
}

function explain(command: Command): string[] {
  const { summary, details, aliases } = command;
  const paragraphs = [
    `${summary}.`,
    ...(details?.split("\n") ?? []),
    ...(aliases ? [`Also: ${aliases.join(", ")}.`] : []),
  ];
  const options = optionRows(command).flatMap(([forms, meaning]) => twoColumns(forms.join(", "), meaning));
  return [
    synopsis(command),
    ...paragraphs.flatMap((paragraph) => ["", ...wrap(paragraph, 2)]),
    "",
    ...options,
  ];
}

export const sortedCommands = async (): Promise<Command[]> =>
  (await allCommands()).sort((a, b) => (a.name < b.name ? -1 : 1));

export const helpCommand = command({
  name: "help",
  summary: "List the commands, or explain some",
  options: {},
  operands: "[COMMAND...]",
  async run({ log }, { operands }) {
    const lines: string[] = [];
    for (const word of operands) lines.push(...explain(await requireCommand(word)));
    if (operands.length === 0) {
      for (const each of await sortedCommands())
        lines.push(...twoColumns(namesOf(each).join(", "), each.summary));
    }
    log.write(`${lines.join("\n")}\n`);
  },
});
