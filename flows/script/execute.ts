import { fail, InputError, type Note, type Problem } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../../core/diagnostics/source.js";
import { requireCommand } from "../commands/registry.js";
import type { Session } from "../session.js";
import { parseCall } from "./arguments.js";
import { lookAhead } from "./look-ahead.js";
import { parseScript, type Statement } from "./statements.js";

const DEEPEST_NESTING = 100;

/** What word processors and web pages put in place of the characters that scripts need. */
const PASTED_CHARACTERS: readonly (readonly [RegExp, string])[] = [
  [/[\u00a0\u202f]/, "a no-break space"],
  [/[\u2018\u2019\u201c\u201d]/, "a curly quote"],
  [/^[\u2010-\u2014\u2212]/, "a dash that is not '-'"],
];

/** `name:` marks a place for `script FILE FROM:TO`, and is otherwise skipped. */
const isLabel = ({ words }: Statement): boolean => words[0].text.endsWith(":");

export async function executeScript(session: Session, script: SourceFile): Promise<void> {
  await executeAll(session, parseScript(script));
}

export async function executeAll(session: Session, statements: readonly Statement[]): Promise<void> {
  lookAhead(session, statements);
  for (const statement of statements) await execute(session, statement);
}

export async function execute(session: Session, statement: Statement): Promise<void> {
  const [name, ...rest] = statement.words;
  if (isLabel(statement))
    return rest.length > 0 ? execute(session, { ...statement, words: rest }) : undefined;
  await nested(session, name.range, () => runCommand(session, statement), pastedCharacterNotes(statement));
}

async function runCommand(session: Session, statement: Statement): Promise<void> {
  const [name] = statement.words;
  const command = await requireCommand(name);
  const call = parseCall(command, statement);
  const [stray] = command.operands === undefined ? call.operands : [];
  if (stray) fail("bad-argument", `${name.text} does not take the argument '${stray.text}'`, stray.range);
  if (session.echoes) session.log.line(`lutsmith> ${statement.words.map(({ text }) => text).join(" ")}`);
  session.activity = name.text;
  session.commandRange = name.range;
  await command.run(session, call);
  session.stopOnFatalWarnings();
}

function pastedCharacterNotes({ words }: Statement): Note[] {
  return PASTED_CHARACTERS.filter(([pattern]) => words.some(({ text }) => pattern.test(text))).map(
    ([, what]) => ({
      message: `this command holds ${what}, as pasted text often does; type it again`,
    }),
  );
}

/** Runs a step that may call itself. Errors that have no place of their own get `range`, and all get `hints`. */
export async function nested<Result>(
  session: Session,
  range: SourceRange | undefined,
  step: () => Promise<Result>,
  hints: readonly Note[] = [],
): Promise<Result> {
  if (session.nesting === DEEPEST_NESTING) {
    fail("script-too-deep", `scripts call each other more than ${DEEPEST_NESTING} deep`, range);
  }
  session.nesting++;
  try {
    return await step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [first, ...further] = error.problems.map(
      (problem): Problem => ({
        ...problem,
        range: problem.range ?? range,
        notes: [...hints, ...(problem.notes ?? [])],
      }),
    );
    throw new InputError(first, ...further);
  } finally {
    session.nesting--;
  }
}
