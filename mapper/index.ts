import type { Aig } from "../core/aig/aig.js";
import { boundaryOf, sortThroughArcs } from "./boundary.js";
import { withoutChoices } from "./choice-graph.js";
import { Cover } from "./cover.js";
import { Library, NEVER } from "./library.js";
import { type LutNetwork, toLutNetwork } from "./lut-network.js";
import type { MapOptions } from "./options.js";

export { depthOf, type LutNetwork, type MappedLut } from "./lut-network.js";
export type { Arc, Constraints, Effort, Goal, LutType, MapOptions } from "./options.js";
export { uniformLibrary } from "./options.js";

/** Optimises the logic and covers it with LUTs. */
export async function mapToLuts(aig: Aig, options: MapOptions): Promise<LutNetwork> {
  const library = new Library(options.library);
  const boundary = boundaryOf(aig, library, options);
  const cover = new Cover(withoutChoices(sortThroughArcs(aig, boundary)), library, boundary, 8);
  cover.improve("time", true);
  const period = options.goal === "area" ? NEVER / 2 : cover.period;
  for (const measure of ["flow", "flow", "exact", "exact"] as const) {
    cover.constrain(period);
    cover.improve(measure, true);
  }
  return toLutNetwork(cover.toLutGraph().sorted(boundary), library, boundary);
}
