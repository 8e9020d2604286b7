import { type Aig, grown, inversionMask, type Literal, nodeOf } from "./aig.js";
import { wordsFor, writeVariable } from "./truth-table.js";

/** How to read a graph's fanins. */
export interface Fanins {
  left(node: number): Literal;
  right(node: number): Literal;
}

export const plainFanins = (aig: Aig): Fanins => ({
  left: (node) => aig.fanin0[node],
  right: (node) => aig.fanin1[node],
});

/** Truth tables of the nodes of one small cone, over its leaves. */
export class ConeTables {
  /** The nodes that have tables: the leaves, then others in topological order. */
  readonly nodes: number[] = [];
  count = 0;
  words = 1;
  /** `words` words for each of `nodes`. */
  rows = new Int32Array(1024);
  /** Per node: where its table starts, if `visits` is current. */
  private starts = new Int32Array(0);
  private visits = new Int32Array(0);
  private visit = 0;
  private readonly path: number[] = [];

  constructor(private readonly graph: Fanins) {}

  start(leaves: readonly number[]): void {
    this.visit++;
    this.count = 0;
    this.words = wordsFor(leaves.length);
    for (let leaf = 0; leaf < leaves.length; leaf++) {
      const row = this.addRow(leaves[leaf]);
      writeVariable(this.rows, row, this.words, leaf);
    }
  }

  has(node: number): boolean {
    return node < this.visits.length && this.visits[node] === this.visit;
  }

  /** Where the table of a node above the leaves starts. */
  rowOf(root: number): number {
    const { graph, path } = this;
    if (!this.has(root)) path.push(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      const a = graph.left(node);
      const b = graph.right(node);
      if (!this.has(nodeOf(a))) path.push(nodeOf(a));
      else if (!this.has(nodeOf(b))) path.push(nodeOf(b));
      else this.addAnd(path.pop() as number, a, b);
    }
    return this.starts[root];
  }

  private addAnd(node: number, a: Literal, b: Literal): void {
    const rowA = this.starts[nodeOf(a)];
    const rowB = this.starts[nodeOf(b)];
    const row = this.addRow(node);
    const rows = this.rows;
    for (let word = 0; word < this.words; word++) {
      rows[row + word] = (rows[rowA + word] ^ inversionMask(a)) & (rows[rowB + word] ^ inversionMask(b));
    }
  }

  private addRow(node: number): number {
    const row = this.count * this.words;
    if (row + this.words > this.rows.length) this.rows = grown(this.rows, 2 * (row + this.words));
    if (node >= this.visits.length) {
      this.visits = grown(this.visits, 2 * node + 1024);
      this.starts = grown(this.starts, 2 * node + 1024);
    }
    this.nodes[this.count++] = node;
    this.visits[node] = this.visit;
    this.starts[node] = row;
    return row;
  }
}
