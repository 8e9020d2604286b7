import { type Aig, FALSE, inversionMask, type Literal, nodeOf } from "../../aig/aig.js";
import type { Prover } from "../../aig/prover.js";
import type { Random } from "../../aig/random.js";
import { simulate } from "../../aig/simulate.js";
import { type Model, modelOf } from "./decide.js";

/** The levels of a literal in 32 patterns. */
export type Patterns = (literal: Literal) => number;

/** Simulates a graph on random inputs. The lanes take turns at obeying one of the models. */
export function simulatePatterns(aig: Aig, random: Random, models: readonly Model[] = []): Patterns {
  const values = new Int32Array(aig.nodeCount);
  for (const node of aig.inputs) values[node] = random.word();
  for (let lane = 0; lane < 32 && models.length > 0; lane++) {
    for (const [input, level] of models[lane % models.length]) {
      const node = aig.inputs[input];
      values[node] = (values[node] & ~(1 << lane)) | (level << lane);
    }
  }
  simulate(aig, values);
  return (literal) => values[nodeOf(literal)] ^ inversionMask(literal);
}

/** Models of a literal, each as unlike the others as chance makes it. There are none if it is never high. */
export function sampleModels(
  aig: Aig,
  prover: Prover,
  random: Random,
  literal: Literal,
  count: number,
): Model[] {
  const models: Model[] = [];
  while (models.length < count && prover.findDifference(literal, FALSE) === "satisfiable") {
    models.push(modelOf(aig, prover));
    prover.shuffle(random);
  }
  return models;
}
