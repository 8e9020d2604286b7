import { type Literal, literalOf, NO_LITERAL, nodeOf, translate } from "../../core/aig/aig.js";
import { placeDepthFirst } from "../../core/aig/analysis.js";
import type { EditableAig } from "../../core/aig/editable.js";
import type { Alternative } from "./graph.js";

/**
 * Offers the structure that editing has given each node, beside the one it had. The edits themselves say which
 * nodes are equal, so no proof is needed. `edited` must be a copy of the graph that gets the choices.
 */
export function fromEdits(edited: EditableAig): Alternative {
  const built = new Int32Array(edited.nodeCount).fill(NO_LITERAL, 1);
  const unplacedFanin = (node: number): number => {
    const left = nodeOf(edited.left(node));
    if (built[left] === NO_LITERAL) return left;
    return built[nodeOf(edited.right(node))] === NO_LITERAL ? nodeOf(edited.right(node)) : 0;
  };
  return (node, graph, images) => {
    if (!edited.isAnd(node)) built[node] = images[node];
    const literal = edited.resolve(literalOf(node));
    if (edited.readers[nodeOf(literal)] === 0) return NO_LITERAL;
    const place = (gate: number): Literal =>
      graph.and(translate(built, edited.left(gate)), translate(built, edited.right(gate)));
    placeDepthFirst([nodeOf(literal)], built, unplacedFanin, place);
    return translate(built, literal);
  };
}
