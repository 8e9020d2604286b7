// Seeded random circuits and formulas, and slow, plain ways to evaluate them.
import { Aig } from "../../core/aig/aig.js";
import { Random } from "../../core/aig/random.js";
import { evaluate } from "../../core/aig/simulate.js";
import { variableWord, wordsFor } from "../../core/aig/truth-table.js";

export function seeded(seed: number) {
  const random = new Random();
  for (let skip = 0; skip < 1009 * seed; skip++) random.word();
  return { word: () => random.word(), below: (limit: number) => (random.word() >>> 8) % limit };
}

/** Gates mostly read recent signals, which makes long paths that meet again. */
export function randomAig(seed: number, inputs: number, gates: number, outputs: number) {
  const random = seeded(seed);
  const aig = new Aig();
  const signals = Array.from({ length: inputs }, () => aig.addInput());
  const pick = () => {
    const reach = random.below(3) ? Math.min(12, signals.length) : signals.length;
    return signals[signals.length - 1 - random.below(reach)] ^ random.below(2);
  };
  const kinds = [
    () => aig.and(pick(), pick()),
    () => aig.xor(pick(), pick()),
    () => aig.mux(pick(), pick(), pick()),
  ];
  for (let gate = 0; gate < gates; gate++) signals.push(kinds[random.below(5) % 3]());
  for (let output = 0; output < outputs; output++) aig.addOutput(pick());
  return aig;
}

/** A multiplier of ripple-carry rows. `swapped` gives the same function another structure. */
export function multiplier(width: number, swapped = false) {
  const aig = new Aig();
  const operands = [0, 1].map(() => Array.from({ length: width }, () => aig.addInput()));
  const [a, b] = swapped ? operands.reverse() : operands;
  const sum = new Array(2 * width).fill(0);
  b.forEach((factor, row) => {
    let carry = 0;
    a.forEach((bit, column) => {
      const term = aig.and(bit, factor);
      const differs = aig.xor(sum[row + column], term);
      sum[row + column] = aig.xor(differs, carry);
      carry = aig.mux(differs, carry, term);
    });
    sum[row + width] = carry;
  });
  for (const bit of sum) aig.addOutput(bit);
  return aig;
}

/** Every input pattern, 32 at a time. */
export const allPatterns = (inputs: number) =>
  Array.from({ length: wordsFor(inputs) }, (_, word) =>
    Array.from({ length: inputs }, (_, input) => variableWord(input, word)),
  );

export const truthTables = (aig: Aig) => allPatterns(aig.inputCount).map((words) => evaluate(aig, words));

export function evaluateLuts(network, inputs: number[]) {
  const signals = [0, -1, ...inputs];
  for (const lut of network.luts) {
    let words = [...lut.table.toString(2).padStart(2 ** lut.inputs.length, "0")]
      .reverse()
      .map((bit) => -bit | 0);
    for (const input of lut.inputs) {
      const select = signals[input];
      words = words
        .slice(words.length / 2)
        .map((_, at) => (words[2 * at] & ~select) | (words[2 * at + 1] & select));
    }
    signals.push(words[0]);
  }
  return network.outputs.map((output) => signals[output]);
}

/** Clauses of three literals. Near 4.26 clauses per variable, half of all formulas are satisfiable. */
export function randomFormula(seed: number, variables: number) {
  const random = seeded(seed);
  return Array.from({ length: Math.round(4.26 * variables) }, () =>
    [0, 1, 2].map(() => random.below(2 * variables)),
  );
}

/** Long runs of XORs, some of them inverted, with a few ANDs between and after them. */
export function randomXorNetwork(seed: number, inputs: number, gates: number, outputs: number) {
  const random = seeded(seed);
  const aig = new Aig();
  const signals = Array.from({ length: inputs }, () => aig.addInput());
  const any = () => signals[random.below(signals.length)] ^ random.below(2);
  for (let gate = 0; gate < gates; gate++)
    signals.push(random.below(20) ? aig.xor(signals.at(-1), any()) : aig.and(any(), any()));
  for (let output = 0; output < outputs; output++) aig.addOutput(output % 2 ? any() : aig.and(any(), any()));
  return aig;
}
