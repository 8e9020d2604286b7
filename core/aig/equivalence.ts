import { Aig, FALSE, type Literal, nodeOf, translate } from "./aig.js";
import { compact } from "./analysis.js";
import { Prover } from "./prover.js";
import { sweep } from "./sweep.js";

export type Equivalence =
  | { readonly verdict: "equivalent" }
  /** `inputs` is a counterexample: under it, `output` differs. */
  | { readonly verdict: "different"; readonly output: number; readonly inputs: readonly boolean[] }
  /** No difference was found, but the proof of `output` ran out of conflicts. */
  | { readonly verdict: "undecided"; readonly output: number };

const UNLIMITED = Number.POSITIVE_INFINITY;
/** Sweeps get dearer, as each leaves less for the next. */
export const SWEEPS = [
  { conflicts: 100, coneSize: 200, workPerNode: 3000 },
  { conflicts: 1000, coneSize: UNLIMITED, workPerNode: 10_000 },
];

/**
 * Whether two AIGs give the same outputs, matched by number, for all inputs. Their common inner nodes are merged
 * first (Mishchenko et al., "Improvements to Combinational Equivalence Checking"). The limit is per output.
 */
export function checkEquivalence(a: Aig, b: Aig, conflictLimit = 100_000): Equivalence {
  let miter = miterOf(a, b);
  for (const { conflicts, coneSize, workPerNode } of SWEEPS) {
    miter = compact(
      sweep(miter, {
        conflicts: Math.min(conflicts, conflictLimit),
        coneSize,
        work: workPerNode * miter.nodeCount,
      }),
    );
  }
  const prover = new Prover(miter, { conflicts: conflictLimit, coneSize: UNLIMITED });
  let result: Equivalence = { verdict: "equivalent" };
  for (const [output, difference] of miter.outputs.entries()) {
    const verdict = prover.findDifference(difference, FALSE);
    if (verdict === "undecided" && result.verdict === "equivalent") result = { verdict, output };
    if (verdict !== "satisfiable") continue;
    const inputs = miter.inputs.map(() => false);
    for (const literal of prover.model) inputs[miter.fanin1[nodeOf(literal)]] = (literal & 1) === 0;
    return { verdict: "different", output, inputs };
  }
  return result;
}

/** Each output is true where the two graphs' outputs of that number differ. */
function miterOf(a: Aig, b: Aig): Aig {
  if (a.inputCount !== b.inputCount || a.outputCount !== b.outputCount) {
    throw new Error("the graphs differ in their numbers of inputs or outputs");
  }
  const miter = new Aig(a.nodeCount + b.nodeCount);
  const inputs = a.inputs.map(() => miter.addInput());
  const [left, right] = [instantiate(miter, a, inputs), instantiate(miter, b, inputs)];
  for (let output = 0; output < left.length; output++)
    miter.addOutput(miter.xor(left[output], right[output]));
  return miter;
}

/** Copies the logic of `source` into `target`, over the given inputs, and returns its outputs. */
export function instantiate(target: Aig, source: Aig, inputs: readonly Literal[]): Literal[] {
  const images = new Int32Array(source.nodeCount);
  for (let node = 1; node < source.nodeCount; node++) {
    images[node] = source.isAnd(node) ? target.copyNode(source, node, images) : inputs[source.fanin1[node]];
  }
  return source.outputs.map((output) => translate(images, output));
}
