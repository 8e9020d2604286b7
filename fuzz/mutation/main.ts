// npm run fuzz:mutate -- [--seed FIRST] [--count N] [--only EXTENSION] [--out FOLDER]
import { copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { inScratchFolder } from "../../test/support/tools.js";
import { SUBJECTS } from "./subjects.js";
import { type Job, mutantPath, work } from "./worker.js";

const HANG_SECONDS = 30;
/** The stack is that of Node's main thread. */
const RESOURCE_LIMITS = { maxOldGenerationSizeMb: 1024, stackSizeMb: 1.2 };

interface Fault {
  /** Absent if the samples themselves failed. */
  readonly seed?: number;
  readonly reason: string;
}

/** Runs a job up to its first fault, in a thread that can be stopped and that has a heap of its own. */
function runJob(job: Job): Promise<Fault | undefined> {
  const worker = new Worker(new URL(import.meta.url), { workerData: job, resourceLimits: RESOURCE_LIMITS });
  let seed: number | undefined;
  let reason: string | undefined;
  const watchdog = setTimeout(() => {
    reason = `no answer in ${HANG_SECONDS} s`;
    void worker.terminate();
  }, HANG_SECONDS * 1000);
  worker.on("message", (started: number) => {
    seed = started;
    watchdog.refresh();
  });
  worker.on("error", (error) => {
    reason = String(error.stack).split("\n").slice(0, 4).join("\n");
  });
  return new Promise((resolve) => {
    worker.on("exit", () => {
      clearTimeout(watchdog);
      resolve(reason === undefined ? undefined : { seed, reason });
    });
  });
}

/** Returns the number of faults, and saves the input of each. */
async function fuzz(job: Job, out: string): Promise<number> {
  const fault = await runJob(job);
  if (!fault) return 0;
  if (fault.seed === undefined) throw new Error(`the samples for .${job.extension} fail: ${fault.reason}`);
  const saved = join(out, `mutant-${fault.seed}.${job.extension}`);
  mkdirSync(out, { recursive: true });
  copyFileSync(mutantPath(job), saved);
  console.log(`${saved}: ${fault.reason}`);
  return 1 + (await fuzz({ ...job, firstSeed: fault.seed + 1 }, out));
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      seed: { type: "string", default: "1" },
      count: { type: "string", default: "2000" },
      only: { type: "string", multiple: true },
      out: { type: "string", default: join("build", "fuzz") },
    },
  });
  const known = SUBJECTS.map(({ extension }) => extension);
  const firstSeed = Number(values.seed);
  const endSeed = firstSeed + Number(values.count);
  for (const extension of values.only ?? known) {
    if (!known.includes(extension)) throw new Error(`--only takes one of ${known.join(", ")}`);
    const faults = await inScratchFolder((folder) =>
      fuzz({ extension, firstSeed, endSeed, folder }, values.out),
    );
    console.log(`.${extension}: ${values.count} mutants, ${faults} faults`);
    if (faults > 0) process.exitCode = 1;
  }
}

await (isMainThread ? main() : work(workerData, (seed) => parentPort?.postMessage(seed)));
