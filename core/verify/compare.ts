import type { Net } from "../netlist/value.js";
import { type Pair, type Partner, Product } from "./machine/product.js";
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

/** The work of each search, in simulated gates for each node of the machine. */
const WORK_PER_NODE = { glance: 300, simulate: 400, near: 8000, exhaust: 3000, far: 30_000 };
/** Small machines get the work of the first size, and large ones no more than that of the second. */
const NODES = { least: 2000, most: 150_000 };
/** Up to here a short simulation costs little beside a proof, which may labour long over a wrong netlist. */
const MOST_CELLS_TO_GLANCE_AT = 12_000;
const MOST_EXHAUSTED_STEPS = 40;

/** Whether each output of the netlist equals the source's, at every step from power-up at which that is not x. */
export function compare(pair: Pair): Verdict {
  const plain = pair.netlist.nodeLimit <= MOST_CELLS_TO_GLANCE_AT ? glance(pair) : undefined;
  if (plain) return { kind: "different", difference: plain };
  const proof = new Proof(pair);
  const proven = (): Verdict => ({ kind: "proven", ...proof.extent() });
  if (proof.isComplete) return proven();
  const product = unreducedProduct(pair, proof.decoders);
  const explorer = new Explorer(product, new Set(proof.gaps.map(({ claim }) => claim.name)));
  const different = (found: Counterexample): Verdict => ({
    kind: "different",
    difference: replay(product, found),
  });
  const nodes = sizeOf(product);
  const early = explorer.simulate(WORK_PER_NODE.simulate * nodes);
  if (early) return different(early);
  if (proof.claimOneHot() || proof.claimShadows()) return proven();
  // A RAM that does not hold what it should is more likely a fault than a hidden collision.
  if (!proof.hasLostLinks && proof.weakenReads()) return proven();
  // A goal that is merely too hard, such as a wide product, is no sign of a fault that lies deep.
  const share = proof.hasFailures ? nodes : nodes / 16;
  const near =
    explorer.explore(WORK_PER_NODE.near * share) ??
    explorer.exhaust(WORK_PER_NODE.exhaust * share, MOST_EXHAUSTED_STEPS);
  if (near) return different(near);
  if (proof.weakenReads() || proof.lookFurtherBack() || proof.withdrawFailures()) return proven();
  const far = explorer.explore(WORK_PER_NODE.far * share);
  if (far) return different(far);
  const { simulatedSteps, exhaustedSteps } = explorer;
  return { kind: "unproven", gaps: proof.gaps, simulatedSteps, exhaustedSteps };
}

function glance(pair: Pair): Difference | undefined {
  const product = unreducedProduct(pair, new Map());
  const found = new Explorer(product, new Set()).simulate(WORK_PER_NODE.glance * sizeOf(product));
  return found && replay(product, found);
}

/** In a search the source must run by itself. */
function unreducedProduct(pair: Pair, decoders: ReadonlyMap<Net, Partner>): Product {
  return new Product(pair, {
    isReduced: false,
    withdrawn: new Set(),
    hidden: new Map(),
    speltOut: new Set(),
    decoders,
    shadows: [],
  });
}

const sizeOf = ({ machine }: Product): number => Math.min(NODES.most, NODES.least + machine.aig.nodeCount);
