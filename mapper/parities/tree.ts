import { type Aig, FALSE, type Literal } from "../../core/aig/aig.js";
import { LUT_DELAY } from "../library.js";

export interface TimedLiteral {
  readonly literal: Literal;
  readonly time: number;
}

/** Fills LUTs with the earliest signals. Only the first may have inputs to spare, so the tree is also the smallest. */
export function buildParity(aig: Aig, operands: readonly TimedLiteral[], lutSize: number): TimedLiteral {
  const pending = [...operands];
  while (pending.length > 1) {
    const size = ((pending.length - 2) % (lutSize - 1)) + 2;
    const group = pending.sort((a, b) => a.time - b.time).splice(0, size);
    const literal = group.reduce((sum, operand) => aig.xor(sum, operand.literal), FALSE);
    pending.push({ literal, time: group[size - 1].time + LUT_DELAY });
  }
  return pending[0] ?? { literal: FALSE, time: 0 };
}
