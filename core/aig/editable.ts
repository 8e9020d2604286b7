import { Aig, grown, type Literal, NO_LITERAL, nodeOf } from "./aig.js";
import { placeDepthFirst } from "./analysis.js";

/** How many ANDs deep the savings of a replacement are counted. */
const SAVINGS_DEPTH = 16;

/**
 * An AIG whose nodes can be replaced in place, in one pass from the inputs to the outputs. A replaced node
 * becomes the AND of its replacement with itself, and its readers catch up when their turn comes.
 */
export class EditableAig extends Aig {
  /** How many live ANDs and outputs read each node. */
  readers: Int32Array;
  levels: Int32Array;
  /** Lists of readers, as pairs of a reader and the next entry. Entries are never removed, so some are stale. */
  readonly edges: number[] = [0, 0];
  firstEdge: Int32Array;
  private readonly trail: number[] = [];

  constructor(source: Aig) {
    super(source.nodeCount + (source.nodeCount >> 1));
    this.readers = new Int32Array(this.fanin0.length);
    this.levels = new Int32Array(this.fanin0.length);
    this.firstEdge = new Int32Array(this.fanin0.length);
    const images = new Int32Array(source.nodeCount);
    for (let node = 1; node < source.nodeCount; node++) images[node] = this.copyNode(source, node, images);
    this.copyOutputs(source, images);

    for (const output of this.outputs) this.addReaders(nodeOf(output), 1);
  }

  override and(a: Literal, b: Literal): Literal {
    const next = this.nodeCount;
    const literal = super.and(a, b);
    if (this.nodeCount === next) return literal;
    if (this.readers.length < this.fanin0.length) {
      this.readers = grown(this.readers, this.fanin0.length);
      this.levels = grown(this.levels, this.fanin0.length);
      this.firstEdge = grown(this.firstEdge, this.fanin0.length);
    }
    this.link(next, a, b);
    return literal;
  }

  /** What a literal has been replaced by. */
  resolve(literal: Literal): Literal {
    let current = literal;
    while (this.isReplaced(nodeOf(current))) current = this.fanin0[nodeOf(current)] ^ (current & 1);
    return current;
  }

  left(node: number): Literal {
    return this.resolve(this.fanin0[node]);
  }

  right(node: number): Literal {
    return this.resolve(this.fanin1[node]);
  }

  /** Brings a node up to date with its fanins. Returns whether it is still a live AND. */
  refresh(node: number): boolean {
    if (this.readers[node] === 0 || !this.isAnd(node)) return false;
    const a = this.left(node);
    const b = this.right(node);
    this.levels[node] = 1 + Math.max(this.levels[nodeOf(a)], this.levels[nodeOf(b)]);
    if (a === this.fanin0[node] && b === this.fanin1[node]) return true;
    const twin = this.findAnd(a, b);
    if (twin !== NO_LITERAL) {
      this.replace(node, twin);
      return false;
    }
    this.rewire(node, Math.min(a, b), Math.max(a, b));
    this.link(node, a, b);
    return true;
  }

  /** Makes the readers of a live AND read `literal`, which must not depend on it. */
  replace(node: number, literal: Literal): void {
    this.addReaders(nodeOf(literal), this.readers[node]);
    this.addReaders(node, -this.readers[node]);
    this.rewire(node, literal, literal);
  }

  /** On trial, takes away the ANDs that only `node` needs, down to `leaves`, and counts them with it. */
  release(node: number, leaves: readonly number[]): number {
    for (let index = 0; index < leaves.length; index++) this.readers[leaves[index]]++;
    return this.releaseBelow(node, SAVINGS_DEPTH);
  }

  /** Undoes `release`. */
  restore(leaves: readonly number[]): void {
    const { trail, readers } = this;
    while (trail.length > 0) readers[trail.pop() as number]++;
    for (let index = 0; index < leaves.length; index++) readers[leaves[index]]--;
  }

  /** The live logic, in depth-first order. */
  toAig(): Aig {
    const copy = new Aig(this.nodeCount);
    const images = new Int32Array(this.nodeCount).fill(NO_LITERAL, 1);
    const unplacedFanin = (node: number): number => {
      if (!this.isAnd(node)) return 0;
      if (images[nodeOf(this.fanin0[node])] === NO_LITERAL) return nodeOf(this.fanin0[node]);
      return images[nodeOf(this.fanin1[node])] === NO_LITERAL ? nodeOf(this.fanin1[node]) : 0;
    };
    const roots = this.outputs.map(nodeOf).concat(this.inputs);
    placeDepthFirst(roots, images, unplacedFanin, (node) => copy.copyNode(this, node, images));
    copy.copyOutputs(this, images);
    return copy;
  }

  private isReplaced(node: number): boolean {
    return this.fanin0[node] === this.fanin1[node];
  }

  private link(node: number, a: Literal, b: Literal): void {
    const { edges, firstEdge, levels } = this;
    levels[node] = 1 + Math.max(levels[nodeOf(a)], levels[nodeOf(b)]);
    firstEdge[nodeOf(a)] = edges.push(node, firstEdge[nodeOf(a)]) - 2;
    firstEdge[nodeOf(b)] = edges.push(node, firstEdge[nodeOf(b)]) - 2;
  }

  /** A node that gains its first reader, or loses its last, passes that on to its fanins. */
  private addReaders(first: number, count: number): void {
    const { readers, trail: pending } = this;
    let step = count;
    for (let node: number | undefined = first; node !== undefined; node = pending.pop()) {
      const turns = readers[node] === 0 || readers[node] === -step;
      readers[node] += step;
      if (turns && this.isAnd(node)) pending.push(nodeOf(this.left(node)), nodeOf(this.right(node)));
      step = count > 0 ? 1 : -1;
    }
  }

  private releaseBelow(node: number, depth: number): number {
    let count = 1;
    for (let side = 0; side < 2; side++) {
      const fanin = nodeOf(side === 0 ? this.left(node) : this.right(node));
      this.trail.push(fanin);
      if (--this.readers[fanin] === 0 && depth > 0 && this.isAnd(fanin))
        count += this.releaseBelow(fanin, depth - 1);
    }
    return count;
  }
}
