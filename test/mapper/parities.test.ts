import { expect, test } from "vitest";
import { Aig, FALSE } from "../../core/aig/aig.js";
import { evaluate } from "../../core/aig/simulate.js";
import { depthOf, mapToLuts, uniformLibrary } from "../../mapper/index.js";
import { flattenParities } from "../../mapper/parities/flatten.js";
import { evaluateLuts, multiplier, randomXorNetwork, seeded, truthTables } from "../support/random-logic.js";

const inputsOf = (aig, count) => Array.from({ length: count }, () => aig.addInput());

/** Maps as a flow does, and checks the function on random patterns, which settle a parity. */
async function map(aig, goal) {
  const timing = {
    arrival: new Float64Array(aig.inputCount),
    setup: new Float64Array(aig.outputCount),
    arcs: [],
  };
  const network = await mapToLuts(aig, {
    library: uniformLibrary(4),
    effort: "normal",
    goal,
    threads: 1,
    timing,
  });
  const random = seeded(1);
  for (let round = 0; round < 16; round++) {
    const words = aig.inputs.map(() => random.word());
    expect(evaluateLuts(network, words)).toEqual(evaluate(aig, words));
  }
  return network;
}

function addCrc(aig, dataBits) {
  let crc = inputsOf(aig, 32);
  for (const bit of inputsOf(aig, dataBits)) {
    const feedback = aig.xor(crc[0], bit);
    crc = crc.map((_, at) => aig.xor(crc[at + 1] ?? FALSE, (0xedb88320 >>> at) & 1 ? feedback : FALSE));
  }
  for (const bit of crc) aig.addOutput(bit);
  return aig;
}

test.each([2, 4, 6])("flattening keeps the function, for LUTs of %i inputs", (lutSize) => {
  let rebuilt = 0;
  for (let seed = 0; seed < 40; seed++) {
    const aig = randomXorNetwork(seed, 10, 80, 8);
    const flat = flattenParities(aig, lutSize);
    expect(truthTables(flat), `seed ${seed}`).toEqual(truthTables(aig));
    if (flat !== aig) rebuilt++;
  }
  expect(rebuilt).toBeGreaterThan(20);
});

test("faster forms of parities keep the function", async () => {
  for (let seed = 0; seed < 20; seed++) await map(randomXorNetwork(seed, 24, 40, 30), "speed");
});

test.each(["area", "balanced", "speed"])(
  "a CRC that is a loop of 64 steps is shallow and small (%s)",
  async (goal) => {
    const network = await map(addCrc(new Aig(), 64), goal);
    expect(depthOf(network)).toBeLessThanOrEqual(goal === "area" ? 6 : 4);
    expect(network.luts.length).toBeLessThan(280);
  },
);

test("a multiplier's XORs stay as they are, and do not keep a CRC beside it from being rebuilt", () => {
  const aig = multiplier(12);
  expect(flattenParities(aig, 4)).toBe(aig);
  expect(flattenParities(addCrc(aig, 32), 4)).not.toBe(aig);
});

test("a Gray decoder, whose flat form would be far larger, is sped up step by step", async () => {
  const aig = new Aig();
  let bit = FALSE;
  for (const input of inputsOf(aig, 32)) {
    bit = aig.xor(bit, input);
    aig.addOutput(bit);
  }
  expect(flattenParities(aig, 4)).toBe(aig);
  expect(depthOf(await map(aig, "speed"))).toBe(3);
});
