import type { Context } from "../context.js";
import type { LutGraph } from "../lut-graph.js";
import { Editor } from "./editor.js";
import type { Experience } from "./experience.js";
import { Repacker } from "./repack.js";
import { Resubstituter } from "./resubstitute.js";

/** How often in a row one LUT may get new fanins. */
const MAX_RESUBSTITUTIONS = 2;

/** One pass over the LUTs that makes the graph smaller, within `period` or its present period if longer. */
export function resynthesise(
  graph: LutGraph,
  context: Context,
  period: number,
  experience: Experience,
): LutGraph {
  const { library, boundary, catalogue, tuning } = context;
  const editor = new Editor(
    graph,
    library,
    boundary,
    catalogue,
    Math.max(period, graph.period(library, boundary)),
  );
  const resubstituter = tuning.window && new Resubstituter(editor, tuning.window, experience);
  const repacker = new Repacker(editor);
  while (editor.advance()) {
    for (let left = MAX_RESUBSTITUTIONS; left > 0 && resubstituter?.improvePivot(); ) left--;
    repacker.improvePivot();
  }
  return graph.sorted(boundary);
}
