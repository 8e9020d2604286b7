// The share of a run's processor time that goes into the timing summary: `node bench/timing/cost.js FAMILY [RUNS]`.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { corpus } from "../designs/corpus.js";
import { inFolder } from "../engine/measure.js";

const LUTSMITH = fileURLToPath(new URL("../../dist/lutsmith.js", import.meta.url));

/** The analysis runs between the last row of the resource table and the summary's heading. */
const PROBE = `data:text/javascript,${encodeURIComponent(`
  import fs from "node:fs";
  const { writeSync } = fs;
  const now = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;
  let last = 0;
  let spent = 0;
  fs.writeSync = (descriptor, data, ...rest) => {
    if (descriptor === 1 && String(data.slice(0, 16)) === "Estimated timing") spent = now() - last;
    last = now();
    return writeSync(descriptor, data, ...rest);
  };
  process.on("exit", () => writeSync(1, "\\n" + JSON.stringify({ spent, total: now() })));
`)}`;

function measure(family, { top, files }) {
  const argv = [
    "--import",
    PROBE,
    LUTSMITH,
    "-j1",
    "-p",
    `synth_${family} -top ${top} -json out.json`,
    ...files,
  ];
  const log = inFolder((cwd) => execFileSync(process.execPath, argv, { cwd, encoding: "utf8" }));
  return JSON.parse(log.slice(log.lastIndexOf("\n")));
}

const [family = "ice40", runs = "3"] = process.argv.slice(2);
console.log("| Design | Timing, ms | Run, ms | Added |\n| --- | --- | --- | --- |");
for (const design of corpus()) {
  const results = Array.from({ length: Number(runs) }, () => measure(family, design));
  const { spent, total } = results.sort((a, b) => a.spent - b.spent)[results.length >> 1];
  const added = ((100 * spent) / (total - spent)).toFixed(1);
  console.log(`| ${design.name} | ${spent.toFixed(0)} | ${total.toFixed(0)} | ${added}% |`);
}
