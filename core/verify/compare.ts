import type { Net } from "../netlist/value.js";
import { type Pair, type Partner, Product } from "./machine/product.js";
import { Classes } from "./proof/classes.js";
import { findDecoders } from "./proof/encodings.js";
import { type Gap, Induction } from "./proof/induction.js";
import { findLinks } from "./proof/layout.js";
import type { Link } from "./proof/links.js";
import { type Counterexample, Explorer } from "./search/explorer.js";
import { type Difference, replay } from "./search/replay.js";

export type Verdict =
  | {
      readonly kind: "proven";
      readonly outputs: number;
      readonly registers: number;
      readonly memories: number;
    }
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
const MOST_RETRIES = 3;
const NONE: ReadonlySet<string> = new Set();

/** Whether each output of the netlist equals the source's, at every step from power-up at which that is not x. */
export function compare(pair: Pair): Verdict {
  const attempts = new Attempts(pair);
  const gaps = attempts.first();
  if (gaps.length === 0) return attempts.success();
  const product = new Product(pair, {
    isReduced: false,
    withdrawn: NONE,
    speltOut: NONE,
    decoders: attempts.decoders,
  });
  const explorer = new Explorer(product, new Set(gaps.map(({ claim }) => claim.name)));
  const different = (found: Counterexample): Verdict => ({
    kind: "different",
    difference: replay(product, found),
  });
  const early = explorer.simulate(SEARCH_WORK.first);
  if (early) return different(early);
  const left = attempts.retry(gaps);
  if (left.length === 0) return attempts.success();
  // A goal that is merely too hard, such as a wide product, is no sign of a fault that lies deep.
  const effort = left.some(({ kind }) => kind === "fails") ? 1 : 0.1;
  const work = SEARCH_WORK.least + SEARCH_WORK.perGate * Math.min(product.machine.aig.nodeCount, 100_000);
  const late =
    explorer.exhaust(effort * SEARCH_WORK.exhaustive, MOST_EXHAUSTED_STEPS) ??
    explorer.explore(effort * work);
  if (late) return different(late);
  return {
    kind: "unproven",
    gaps: left,
    simulatedSteps: explorer.simulatedSteps,
    exhaustedSteps: explorer.exhaustedSteps,
  };
}

interface Setup {
  readonly product: Product;
  readonly classes: Classes;
  readonly links: readonly Link[];
}

/** Proofs by induction, each of which stands alone. */
class Attempts {
  private readonly withdrawn = new Set<string>();
  private readonly speltOut = new Set<string>();
  readonly decoders = new Map<Net, Partner>();
  private setup: Setup;

  constructor(private readonly pair: Pair) {
    const isWritten = pair.netlist.nodesOf("memory").some(({ cell }) => cell.writes.length > 0);
    if (!isWritten) this.spellOut(() => true);
    const plain = this.build();
    for (const [net, partner] of findDecoders(plain)) this.decoders.set(net, partner);
    this.setup = this.prepare(this.decoders.size > 0 ? this.build() : plain);
    const linked = new Set(this.setup.links.map(({ memory }) => memory.name));
    const stores = new Set(this.setup.product.machine.stores.map(({ name }) => name));
    if (this.spellOut((name) => stores.has(name) && !linked.has(name))) this.setup = this.prepare();
  }

  first(): Gap[] {
    return this.prove(1);
  }

  /** Does without the pairings that failed, and looks back a second step. Gives the fewest gaps of any attempt. */
  retry(first: Gap[]): Gap[] {
    let [best, last] = [first, first];
    const attempt = (depth: number): void => {
      last = this.prove(depth);
      if (last.length < best.length) best = last;
    };
    const hasFailures = (gaps: readonly Gap[]): boolean => gaps.some(({ kind }) => kind === "fails");
    if (hasFailures(best)) attempt(2);
    for (let retry = 0; retry < MOST_RETRIES && hasFailures(best) && this.withdraw(last); retry++) {
      this.setup = this.prepare();
      attempt(2);
    }
    return best;
  }

  success(): Verdict {
    const { product, links } = this.setup;
    const outputs = product.outputs.reduce((bits, { source }) => bits + source.length, 0);
    const registers = product.machine.latches.filter(({ role }) => role === "source").length;
    return { kind: "proven", outputs, registers, memories: new Set(links.map(({ memory }) => memory)).size };
  }

  private prove(depth: number): Gap[] {
    const { product, classes, links } = this.setup;
    return new Induction(product, classes, links, depth).run();
  }

  private build(): Product {
    const { pair, withdrawn, speltOut, decoders } = this;
    return new Product(pair, { isReduced: true, withdrawn, speltOut, decoders });
  }

  private prepare(product = this.build()): Setup {
    const classes = new Classes(product);
    classes.settle();
    return { product, classes, links: findLinks(product, classes) };
  }

  /** A memory that the netlist has too few flip-flops for is not in them. Says whether any is new. */
  private spellOut(isWanted: (memory: string) => boolean): boolean {
    const { source, netlist } = this.pair;
    const flipFlops = netlist.nodesOf("flipFlop").reduce((bits, { output }) => bits + output.length, 0);
    const before = this.speltOut.size;
    for (const { cell } of source.nodesOf("memory"))
      if (isWanted(cell.name) && cell.width * cell.depth <= 8 * flipFlops + 1024)
        this.speltOut.add(cell.name);
    return this.speltOut.size > before;
  }

  private withdraw(gaps: readonly Gap[]): boolean {
    const { registers, signals } = this.setup.product;
    const pairings = new Set([...registers, ...signals]);
    const failed = gaps.filter(({ claim, kind }) => kind === "fails" && pairings.has(claim));
    for (const { claim } of failed) this.withdrawn.add(claim.name);
    return failed.length > 0;
  }
}
