import { type Aig, FALSE, type Literal, literalOf, NO_LITERAL, nodeOf, TRUE } from "../../core/aig/aig.js";
import { constant } from "../../core/netlist/value.js";
import { expandTable } from "../../core/passes/gates/expand.js";
import type { LogicAig } from "../../core/passes/to-aig.js";
import { FIRST_INPUT, type LutNetwork } from "../lut-network.js";
import type { Fingerprints } from "./fingerprints.js";
import { LocalProver } from "./local-proof.js";

/**
 * By signal: a literal of the source that behaves like it, or `NO_LITERAL`. That is a good guess, and certain
 * only for inputs and outputs. Of several such nodes, one among `preferred` wins.
 */
export function guessTwins(
  aig: Aig,
  network: LutNetwork,
  { gates, luts }: { gates: Fingerprints; luts: Fingerprints },
  preferred: Iterable<Literal>,
): Int32Array {
  // Keys are shortened so that the engine keeps them unboxed.
  const byKey = new Map<number, number>();
  const byBehaviour = new Map<number, number>();
  const enrol = (node: number): void => {
    if (!aig.isAnd(node)) return;
    byKey.set(gates.keyOf(node) >> 1, node);
    if (gates.behaviours[node] !== 0) byBehaviour.set(gates.behaviours[node] >> 1, node);
  };
  for (let node = aig.nodeCount - 1; node > 0; node--) enrol(node);
  for (const literal of preferred) enrol(nodeOf(literal));
  const twins = certainTwins(aig, network);
  for (let signal = FIRST_INPUT + network.inputCount; signal < twins.length; signal++) {
    if (twins[signal] !== NO_LITERAL) continue;
    const node = byKey.get(luts.keyOf(signal) >> 1) ?? byBehaviour.get(luts.behaviours[signal] >> 1);
    if (node !== undefined) twins[signal] = literalOf(node) ^ gates.phases[node] ^ luts.phases[signal];
  }
  return twins;
}

function certainTwins({ inputs, outputs }: Aig, network: LutNetwork): Int32Array {
  const twins = new Int32Array(FIRST_INPUT + network.inputCount + network.luts.length).fill(NO_LITERAL);
  for (const [output, signal] of network.outputs.entries()) twins[signal] = outputs[output];
  twins.set([FALSE, TRUE, ...inputs.map(literalOf)]);
  return twins;
}

/**
 * The signal that is proved to carry each of the `wanted` literals, where there is one. The LUTs before them are
 * added to the AIG, and each that is proved gives way to its twin, so that the next proof is a local one.
 */
export function proveTwins(
  { aig, gates }: LogicAig,
  network: LutNetwork,
  guesses: Int32Array,
  wanted: ReadonlySet<Literal>,
): Map<Literal, number> {
  const firstLut = FIRST_INPUT + network.inputCount;
  const images = certainTwins(aig, network);
  const isNeeded = Uint8Array.from(guesses, (guess) => (wanted.has(guess) ? 1 : 0));
  for (let signal = images.length - 1; signal >= firstLut; signal--) {
    if (images[signal] !== NO_LITERAL || !isNeeded[signal]) continue;
    for (const input of network.luts[signal - firstLut].inputs) isNeeded[input] = 1;
  }
  const prover = new LocalProver(aig);
  const carriers = new Map<Literal, number>();
  for (let signal = FIRST_INPUT; signal < images.length; signal++) {
    if (!isNeeded[signal]) continue;
    if (images[signal] === NO_LITERAL) {
      const { inputs, table } = network.luts[signal - firstLut];
      const fanins = inputs.map((input) => images[input]);
      const built = expandTable(gates, constant(table, 1 << inputs.length), fanins);
      const guess = guesses[signal];
      images[signal] = guess !== NO_LITERAL && prover.areEqual(built, guess) ? guess : built;
    }
    if (wanted.has(images[signal])) carriers.set(images[signal], signal);
  }
  return carriers;
}
