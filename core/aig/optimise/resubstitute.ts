import { inversionMask, type Literal, literalOf, NO_LITERAL, negate, nodeOf } from "../aig.js";
import { ConeTables } from "../cone.js";
import type { EditableAig } from "../editable.js";
import { isFilled } from "../truth-table.js";

const MAX_CONE = 40;
const MAX_DIVISORS = 64;
/** How many readers of a node are looked at, in search of divisors beside the cone. */
const MAX_FANOUTS = 12;
const MAX_UNATE = 10;
const MAX_BINATE = 24;

/**
 * Rebuilds a node from up to two new ANDs of other nodes, the divisors, that are functions of the same cut
 * (Mishchenko and Brayton, "Scalable Logic Synthesis Using a Simple Circuit Structure").
 */
export class Resubstituter {
  private readonly tables: ConeTables;
  private readonly leaves: number[] = [];
  private readonly cone: number[] = [];
  /** Here and below, a divisor is its index in `tables` times two, plus 1 if inverted. */
  private readonly divisors: number[] = [];
  /** The divisors that are true wherever the target is. */
  private readonly unate: number[] = [];
  private readonly binate: number[] = [];
  private readonly target: Int32Array;
  /** Where the divisors chosen so far are all true, but the target is not. */
  private readonly excess: Int32Array;
  private maxLevel = 0;

  constructor(
    private readonly aig: EditableAig,
    private readonly cutSize: number,
  ) {
    this.tables = new ConeTables(aig);
    this.target = new Int32Array(1 << cutSize);
    this.excess = new Int32Array(1 << cutSize);
  }

  improve(node: number, maxLevel: number): boolean {
    const { aig, tables, leaves } = this;
    this.maxLevel = maxLevel;
    this.findCut(node);
    tables.start(leaves);
    const row = tables.rowOf(node);
    const freed = aig.release(node, leaves);
    this.collectDivisors(node);
    aig.restore(leaves);
    for (let added = 0; added < freed && added <= 2; added++) {
      for (let inversion = 0; inversion < 2; inversion++) {
        for (let word = 0; word < tables.words; word++)
          this.target[word] = tables.rows[row + word] ^ -inversion;
        const literal = this.express(added);
        if (literal === NO_LITERAL) continue;
        if (nodeOf(literal) !== node && this.isFreeOf(literal, node)) aig.replace(node, literal ^ inversion);
        return true;
      }
    }
    return false;
  }

  /** Hashing may have turned the inner of two new ANDs into the node itself. */
  private isFreeOf(literal: Literal, node: number): boolean {
    const { aig } = this;
    const top = nodeOf(literal);
    return !aig.isAnd(top) || (nodeOf(aig.left(top)) !== node && nodeOf(aig.right(top)) !== node);
  }

  /** Grows the cone by the leaf that adds the fewest others, which finds paths that meet again. */
  private findCut(node: number): void {
    const { aig, leaves, cone } = this;
    leaves.length = 0;
    cone.length = 0;
    leaves.push(node);
    while (cone.length < MAX_CONE) {
      let best = -1;
      let leastAdded = Math.min(3, this.cutSize + 2 - leaves.length);
      for (let index = 0; index < leaves.length && leastAdded > 0; index++) {
        const leaf = leaves[index];
        if (!aig.isAnd(leaf)) continue;
        const added = this.countNew(aig.left(leaf)) + this.countNew(aig.right(leaf));
        if (
          added > leastAdded ||
          (added === leastAdded && (best < 0 || aig.levels[leaf] <= aig.levels[leaves[best]]))
        )
          continue;
        best = index;
        leastAdded = added;
      }
      if (best < 0) return;
      const leaf = leaves[best];
      leaves[best] = leaves[leaves.length - 1];
      leaves.pop();
      cone.push(leaf);
      if (this.countNew(aig.left(leaf))) leaves.push(nodeOf(aig.left(leaf)));
      if (this.countNew(aig.right(leaf))) leaves.push(nodeOf(aig.right(leaf)));
    }
  }

  private countNew(literal: Literal): number {
    return this.leaves.includes(nodeOf(literal)) || this.cone.includes(nodeOf(literal)) ? 0 : 1;
  }

  /** While the root is released, so that what would go with it has no readers. */
  private collectDivisors(root: number): void {
    const { aig, tables, divisors } = this;
    const { edges, readers } = aig;
    divisors.length = 0;
    for (let index = 0; index < tables.count; index++) {
      const node = tables.nodes[index];
      if (node === root || readers[node] === 0) continue;
      divisors.push(2 * index);
      let edge = aig.firstEdge[node];
      for (
        let left = MAX_FANOUTS;
        left > 0 && edge !== 0 && tables.count < MAX_DIVISORS;
        left--, edge = edges[edge + 1]
      ) {
        const reader = edges[edge];
        if (
          readers[reader] > 0 &&
          !tables.has(reader) &&
          this.isUsable(aig.left(reader), root) &&
          this.isUsable(aig.right(reader), root)
        ) {
          tables.rowOf(reader);
        }
      }
    }
  }

  private isUsable(fanin: Literal, root: number): boolean {
    return this.tables.has(nodeOf(fanin)) && nodeOf(fanin) !== root;
  }

  /** The target as an AND at the top of `added` new ANDs. */
  private express(added: number): Literal {
    if (isFilled(this.target, 0, this.tables.words, 0)) return 0;
    this.sortDivisors(this.maxLevel - Math.min(added, 1));
    const { aig, unate, excess, target, tables } = this;
    for (let first = 0; first < unate.length; first++) {
      const a = unate[first];
      for (let word = 0; word < tables.words; word++) excess[word] = this.wordOf(a, word) & ~target[word];
      if (added === 0 && isFilled(excess, 0, tables.words, 0)) return this.literalFor(a);
      if (added === 0 || first >= MAX_UNATE) continue;
      const rest = added === 1 ? this.findOne(first) : this.findTwo(first);
      if (rest !== NO_LITERAL) return aig.and(this.literalFor(a), rest);
    }
    return NO_LITERAL;
  }

  private sortDivisors(maxLevel: number): void {
    const { unate, binate, divisors, target } = this;
    unate.length = 0;
    binate.length = 0;
    for (let index = 0; index < divisors.length; index++) {
      const divisor = divisors[index];
      if (this.levelOf(divisor) > maxLevel) continue;
      if (this.avoids(divisor + 1, divisor + 1, target)) unate.push(divisor);
      else if (this.avoids(divisor, divisor, target)) unate.push(divisor + 1);
      else if (binate.length < MAX_BINATE) binate.push(divisor);
    }
  }

  private findOne(first: number): Literal {
    const { unate } = this;
    for (let second = first + 1; second < unate.length; second++) {
      if (this.avoids(unate[second], unate[second], this.excess)) return this.literalFor(unate[second]);
    }
    return NO_LITERAL;
  }

  /** An AND or an OR of two divisors that is true on the target and false on the excess. */
  private findTwo(first: number): Literal {
    const { aig, unate, excess, target } = this;
    const isEarly = (divisor: number): boolean => this.levelOf(divisor) <= this.maxLevel - 2;
    for (let second = first + 1; second < Math.min(unate.length, MAX_UNATE); second++) {
      for (let third = second + 1; third < unate.length; third++) {
        const [b, c] = [unate[second], unate[third]];
        if (this.avoids(b, c, excess) && isEarly(b) && isEarly(c))
          return aig.and(this.literalFor(b), this.literalFor(c));
      }
    }
    const terms: number[] = [];
    for (const divisor of this.binate) {
      for (let term = divisor; term < divisor + 2; term++) {
        if (!this.avoids(term, term, excess) || !isEarly(term)) continue;
        for (const other of terms) {
          if (this.avoids(negate(term), negate(other), target))
            return aig.or(this.literalFor(term), this.literalFor(other));
        }
        terms.push(term);
      }
    }
    return NO_LITERAL;
  }

  /** Whether the AND of two divisors is false wherever `table` is true. */
  private avoids(a: number, b: number, table: Int32Array): boolean {
    for (let word = 0; word < this.tables.words; word++) {
      if (this.wordOf(a, word) & this.wordOf(b, word) & table[word]) return false;
    }
    return true;
  }

  private wordOf(divisor: number, word: number): number {
    return this.tables.rows[(divisor >> 1) * this.tables.words + word] ^ inversionMask(divisor);
  }

  private levelOf(divisor: number): number {
    return this.aig.levels[this.tables.nodes[divisor >> 1]];
  }

  private literalFor(divisor: number): Literal {
    return literalOf(this.tables.nodes[divisor >> 1]) ^ (divisor & 1);
  }
}
