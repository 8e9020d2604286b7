import { Aig, hashPair, inversionMask, type Literal, NO_LITERAL, nodeOf } from "./aig.js";
import { Counterexamples } from "./counterexamples.js";
import { type ProofLimits, Prover } from "./prover.js";
import { Random } from "./random.js";
import { simulate } from "./simulate.js";

export interface SweepLimits extends ProofLimits {
  /** The total work, after which the remaining nodes are only copied. */
  readonly work: number;
  /** How many of the first nodes to consider. The default is all. */
  readonly nodes?: number;
}

/** Gets the pairs that SAT leaves undecided. */
export interface SecondOpinion {
  areEqual(aig: Aig, a: Literal, b: Literal): boolean;
}

const RANDOM_WORDS = 48;
/** How many earlier nodes of its class a node is compared with. */
const MAX_TRIES = 3;
/** Fewer counterexamples than this are not worth a simulation. */
const SMALLEST_BATCH = 30;

/**
 * Merges nodes that compute the same function or its inverse, each into the earliest (Mishchenko et al.,
 * "FRAIGs: A Unifying Representation for Logic Synthesis and Verification"). The result has dangling nodes.
 */
export function sweep(aig: Aig, limits: SweepLimits, secondOpinion?: SecondOpinion): Aig {
  return new Sweeper(aig, limits, secondOpinion).run();
}

class Sweeper {
  private readonly result: Aig;
  private readonly images: Int32Array;
  private readonly prover: Prover;
  private readonly random = new Random();
  /** Per node: a hash of its values so far, inverted to start with 0. Nodes with equal hashes form a class. */
  private readonly signatures: Int32Array;
  /** Per node: its value in the first pattern. */
  private readonly phases: Uint8Array;
  /** Open addressing over the first node of each class, plus 1. */
  private readonly classes: Int32Array;
  /** Per node: the next of its class, or 0. */
  private readonly successors: Int32Array;
  private readonly distinctNodes: number[] = [];
  /** Per node: 32 patterns. */
  private readonly values: Int32Array;
  private readonly counterexamples: Counterexamples;
  private workAtRefinement = 0;
  private refinementWork = 0;

  constructor(
    private readonly aig: Aig,
    private readonly limits: SweepLimits,
    private readonly secondOpinion: SecondOpinion | undefined,
  ) {
    const count = aig.nodeCount;
    this.result = new Aig(count);
    this.prover = new Prover(this.result, limits);
    this.images = new Int32Array(count);
    this.signatures = new Int32Array(count);
    this.phases = new Uint8Array(count);
    this.classes = new Int32Array(4 << (31 - Math.clz32(count)));
    this.successors = new Int32Array(count);
    this.values = new Int32Array(count);
    this.counterexamples = new Counterexamples(aig.inputCount);
  }

  run(): Aig {
    const { aig, result, images } = this;
    this.simulateRandomly();
    this.enrol(0);
    const replacements: Literal[] = [0];
    for (let node = 1; node < aig.nodeCount; node++) {
      const copy = result.copyNode(aig, node, images);
      images[node] = copy;
      if (nodeOf(copy) === replacements.length) {
        const twin = aig.isAnd(node) && this.hasWorkLeft(node) ? this.findTwin(node) : NO_LITERAL;
        replacements.push(twin === NO_LITERAL ? copy : twin);
        if (twin === NO_LITERAL) this.enrol(node);
      }
      images[node] = replacements[nodeOf(copy)] ^ (copy & 1);
      if (this.isRefinementDue()) this.refine();
    }
    result.copyOutputs(aig, images);
    return result;
  }

  private hasWorkLeft(node: number): boolean {
    const { work, nodes = Number.POSITIVE_INFINITY } = this.limits;
    return node < nodes && this.prover.work + this.refinementWork < work;
  }

  private simulateRandomly(): void {
    const { aig, values, phases } = this;
    simulate(aig, values);
    for (let node = 0; node < aig.nodeCount; node++) phases[node] = values[node] & 1;
    for (let round = 0; round < RANDOM_WORDS; round++) {
      this.randomiseInputs(round % 4);
      this.absorbPatterns();
    }
  }

  /** With `skew` above 0, inputs lean to one level: some patterns to low, some to high. It excites wide gates. */
  private randomiseInputs(skew: number): void {
    const { random, values } = this;
    const leaning = random.word();
    for (const node of this.aig.inputs) {
      let word = random.word();
      for (let draw = 0; draw < skew; draw++) word &= random.word();
      values[node] = word ^ leaning;
    }
  }

  private absorbPatterns(): void {
    const { values, signatures, phases } = this;
    simulate(this.aig, values);
    for (let node = 0; node < values.length; node++) {
      signatures[node] = hashPair(signatures[node], values[node] ^ inversionMask(phases[node]));
    }
  }

  /** A refinement visits every node, so it waits until the prover has worked about as long as it will take. */
  private isRefinementDue(): boolean {
    const waited = this.prover.work - this.workAtRefinement;
    return this.counterexamples.count >= SMALLEST_BATCH && waited >= this.aig.nodeCount >> 2;
  }

  private refine(): void {
    const { aig, counterexamples, random, values } = this;
    // Simulating a node takes about a quarter of the time of a step of the prover.
    this.refinementWork += aig.nodeCount >> 2;
    this.workAtRefinement = this.prover.work;
    aig.inputs.forEach((node, input) => {
      values[node] = counterexamples.wordOf(input, random.word());
    });
    counterexamples.clear();
    this.absorbPatterns();
    this.classes.fill(0);
    for (const node of this.distinctNodes.splice(0)) this.enrol(node);
  }

  private slotOf(node: number): number {
    const { classes, signatures } = this;
    let slot = signatures[node] & (classes.length - 1);
    while (classes[slot] !== 0 && signatures[classes[slot] - 1] !== signatures[node]) {
      slot = (slot + 1) & (classes.length - 1);
    }
    return slot;
  }

  /** A class is tried from its first node, and then from its newest. */
  private enrol(node: number): void {
    const { classes, successors } = this;
    const slot = this.slotOf(node);
    const first = classes[slot] - 1;
    this.distinctNodes.push(node);
    successors[node] = first < 0 ? 0 : successors[first];
    if (first < 0) classes[slot] = node + 1;
    else successors[first] = node;
  }

  private findTwin(node: number): Literal {
    const { images, phases, prover } = this;
    let other = this.classes[this.slotOf(node)] - 1;
    for (let tries = 0; other >= 0 && tries < MAX_TRIES; tries++) {
      const twin = images[other] ^ phases[other] ^ phases[node];
      const verdict = prover.findDifference(images[node], twin);
      if (verdict === "unsatisfiable") return twin;
      if (verdict === "undecided")
        return this.secondOpinion?.areEqual(this.result, images[node], twin) ? twin : NO_LITERAL;
      this.counterexamples.add(prover.model, this.result.fanin1, 1);
      other = this.successors[other] || -1;
    }
    return NO_LITERAL;
  }
}
