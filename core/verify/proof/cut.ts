import { type Aig, type Literal, nodeOf } from "../../aig/aig.js";
import { faninCone } from "../../aig/analysis.js";

/**
 * The fewest nodes that part the inputs from all that the two lists of literals do not have in common, if there are
 * at most `limit`. For a ROM or a multiplier those are its address or operands. It finds paths that share no node
 * until there are no more (Ford and Fulkerson, "Maximal Flow Through a Network").
 */
export function smallestCut(
  aig: Aig,
  a: readonly Literal[],
  b: readonly Literal[],
  limit: number,
): Set<number> | undefined {
  const [left, right] = [a, b].map((literals) => new Set(faninCone(aig, literals.map(nodeOf))));
  const faninsOf = (node: number): number[] => [nodeOf(aig.fanin0[node]), nodeOf(aig.fanin1[node])];
  const isOwn = (node: number): boolean => aig.isAnd(node) && left.has(node) !== right.has(node);
  const needed = [...[...left, ...right].filter(isOwn).flatMap(faninsOf), ...[...a, ...b].map(nodeOf)];
  const frontier = [...new Set(needed)].filter((node) => node !== 0 && !isOwn(node));
  /** For each node on a path, the one before it; 0 at the frontier. */
  const previous = new Map<number, number>();
  for (let paths = 0; paths <= limit; paths++) {
    // A node is entered as `2 * node` and left as `2 * node + 1`. Only one path may pass between the two.
    const reachedFrom = new Map<number, number>(frontier.map((node) => [2 * node, 0]));
    const end = search(aig, previous, reachedFrom);
    if (end === undefined) {
      const entered = [...reachedFrom.keys()].filter(
        (place) => place % 2 === 0 && !reachedFrom.has(place + 1),
      );
      return new Set(entered.map(nodeOf));
    }
    for (let place = end; place !== 0; place = reachedFrom.get(place) as number) {
      const from = reachedFrom.get(place) as number;
      if (place % 2 === 1) continue;
      if (from === place + 1) previous.delete(nodeOf(place));
      else previous.set(nodeOf(place), nodeOf(from));
    }
  }
  return undefined;
}

/** Breadth first, forwards where there is room and backwards along the paths, to the way out of an input. */
function search(
  aig: Aig,
  previous: ReadonlyMap<number, number>,
  reachedFrom: Map<number, number>,
): number | undefined {
  for (const place of reachedFrom.keys()) {
    const node = nodeOf(place);
    const before = previous.get(node);
    const reach = (next: number): void => {
      if (next > 1 && !reachedFrom.has(next)) reachedFrom.set(next, place);
    };
    if (place % 2 === 0) reach(2 * (before ?? node) + 1);
    else if (!aig.isAnd(node)) return place;
    else {
      reach(2 * nodeOf(aig.fanin0[node]));
      reach(2 * nodeOf(aig.fanin1[node]));
      if (before !== undefined) reach(2 * node);
    }
  }
  return undefined;
}
