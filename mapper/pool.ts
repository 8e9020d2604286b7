import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Piscina } from "piscina";

/** The bundle of worker.ts. */
export const mapperWorker = (): string => createRequire(import.meta.url).resolve("#mapper-worker");

/** Jobs that several threads take in turn. */
export interface Queue<Job> {
  readonly jobs: readonly Job[];
  /** In shared memory: how many have been taken. */
  readonly taken: Int32Array;
}

type Worker<Job, Result> = Piscina<Queue<Job>, [number, Result][]>;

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

const queueOf = <Job>(jobs: readonly Job[]): Queue<Job> => ({
  jobs,
  taken: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
});

/**
 * This thread and some workers, which start when first needed. The module at `path` must drain a queue as `run`
 * would. If a worker throws or dies, `runAll` fails. The owner must `close` the pool.
 */
export class Pool<Job, Result> {
  /** Each has one thread, so that more can join later. */
  private readonly workers: Worker<Job, Result>[] = [];
  private readonly failures: Promise<never>[] = [];

  constructor(
    private readonly path: () => string,
    private readonly run: (job: Job) => Result,
    private readonly threads: number,
  ) {}

  /** Has each worker run a job for nothing, so that its code is compiled by the time that `jobCount` real ones come. */
  async rehearse(makeJob: () => Job, jobCount: number): Promise<void> {
    await this.hireFor(jobCount);
    if (this.workers.length === 0) return;
    const job = makeJob();
    for (const worker of this.workers) this.watch((reject) => worker.run(queueOf([job])).catch(reject));
  }

  /** The results, in the order of the jobs. */
  async runAll(jobs: readonly Job[]): Promise<Result[]> {
    await this.hireFor(jobs.length);
    const queue = queueOf(jobs);
    const theirs = this.workers.map((worker) => worker.run(queue));
    const ours = Promise.resolve().then(() => drain(queue, this.run));
    const results = (await Promise.race([Promise.all([...theirs, ours]), ...this.failures])).flat();
    return results.sort(([a], [b]) => a - b).map(([, result]) => result);
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.destroy()));
  }

  private async hireFor(jobCount: number): Promise<void> {
    while (this.workers.length < Math.min(this.threads, jobCount) - 1) {
      const worker = await startWorker<Job, Result>(this.path());
      // A worker that dies between jobs is reported as an event, and not by any job.
      this.watch((reject) => worker.on("error", reject));
      this.workers.push(worker);
    }
  }

  private watch(subscribe: (reject: (error: unknown) => void) => void): void {
    const failure = new Promise<never>((_, reject) => subscribe(reject));
    // Only `runAll` cares: closing the pool cuts a rehearsal short.
    failure.catch(() => {});
    this.failures.push(failure);
  }
}

async function startWorker<Job, Result>(path: string): Promise<Worker<Job, Result>> {
  const { Piscina } = await import("piscina");
  return new Piscina({
    filename: pathToFileURL(path).href,
    minThreads: 1,
    maxThreads: 1,
    // The main thread is too busy to hand out a waiting task, so a worker must accept one while it rehearses.
    concurrentTasksPerWorker: 2,
    // Node aborts if a thread is ended while it `require`s an ES module, so make Piscina `import` it.
    execArgv: "require_module" in process.features ? ["--no-experimental-require-module"] : [],
  });
}
