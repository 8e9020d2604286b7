// Packing and routing, cached by the netlist.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ensure, entryFor, hashOf, readJson } from "./cache.js";
import { OutOfTime, run } from "./run.js";
import { pinned } from "./tools.js";

export const SEEDS = [1, 2, 3];

/** A router that is stuck never ends. */
const ROUTING_MINUTES = 10;

const versions = new Map();

function versionOf([program]) {
  if (basename(program).startsWith("yowasp-")) return pinned(basename(program));
  if (!versions.has(program)) versions.set(program, run([program, "--version"]));
  return versions.get(program);
}

/** Running out of time is a result too: it leaves a log and no report. */
async function logOf(command, folder) {
  try {
    return await run(command, folder, ROUTING_MINUTES);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    return error.message;
  }
}

/** A run of nextpnr: its entry in the cache, and a function that makes sure of it. */
async function job({ nextpnr }, netlist, flags) {
  const text = readFileSync(netlist);
  const entry = entryFor("nextpnr", await versionOf(nextpnr), nextpnr.slice(1), flags, hashOf(text));
  async function fill(folder) {
    writeFileSync(join(folder, "in.json"), text);
    // The source of one design has a combinational loop.
    const command = [...nextpnr, "--json", "in.json", "--ignore-loops", ...flags];
    writeFileSync(join(folder, "log"), await logOf(command, folder));
    rmSync(join(folder, "in.json"));
  }
  return { entry, complete: () => ensure(entry, fill) };
}

export async function packedCells(family, netlist) {
  const { complete } = await job(family, netlist, ["--pack-only"]);
  const log = readFileSync(join(await complete(), "log"), "utf8");
  return Number(new RegExp(`${family.packedCell}: +(\\d+)/`).exec(log)[1]);
}

const routing = (family, netlist, seed) =>
  job(family, netlist, [
    "--freq",
    "200",
    "--timing-allow-fail",
    "--seed",
    `${seed}`,
    "--report",
    "report.json",
  ]);

export const route = async (family, netlist, seed) => (await routing(family, netlist, seed)).complete();

export class NoFmax extends Error {}

/** The mean over the seeds, in MHz, if all have been routed. */
export async function routedFmax(family, netlist) {
  let total = 0;
  for (const seed of SEEDS) {
    const { entry } = await routing(family, netlist, seed);
    if (!existsSync(entry)) return undefined;
    if (!existsSync(join(entry, "report.json")))
      throw new NoFmax(`nextpnr did not finish seed ${seed} of ${netlist}`);
    const clocks = Object.values(readJson(entry, "report.json").fmax);
    if (clocks.length === 0) throw new NoFmax(`nextpnr found no clock in ${netlist}`);
    total += Math.min(...clocks.map((clock) => clock.achieved));
  }
  return total / SEEDS.length;
}
