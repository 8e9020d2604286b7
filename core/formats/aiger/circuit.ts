import type { SequentialAig } from "../../aig/sequential.js";

/** What an AIGER file holds. A name is `undefined` where the file gives no symbol. */
export interface AigerCircuit extends SequentialAig {
  readonly inputNames: readonly (string | undefined)[];
  readonly latchNames: readonly (string | undefined)[];
  readonly outputNames: readonly (string | undefined)[];
}
