import type { Pair } from "./machine/product.js";
import type { Gap } from "./proof/induction.js";
import { type Extent, Proof } from "./proof/proof.js";
import { type Counterexample, Explorer } from "./search/explorer.js";
import { type Difference, replay } from "./search/replay.js";

export type Verdict =
  | ({ readonly kind: "proven" } & Extent)
  | { readonly kind: "different"; readonly difference: Difference }
  | {
      readonly kind: "unproven";
      readonly gaps: readonly Gap[];
      readonly simulatedSteps: number;
      readonly exhaustedSteps: number;
    };

/** In simulated gates, of which a second holds about 300 million. */
const SEARCH_WORK = { first: 40_000_000, exhaustive: 300_000_000, perGate: 60_000, least: 300_000_000 };
const MOST_EXHAUSTED_STEPS = 40;

/** Whether each output of the netlist equals the source's, at every step from power-up at which that is not x. */
export function compare(pair: Pair): Verdict {
  const proof = new Proof(pair);
  const proven = (): Verdict => ({ kind: "proven", ...proof.extent() });
  if (proof.isComplete) return proven();
  const product = proof.unreducedProduct();
  const explorer = new Explorer(product, new Set(proof.gaps.map(({ claim }) => claim.name)));
  const different = (found: Counterexample): Verdict => ({
    kind: "different",
    difference: replay(product, found),
  });
  const early = explorer.simulate(SEARCH_WORK.first);
  if (early) return different(early);
  if (proof.weakenReads() || proof.lookFurtherBack()) return proven();
  // A goal that is merely too hard, such as a wide product, is no sign of a fault that lies deep.
  const effort = proof.hasFailures ? 1 : 0.05;
  const work = SEARCH_WORK.least + SEARCH_WORK.perGate * Math.min(product.machine.aig.nodeCount, 100_000);
  const late =
    explorer.exhaust(effort * SEARCH_WORK.exhaustive, MOST_EXHAUSTED_STEPS) ??
    explorer.explore(effort * work);
  if (late) return different(late);
  if (proof.withdrawFailures()) return proven();
  const { simulatedSteps, exhaustedSteps } = explorer;
  return { kind: "unproven", gaps: proof.gaps, simulatedSteps, exhaustedSteps };
}
