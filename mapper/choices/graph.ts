import { Aig, grown, type Literal, NO_LITERAL, nodeOf, TRUE, translate } from "../../core/aig/aig.js";
import { countReaders } from "../../core/aig/analysis.js";

/**
 * An AIG that offers the mapper several structures for one function (Chatterjee et al., "Reducing Structural
 * Bias in Technology Mapping"). A choice is the AND of two equal literals, so the graph stays an ordinary AIG
 * in topological order, and the mapper may take its cuts from either side.
 */
export class ChoiceGraph extends Aig {
  /** Per node: the choice that stands for it, or 0. Like the next two, it may be shorter than the graph. */
  private standIns = new Int32Array(0);
  private choices = new Int32Array(0);
  /** Per node: how many LUTs are expected to read it. The mapper's estimates start from these. */
  private expectedReaders = new Int32Array(0);

  /** If the graph was made from LUTs: the literal of each of their nodes. */
  lutLiterals: Int32Array = new Int32Array(0);

  isChoice(node: number): boolean {
    return node < this.choices.length && this.choices[node] === 1;
  }

  readersExpectedOf(node: number): number {
    return node < this.expectedReaders.length ? this.expectedReaders[node] : 0;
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
    this.choices[nodeOf(choice)] = 1;
    this.expectedReaders[nodeOf(choice)] = this.expectedReaders[nodeOf(a)] + this.expectedReaders[nodeOf(b)];
    this.standIns[nodeOf(a)] = choice ^ (a & 1);
    this.standIns[nodeOf(b)] = choice ^ (b & 1);
    return choice;
  }

  expectReaders(literal: Literal, count: number): void {
    this.extendTables();
    this.expectedReaders[nodeOf(literal)] += count;
  }

  private extendTables(): void {
    const capacity = this.fanin0.length;
    if (this.standIns.length === capacity) return;
    this.standIns = grown(this.standIns, capacity);
    this.choices = grown(this.choices, capacity);
    this.expectedReaders = grown(this.expectedReaders, capacity);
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

/** Builds another structure for a node in `graph`, from the images of earlier nodes, or gives `NO_LITERAL`. */
export type Alternative = (node: number, graph: ChoiceGraph, images: Int32Array) => Literal;

/** A copy with more choices. */
export function addChoices(source: ChoiceGraph, alternative: Alternative): ChoiceGraph {
  const graph = new ChoiceGraph(source.nodeCount);
  const images = new Int32Array(source.nodeCount);
  for (let node = 1; node < source.nodeCount; node++) {
    images[node] = source.isChoice(node)
      ? graph.either(translate(images, source.fanin0[node]), translate(images, source.fanin1[node]))
      : graph.copyNode(source, node, images);
    const other = alternative(node, graph, images);
    if (other !== NO_LITERAL) images[node] = graph.either(images[node], other);
    graph.expectReaders(images[node], source.readersExpectedOf(node));
  }
  graph.copyOutputs(source, images);
  graph.lutLiterals = source.lutLiterals.map((literal) => translate(images, literal));
  return graph;
}
