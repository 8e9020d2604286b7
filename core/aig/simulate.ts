import { type Aig, inversionMask, nodeOf } from "./aig.js";

/** Simulates 32 patterns. `values` holds a word per node, and the caller fills in the inputs'. */
export function simulate(aig: Aig, values: Int32Array): void {
  const { fanin0, fanin1, nodeCount } = aig;
  for (let node = 1; node < nodeCount; node++) {
    const a = fanin0[node];
    const b = fanin1[node];
    if (a >= 0)
      values[node] = (values[nodeOf(a)] ^ inversionMask(a)) & (values[nodeOf(b)] ^ inversionMask(b));
  }
}

/** The outputs' words, given the inputs' words. */
export function evaluate(aig: Aig, inputs: ArrayLike<number>): number[] {
  const values = new Int32Array(aig.nodeCount);
  aig.inputs.forEach((node, index) => {
    values[node] = inputs[index];
  });
  simulate(aig, values);
  return aig.outputs.map((output) => values[nodeOf(output)] ^ inversionMask(output));
}
