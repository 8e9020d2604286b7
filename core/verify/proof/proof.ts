import { type Net, ZERO } from "../../netlist/value.js";
import { type Pair, type Partner, Product, type Shadow } from "../machine/product.js";
import { Classes } from "./classes.js";
import { findDecoders } from "./encodings.js";
import { type Gap, Induction } from "./induction.js";
import { findLinks } from "./layout.js";
import type { Link } from "./links.js";
import { findShadows } from "./shadows.js";

/** What a proof covers: bits of outputs and of registers, and memories that are in RAM. */
export interface Extent {
  readonly outputs: number;
  readonly registers: number;
  readonly memories: number;
}

interface Setup {
  readonly product: Product;
  readonly classes: Classes;
  readonly links: readonly Link[];
}

/** Through how many muxes a wrong read is sought to be hidden, in turn. */
const HIDING_DEPTHS = [1, 2, 4, 8];
const MOST_WITHDRAWALS = 3;

/**
 * Attempts at induction, with ever weaker claims. Each stands alone, and assumes nothing that it does not show. The
 * methods that try again say whether the proof is now complete.
 */
export class Proof {
  /** Those of the attempt that came closest. */
  gaps: readonly Gap[];
  /** Whether some column of a RAM was not shown to hold what it seemed to. */
  hasLostLinks = false;
  private triesOneHot = false;
  private areReadsWeakened = false;
  private lastGaps: readonly Gap[];
  private readonly withdrawn = new Set<string>();
  private readonly hidden = new Map<string, number>();
  private readonly speltOut = new Set<string>();
  readonly decoders = new Map<Net, Partner>();
  private shadows: readonly Shadow[] = [];
  private setup: Setup;

  constructor(private readonly pair: Pair) {
    const hasRam = pair.netlist.nodesOf("memory").some(({ cell }) => cell.writes.length > 0);
    if (!hasRam) this.spellOut(() => true);
    const plain = this.reducedProduct();
    for (const [net, partner] of findDecoders(plain)) this.decoders.set(net, partner);
    this.setup = prepare(this.decoders.size > 0 ? this.reducedProduct() : plain);
    const unlinked = new Set(plain.machine.stores.map(({ name }) => name));
    for (const { memory } of this.setup.links) unlinked.delete(memory.name);
    if (this.spellOut((name) => unlinked.has(name))) this.setup = prepare(this.reducedProduct());
    this.gaps = this.induce(1);
    this.lastGaps = this.gaps;
  }

  get isComplete(): boolean {
    return this.gaps.length === 0;
  }

  get hasFailures(): boolean {
    return this.gaps.some(({ kind }) => kind === "fails");
  }

  /** Synthesis may rely on a recoded machine being in one state only. Few proofs need that, and it may not hold. */
  claimOneHot(): boolean {
    this.triesOneHot = this.hasFailures && this.decoders.size > 0;
    if (this.triesOneHot) this.attempt(1);
    return this.isComplete;
  }

  /** Claims that flip-flops repeat the words which reads give during an asynchronous reset. */
  claimShadows(): boolean {
    if (!this.hasFailures) return this.isComplete;
    const { product, links } = this.setup;
    const shadows = findShadows(product, [...new Set(links.map(({ memory }) => memory))]);
    this.shadows = shadows.filter(({ terms }) => terms.some((term) => term && term.net !== ZERO));
    if (this.shadows.length === 0) return false;
    this.setup = prepare(this.reducedProduct());
    this.attempt(1);
    return this.isComplete;
  }

  /** Claims what memories give only while it is seen, and if that fails too, not at all. */
  weakenReads(): boolean {
    if (this.areReadsWeakened) return this.isComplete;
    this.areReadsWeakened = true;
    const readData = this.setup.product.readDataClaims();
    for (const depth of [...HIDING_DEPTHS, undefined]) {
      const failed = this.failedPairings().filter((name) => readData.has(name));
      if (failed.length === 0) break;
      for (const name of failed) {
        if (depth === undefined) this.withdrawn.add(name);
        else this.hidden.set(name, depth);
      }
      this.setup = prepare(this.reducedProduct());
      this.attempt(1);
    }
    return this.isComplete;
  }

  /** A second step relates registers that have moved across logic. */
  lookFurtherBack(): boolean {
    if (this.hasFailures) this.attempt(2);
    return this.isComplete;
  }

  /** A net may have a register's name and yet not be it. */
  withdrawFailures(): boolean {
    for (let round = 0; round < MOST_WITHDRAWALS && this.hasFailures; round++) {
      const failed = this.failedPairings();
      if (failed.length === 0 || this.lastGaps.length > 2 * this.gaps.length) break;
      for (const name of failed) this.withdrawn.add(name);
      this.setup = prepare(this.reducedProduct());
      const left = this.induce(2);
      this.lastGaps = left;
      // Short of success, the first gaps say best where the trouble is.
      if (left.length === 0) this.gaps = left;
    }
    return this.isComplete;
  }

  extent(): Extent {
    const { product, links } = this.setup;
    return {
      outputs: product.outputs.reduce((bits, { source }) => bits + source.length, 0),
      registers: product.machine.latches.filter(({ role }) => role === "source").length,
      memories: new Set(links.map(({ memory }) => memory)).size,
    };
  }

  private attempt(depth: number): void {
    this.lastGaps = this.induce(depth);
    if (this.lastGaps.length < this.gaps.length) this.gaps = this.lastGaps;
  }

  private induce(depth: number): Gap[] {
    const { product, classes, links } = this.setup;
    const induction = new Induction(product, classes, links, depth, this.triesOneHot ? product.oneHot : []);
    const gaps = induction.run();
    this.hasLostLinks = induction.links.size < links.length;
    return gaps;
  }

  private reducedProduct(): Product {
    const { pair, withdrawn, hidden, speltOut, decoders, shadows } = this;
    return new Product(pair, { isReduced: true, withdrawn, hidden, speltOut, decoders, shadows });
  }

  /** A memory that the netlist has far too few flip-flops for is not in them. Says whether any is new. */
  private spellOut(isWanted: (memory: string) => boolean): boolean {
    const { source, netlist } = this.pair;
    const flipFlops = netlist.nodesOf("flipFlop").reduce((bits, { output }) => bits + output.length, 0);
    const before = this.speltOut.size;
    for (const { cell } of source.nodesOf("memory"))
      if (isWanted(cell.name) && cell.width * cell.depth <= 8 * flipFlops + 1024)
        this.speltOut.add(cell.name);
    return this.speltOut.size > before;
  }

  private failedPairings(): string[] {
    const { registers, signals } = this.setup.product;
    const pairings = new Set([...registers, ...signals]);
    return this.lastGaps.flatMap(({ claim, kind }) =>
      kind === "fails" && pairings.has(claim) ? [claim.name] : [],
    );
  }
}

function prepare(product: Product): Setup {
  const classes = new Classes(product);
  classes.settle();
  return { product, classes, links: findLinks(product, classes) };
}
