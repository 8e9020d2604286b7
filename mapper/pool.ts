import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** The bundle of worker.ts. */
export const mapperWorker = (): string => createRequire(import.meta.url).resolve("#mapper-worker");

/** Jobs that several threads take in turn. */
export interface Queue<Job> {
  readonly jobs: readonly Job[];
  /** In shared memory: how many have been taken. */
  readonly taken: Int32Array;
}

/** Runs jobs until none is left, and gives their results by their places in the queue. */
export function drain<Job, Result>(
  { jobs, taken }: Queue<Job>,
  run: (job: Job) => Result,
): [number, Result][] {
  const results: [number, Result][] = [];
  for (let next = Atomics.add(taken, 0, 1); next < jobs.length; next = Atomics.add(taken, 0, 1)) {
    results.push([next, run(jobs[next])]);
  }
  return results;
}

/**
 * Runs each job, here or in a worker. This thread takes its share, since its code is already compiled. The module
 * at `path` must drain a queue as `run` would. If a worker throws or dies, so does this.
 */
export async function runInPool<Job, Result>(
  path: string,
  run: (job: Job) => Result,
  jobs: readonly Job[],
  threads: number,
): Promise<Result[]> {
  const size = Math.min(threads, jobs.length) - 1;
  if (size < 1) return jobs.map(run);
  const { Piscina } = await import("piscina");
  // Node aborts if a thread is ended while it `require`s an ES module, so make Piscina `import` it.
  const execArgv = "require_module" in process.features ? ["--no-experimental-require-module"] : [];
  const pool = new Piscina<Queue<Job>, [number, Result][]>({
    filename: pathToFileURL(path).href,
    minThreads: size,
    maxThreads: size,
    execArgv,
  });
  // A worker that dies between jobs is reported as an event, and not by any job.
  const failure = new Promise<never>((_, reject) => pool.on("error", reject));
  const queue = { jobs, taken: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)) };
  try {
    const theirs = Array.from({ length: size }, () => pool.run(queue));
    const ours = Promise.resolve().then(() => drain(queue, run));
    const results = (await Promise.race([Promise.all([...theirs, ours]), failure])).flat();
    return results.sort(([a], [b]) => a - b).map(([, result]) => result);
  } finally {
    await pool.destroy();
  }
}
