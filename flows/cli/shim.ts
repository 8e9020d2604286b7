import { chmodSync, lstatSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fail } from "../../core/diagnostics/diagnostic.js";
import { reasonOf } from "../../core/files/system-error.js";
import { writeWhole } from "../../core/files/write.js";
import { dataFolder, packagePath, version } from "../installation.js";
import type { Log } from "../log.js";

/** Each launcher, and the argument that it puts first. */
const LAUNCHERS = { yosys: "--as-yosys", "yosys-config": "config" };
const HEADER = "#!/bin/sh\n# Written by lutsmith shim";
const LARGEST_LAUNCHER = 16_384;

const quoteForShell = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** Launchers hold absolute paths, because Glasgow runs its tools with no PATH or HOME. */
export function writeShims(argv: readonly string[], log: Log): void {
  const [folder] = argv;
  if (argv.length !== 1 || folder.startsWith("-")) fail("bad-argument", "usage: lutsmith shim DIR");
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    fail("unwritable-file", `cannot make the folder '${folder}': ${reasonOf(error)}`);
  }
  for (const name of Object.keys(LAUNCHERS)) refuseToReplace(join(folder, name));
  const program = [process.execPath, packagePath("dist", "lutsmith.js")].map(quoteForShell).join(" ");
  for (const [name, argument] of Object.entries(LAUNCHERS)) {
    const path = join(folder, name);
    // The version is there for build caches that hash the executable.
    writeWhole(path, `${HEADER}, version ${version()}.\nexec ${program} ${argument} "$@"\n`);
    chmodSync(path, 0o755);
    log.line(`Wrote ${path}`);
  }
}

function refuseToReplace(path: string): void {
  const found = lstatSync(path, { throwIfNoEntry: false });
  if (!found) return;
  if (found.isFile() && found.size < LARGEST_LAUNCHER && readFileSync(path, "utf8").startsWith(HEADER))
    return;
  fail("unwritable-file", `'${path}' exists and is not a launcher of ours; choose another folder`);
}

/** What `yosys-config` answers: the data folder, or a path in it. */
export function printConfig(argv: readonly string[], log: Log): void {
  if (argv.length === 0 || !argv.every((word) => /^--datdir(\/|$)/.test(word))) {
    fail(
      "bad-argument",
      "only --datdir and --datdir/PATH can be asked for: lutsmith has no plugins to build",
    );
  }
  log.line(argv.map((word) => dataFolder() + word.slice("--datdir".length)).join(" "));
}
