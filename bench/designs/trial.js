// A trial is one tool on one design for one family: `{ tool, design, family }`.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensure, entryFor, readJson } from "./cache.js";
import { harness } from "./corpus.js";
import { countCells } from "./families.js";
import { NoFmax, packedCells, route, routedFmax, SEEDS } from "./nextpnr.js";
import { ROOT } from "./run.js";
import { readCommands, sourcesOf } from "./suite.js";

const nameOf = ({ tool, design, family }) => `${design.name} for ${family.title} by ${tool.name}`;
const netlistIn = (entry) => join(entry, "netlist.json");

function writeFiles(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

/** The top module, without the notes on flattened scopes, which Debian's nextpnr takes for cells. */
export function topModule(path, top) {
  const module = readJson(path).modules[top];
  const cells = Object.entries(module.cells).filter(([, { type }]) => type !== "$scopeinfo");
  return { ...module, cells: Object.fromEntries(cells) };
}

/** A run of synthesis: its script, its entry in the cache, and a function that makes sure of it. */
function job(trial, sources, top) {
  const { tool, design, family } = trial;
  const reading = readCommands(sources, top, design.needsSlang);
  const script = [...reading, `${tool.flow(family)} -top ${top} -json out.json`].join("; ");
  const entry = entryFor("synthesis", tool.version, script, Object.entries(sources).sort());
  async function fill(folder) {
    console.error(`Synthesising ${nameOf(trial)}${top === "harness" ? ", in the harness" : ""}`);
    const work = join(folder, "work");
    writeFiles(work, sources);
    writeFileSync(join(folder, "usage.json"), JSON.stringify(await tool.run(script, work)));
    writeFileSync(
      netlistIn(folder),
      JSON.stringify({ modules: { [top]: topModule(join(work, "out.json"), top) } }),
    );
    rmSync(work, { recursive: true });
  }
  return { script, entry, complete: () => ensure(entry, fill) };
}

/** Gives the trial with its `ports`, `cells`, `blocks`, `wall`, `cpu` and `megabytes`. With `isFresh`, times it anew. */
export async function synthesise(trial, isFresh = false) {
  const { tool, design, family } = trial;
  const sources = await sourcesOf(design);
  const { script, entry, complete } = job(trial, sources, design.top);
  if (isFresh) rmSync(entry, { recursive: true, force: true });
  const netlist = netlistIn(await complete());
  // Copies, for a closer look.
  const stem = `${family.name}-${tool.name}`;
  const products = { [`${stem}.ys`]: `${script}\n`, [`${stem}.json`]: readFileSync(netlist) };
  writeFiles(join(ROOT, "build", "bench", design.name), { ...sources, ...products });
  const { ports, cells } = topModule(netlist, design.top);
  const { sites, blocks } = countCells(family, cells);
  const size = family.packedCell ? await packedCells(family, netlist) : sites;
  return { ...trial, ports, cells: size, blocks, ...readJson(entry, "usage.json") };
}

/** The run of synthesis that puts a result's design between registers. */
async function harnessJob(result) {
  const { top, clocks } = result.design;
  // The tools list the ports in different orders, and must get the same harness.
  const ports = Object.fromEntries(Object.entries(result.ports).sort(([a], [b]) => (a < b ? -1 : 1)));
  const sources = { ...(await sourcesOf(result.design)), "harness.v": harness(top, ports, clocks) };
  return job(result, sources, "harness");
}

/** Synthesises a result's design in the harness, and gives a task for each seed that routes it. */
export async function routingTasks(result) {
  const netlist = netlistIn(await (await harnessJob(result)).complete());
  return SEEDS.map((seed) => async () => {
    console.error(`Routing ${nameOf(result)}, seed ${seed}`);
    await route(result.family, netlist, seed);
  });
}

/** Adds `fmax` to a result, if the cache has it. A netlist that has none is an error only if it is lutsmith's. */
export async function withFmax(result) {
  if (!result.family.nextpnr) return result;
  const { entry } = await harnessJob(result);
  if (!existsSync(entry)) return result;
  try {
    return { ...result, fmax: await routedFmax(result.family, netlistIn(entry)) };
  } catch (error) {
    if (!(error instanceof NoFmax) || result.tool.name === "lutsmith") throw error;
    console.error(`No Fmax for ${nameOf(result)}: ${error.message}`);
    return result;
  }
}
