import type { Netlist } from "../../core/netlist/netlist.js";
import { WitnessRecorder } from "../../core/verify/witnesses.js";
import type { Stage } from "../../targets/target.js";

/** They outlive a flow, because `-run` may take a module through the stages in several. */
const recorders = new WeakMap<Netlist, WitnessRecorder>();

/** The same stages, which also leave in each module what a proof needs to find its registers. */
export function withWitnesses(stages: readonly Stage[]): Stage[] {
  return stages.map((stage, index) => ({
    ...stage,
    async run(netlist, context) {
      if (index === 0) recorders.set(netlist, new WitnessRecorder(netlist));
      await stage.run(netlist, context);
      const recorder = recorders.get(netlist);
      recorder?.update();
      if (index < stages.length - 1) return;
      recorder?.attach();
      recorders.delete(netlist);
    },
  }));
}
