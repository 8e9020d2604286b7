import type { Session } from "../session.js";
import type { Statement } from "./statements.js";

/** The commands that ask about a design's assertions, its x bits or its inner signals. */
const INSPECTING_COMMANDS = new Set(["sat", "qbfsat", "miter", "sim", "eval"]);

/**
 * A design that is read for synthesis loses what only a proof needs, long before the script comes to the proof.
 * So a script that holds one has all its files read as `-formal` would, but for the macros.
 */
export function lookAhead({ workspace }: Session, statements: readonly Statement[]): void {
  workspace.sources.isFormal ||= statements.some(({ words }) => INSPECTING_COMMANDS.has(words[0].text));
}
