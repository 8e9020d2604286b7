import { FALSE, type Literal, translate } from "../../core/aig/aig.js";
import type { FunctionCatalogue } from "../../core/aig/functions.js";
import { INPUT, type LutGraph } from "../lut-graph.js";
import { ChoiceGraph } from "./graph.js";

/** Turns each LUT back into gates, in up to `forms` ways. A new cover can then cut through the old LUTs. */
export function unmap(luts: LutGraph, catalogue: FunctionCatalogue, forms: number): ChoiceGraph {
  const graph = new ChoiceGraph(4 * luts.nodeCount);
  const images = new Int32Array(luts.nodeCount);
  const readers = luts.countReaders();
  const operands: Literal[] = [FALSE];
  for (let node = 1; node < luts.nodeCount; node++) {
    const size = luts.sizes[node];
    if (size === INPUT) {
      images[node] = graph.addInput(luts.faninOf(node, 0));
    } else {
      const { recipes } = catalogue.find(luts.tables, node * luts.words, size);
      for (let pin = 0; pin < size; pin++) operands[pin + 1] = images[luts.faninOf(node, pin)];
      images[node] = recipes[0].build(graph, operands);
      for (let form = 1; form < forms && form < recipes.length; form++) {
        images[node] = graph.either(images[node], recipes[form].build(graph, operands));
      }
    }
    graph.expectReaders(images[node], readers[node]);
  }
  for (const output of luts.outputs) graph.addOutput(translate(images, output));
  graph.lutLiterals = images;
  return graph;
}
