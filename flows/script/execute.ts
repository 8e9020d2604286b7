import { fail, InputError, type Problem } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../../core/diagnostics/source.js";
import { requireCommand } from "../commands/registry.js";
import type { Session } from "../session.js";
import { parseCall } from "./arguments.js";
import { parseScript, type Statement } from "./statements.js";

const DEEPEST_NESTING = 100;

/** `name:` marks a place for `script FILE FROM:TO`, and is otherwise skipped. */
const isLabel = ({ words }: Statement): boolean => words[0].text.endsWith(":");

export async function executeScript(session: Session, script: SourceFile): Promise<void> {
  for (const statement of parseScript(script)) await execute(session, statement);
}

export async function execute(session: Session, statement: Statement): Promise<void> {
  const [name, ...rest] = statement.words;
  if (isLabel(statement))
    return rest.length > 0 ? execute(session, { ...statement, words: rest }) : undefined;
  const command = await requireCommand(name);
  const call = parseCall(command, statement);
  const [stray] = command.operands === undefined ? call.operands : [];
  if (stray) fail("bad-argument", `${name.text} does not take the argument '${stray.text}'`, stray.range);
  if (session.echoes) session.log.line(`lutsmith> ${statement.words.map(({ text }) => text).join(" ")}`);
  session.activity = name.text;
  session.commandRange = name.range;
  await nested(session, name.range, async () => {
    await command.run(session, call);
    session.stopOnFatalWarnings();
  });
}

/** Runs a step that may call itself. Errors that have no place of their own get `range`. */
export async function nested<Result>(
  session: Session,
  range: SourceRange | undefined,
  step: () => Promise<Result>,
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
      (problem): Problem => ({ ...problem, range: problem.range ?? range }),
    );
    throw new InputError(first, ...further);
  } finally {
    session.nesting--;
  }
}
