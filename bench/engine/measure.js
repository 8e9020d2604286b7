// Runs lutsmith or ABC on an AIGER file, and measures the run and the BLIF that it writes.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const LUTSMITH = fileURLToPath(new URL("../../dist/lutsmith.js", import.meta.url));
const REPORT_MEMORY =
  "data:text/javascript,process.on('exit', () => console.log('kilobytes', process.resourceUsage().maxRSS))";
const PROOF_SECONDS = 60;

/** Gives `work` an empty folder, and removes it afterwards. */
export function inFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "lutsmith-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** With `prove`, ABC compares the result with the input, and a difference is an error. */
export function runLutsmith(path, { flags = "", threads, prove = false } = {}) {
  const script = `read_aiger in.aig; abc -lut 6 ${flags}; write_blif out.blif`;
  const jobs = threads ? ["-j", threads] : [];
  return measure(
    path,
    [process.execPath, "--import", REPORT_MEMORY, LUTSMITH, "-q", ...jobs, "-p", script],
    prove,
  );
}

export const runAbc = (path, script) =>
  measure(path, ["berkeley-abc", "-c", `read in.aig; ${script}; write_blif out.blif`], false);

function measure(path, command, prove) {
  return inFolder((cwd) => {
    copyFileSync(path, join(cwd, "in.aig"));
    const start = performance.now();
    // The shell's `times` ends with the user and system time of its children.
    const log = execFileSync("sh", ["-c", '"$@" && times', "sh", ...command], { cwd, encoding: "utf8" });
    const wall = (performance.now() - start) / 1000;
    const times = [...log.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
    const cpu = times.reduce((sum, [, minutes, seconds]) => sum + 60 * minutes + Number(seconds), 0);
    const megabytes = Math.max(0, ...[...log.matchAll(/kilobytes (\d+)/g)].map((match) => match[1] / 1024));
    const blif = readFileSync(join(cwd, "out.blif"), "utf8");
    return { wall, cpu, megabytes, blif, ...sizeOf(blif), proven: prove && isProven(cwd) };
  });
}

function isProven(cwd) {
  const log = execFileSync("berkeley-abc", ["-c", `cec -T ${PROOF_SECONDS} in.aig out.blif`], {
    cwd,
    encoding: "utf8",
  });
  if (!/are equivalent|undecided/i.test(log)) throw new Error(`the result is wrong:\n${log}`);
  return log.includes("are equivalent");
}

/** LUTs and levels, without constants, buffers and inverters. */
function sizeOf(blif) {
  const fanins = new Map();
  for (const [, line] of blif.replaceAll("\\\n", " ").matchAll(/^\.names (.*)$/gm)) {
    const names = line.trim().split(/\s+/);
    fanins.set(names.pop(), names);
  }
  const levels = new Map();
  const pending = [...fanins.keys()].reverse();
  while (pending.length > 0) {
    const inputs = fanins.get(pending.at(-1));
    const missing = inputs.find((input) => fanins.has(input) && !levels.has(input));
    const latest = Math.max(0, ...inputs.map((input) => levels.get(input) ?? 0));
    if (missing) pending.push(missing);
    else levels.set(pending.pop(), latest + (inputs.length > 1 ? 1 : 0));
  }
  return {
    luts: [...fanins.values()].filter((inputs) => inputs.length > 1).length,
    depth: [...levels.values()].reduce((a, b) => Math.max(a, b), 0),
  };
}
