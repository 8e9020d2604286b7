import { flagEntries } from "./cli/flags.js";
import type { Command } from "./commands/command.js";
import { optionRows, sortedCommands, synopsis } from "./commands/help.js";

const INTRODUCTION = `# Command reference

\`npm run docs\` generates this page from the tables that also drive parsing and \`lutsmith help COMMAND\`.
[Using lutsmith](usage.md) explains the script syntax, and \`select\` explains \`SELECTION\`.`;

const escapeText = (text: string): string => text.replace(/[*_<`|$[\\]/g, "\\$&");
const code = (text: string): string => `\`${text.replaceAll("|", "\\|")}\``;

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  return [headings, headings.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n");
}

function section(command: Command): string[] {
  const { name, summary, details, aliases } = command;
  const rows = optionRows(command).map(([forms, meaning]) => [
    forms.map(code).join(", "),
    escapeText(meaning),
  ]);
  return [
    `## ${name}`,
    `    ${synopsis(command)}`,
    escapeText(`${summary}.`) + (aliases ? ` Also ${aliases.map(code).join(", ")}.` : ""),
    ...(details?.split("\n").map(escapeText) ?? []),
    ...(rows.length > 0 ? [table(["Option", "Meaning"], rows)] : []),
  ];
}

/** The text of docs/commands.md. */
export async function commandReference(): Promise<string> {
  const commands = await sortedCommands();
  const flags = flagEntries().map(([name, { letter, value, help }]) => [
    [...(letter ? [`-${letter}`] : []), value ? `--${name} ${value}` : `--${name}`].map(code).join(", "),
    escapeText(help),
  ]);
  const blocks = [
    INTRODUCTION,
    commands.map(({ name }) => `[${escapeText(name)}](#${name})`).join(" · "),
    "## The program's flags",
    table(["Flag", "Meaning"], flags),
    ...commands.flatMap(section),
  ];
  return `${blocks.join("\n\n")}\n`;
}
