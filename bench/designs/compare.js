// lutsmith beside Yosys.
import { writeFileSync } from "node:fs";
import { plot } from "./plot.js";
import { runAll } from "./run.js";
import { SHORT_SUITE } from "./suite.js";
import { designTables, lossTable, pairsOf, ratioTable, summaryTable } from "./tables.js";
import { yosys } from "./tools.js";
import { routingTasks, synthesise, withFmax } from "./trial.js";

/** The families that are not routed take the short suite, and Yosys at its defaults only. */
const takesPart = ({ tool, design, family }) =>
  family.nextpnr || (tool.name !== "best" && SHORT_SUITE.includes(design.name));

const trialsOf = ({ families, designs, tools }) =>
  families
    .flatMap((family) => designs.flatMap((design) => tools.map((tool) => ({ tool, design, family }))))
    .filter(takesPart);

/** Synthesis is timed, so it runs alone, before any routing. */
async function measure(choice) {
  const results = [];
  for (const trial of trialsOf(choice)) results.push(await synthesise(trial, choice.isFresh));
  const tasks = [];
  for (const result of results) {
    if (result.family.nextpnr && choice.routed.includes(result.tool))
      tasks.push(...(await routingTasks(result)));
  }
  await runAll(tasks, choice.jobs);
  const completed = [];
  for (const result of results) completed.push(await withFmax(result));
  return completed;
}

export async function compare(choice) {
  const results = await measure(choice);
  if (results.length === 0)
    throw new Error(`these families take only ${SHORT_SUITE.join(", ")}, at the defaults`);
  console.log(`Entries are ${choice.tools.map(({ name }) => name).join(" / ")}.\n\n${designTables(results)}`);
  console.log(`\n### lutsmith as a share of Yosys\n\n${summaryTable(results)}`);
  console.log(`\n### Where Yosys's defaults win\n\n${lossTable(results)}`);
  if (choice.plotFile) writeFileSync(choice.plotFile, await plot(results));
  return results;
}

/** Tries each family's candidates for Yosys's best options. */
export async function compareOptions(choice) {
  const groups = [];
  for (const family of choice.families.filter(({ candidates }) => candidates)) {
    for (const settings of family.candidates) {
      const candidate = yosys("candidate", () => settings);
      const results = await measure({
        ...choice,
        families: [family],
        tools: [candidate, yosys("yosys")],
        routed: [],
      });
      const pairs = pairsOf(results, "candidate", "yosys").map((pair) =>
        pair.map((side) => ({ ...side, fmax: undefined })),
      );
      groups.push({ labels: [`\`${candidate.flow(family)}\``], pairs });
    }
  }
  const text = ratioTable(["Yosys's script"], groups);
  console.log(text);
  return text;
}
