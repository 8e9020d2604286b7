import { expect, test } from "vitest";
import { Aig } from "../../../core/aig/aig.js";
import { findEqualLatches } from "../../../core/aig/correspondence.js";
import { Counterexamples } from "../../../core/aig/counterexamples.js";

/** Node `n` is input `n - 1`. */
const indices = Int32Array.of(0, 0, 1, 2);
const [high, low] = [(input) => 2 * input + 2, (input) => 2 * input + 3];

test("models take empty patterns first, and leave the other inputs to the background", () => {
  const patterns = new Counterexamples(3);
  patterns.add([high(0), low(1)], indices, 2);
  patterns.add([high(1)], indices, 1);
  expect([0, 1, 2].map((input) => patterns.wordOf(input, 0b1010))).toEqual([0b1011, 0b1100, 0b1010]);
});

test("once no pattern is empty, a model shares one that agrees with it, or is dropped", () => {
  const patterns = new Counterexamples(3);
  patterns.add([low(0), low(2)], indices, 31);
  patterns.add([high(0), low(2)], indices, 1);
  patterns.add([high(0), high(1)], indices, 1);
  patterns.add([high(2)], indices, 1);
  expect(patterns.count).toBe(3);
  expect([0, 1, 2].map((input) => patterns.wordOf(input, 0))).toEqual([1 << 31, 1 << 31, 0]);
});

test("twin counters are found among hundreds whose upper bits each need a counterexample", () => {
  const [counters, width] = [400, 16];
  const aig = new Aig();
  const enables = Array.from({ length: counters - 1 }, () => aig.addInput());
  const states = Array.from({ length: counters * width }, () => aig.addInput());
  for (const [counter, enable] of [...enables, enables[0]].entries()) {
    let carry = enable;
    for (const state of states.slice(counter * width, (counter + 1) * width)) {
      aig.addOutput(aig.xor(state, carry));
      carry = aig.and(state, carry);
    }
  }
  const found = findEqualLatches({ aig, latches: states.map(() => 0) });
  const twins = Array.from({ length: width }, (_, latch) => ({ latch, inverted: false }));
  expect(found.slice(-width)).toEqual(twins);
  expect(found.slice(0, -width).filter(Boolean)).toEqual([]);
});
