import { appendFileSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { decodeSource } from "../../core/files/read.js";
import { allCommands, namesOf } from "../commands/registry.js";
import { executeScript } from "../script/execute.js";
import type { Session } from "../session.js";

const HISTORY_SIZE = 500;
const historyPath = (): string => join(homedir(), ".lutsmith_history");

/** Takes commands from a terminal. An error does not end the run. */
export async function runShell(session: Session, report: (error: unknown) => void): Promise<void> {
  const names = (await allCommands()).flatMap(namesOf).sort();
  const lines = createInterface({
    input: process.stdin,
    output: process.stdout,
    history: loadHistory(),
    historySize: HISTORY_SIZE,
    completer: (typed: string) => [names.filter((name) => name.startsWith(typed)), typed],
  });
  const prompt = (): void => {
    const { module, current } = session.selections;
    lines.setPrompt(`lutsmith${module ? ` [${module}]` : current ? "*" : ""}> `);
    lines.prompt();
  };
  prompt();
  for await (const line of lines) {
    if (/^\s*(exit|quit)\s*$/.test(line)) break;
    remember(line);
    // Outside raw mode Ctrl-C can stop a long command.
    process.stdin.setRawMode(false);
    await executeScript(session, decodeSource("<shell>", line)).catch(report);
    process.stdin.setRawMode(true);
    prompt();
  }
  lines.close();
}

// The shell works as well without a history, so failures to keep one pass quietly.
function loadHistory(): string[] {
  try {
    return readFileSync(historyPath(), "utf8").split("\n").filter(Boolean).slice(-HISTORY_SIZE).reverse();
  } catch {
    return [];
  }
}

function remember(line: string): void {
  try {
    if (line.trim()) appendFileSync(historyPath(), `${line}\n`, { mode: 0o600 });
  } catch {}
}
