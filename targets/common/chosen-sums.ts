// Sums that only a mux reads, as in `load ? value : count + 1`.
import type { Add, Mux } from "../../core/netlist/cell.js";
import { isKind, type Node } from "../../core/netlist/netlist.js";
import { type Net, type Value, X } from "../../core/netlist/value.js";
import type { Readers } from "../../core/passes/readers.js";

/** All of a sum is used only while `select` has the level `isHigh`. */
export interface ChosenSum {
  readonly muxes: readonly Node<Mux>[];
  readonly select: Net;
  readonly isHigh: boolean;
  /** For each bit of the sum, what is chosen in its place, and the mux's output. Both are `X` if it is not read. */
  readonly others: Value;
  readonly outputs: Value;
}

export function chosenSum(readers: Readers, { output }: Node<Add>): ChosenSum | undefined {
  const muxes = new Set<Node<Mux>>();
  const [others, outputs] = [output.map((): Net => X), output.map((): Net => X)];
  let condition: Pick<ChosenSum, "select" | "isHigh"> | undefined;
  for (const [bit, sum] of output.entries()) {
    const mux = readers.soleReader(sum);
    if (readers.count(sum) === 0) continue;
    if (readers.count(sum) > 1 || !isKind(mux, "mux") || mux.cell.select === sum) return undefined;
    const { select, ifTrue, ifFalse } = mux.cell;
    const isHigh = ifTrue.includes(sum);
    condition ??= { select, isHigh };
    if (select !== condition.select || isHigh !== condition.isHigh) return undefined;
    const lane = (isHigh ? ifTrue : ifFalse).indexOf(sum);
    others[bit] = (isHigh ? ifFalse : ifTrue)[lane];
    outputs[bit] = mux.output[lane];
    muxes.add(mux);
  }
  return condition && { ...condition, muxes: [...muxes], others, outputs };
}
