// A parity of many signals has no small sum of products, so it is balanced as what it is: a tree of XORs.
import { type Literal, literalOf, nodeOf } from "../../core/aig/aig.js";
import type { Fanins } from "../../core/aig/cone.js";
import { xorOperands } from "../../core/aig/xors.js";
import type { ChoiceGraph } from "../choices/graph.js";
import { LUT_DELAY } from "../library.js";

/** A node as the XOR of other nodes, or as the inverse of that. */
export interface Parity {
  readonly operands: readonly Literal[];
  readonly inversion: number;
}

/** How many XORs one parity may take in. */
const MAX_OPENED = 48;

/** Finds the set of XORed signals that gives a node its earliest arrival. Signals that occur twice cancel. */
export class ParityFinder {
  private readonly xorDelay: number;

  constructor(
    private readonly graph: ChoiceGraph,
    private readonly fanins: Fanins,
    private readonly arrivals: Int32Array,
    lutSize: number,
  ) {
    this.xorDelay = Math.round(LUT_DELAY / Math.log2(lutSize));
  }

  /** If some parity is faster than the node's arrival time, returns the best and lowers that time. */
  speedUp(node: number): Parity | undefined {
    const { arrivals } = this;
    const operands = new Set([node]);
    let inversion = 0;
    let best: Parity | undefined;
    for (let opened = 0; opened < MAX_OPENED && operands.size > 0; opened++) {
      const latest = [...operands].reduce((a, b) => (arrivals[b] > arrivals[a] ? b : a));
      const pair = this.xorUnder(latest);
      if (!pair) break;
      operands.delete(latest);
      for (const literal of pair) {
        inversion ^= literal & 1;
        if (!operands.delete(nodeOf(literal))) operands.add(nodeOf(literal));
      }
      const arrival = this.arrivalOfTree(operands);
      if (arrival >= arrivals[node]) continue;
      arrivals[node] = arrival;
      best = { operands: [...operands].map(literalOf), inversion };
    }
    return best;
  }

  /** By Kraft's inequality. */
  private arrivalOfTree(operands: ReadonlySet<number>): number {
    const { arrivals, xorDelay } = this;
    let latest = 0;
    for (const operand of operands) latest = Math.max(latest, arrivals[operand]);
    let weight = 0;
    for (const operand of operands) weight += 2 ** ((arrivals[operand] - latest) / xorDelay);
    return latest + Math.max(xorDelay, Math.round(xorDelay * Math.log2(Math.max(weight, 1))));
  }

  /** The two literals whose XOR the node is, if it is one on its faster side. */
  private xorUnder(node: number): [Literal, Literal] | undefined {
    const { graph, fanins } = this;
    const root = this.pastChoices(literalOf(node));
    if (!graph.isAnd(nodeOf(root))) return undefined;
    const both = this.pastChoices(fanins.left(nodeOf(root)));
    const neither = this.pastChoices(fanins.right(nodeOf(root)));
    const pair = xorOperands(graph, both, neither);
    return pair && [pair[0] ^ (root & 1), pair[1]];
  }

  private pastChoices(start: Literal): Literal {
    let literal = start;
    while (this.graph.isChoice(nodeOf(literal))) literal = this.fanins.left(nodeOf(literal)) ^ (literal & 1);
    return literal;
  }
}
