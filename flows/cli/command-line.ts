import parser from "yargs-parser";
import { fail } from "../../core/diagnostics/diagnostic.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import { isFile } from "../../core/files/read.js";
import type { Command } from "../commands/command.js";
import { requireCommand } from "../commands/registry.js";
import { findOption, looksLikeOption, parseCall, placeholdersOf } from "../script/arguments.js";
import { splitAssignment } from "../script/literals.js";
import { statementOf } from "../script/statements.js";
import { FLAGS, type FlagName, flagEntries } from "./flags.js";

/** The program's arguments. */
export class CommandLine {
  constructor(
    private readonly parsed: parser.Arguments,
    /** The files and the flags, as `--name=value`, in the order given. */
    readonly sequence: readonly string[],
    /** The words of a flow that was named directly, as in `lutsmith synth_ice40 -top top top.v`. */
    readonly flow: readonly string[],
    /** What followed `--`. */
    readonly trailing: readonly string[],
  ) {}

  get files(): string[] {
    return this.parsed._.map(String);
  }

  all(name: FlagName): string[] {
    return this.parsed[name] ?? [];
  }

  last(name: FlagName): string | undefined {
    return this.all(name).at(-1);
  }

  count(name: FlagName): number {
    return this.parsed[name];
  }

  has(name: FlagName): boolean {
    return this.count(name) > 0;
  }
}

const isFlowName = (word: string): boolean =>
  /^(synth(_\w+)?|prep|report|verify)$/.test(word) && !isFile(word);
const takesValue = (name: FlagName): boolean => "value" in FLAGS[name];

export async function parseCommandLine(argv: readonly string[]): Promise<CommandLine> {
  const pending = [...argv];
  const own: string[] = [];
  const flowWords: string[] = [];
  let flow: Command | undefined;
  for (let word = pending.shift(); word !== undefined && word !== "--"; word = pending.shift()) {
    if (flow && belongsToFlow(flow, word)) flowWords.push(word, ...takeFlowValues(flow, word, pending));
    else if (looksLikeOption(word)) own.push(...spellOut(word, pending));
    else if (flow || !isFlowName(word)) own.push(word);
    else {
      flow = await requireCommand({ text: word });
      flowWords.push(word);
    }
  }
  // The value of a misspelt option would otherwise be reported first, as a file that cannot be read.
  if (flow) parseCall(flow, statementOf(flowWords));
  const names = flagEntries().map(([name]) => name);
  const parsed = parser(own, {
    count: names.filter((name) => !takesValue(name)),
    array: names.filter(takesValue).map((key) => ({ key, string: true })),
    configuration: {
      "boolean-negation": false,
      "greedy-arrays": false,
      "parse-positional-numbers": false,
      "camel-case-expansion": false,
    },
  });
  return new CommandLine(parsed, own, flowWords, pending);
}

/** A word that is none of the program's flags is left to the flow, which knows what it might have meant. */
function belongsToFlow(flow: Command, word: string): boolean {
  if (!looksLikeOption(word)) return false;
  if (findOption(flow.options, word)) return true;
  return !/^-(-|[DIGW]|[jv]\d+$|[qQT]*.$)/.test(word);
}

function takeFlowValues(flow: Command, word: string, pending: string[]): string[] {
  const spelling = findOption(flow.options, word);
  return spelling && spelling.attached === undefined
    ? pending.splice(0, placeholdersOf(spelling.option).length)
    : [];
}

/**
 * Rewrites a flag as `--name=value`. Yosys's flags follow getopt, which yargs does not: they cluster, as
 * in `-ql LOG`, and the rest of the word is the value, as in `-DWIDTH=8`.
 */
function spellOut(word: string, pending: string[]): string[] {
  const spell = (name: FlagName, attached: string | undefined): string => {
    if (!takesValue(name)) return `--${name}`;
    return `--${name}=${attached ?? pending.shift() ?? fail("bad-option", `${word} needs a value`)}`;
  };
  if (word.startsWith("--")) {
    const [given, attached] = splitAssignment(word.slice(2));
    const [name] = flagEntries().find(([name]) => name === given) ?? unknownFlag(`--${given}`);
    if (attached !== undefined && !takesValue(name)) fail("bad-option", `--${name} takes no value`);
    return [spell(name, attached)];
  }
  const spelt: string[] = [];
  for (let at = 1; at < word.length; at++) {
    const [name] = flagEntries().find(([, flag]) => flag.letter === word[at]) ?? unknownFlag(word);
    spelt.push(spell(name, word.slice(at + 1) || undefined));
    if (takesValue(name)) break;
  }
  return spelt;
}

function unknownFlag(word: string): never {
  const known = flagEntries().map(([name]) => `--${name}`);
  return fail("unknown-option", `unknown option ${word}`, undefined, [
    ...didYouMean(word, known),
    { message: "'lutsmith --help' lists the options" },
  ]);
}
