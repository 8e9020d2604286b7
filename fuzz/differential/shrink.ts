import type { Code } from "./code.js";
import type { Trial, Verdict } from "./compare.js";
import { printDesign } from "./design.js";

export interface Failure {
  readonly trial: Trial;
  readonly verdict: Verdict;
}

type Judge = (trial: Trial) => Promise<Verdict>;

/** Makes a failing design smaller for as long as it fails in the same way, in at most `attempts` runs. */
export async function shrink(failure: Failure, judge: Judge, attempts: number): Promise<Failure> {
  let best = failure;
  let left = attempts;
  const stillFails = async (trial: Trial): Promise<boolean> => {
    if (left-- <= 0) return false;
    const verdict = await judge(trial);
    if (signatureOf(verdict) !== signatureOf(failure.verdict)) return false;
    best = { trial, verdict };
    return true;
  };

  const { design } = failure.trial;
  const suspects = design.outputs.filter(
    ({ name }) => failure.verdict.kind !== "different" || failure.verdict.output === name,
  );
  for (const output of suspects) {
    if (await stillFails({ ...failure.trial, design: { ...design, outputs: [output] } })) break;
  }
  const tried = new Set<Code>();
  for (
    let next = largestUntried(best.trial, tried);
    next && left > 0;
    next = largestUntried(best.trial, tried)
  ) {
    tried.add(next);
    await simplify(next, best.trial, stillFails);
  }
  return best;
}

function signatureOf(verdict: Verdict): string {
  return verdict.kind === "refused" || verdict.kind === "unfit"
    ? verdict.reason.replace(/'.*?'|\d+/g, "").slice(0, 80)
    : verdict.kind;
}

const sizeOf = ({ design, language }: Trial): number => printDesign(design, language).length;

/** The piece whose simplest form would take the most text with it. */
function largestUntried(trial: Trial, tried: ReadonlySet<Code>): Code | undefined {
  const pieces = new Set<Code>();
  printDesign(trial.design, trial.language, (piece) => {
    if (piece.simpler.length > 0 && !tried.has(piece)) pieces.add(piece);
  });
  let best: Code | undefined;
  let smallest = Number.POSITIVE_INFINITY;
  for (const piece of pieces) {
    piece.replacement = piece.simpler[0];
    const size = sizeOf(trial);
    piece.replacement = undefined;
    if (size < smallest) [best, smallest] = [piece, size];
  }
  return best;
}

async function simplify(
  piece: Code,
  trial: Trial,
  stillFails: (trial: Trial) => Promise<boolean>,
): Promise<void> {
  const size = sizeOf(trial);
  for (const simpler of piece.simpler) {
    piece.replacement = simpler;
    if (sizeOf(trial) < size && (await stillFails(trial))) return;
  }
  piece.replacement = undefined;
}
