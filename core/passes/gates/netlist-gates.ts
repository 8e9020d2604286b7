import type { Builder } from "../../netlist/builder.js";
import type { Gates } from "./gates.js";

/** Gates that are single-bit cells of a netlist. */
export function netlistGates(builder: Builder): Gates {
  return {
    not: (a) => builder.notBit(a),
    and: (a, b) => builder.andBits(a, b),
    or: (a, b) => builder.orBits(a, b),
    xor: (a, b) => builder.xorBits(a, b),
    mux: (select, ifTrue, ifFalse) => builder.muxBit(select, ifTrue, ifFalse),
  };
}
