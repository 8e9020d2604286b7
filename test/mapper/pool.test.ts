import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FunctionCatalogue } from "../../core/aig/functions.js";
import { evaluate } from "../../core/aig/simulate.js";
import { boundaryOf, sortThroughArcs } from "../../mapper/boundary.js";
import { mapToLuts, uniformLibrary } from "../../mapper/index.js";
import { Library } from "../../mapper/library.js";
import { toLutNetwork } from "../../mapper/lut-network.js";
import { partition, reassemble } from "../../mapper/partition.js";
import { Pool } from "../../mapper/pool.js";
import { cover, firstChoices, shrink } from "../../mapper/steps.js";
import { tuningFor } from "../../mapper/tuning.js";
import {
  allPatterns,
  evaluateLuts,
  multiplier,
  randomAig,
  seeded,
  truthTables,
} from "../support/random-logic.js";
import { inScratchFolder } from "../support/tools.js";

test("a graph that is shrunk in parts keeps its function and its period", () => {
  for (let seed = 0; seed < 6; seed++) {
    const aig = randomAig(seed, 9, 120, 8);
    const library = new Library(uniformLibrary(4));
    const boundary = boundaryOf(aig, library, {
      freeRoots: Uint8Array.from(aig.outputs, (_, index) => index % 2),
    });
    const context = {
      library,
      boundary,
      catalogue: new FunctionCatalogue(),
      tuning: tuningFor("normal", "balanced", 1e5),
    };
    const first = cover(firstChoices(sortThroughArcs(aig, boundary), context), context, 0);
    const period = first.period(library, boundary);
    const parts = partition(first, context, period, 3);
    const shrunk = parts.map((part) => shrink(part.luts, { ...context, boundary: part.boundary }, 0));
    const whole = reassemble(first, parts, shrunk, boundary);
    const network = toLutNetwork(whole, library, boundary);
    expect(allPatterns(9).map((words) => evaluateLuts(network, words))).toEqual(truthTables(aig));
    expect(whole.period(library, boundary)).toBeLessThanOrEqual(period);
  }
});

test("two threads give the same network as one", async () => {
  const aig = multiplier(64);
  const options = { library: uniformLibrary(3), effort: "fast", goal: "balanced" };
  const pooled = await mapToLuts(aig, { ...options, threads: 2 });
  const text = (network) =>
    network.luts.map(({ inputs, table }) => `${inputs} ${table}`).join() + network.outputs;
  expect(pooled.luts.length).toBeGreaterThan(6000);
  expect(text(pooled)).toBe(text(await mapToLuts(aig, { ...options, threads: 1 })));
  const random = seeded(1);
  const words = aig.inputs.map(() => random.word());
  expect(evaluateLuts(pooled, words)).toEqual(evaluate(aig, words));
});

test.each([
  ["throws", "export default () => { throw new Error('broken'); };", /broken/],
  ["exits", "export default () => process.exit(3);", /exited with code: 3/],
  ["cannot load", "export default (", /Unexpected end/],
])("a worker that %s gives an error", (_, source, message) =>
  inScratchFolder(async (folder) => {
    writeFileSync(join(folder, "worker.mjs"), source);
    for (const rehearses of [false, true]) {
      const pool = new Pool(() => join(folder, "worker.mjs"), String, 2);
      if (rehearses) await pool.rehearse(() => 0, 3);
      await expect(pool.runAll([1, 2, 3])).rejects.toThrow(message);
      await pool.close();
    }
  }),
);

test("more workers join when the jobs outnumber those rehearsed for", () =>
  inScratchFolder(async (folder) => {
    // Each worker answers once, with its own number.
    const claimOne = `import { threadId } from "node:worker_threads";
      export default ({ taken }) => [[Atomics.add(taken, 0, 1), threadId]];`;
    writeFileSync(join(folder, "worker.mjs"), claimOne);
    const pool = new Pool(
      () => join(folder, "worker.mjs"),
      () => 0,
      4,
    );
    await pool.rehearse(() => 0, 2);
    const threads = await pool.runAll([1, 2, 3, 4]);
    await pool.close();
    expect(new Set(threads.filter((id) => id > 0)).size).toBe(3);
  }));
