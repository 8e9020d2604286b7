// Running the built product and the outside tools. A tool that is missing fails the test.
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const LUTSMITH = join(ROOT, "dist", "lutsmith.js");
const VENV = join(ROOT, ".venv");

/** Runs a program from PATH or the virtual environment, and gives what it printed. Rejects if it fails. */
export function run(program: string, args: readonly string[], cwd: string, env = {}): Promise<string> {
  const PATH = [join(VENV, "bin"), process.env.PATH].join(delimiter);
  const options = { cwd, env: { ...process.env, PATH, ...env }, maxBuffer: 1 << 30 };
  return new Promise((resolve, reject) => {
    execFile(program, args, options, (error, stdout, stderr) => {
      if (error) reject(new Error(`${error.message}\n${stdout.slice(-2000)}`));
      else resolve(stdout + stderr);
    });
  });
}

export function lutsmith(args: readonly string[], cwd: string): Promise<string> {
  return run(process.execPath, [LUTSMITH, ...args], cwd);
}

/** Gives `work` an empty folder, and removes it afterwards. */
export async function inScratchFolder<Result>(
  work: (folder: string) => Result | Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "lutsmith-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The folder of a package in the virtual environment, such as `pythondata_cpu_picorv32`. */
export function pythonPackage(name: string): string {
  const [python] = readdirSync(join(VENV, "lib"));
  return realpathSync(join(VENV, "lib", python, "site-packages", name));
}

/** The folder in which the installed Yosys keeps its cell models. */
export async function yosysData(): Promise<string> {
  const program = realpathSync((await run("sh", ["-c", "command -v yosys"], ROOT)).trim());
  return join(dirname(program), "..", "share", "yosys");
}

/** The paths of the designs in `test/cases/<language>`. */
export function casesIn(language: "verilog" | "systemverilog"): string[] {
  const folder = join(ROOT, "test", "cases", language);
  return readdirSync(folder)
    .filter((name) => /\.s?v$/.test(name))
    .map((name) => join(folder, name));
}
