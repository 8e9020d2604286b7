import {
  Aig,
  FALSE,
  inversionMask,
  type Literal,
  literalOf,
  NO_LITERAL,
  nodeOf,
  TRUE,
  translate,
} from "../../aig/aig.js";
import { copyCones, faninCone } from "../../aig/analysis.js";
import { Random } from "../../aig/random.js";
import { simulate } from "../../aig/simulate.js";
import { xorAt } from "../../aig/xors.js";
import { Diagrams } from "./bdd.js";

const MOST_WORK = 50_000_000;
const MOST_NODES = 1 << 19;
/** For each gate and each term. Diagrams that need more are not those of parities. */
const WORK_PER_GATE_AND_TERM = 2;
const MOST_FAILURES = 20;
/** Bounds the search for sums among parities, which takes cubic time. */
const MOST_PARITIES = 500;
const SPARE_PATTERNS = 64;

/**
 * Shows that two parities which group their terms differently are equal. A SAT solver takes exponential time for
 * that, and a decision diagram linear time, once the logic that makes the terms is cut away.
 */
export class ParityProver {
  private readonly scratch = new Aig();
  private diagrams: Diagrams | undefined;
  private failures = 0;

  /** False means only that it found no proof. */
  areEqual(aig: Aig, a: Literal, b: Literal): boolean {
    const roots = [a, b].map(nodeOf);
    if (this.failures === MOST_FAILURES || !roots.some((root) => xorAt(aig, root))) return false;
    const { scratch } = this;
    const { andCount, inputCount } = scratch;
    const [left, right] = this.copyAboveTerms(aig, a, b);
    const size = (scratch.andCount - andCount) * (scratch.inputCount - inputCount);
    this.diagrams ??= new Diagrams(scratch, MOST_WORK, MOST_NODES);
    this.diagrams.reset([left, right], WORK_PER_GATE_AND_TERM * size);
    const isProven = this.diagrams.isFalse(scratch.xor(left, right)) === true;
    if (!isProven) this.failures++;
    return isProven;
  }

  /**
   * An equal of `root` in which no parity is a sum of others but by its gates. A LUT may take in the last XOR of a
   * parity along with other logic, and then only several nodes of the netlist together match one of the source.
   */
  relate(aig: Aig, root: Literal): Literal {
    const parities = paritiesUnder(aig, root);
    if (parities.length > MOST_PARITIES) return root;
    const images = new Int32Array(aig.nodeCount).fill(NO_LITERAL, 1);
    for (const node of [...aig.inputs, ...parities]) images[node] = literalOf(node);
    for (const [node, parts] of guessSums(aig, parities)) {
      const sum = parts.reduce((a, b) => aig.xor(a, b), FALSE);
      if (this.areEqual(aig, literalOf(node), sum)) images[node] = sum;
    }
    copyCones(aig, aig, [root], images);
    return translate(images, root);
  }

  /** The terms become free inputs. They are the nodes that both sides read, except for XORs, which may overlap. */
  private copyAboveTerms(aig: Aig, a: Literal, b: Literal): Literal[] {
    const { scratch } = this;
    const [left, right] = [a, b].map((literal) => new Set(faninCone(aig, [nodeOf(literal)])));
    const images = new Int32Array(aig.nodeCount).fill(NO_LITERAL, 1);
    const reached = new Set([a, b].map(nodeOf));
    for (const node of reached) {
      const isOwn = aig.isAnd(node) && left.has(node) !== right.has(node);
      const fanins = xorAt(aig, node) ?? (isOwn ? [aig.fanin0[node], aig.fanin1[node]] : undefined);
      if (fanins) reached.add(nodeOf(fanins[0])).add(nodeOf(fanins[1]));
      else images[node] = node === 0 ? FALSE : scratch.addInput();
    }
    copyCones(aig, scratch, [a, b], images);
    return [translate(images, a), translate(images, b)];
  }
}

/** The XORs and inputs under a literal that other gates than XORs read, in order. */
function paritiesUnder(aig: Aig, root: Literal): number[] {
  const parities = new Set<number>();
  const reached = new Set([nodeOf(root)]);
  for (const node of reached) {
    if (!aig.isAnd(node)) continue;
    const pair = xorAt(aig, node);
    for (const fanin of (pair ?? [aig.fanin0[node], aig.fanin1[node]]).map(nodeOf)) {
      reached.add(fanin);
      if (!pair && (!aig.isAnd(fanin) || xorAt(aig, fanin))) parities.add(fanin);
    }
  }
  return [...parities].sort((a, b) => a - b);
}

/** Each node that seems to be a sum of earlier ones, with those: Gaussian elimination on random patterns. */
function guessSums(aig: Aig, nodes: readonly number[]): Map<number, Literal[]> {
  const literals = [TRUE, ...nodes.map(literalOf)];
  const rows = patternsOf(aig, literals).map((patterns, index) => ({ patterns, parts: 1n << BigInt(index) }));
  const sums = new Map<number, Literal[]>();
  for (const [index, row] of rows.entries()) {
    for (const earlier of rows.slice(0, index)) {
      // It is added if that clears its own highest bit.
      if ((row.patterns ^ earlier.patterns) >= row.patterns) continue;
      row.patterns ^= earlier.patterns;
      row.parts ^= earlier.parts;
    }
    const isPart = (_: Literal, other: number): boolean => ((row.parts >> BigInt(other)) & 1n) === 1n;
    if (row.patterns === 0n) sums.set(nodeOf(literals[index]), literals.slice(0, index).filter(isPart));
  }
  return sums;
}

/** With far more patterns than there are literals, those are hardly dependent by chance. */
function patternsOf(aig: Aig, literals: readonly Literal[]): bigint[] {
  const random = new Random();
  const values = new Int32Array(aig.nodeCount);
  const wordOf = (literal: Literal): bigint =>
    BigInt((values[nodeOf(literal)] ^ inversionMask(literal)) >>> 0);
  let patterns = literals.map(() => 0n);
  for (let count = 0; count < literals.length + SPARE_PATTERNS; count += 32) {
    for (const node of aig.inputs) values[node] = random.word();
    simulate(aig, values);
    patterns = patterns.map((earlier, index) => (earlier << 32n) | wordOf(literals[index]));
  }
  return patterns;
}
