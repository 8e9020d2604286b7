import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../core/diagnostics/diagnostic.js";
import { renderDiagnostic } from "../../core/diagnostics/render.js";
import { Random } from "../../test/support/random.js";
import { mutate } from "./mutate.js";
import { SUBJECTS } from "./subjects.js";

export interface Job {
  readonly extension: string;
  readonly firstSeed: number;
  readonly endSeed: number;
  readonly folder: string;
}

export const mutantPath = ({ folder, extension }: Job): string => join(folder, `mutant.${extension}`);

/** Tells each seed before trying it, so that a crash or a hang can be charged to it. Throws on a fault. */
export async function work(job: Job, onSeed: (seed: number) => void): Promise<void> {
  const [subject] = SUBJECTS.filter(({ extension }) => extension === job.extension);
  const samples = await subject.samples(job.folder);
  const path = mutantPath(job);
  // Mutants of a sample that is refused as it stands would test little.
  writeFileSync(path, samples[0]);
  await subject.read(path);
  for (let seed = job.firstSeed; seed < job.endSeed; seed++) {
    writeFileSync(path, mutate(samples, new Random(seed)));
    onSeed(seed);
    try {
      await subject.read(path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) renderDiagnostic({ ...problem, severity: "error" });
    }
  }
}
