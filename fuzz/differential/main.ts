// npm run fuzz -- [--seed FIRST] [--count N] [--attempts N] [--out FOLDER]
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { inScratchFolder } from "../../test/support/tools.js";
import { Comparer } from "./compare.js";
import { printDesign } from "./design.js";
import { type Failure, shrink } from "./shrink.js";
import { flowOf, trialFor } from "./trial.js";

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: "1" },
    count: { type: "string", default: "1000" },
    attempts: { type: "string", default: "150" },
    out: { type: "string", default: join("build", "fuzz") },
  },
});

function save(seed: number, { trial, verdict }: Failure): string {
  const path = join(values.out, `${verdict.kind}-${seed}.${trial.language === "verilog" ? "v" : "sv"}`);
  const reason = verdict.kind === "same" ? "" : verdict.reason.replaceAll("\n", "\n// ");
  mkdirSync(values.out, { recursive: true });
  writeFileSync(path, `// ${flowOf(trial)}: ${reason}\n${printDesign(trial.design, trial.language)}`);
  return path;
}

const tally = { same: 0, unfit: 0, refused: 0, different: 0 };
await inScratchFolder(async (folder) => {
  const comparer = new Comparer(folder);
  const first = Number(values.seed);
  for (let seed = first; seed < first + Number(values.count); seed++) {
    const trial = trialFor(seed);
    const verdict = await comparer.judge(trial);
    tally[verdict.kind]++;
    if (verdict.kind !== "same") {
      const attempts = verdict.kind === "unfit" ? 0 : Number(values.attempts);
      const smallest = await shrink({ trial, verdict }, (candidate) => comparer.judge(candidate), attempts);
      console.log(`${save(seed, smallest)}: ${verdict.reason.replace(/\s+/g, " ").slice(0, 240)}`);
    }
    if (seed % 100 === 0) console.log(`up to seed ${seed}:`, tally);
  }
});
console.log(tally);
process.exitCode = tally.refused + tally.different > 0 ? 1 : 0;
