import type { Node } from "../../core/netlist/netlist.js";
import type { Net, Value } from "../../core/netlist/value.js";

/** One output bit of a simple cell, small enough to fold into a LUT that belongs to a carry chain. */
export interface LaneFunction {
  readonly inputs: Value;
  apply(levels: readonly boolean[]): boolean;
}

export function laneFunction({ cell, output }: Node, net: Net): LaneFunction | undefined {
  const lane = net - output[0];
  switch (cell.kind) {
    case "not":
      return { inputs: [cell.a[lane]], apply: ([a]) => !a };
    case "and":
      return { inputs: [cell.a[lane], cell.b[lane]], apply: ([a, b]) => a && b };
    case "or":
      return { inputs: [cell.a[lane], cell.b[lane]], apply: ([a, b]) => a || b };
    case "xor":
      return { inputs: [cell.a[lane], cell.b[lane]], apply: ([a, b]) => a !== b };
    case "mux":
      return {
        inputs: [cell.select, cell.ifTrue[lane], cell.ifFalse[lane]],
        apply: ([select, ifTrue, ifFalse]) => (select ? ifTrue : ifFalse),
      };
    default:
      return undefined;
  }
}
