import type { Netlist } from "../../core/netlist/netlist.js";
import { type CellModels, expandPrimitives } from "../../core/verify/models.js";
import { loadCellModels } from "../../flows/verify/models.js";
import type { Target } from "../../targets/target.js";

const loaded = new Map<Target, CellModels>();

/** The simulator knows the primitives of two families. It is several times slower on the models of the others. */
export const isSimulatedDirectly = ({ name }: Target): boolean => name === "ice40" || name === "ecp5";

/** The netlist for the simulator, with models in place of the primitives that it does not know. */
export function simulated(netlist: Netlist, target: Target): Netlist {
  if (isSimulatedDirectly(target)) return netlist;
  if (!loaded.has(target)) loaded.set(target, loadCellModels(target));
  const design = { modules: new Map([[netlist.name, netlist]]), top: netlist.name };
  return expandPrimitives(design, loaded.get(target));
}
