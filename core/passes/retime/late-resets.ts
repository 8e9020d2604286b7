import { Builder } from "../../netlist/builder.js";
import type { Netlist } from "../../netlist/netlist.js";
import { ONE, repeat, X, ZERO } from "../../netlist/value.js";
import { TimingEstimate } from "../../timing/estimate.js";
import { defined } from "../lanes.js";

/** In LUT levels. A design's own reset is earlier than this. */
const LATE = 3;

/**
 * No register can move along a path that ends at a reset pin, as that of a clamp does. So resets that deep logic
 * computes become muxes again. Says whether any did.
 */
export function unfoldLateResets(netlist: Netlist): boolean {
  const timing = new TimingEstimate(netlist);
  const late = netlist
    .nodesOf("flipFlop")
    .filter(
      ({ cell }) => (cell.enable === ONE || !cell.resetOverEnable) && timing.arrivalOf([cell.reset]) >= LATE,
    );
  for (const node of late) {
    const { cell } = node;
    const data = new Builder(netlist, node.origin).mux(cell.reset, cell.resetValue.map(defined), cell.data);
    node.cell = { ...cell, data, reset: ZERO, resetValue: repeat(X, data.length), resetOverEnable: true };
  }
  return late.length > 0;
}
