import { Aig, type Literal, nodeOf, TRUE } from "../core/aig/aig.js";
import { countReaders } from "../core/aig/analysis.js";

/**
 * An AIG that offers the mapper several structures for one function (Chatterjee et al., "Reducing Structural
 * Bias in Technology Mapping"). A choice is the AND of two equal literals, so the graph stays an ordinary AIG
 * in topological order, and the mapper may take its cuts from either side.
 */
export class ChoiceGraph extends Aig {
  /** Per node: the choice that stands for it, or 0. */
  private readonly standIns: Literal[] = [];
  private readonly choices: boolean[] = [];
  /** Per node: how many LUTs are expected to read it. The mapper's estimates start from these. */
  readonly expectedReaders: number[] = [];

  isChoice(node: number): boolean {
    return node < this.choices.length && this.choices[node];
  }

  override and(a: Literal, b: Literal): Literal {
    return this.latest(super.and(this.latest(a), this.latest(b)));
  }

  /** Records that two literals are equal, and returns the literal that offers both. */
  either(first: Literal, second: Literal): Literal {
    const a = this.latest(first);
    const b = this.latest(second);
    if (a === b || a <= TRUE || b <= TRUE) return Math.min(a, b);
    if (!this.isAnd(nodeOf(a))) return a;
    if (!this.isAnd(nodeOf(b))) return b;
    const choice = super.and(a, b);
    this.extendTables();
    this.choices[nodeOf(choice)] = true;
    this.standIns[nodeOf(a)] = choice ^ (a & 1);
    this.standIns[nodeOf(b)] = choice ^ (b & 1);
    return choice;
  }

  expectReaders(literal: Literal, count: number): void {
    this.extendTables();
    this.expectedReaders[nodeOf(literal)] += count;
  }

  private extendTables(): void {
    while (this.standIns.length < this.nodeCount) {
      this.standIns.push(0);
      this.choices.push(false);
      this.expectedReaders.push(0);
    }
  }

  private latest(literal: Literal): Literal {
    const standIns = this.standIns;
    let current = literal;
    while (nodeOf(current) < standIns.length && standIns[nodeOf(current)] !== 0) {
      current = standIns[nodeOf(current)] ^ (current & 1);
    }
    return current;
  }
}

export function withoutChoices(aig: Aig): ChoiceGraph {
  const graph = new ChoiceGraph(aig.nodeCount);
  const images = new Int32Array(aig.nodeCount);
  const readers = countReaders(aig);
  for (let node = 1; node < aig.nodeCount; node++) {
    images[node] = graph.copyNode(aig, node, images);
    graph.expectReaders(images[node], readers[node]);
  }
  graph.copyOutputs(aig, images);
  return graph;
}
