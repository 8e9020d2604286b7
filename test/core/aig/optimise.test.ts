import { describe, expect, test } from "vitest";
import { Aig, FALSE, negate, TRUE } from "../../../core/aig/aig.js";
import { checkIntegrity, compact, faninCone, fanoutCone } from "../../../core/aig/analysis.js";
import { coverOf } from "../../../core/aig/cubes.js";
import { FunctionCatalogue } from "../../../core/aig/functions.js";
import { resubstitute, rewrite } from "../../../core/aig/optimise/index.js";
import { factor } from "../../../core/aig/recipe.js";
import { sweep } from "../../../core/aig/sweep.js";
import { wordsFor } from "../../../core/aig/truth-table.js";
import { randomAig, seeded, truthTables } from "../../support/random-logic.js";

const catalogue = new FunctionCatalogue();
const LIMITS = { conflicts: 1000, coneSize: 1e6, work: 1e9 };

function build(inputs, outputsOf) {
  const aig = new Aig();
  for (const output of outputsOf(
    aig,
    Array.from({ length: inputs }, () => aig.addInput()),
  ))
    aig.addOutput(output);
  return aig;
}

describe("the graph", () => {
  test("equal gates are one node, and trivial ones none", () => {
    const aig = new Aig();
    const [a, b] = [aig.addInput(), aig.addInput()];
    expect([aig.and(a, negate(a)), aig.and(a, TRUE), aig.and(a, a)]).toEqual([FALSE, a, a]);
    expect(aig.xor(negate(b), a)).toBe(negate(aig.xor(a, b)));
    expect(aig.andCount).toBe(3);
  });

  test("cones hold what a node reads, and what reads it", () => {
    const aig = build(3, (g, [a, b, c]) => [g.and(g.and(a, b), c), g.and(b, c)]);
    expect(faninCone(aig, [6])).toEqual([2, 3, 6]);
    expect(fanoutCone(aig, [1])).toEqual([1, 4, 5]);
  });

  test("the integrity check finds a cycle, and a gate that hashing cannot find", () => {
    const aig = build(3, (g, [a, b, c]) => [g.and(g.and(a, b), c)]);
    checkIntegrity(aig);
    aig.fanin1[4] = 10;
    expect(() => checkIntegrity(aig)).toThrow("node 4 does not follow its fanins");
    aig.fanin1[4] = 7;
    expect(() => checkIntegrity(aig)).toThrow("node 4 is not hashed");
  });
});

describe("small functions", () => {
  test.each([5, 6, 7, 8])("every recipe of a function of %i variables computes it", (variables) => {
    for (let seed = 0; seed < 25; seed++) {
      const tables = truthTables(randomAig(seed, variables, 10, 1));
      for (const recipe of catalogue.find(Int32Array.from(tables.flat()), 0, variables).recipes) {
        expect(
          truthTables(build(variables, (aig, inputs) => [recipe.build(aig, [FALSE, ...inputs])])),
        ).toEqual(tables);
      }
    }
  });

  test.each([5, 8])("a cover of %i variables holds the on-set and avoids the off-set", (variables) => {
    const random = seeded(variables);
    const on = new Int32Array(wordsFor(variables)).map(() => random.word() & random.word());
    const off = on.map((word) => ~word & random.word());
    const cubes = coverOf(on, off, variables);
    const table = truthTables(build(variables, (aig, inputs) => [factor(aig, cubes, inputs)])).flat();
    expect(table.map((word, at) => word & (on[at] | off[at]))).toEqual([...on]);
  });
});

describe.each([
  ["rewriting", (aig) => rewrite(aig, catalogue, 1).toAig()],
  ["rewriting at no gain", (aig) => rewrite(aig, catalogue, 0).toAig()],
  ["resubstitution", (aig) => resubstitute(aig).toAig()],
  ["sweeping", (aig) => compact(sweep(aig, LIMITS))],
  ["sweeping in small windows", (aig) => compact(sweep(aig, { ...LIMITS, coneSize: 12 }))],
])("%s", (_, pass) => {
  test("keeps the function and adds no nodes", () => {
    for (let seed = 0; seed < 25; seed++) {
      const before = compact(randomAig(seed, 3 + (seed % 8), 10 + 3 * seed, 6));
      const after = pass(before);
      checkIntegrity(after);
      expect(truthTables(after)).toEqual(truthTables(before));
      expect(after.andCount).toBeLessThanOrEqual(before.andCount);
    }
  });

  test("finds that ab + ac is a(b + c)", () => {
    const aig = build(3, (g, [a, b, c]) => [g.and(a, g.or(b, c)), g.or(g.and(a, b), g.and(a, c))]);
    expect(pass(aig).andCount).toBe(2);
  });
});

test("sweeping tells apart wide gates that no random pattern does, and merges equal ones", () => {
  const all = (aig, literals) => literals.reduce((a, b) => aig.and(a, b));
  const aig = build(60, (g, inputs) => {
    const mixed = inputs.map((input, index) => input ^ (index % 2));
    return [all(g, mixed), all(g, mixed.toReversed()), all(g, mixed.with(0, negate(mixed[0])))];
  });
  const [first, second, third] = sweep(aig, LIMITS).outputs;
  expect(second).toBe(first);
  expect(new Set([FALSE, first, third]).size).toBe(3);
});
