import { Aig, FALSE, type Literal, NO_LITERAL, nodeOf, translate } from "../../aig/aig.js";
import { copyCones, faninCone } from "../../aig/analysis.js";
import { xorAt } from "../../aig/xors.js";
import { Diagrams } from "./bdd.js";

const WORK = { total: 4_000_000, perPair: 200_000 };
const MOST_FAILURES = 40;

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
    const [left, right] = this.copyAboveTerms(aig, a, b);
    this.diagrams ??= new Diagrams(this.scratch, WORK.total, WORK.perPair);
    this.diagrams.reset([left, right]);
    const isProven = this.diagrams.isFalse(this.scratch.xor(left, right)) === true;
    if (!isProven) this.failures++;
    return isProven;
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
