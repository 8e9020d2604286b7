import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** The bundle of worker.ts. */
export const mapperWorker = (): string => createRequire(import.meta.url).resolve("#mapper-worker");

/** Runs the default export of the module at `path` on each job. If a worker throws or dies, so does this. */
export async function runInPool<Job, Result>(
  path: string,
  jobs: readonly Job[],
  threads: number,
): Promise<Result[]> {
  const { Piscina } = await import("piscina");
  const size = Math.min(threads, jobs.length);
  // Node aborts if a thread is ended while it `require`s an ES module, so make Piscina `import` it.
  const execArgv = "require_module" in process.features ? ["--no-experimental-require-module"] : [];
  const pool = new Piscina<Job, Result>({
    filename: pathToFileURL(path).href,
    minThreads: size,
    maxThreads: size,
    execArgv,
  });
  // A worker that dies between jobs is reported as an event, and not by any job.
  const failure = new Promise<never>((_, reject) => pool.on("error", reject));
  try {
    return await Promise.race([Promise.all(jobs.map((job) => pool.run(job))), failure]);
  } finally {
    await pool.destroy();
  }
}
