// The two synthesis tools, and one measured run of either.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { hashOfFolder, readJson } from "./cache.js";
import { pythonScript, ROOT, run } from "./run.js";

export const LUTSMITH = [process.execPath, join(ROOT, "dist", "lutsmith.js")];

/** The version that requirements.txt gives a package. */
export const pinned = (name) =>
  new RegExp(`^${name}==(.+)$`, "m").exec(readFileSync(join(ROOT, "requirements.txt"), "utf8"))[1];

/** Runs a command of measure.py, and gives its `wall` and `cpu` seconds and its peak `megabytes`. */
async function usageOf(words, cwd) {
  await run([...pythonScript("measure.py"), ...words], cwd);
  return readJson(cwd, "usage.json");
}

export const usageOfLutsmith = (args, cwd) => usageOf(["program", ...LUTSMITH, ...args], cwd);

export const lutsmith = () => ({
  name: "lutsmith",
  version: hashOfFolder(join(ROOT, "dist")),
  flow: (family) => family.flow,
  run: (script, cwd) => usageOfLutsmith(["-q", "-p", script], cwd),
});

/** `settings` gives a family's `flags` for the flow, and the `abcScript` that replaces ABC's usual one. */
export const yosys = (name, settings = () => ({})) => ({
  name,
  version: `pyosys ${pinned("pyosys")}`,
  flow(family) {
    const { flags, abcScript } = settings(family);
    const prelude = abcScript ? `scratchpad -copy abc9.script.${abcScript} abc9.script; ` : "";
    return `${prelude}${family.flow} ${flags ?? ""}`.trim();
  },
  run: (script, cwd) => usageOf(["pyosys", script], cwd),
});

export const allTools = () => [lutsmith(), yosys("yosys"), yosys("best", (family) => family.best)];
