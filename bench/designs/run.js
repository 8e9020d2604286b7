import { execFile } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { VENV } from "./corpus.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export class OutOfTime extends Error {}

/** Gives what the program printed. */
export async function run([program, ...args], cwd, minutes = 30) {
  // A fixed seed keeps the order of Python's sets, and so the generated sources, the same.
  const env = { ...process.env, PYTHONHASHSEED: "0" };
  try {
    const { stdout, stderr } = await promisify(execFile)(program, args, {
      cwd,
      env,
      maxBuffer: 1 << 28,
      timeout: minutes * 60_000,
    });
    return stdout + stderr;
  } catch (error) {
    const command = [program, ...args].join(" ");
    if (error.killed) throw new OutOfTime(`${command} did not end in ${minutes} minutes`);
    throw new Error(`${command} failed:\n${error.stderr?.slice(-2000) || error.message}`);
  }
}

export const pythonScript = (name) => [join(VENV, "bin", "python"), join(ROOT, "bench", "designs", name)];

/** Runs the tasks, `jobs` of them at a time. */
export async function runAll(tasks, jobs) {
  const pending = tasks.values();
  const worker = async () => {
    for (const task of pending) await task();
  };
  await Promise.all(Array.from({ length: jobs }, worker));
}
