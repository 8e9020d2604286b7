import type { Diagnostics } from "../diagnostics/diagnostic.js";
import type { Netlist } from "../netlist/netlist.js";
import { fuseTrialSubtractions, shareMirroredComparisons } from "./arithmetic/comparisons.js";
import { shareOperators } from "./arithmetic/share.js";
import { recogniseShiftIdioms } from "./arithmetic/shifts.js";
import { balanceSums } from "./arithmetic/sums/index.js";
import { cutLoops } from "./loops.js";
import { pruneMuxTrees } from "./muxes/prune.js";
import { recoverEnables } from "./registers/enables.js";
import { recoverResets } from "./registers/resets.js";
import { recodeStateMachines } from "./registers/state-machines.js";
import { simplify } from "./simplify/index.js";
import { lowerTristates } from "./tristates.js";

/** How many register bits must share an enable or reset before logic is built to drive it. */
export const FEWEST_CONTROL_LOADS = 3;

/** The whole word-level clean-up. It leaves the netlist swept and its logic without cycles. */
export function optimise(netlist: Netlist, diagnostics: Diagnostics): void {
  lowerTristates(netlist);
  recodeStateMachines(netlist);
  fuseTrialSubtractions(netlist);
  balanceSums(netlist);
  simplify(netlist);
  cutLoops(netlist, diagnostics);
  pruneMuxTrees(netlist);
  recoverResets(netlist, FEWEST_CONTROL_LOADS);
  recoverEnables(netlist, FEWEST_CONTROL_LOADS);
  simplify(netlist);
  recogniseShiftIdioms(netlist);
  shareMirroredComparisons(netlist);
  shareOperators(netlist);
  // With the feedback gone, a reset that acts only while enabled is now the outermost mux.
  recoverResets(netlist, FEWEST_CONTROL_LOADS);
}
