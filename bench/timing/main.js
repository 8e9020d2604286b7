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

const FITTED = ["base", "perDoubling", "growth", "toControl", "atBlock", "toCarry"];
/** In picoseconds. */
const NUDGE = 10;
/** Fmax alone says little about fan-out. This is the least slope seen on the nets of routed critical paths. */
const LEAST = { perDoubling: 50 };
const ROUNDS = 2;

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

const rootMeanSquare = (values) => Math.hypot(...values) / Math.sqrt(values.length);

/** While a design's critical path stays the same, its period is linear in the delays. Gives the error for any. */
function linearise(device, wires, { netlist, routed }) {
  const periodWith = (changed) => routed / estimate(netlist, device.modelWith({ ...wires, ...changed }));
  const period = periodWith({});
  const slopes = FITTED.map((name) => (periodWith({ [name]: wires[name] + NUDGE }) - period) / NUDGE);
  return (other) =>
    Math.log(FITTED.reduce((sum, name, at) => sum + slopes[at] * (other[name] - wires[name]), period));
}

/** A pattern search. The first two delays stand in for each other, so they also move against each other. */
function minimise(start, cost) {
  const moves = [...FITTED.map((name) => ({ [name]: 1 })), { base: 2, perDoubling: -1 }];
  let best = start;
  for (let before; before !== best; ) {
    before = best;
    for (const [move, step] of moves.flatMap((move) => [NUDGE, -NUDGE].map((step) => [move, step]))) {
      const moved = FITTED.map((name) => [
        name,
        Math.max(LEAST[name] ?? 0, best[name] + step * (move[name] ?? 0)),
      ]);
      const wires = { ...best, ...Object.fromEntries(moved) };
      if (cost(wires) < cost(best)) best = wires;
    }
  }
  return best;
}

/** Least squares on the logarithms of the periods. */
function fit(device, samples) {
  let { wires } = device;
  for (let round = 0; round < ROUNDS; round++) {
    const errors = samples.map((sample) => linearise(device, wires, sample));
    wires = minimise(wires, (other) => rootMeanSquare(errors.map((error) => error(other))));
  }
  return wires;
}

function printTable(samples, model) {
  console.log("| Design | Estimate, MHz | Routed, MHz | Error |\n| --- | --- | --- | --- |");
  const errors = samples.map(({ name, netlist, routed }) => {
    const estimated = estimate(netlist, model);
    const percent = (100 * (estimated / routed - 1)).toFixed(0);
    console.log(`| ${name} | ${estimated.toFixed(1)} | ${routed.toFixed(1)} | ${percent}% |`);
    return Math.log(estimated / routed);
  });
  console.log(`root mean square error ${(100 * rootMeanSquare(errors)).toFixed(1)}%`);
}

const [task, deviceName, seeds = "1", ...names] = process.argv.slice(2);
const device = DEVICES.find(({ name }) => name === deviceName);
if (device && ["fit", "check"].includes(task) && /^[1-9]\d*$/.test(seeds)) {
  const named = [...trainingSet(), ...corpus()].filter(({ name }) => names.includes(name));
  const designs = names.length > 0 ? named : task === "fit" ? trainingSet() : corpus();
  const samples = await samplesOf(device, designs, Number(seeds));
  const wires = task === "fit" ? fit(device, samples) : device.wires;
  printTable(samples, device.modelWith(wires));
  console.log(wires);
} else {
  console.error(USAGE);
  process.exitCode = 1;
}
