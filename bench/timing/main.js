// The figures of docs/timing.md, and the wire models of targets/*/timing.ts.
import { join } from "node:path";
import { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import { TimingAnalysis } from "../../core/timing/analysis.js";
import { TimingConstraints } from "../../core/timing/constraints.js";
import { Log } from "../../flows/log.js";
import { execute } from "../../flows/script/execute.js";
import { statementOf } from "../../flows/script/statements.js";
import { Session } from "../../flows/session.js";
import { mainModule } from "../../flows/workspace/modules.js";
import { corpus } from "../designs/corpus.js";
import { trainingSet } from "./designs.js";
import { DEVICES } from "./devices.js";
import { routedFmax, synthesise } from "./route.js";

const USAGE = `usage: npm run bench:timing -- fit|check DEVICE [SEEDS [DESIGN...]]
  fit    finds the wire model that suits the training designs best
  check  compares the estimate with nextpnr on other designs
DEVICE is one of ${DEVICES.map(({ name }) => name).join(", ")}. SEEDS is the routing runs for each design (default 1).`;

const FITTED = ["base", "perDoubling", "toControl", "atBlock"];
/** In picoseconds. */
const STEPS = [160, 40, 10];

async function readNetlist(path) {
  const session = new Session({ log: new Log({ out() {}, err() {} }), onWarning() {} });
  await execute(session, statementOf(["read_json", path]));
  return mainModule(await session.workspace.settle());
}

async function samplesOf(device, designs, seeds) {
  const samples = [];
  for (const design of designs) {
    const folder = synthesise(device, design);
    const routed = routedFmax(device, folder, seeds);
    samples.push({ name: design.name, routed, netlist: await readNetlist(join(folder, "out.json")) });
  }
  return samples;
}

function estimate(netlist, model) {
  const options = { model, constraints: new TimingConstraints(), diagnostics: new Diagnostics() };
  return Math.min(...new TimingAnalysis(netlist, options).clocks().flatMap(({ fmaxMHz }) => fmaxMHz ?? []));
}

/** The root of the mean square of the logarithmic errors. */
function errorOf(samples, model) {
  const squares = samples.map(({ netlist, routed }) => Math.log(estimate(netlist, model) / routed) ** 2);
  return Math.sqrt(squares.reduce((a, b) => a + b) / samples.length);
}

/** A pattern search. The first two delays stand in for each other, so they also move against each other. */
function fit(device, samples) {
  const moves = [...FITTED.map((name) => ({ [name]: 1 })), { base: 2, perDoubling: -1 }];
  let best = { wires: device.wires, error: errorOf(samples, device.modelWith(device.wires)) };
  for (const step of STEPS) {
    for (let start; start !== best; ) {
      start = best;
      for (const [move, sign] of moves.flatMap((move) => [1, -1].map((sign) => [move, sign]))) {
        const moved = FITTED.map((name) => [
          name,
          Math.max(0, best.wires[name] + sign * step * (move[name] ?? 0)),
        ]);
        const wires = { ...best.wires, ...Object.fromEntries(moved) };
        const error = errorOf(samples, device.modelWith(wires));
        if (error < best.error - 1e-4) best = { wires, error };
      }
    }
  }
  return best.wires;
}

function printTable(samples, model) {
  console.log("| Design | Estimate, MHz | Routed, MHz | Error |\n| --- | --- | --- | --- |");
  for (const { name, netlist, routed } of samples) {
    const estimated = estimate(netlist, model);
    const error = (100 * (estimated / routed - 1)).toFixed(0);
    console.log(`| ${name} | ${estimated.toFixed(1)} | ${routed.toFixed(1)} | ${error}% |`);
  }
  console.log(`root mean square error ${(100 * errorOf(samples, model)).toFixed(1)}%`);
}

const [task, deviceName, seeds = "1", ...names] = process.argv.slice(2);
const device = DEVICES.find(({ name }) => name === deviceName);
if (device && ["fit", "check"].includes(task) && /^[1-9]\d*$/.test(seeds)) {
  const designs = (task === "fit" ? trainingSet() : corpus()).filter(
    ({ name }) => names.length === 0 || names.includes(name),
  );
  const samples = await samplesOf(device, designs, Number(seeds));
  const wires = task === "fit" ? fit(device, samples) : device.wires;
  printTable(samples, device.modelWith(wires));
  console.log(wires);
} else {
  console.error(USAGE);
  process.exitCode = 1;
}
