import type { Aig } from "../aig.js";
import { EditableAig } from "../editable.js";
import type { FunctionCatalogue } from "../functions.js";
import { Pacer } from "./pacer.js";
import { Resubstituter } from "./resubstitute.js";
import { Rewriter } from "./rewrite.js";

/** How many levels deeper than it was a node may end up. */
const LEVEL_SLACK = 2;
const RESUBSTITUTION_CUT_SIZE = 8;

interface Improver {
  improve(node: number, maxLevel: number): boolean;
}

/** With `leastGain` 0, it also makes the rewrites that save nothing. */
export function rewrite(source: Aig, catalogue: FunctionCatalogue, leastGain: 0 | 1): EditableAig {
  const aig = new EditableAig(source);
  return improveAll(aig, new Rewriter(aig, catalogue, leastGain));
}

export function resubstitute(source: Aig): EditableAig {
  const aig = new EditableAig(source);
  return improveAll(aig, new Resubstituter(aig, RESUBSTITUTION_CUT_SIZE));
}

function improveAll(aig: EditableAig, improver: Improver): EditableAig {
  const levels = aig.levels.slice(0, aig.nodeCount);
  const pacer = new Pacer();
  for (let node = 1; node < levels.length; node++) {
    if (!aig.refresh(node) || pacer.skips()) continue;
    pacer.record(improver.improve(node, Math.max(levels[node] + LEVEL_SLACK, aig.levels[node])));
  }
  return aig;
}
