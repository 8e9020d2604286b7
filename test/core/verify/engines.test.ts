// A verdict of "proven" rests on these, so each is compared with brute force.
import { expect, test } from "vitest";
import { Aig, negate } from "../../../core/aig/aig.js";
import { instantiate } from "../../../core/aig/equivalence.js";
import { evaluate as evaluateAig } from "../../../core/aig/simulate.js";
import { evaluate } from "../../../core/netlist/evaluate.js";
import { mapInputs } from "../../../core/netlist/operands.js";
import { constant, resize, X } from "../../../core/netlist/value.js";
import { Logic } from "../../../core/verify/machine/logic.js";
import { known, Machine, UNKNOWN } from "../../../core/verify/machine/machine.js";
import { multiply } from "../../../core/verify/machine/words.js";
import { Diagrams } from "../../../core/verify/proof/bdd.js";
import { smallestCut } from "../../../core/verify/proof/cut.js";
import { Enumeration } from "../../../core/verify/proof/enumerate.js";
import { ParityProver } from "../../../core/verify/proof/parities.js";
import { Random } from "../../support/random.js";
import { multiplier, randomAig, randomXorNetwork, truthTables } from "../../support/random-logic.js";
import { randomNetlist } from "../../support/random-netlist.js";

test("three-valued gates give what the netlist's own evaluation gives", () => {
  const kinds = new Set();
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    for (const { cell } of randomNetlist(seed).nodes()) {
      const odds = random.pick([0, 0, 0.1]);
      const levels = new Map();
      const fixed = mapInputs(cell, (net) => {
        if (net > X && !levels.has(net)) levels.set(net, random.chance(odds) ? X : random.below(2));
        return levels.get(net) ?? net;
      });
      const expected = evaluate(fixed);
      if (!expected) continue;
      kinds.add(cell.kind);
      const bits = new Logic(new Machine(), "source").cell(fixed, (net) => (net >= X ? UNKNOWN : known(net)));
      expect(
        bits.map(({ value, unknown }) => (unknown ? X : value)),
        `seed ${seed}, ${cell.kind}`,
      ).toEqual(expected);
    }
  }
  expect(kinds.size).toBeGreaterThan(11);
});

test.each([
  [false, false],
  [true, false],
  [true, true],
])("a product of extended operands is narrowed rightly (signed: %s, %s)", (signedA, signedB) => {
  const aig = new Aig();
  const [a, b] = [3, 2].map((width) => Array.from({ length: width }, () => aig.addInput()));
  for (const bit of multiply(aig, resize(a, 8, signedA), resize(b, 8, signedB))) aig.addOutput(bit);
  for (let inputs = 0; inputs < 32; inputs++) {
    const product = (inputs & 7) - (signedA ? 2 * (inputs & 4) : 0);
    const factor = (inputs >> 3) - (signedB ? (inputs >> 2) & 4 : 0);
    expect(evaluateAig(aig, constant(inputs, 5)).map((word) => word & 1)).toEqual(
      constant(product * factor, 8),
    );
  }
});

test("enumeration and diagrams find exactly the outputs that are always false", () => {
  const answers = new Set();
  for (let seed = 1; seed <= 12; seed++) {
    const aig = randomAig(seed, seed + 1, 150, 30);
    const tables = truthTables(aig);
    const expected = aig.outputs.map((_, output) => tables.every((words) => words[output] === 0));
    expect(new Enumeration(aig, aig.outputs, new Set()).run()).toEqual(expected);
    const diagrams = new Diagrams(aig, 1e6);
    diagrams.reset(aig.outputs);
    expect(aig.outputs.map((output) => diagrams.isFalse(output))).toEqual(expected);
    for (const answer of expected) answers.add(answer);
  }
  expect(answers.size).toBe(2);
});

test("enumeration misses no single pattern, and diagrams admit to running out of work", () => {
  const aig = new Aig();
  const last = Array.from({ length: 14 }, () => aig.addInput()).reduce((all, bit) => aig.and(all, bit));
  expect(new Enumeration(aig, [last], new Set()).run()).toEqual([false]);
  const diagrams = new Diagrams(aig, 3);
  diagrams.reset([last]);
  expect(diagrams.isFalse(last)).toBeUndefined();
});

test("the cut under two multipliers is their operands, whatever logic makes those", () => {
  const aig = new Aig();
  const operands = Array.from({ length: 8 }, () =>
    aig.mux(aig.addInput(), aig.addInput(), negate(aig.addInput())),
  );
  const [a, b] = [false, true].map((swapped) => instantiate(aig, multiplier(4, swapped), operands));
  expect(smallestCut(aig, a, b, 8)).toEqual(new Set(operands.map((literal) => literal >> 1)));
  expect(smallestCut(aig, a, b, 7)).toBeUndefined();
});

test("parities are found equal only if they are", () => {
  let proofs = 0;
  for (let seed = 1; seed <= 12; seed++) {
    const aig = randomXorNetwork(seed, 3, 60, 12);
    const tables = truthTables(aig);
    const pairs = aig.outputs.flatMap((a, first) =>
      aig.outputs.slice(0, first).map((b, second) => ({ a, b, first, second })),
    );
    for (const { a, b, first, second } of pairs.filter(({ a, b }) => a !== b)) {
      if (!new ParityProver().areEqual(aig, a, b)) continue;
      expect(tables[0][first], `seed ${seed}`).toBe(tables[0][second]);
      proofs++;
    }
  }
  expect(proofs).toBeGreaterThan(10);
});

test("relating the parities under a literal keeps its function", () => {
  let changes = 0;
  for (let seed = 1; seed <= 12; seed++) {
    const aig = randomXorNetwork(seed, 5, 80, 12);
    const root = aig.outputs.reduce((a, b, at) => (at % 2 ? aig.or(a, b) : aig.and(a, b)));
    const related = new ParityProver().relate(aig, root);
    const [before, after] = [root, related].map((literal) => aig.addOutput(literal));
    for (const words of truthTables(aig)) expect(words[after], `seed ${seed}`).toBe(words[before]);
    if (related !== root) changes++;
  }
  expect(changes).toBeGreaterThan(6);
});
