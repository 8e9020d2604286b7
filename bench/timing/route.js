// Synthesises and routes designs. Both are kept in build/timing, so that fitting again costs no routing.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { harness } from "../designs/corpus.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** In milliseconds. A router that is stuck never ends. */
const PATIENCE = 900_000;

function run([program, ...args], cwd) {
  const { status, stderr, error } = spawnSync(program, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: PATIENCE,
  });
  if (status !== 0) throw error ?? new Error(`${program} failed:\n${stderr.slice(-2000)}`);
}

const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

/** Puts the design between registers, and gives the folder that holds its netlist as out.json. */
export function synthesise(device, { name, top, files, clock = "clk" }) {
  const folder = join(ROOT, "build", "timing", device.name, name);
  if (existsSync(join(folder, "out.json"))) return folder;
  mkdirSync(folder, { recursive: true });
  const lutsmith = (script, ...more) =>
    run(
      [process.execPath, join(ROOT, "dist", "lutsmith.js"), "-q", "-j1", "-p", script, ...files, ...more],
      folder,
    );
  lutsmith(`hierarchy -top ${top}; blackbox ${top}; write_json ports.json`);
  const { ports } = readJson(folder, "ports.json").modules[top];
  writeFileSync(join(folder, "harness.v"), harness(top, ports, [clock]));
  lutsmith(`${device.flow} -top harness -json out.json`, "harness.v");
  return folder;
}

/** The mean Fmax over the seeds from 1 to `seeds`, in MHz. */
export function routedFmax(device, folder, seeds) {
  let total = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    const report = `report${seed}.json`;
    if (!existsSync(join(folder, report))) {
      const flags = ["--seed", `${seed}`, "--freq", "200", "--timing-allow-fail", "--report", "report.json"];
      run([...device.nextpnr, "--json", "out.json", ...flags], folder);
      renameSync(join(folder, "report.json"), join(folder, report));
    }
    total += Math.min(...Object.values(readJson(folder, report).fmax).map((clock) => clock.achieved));
  }
  return total / seeds;
}
