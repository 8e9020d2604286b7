import { expect, test } from "vitest";
import { Comparer, type Trial, type Verdict } from "../../fuzz/differential/compare.js";
import { printDesign } from "../../fuzz/differential/design.js";
import { shrink } from "../../fuzz/differential/shrink.js";
import { trialFor } from "../../fuzz/differential/trial.js";
import { inScratchFolder, ROOT, run } from "../support/tools.js";

test("random designs match their netlists in Icarus", () =>
  inScratchFolder(async (folder) => {
    const comparer = new Comparer(folder);
    const verdicts = [];
    for (let seed = 1; seed <= 40; seed++) verdicts.push({ seed, ...(await comparer.judge(trialFor(seed))) });
    expect(verdicts.filter(({ kind }) => kind === "different" || kind === "refused")).toEqual([]);
    expect(verdicts.filter(({ kind }) => kind === "same").length).toBeGreaterThan(36);
  }));

test("a planted fault is found, and shrunk to the operator that causes it", () =>
  inScratchFolder(async (folder) => {
    const comparer = new Comparer(folder, (source) => source.replaceAll(" ^ ", " & "));
    let trial: Trial;
    let verdict: Verdict;
    for (let seed = 1; seed <= 10 && verdict?.kind !== "different"; seed++) {
      trial = trialFor(seed);
      verdict = await comparer.judge(trial);
    }
    const size = printDesign(trial.design, trial.language).length;
    const smallest = await shrink({ trial, verdict }, (candidate) => comparer.judge(candidate), 40);
    const text = printDesign(smallest.trial.design, trial.language);
    expect(smallest.verdict.kind).toBe("different");
    expect(text).toContain(" ^ ");
    expect(text.length).toBeLessThan(size / 2);
  }));

test("mutated input gives only clean errors", async () => {
  const report = await run(process.execPath, ["fuzz/run.js", "mutation", "--count", "150"], ROOT);
  expect(report.match(/150 mutants, 0 faults/g).length).toBeGreaterThanOrEqual(12);
});
