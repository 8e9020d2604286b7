import type { Aig } from "./aig.js";

/** A latch's value at power-up; `undefined` if it is unknown. */
export type InitialValue = 0 | 1 | undefined;

/**
 * An AIG with latches on one clock. With `n` latches, the last `n` inputs of `aig` are their present states
 * and its last `n` outputs their next states.
 */
export interface SequentialAig {
  readonly aig: Aig;
  readonly latches: readonly InitialValue[];
}
