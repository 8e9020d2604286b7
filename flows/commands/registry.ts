import { fail } from "../../core/diagnostics/diagnostic.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import type { Word } from "../script/statements.js";
import type { Command } from "./command.js";
import { hierarchyCommands } from "./hierarchy.js";
import { verilogCommands } from "./read-verilog.js";
import { familyCommands } from "./synth-family.js";
import { writerCommands } from "./write.js";

/** What nearly every build uses. The rest is loaded when a script first needs it. */
const commonCommands = (): Command[] => [
  ...verilogCommands,
  ...hierarchyCommands,
  ...familyCommands(),
  ...writerCommands,
];

export const namesOf = (command: Command): string[] => [command.name, ...(command.aliases ?? [])];

export async function allCommands(): Promise<Command[]> {
  const { furtherCommands } = await import("./further.js");
  return [...commonCommands(), ...furtherCommands];
}

async function findCommand(name: string): Promise<Command | undefined> {
  const isIt = (command: Command): boolean => namesOf(command).includes(name);
  return commonCommands().find(isIt) ?? (await allCommands()).find(isIt);
}

export async function requireCommand({ text, range }: Word): Promise<Command> {
  const command = await findCommand(text);
  if (command) return command;
  const { adviceOn } = await import("./missing.js");
  const advice = adviceOn(text);
  if (advice) fail("unsupported-command", `lutsmith has no command '${text}'`, range, [{ message: advice }]);
  return fail("unknown-command", `unknown command '${text}'`, range, [
    ...didYouMean(text, (await allCommands()).flatMap(namesOf)),
    { message: "'help' lists the commands" },
  ]);
}
