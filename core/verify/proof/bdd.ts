import { type Aig, FALSE, hashPair, type Literal, negate, nodeOf, trivialAnd } from "../../aig/aig.js";
import { faninCone } from "../../aig/analysis.js";

/** A node and an inversion, numbered like a literal: node 0 is false. */
type Edge = number;

const OVERFLOW: Edge = -1;
const WORK_PER_WORD = 2_000_000;
/** A unit of work adds at most one node, so the table outlasts a word's work. */
const CAPACITY = 1 << 21;
const MOST_VARIABLES = 512;

/**
 * Binary decision diagrams (Bryant, "Graph-Based Algorithms for Boolean Function Manipulation") of a graph's
 * nodes. They settle regrouped sums and small products, on which a SAT solver takes very long.
 */
export class Diagrams {
  private work = 0;
  private workLimit = 0;
  /** Per node: the variable, and the edges for its two levels. The low edge is never inverted. */
  private readonly variables: Int32Array;
  private readonly lows: Int32Array;
  private readonly highs: Int32Array;
  private readonly slots: Int32Array;
  /** Triples of two edges and their conjunction. */
  private readonly cache: Int32Array;
  private count = 1;
  private variableCount = 0;
  private readonly edges = new Map<number, Edge>();

  /** `capacity` is a power of two. Each `reset` takes time in proportion to it. */
  constructor(
    private readonly aig: Aig,
    private readonly totalWork: number,
    private readonly capacity = CAPACITY,
  ) {
    this.variables = new Int32Array(capacity);
    this.lows = new Int32Array(capacity);
    this.highs = new Int32Array(capacity);
    this.slots = new Int32Array(2 * capacity);
    this.cache = new Int32Array(3 * (capacity >> 1));
  }

  /**
   * Starts afresh, with variables in the order in which the literals come to need them. For a word from its low bit
   * up, that interleaves the operands, as sums want.
   */
  reset(literals: readonly Literal[], allowedWork = WORK_PER_WORD): void {
    this.workLimit = Math.min(this.totalWork, this.work + allowedWork);
    this.slots.fill(0);
    this.cache.fill(0);
    this.edges.clear();
    this.edges.set(0, FALSE);
    this.count = 1;
    this.variableCount = 0;
    const seen = new Set<number>();
    for (const pending = literals.toReversed(); pending.length > 0; ) {
      const node = nodeOf(pending.pop() as Literal);
      if (seen.size === seen.add(node).size) continue;
      if (this.aig.isAnd(node)) pending.push(this.aig.fanin1[node], this.aig.fanin0[node]);
      else if (node !== 0) this.edges.set(node, this.newVariable());
    }
  }

  /** Whether a literal is false for all inputs. Nothing if the diagrams grow too large. */
  isFalse(root: Literal): boolean | undefined {
    const { aig, edges } = this;
    const edgeOf = (literal: Literal): Edge => (edges.get(nodeOf(literal)) as Edge) ^ (literal & 1);
    for (const node of faninCone(aig, [nodeOf(root)])) {
      if (edges.has(node)) continue;
      const edge = aig.isAnd(node)
        ? this.and(edgeOf(aig.fanin0[node]), edgeOf(aig.fanin1[node]))
        : this.newVariable();
      if (edge === OVERFLOW || this.variableCount > MOST_VARIABLES) return undefined;
      edges.set(node, edge);
    }
    return edgeOf(root) === FALSE;
  }

  /** A later variable is nearer the root. */
  private newVariable(): Edge {
    return this.make(++this.variableCount, FALSE, negate(FALSE));
  }

  private make(variable: number, low: Edge, high: Edge): Edge {
    if (low === high) return low;
    if (this.count === this.capacity) return OVERFLOW;
    if (low & 1) return negate(this.make(variable, negate(low), negate(high)));
    const { slots, variables, lows, highs } = this;
    let slot = hashPair(hashPair(variable, low), high) & (slots.length - 1);
    for (let node = slots[slot]; node !== 0; node = slots[slot]) {
      if (variables[node] === variable && lows[node] === low && highs[node] === high) return 2 * node;
      slot = (slot + 1) & (slots.length - 1);
    }
    const node = this.count++;
    variables[node] = variable;
    lows[node] = low;
    highs[node] = high;
    slots[slot] = node;
    return 2 * node;
  }

  private cofactor(edge: Edge, variable: number, branches: Int32Array): Edge {
    return this.variables[nodeOf(edge)] === variable ? branches[nodeOf(edge)] ^ (edge & 1) : edge;
  }

  private and(first: Edge, second: Edge): Edge {
    const a = Math.min(first, second);
    const b = Math.max(first, second);
    const trivial = trivialAnd(a, b);
    if (trivial >= 0) return trivial;
    const { cache, variables, lows, highs } = this;
    const at = 3 * (hashPair(a, b) & ((this.capacity >> 1) - 1));
    if (cache[at] === a && cache[at + 1] === b) return cache[at + 2];
    if (++this.work > this.workLimit || this.variableCount > MOST_VARIABLES) return OVERFLOW;
    const top = Math.max(variables[nodeOf(a)], variables[nodeOf(b)]);
    const low = this.and(this.cofactor(a, top, lows), this.cofactor(b, top, lows));
    const high =
      low === OVERFLOW ? low : this.and(this.cofactor(a, top, highs), this.cofactor(b, top, highs));
    const result = high === OVERFLOW ? high : this.make(top, low, high);
    if (result === OVERFLOW) return result;
    cache[at] = a;
    cache[at + 1] = b;
    cache[at + 2] = result;
    return result;
  }
}
