// Results by the hash of all that they depend on. Every clone shares them, and an interrupted run resumes.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, relative } from "node:path";

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "lutsmith-bench");

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

export const hashOf = (text) => createHash("sha256").update(text).digest("hex").slice(0, 24);

export const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory() ? filesIn(join(folder, entry.name)) : [join(folder, entry.name)],
    )
    .sort();

export const hashOfFolder = (folder) =>
  hashOf(
    filesIn(folder)
      .flatMap((file) => [relative(folder, file), hashOf(readFileSync(file))])
      .join(),
  );

/** The folder for the result that depends on `inputs`. It exists once the result does. */
export const entryFor = (kind, ...inputs) => join(CACHE, kind, hashOf(JSON.stringify(inputs)));

/** Unless the entry exists, has `fill` write it. It appears whole or not at all. */
export async function ensure(entry, fill) {
  if (existsSync(entry)) return entry;
  mkdirSync(dirname(entry), { recursive: true });
  const draft = mkdtempSync(`${entry}.draft-`);
  try {
    await fill(draft);
    // Another run may have been quicker.
    if (!existsSync(entry)) renameSync(draft, entry);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return entry;
}
