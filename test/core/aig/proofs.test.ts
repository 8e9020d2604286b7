import { describe, expect, test } from "vitest";
import { Aig, negate } from "../../../core/aig/aig.js";
import { findEqualLatches } from "../../../core/aig/correspondence.js";
import { checkEquivalence } from "../../../core/aig/equivalence.js";
import { evaluate } from "../../../core/aig/simulate.js";
import { multiplier, randomAig, seeded } from "../../support/random-logic.js";

describe("equivalence", () => {
  test("a * b is b * a", () => {
    expect(checkEquivalence(multiplier(4), multiplier(4, true))).toEqual({ verdict: "equivalent" });
  });

  test("a difference in one pattern of 2^32 is found", () => {
    const broken = multiplier(16);
    const pattern = broken.inputs.map((_, index) => index % 3 === 0);
    const trigger = broken.inputs.map((node, index) => 2 * node + (pattern[index] ? 0 : 1));
    broken.outputs[2] = broken.xor(
      broken.outputs[2],
      trigger.reduce((a, b) => broken.and(a, b)),
    );
    expect(checkEquivalence(multiplier(16), broken)).toEqual({
      verdict: "different",
      output: 2,
      inputs: pattern,
    });
  });

  test("a proof that runs out of conflicts claims nothing", () => {
    expect(checkEquivalence(multiplier(6), multiplier(6, true), 5).verdict).toBe("undecided");
  });
});

describe("latch correspondence", () => {
  /** Two counters with one enable; the second holds its bits inverted. */
  function counters(width) {
    const aig = new Aig();
    const enable = aig.addInput();
    for (const inversion of [0, 1]) {
      let carry = enable;
      for (let bit = 0; bit < width; bit++) {
        const value = aig.addInput() ^ inversion;
        aig.addOutput(aig.xor(value, carry) ^ inversion);
        carry = aig.and(value, carry);
      }
    }
    return aig;
  }

  test("twin counters merge, and bits that simulation never sees change are not called constant", () => {
    const equalities = findEqualLatches({
      aig: counters(20),
      latches: [...Array(20).fill(0), ...Array(20).fill(1)],
    });
    expect(equalities.slice(0, 20)).toEqual(Array(20).fill(undefined));
    expect(equalities.slice(20)).toEqual([...Array(20).keys()].map((latch) => ({ latch, inverted: true })));
  });

  test("an unknown initial value equals nothing", () => {
    const equalities = findEqualLatches({ aig: counters(2), latches: [undefined, 0, undefined, 1] });
    expect(equalities).toEqual(Array(4).fill(undefined));
  });

  test("latches that only keep each other constant are found", () => {
    const aig = new Aig();
    const [input, a, b] = [aig.addInput(), aig.addInput(), aig.addInput()];
    aig.addOutput(aig.and(input, negate(b)));
    aig.addOutput(negate(a));
    expect(findEqualLatches({ aig, latches: [0, 1] })).toEqual([{ inverted: false }, { inverted: true }]);
  });

  test("every claim holds in every reachable state", () => {
    let claims = 0;
    for (let seed = 0; seed < 60; seed++) {
      const aig = randomAig(seed, 7, 8, 6);
      const random = seeded(seed);
      const latches = aig.outputs.map(() => random.below(2));
      const equalities = findEqualLatches({ aig, latches });
      const reached = new Set([latches.join("")]);
      for (const state of reached) {
        const bits = [...state].map(Number);
        equalities.forEach((equality, latch) => {
          if (equality) expect(bits[latch]).toBe((bits[equality.latch] ?? 0) ^ equality.inverted);
        });
        for (const input of [0, 1])
          reached.add(
            evaluate(aig, [input, ...bits])
              .map((word) => word & 1)
              .join(""),
          );
      }
      claims += equalities.filter(Boolean).length;
    }
    expect(claims).toBeGreaterThan(20);
  });
});
