import { describe, expect, test } from "vitest";
import { Aig, FALSE, negate, TRUE } from "../../core/aig/aig.js";
import { FlowMap } from "../../mapper/flowmap.js";
import { depthOf, mapToLuts, uniformLibrary } from "../../mapper/index.js";
import { allPatterns, evaluateLuts, randomAig, seeded, truthTables } from "../support/random-logic.js";

const WIDE = [
  ...uniformLibrary(4),
  { cost: 2, delay: 1.2, pinDelays: [1.2, 1.2, 1.2, 1.2, 0.7] },
  { cost: 4, delay: 1.4 },
];
const inputsOf = (aig, count) => Array.from({ length: count }, () => aig.addInput());

/** Maps, and checks the function on every pattern and the form of every LUT. */
async function map(aig, options = {}) {
  const settings = { library: uniformLibrary(4), effort: "normal", goal: "balanced", threads: 1, ...options };
  const network = await mapToLuts(aig, settings);
  const patterns = allPatterns(aig.inputCount);
  expect(patterns.map((words) => evaluateLuts(network, words))).toEqual(truthTables(aig));
  const isIllFormed = ({ inputs }, lut) =>
    inputs.length > settings.library.length ||
    new Set(inputs).size < inputs.length ||
    inputs.some((signal) => signal < 2 || signal >= 2 + aig.inputCount + lut);
  expect(network.luts.filter(isIllFormed)).toEqual([]);
  return network;
}

/** When a signal settles, under unit delays. A loop through the arcs would overflow the stack. */
function arrivalOf(network, timing, signal) {
  const lut = network.luts[signal - 2 - network.inputCount];
  if (lut) return 1 + Math.max(...lut.inputs.map((input) => arrivalOf(network, timing, input)));
  const arcs = timing.arcs.filter((arc) => arc.input === signal - 2);
  const through = arcs.map((arc) => arrivalOf(network, timing, network.outputs[arc.output]) + arc.delay);
  return Math.max(timing.arrival[signal - 2] ?? 0, ...through);
}

const timingFor = (aig, more) => ({
  arrival: new Float64Array(aig.inputCount),
  setup: new Float64Array(aig.outputCount),
  arcs: [],
  ...more,
});

describe("the function is kept", () => {
  test.each([2, 3, 4, 5, 6, 7, 8])("with LUTs of %i inputs, at every effort and goal", async (size) => {
    let seed = 10 * size;
    for (const effort of ["fast", "normal", "high"]) {
      for (const goal of ["area", "balanced", "speed"]) {
        await map(randomAig(seed++, 10, 35, 5), { library: uniformLibrary(size), effort, goal });
      }
    }
  });

  test("with wide LUTs, free roots and arcs, which never come to form a loop", async () => {
    for (let seed = 0; seed < 36; seed++) {
      const random = seeded(seed);
      const aig = new Aig();
      const signals = inputsOf(aig, 4);
      const pick = () => signals[random.below(signals.length)] ^ random.below(2);
      const arcs = [];
      for (let box = 0; box < 5; box++) {
        for (let gate = 0; gate < 5; gate++) signals.push(aig.mux(pick(), pick(), pick()));
        arcs.push({
          output: aig.addOutput(signals.at(-1)),
          input: aig.inputCount,
          delay: random.below(3) / 2,
        });
        signals.push(aig.addInput());
      }
      for (let output = 0; output < 6; output++) aig.addOutput(pick());
      const timing = timingFor(aig, { arcs });
      const freeRoots = Uint8Array.from(aig.outputs, () => random.below(2));
      const goal = ["area", "balanced", "speed"][seed % 3];
      const network = await map(aig, {
        library: seed % 2 ? WIDE : uniformLibrary(4),
        goal,
        timing,
        freeRoots,
      });
      for (const output of network.outputs) expect(arrivalOf(network, timing, output)).toBeLessThan(60);
    }
  });

  test("where outputs are constants, inputs, and both forms of one gate", async () => {
    const aig = new Aig();
    const [a, b] = inputsOf(aig, 2);
    for (const output of [FALSE, TRUE, a, negate(a), aig.and(a, b), negate(aig.and(a, b))])
      aig.addOutput(output);
    const network = await map(aig);
    expect(network.outputs.slice(0, 3)).toEqual([0, 1, 2]);
    expect(network.luts).toHaveLength(3);
    expect((await map(new Aig())).luts).toEqual([]);
  });
});

describe("area", () => {
  test("a 4-to-1 mux takes two 4-input LUTs", async () => {
    const aig = new Aig();
    const [s, t, a, b, c, d] = inputsOf(aig, 6);
    aig.addOutput(aig.mux(t, aig.mux(s, a, b), aig.mux(s, c, d)));
    expect((await map(aig)).luts).toHaveLength(2);
  });

  test("a wide gate fills its LUTs", async () => {
    const aig = new Aig();
    const tree = (leaves) =>
      leaves.length === 1
        ? leaves[0]
        : aig.and(tree(leaves.slice(0, leaves.length >> 1)), tree(leaves.slice(leaves.length >> 1)));
    aig.addOutput(tree(inputsOf(aig, 10)));
    expect((await map(aig)).luts).toHaveLength(3);
  });

  test("free roots repeat logic rather than share a LUT that would cost a cell", async () => {
    const aig = new Aig();
    const [a, b, c] = inputsOf(aig, 3);
    const parity = aig.xor(aig.xor(a, b), c);
    aig.addOutput(parity);
    aig.addOutput(parity);
    expect((await map(aig)).luts).toHaveLength(1);
    expect((await map(aig, { freeRoots: Uint8Array.of(1, 1) })).outputs).toEqual([5, 6]);
  });
});

describe("time", () => {
  function carryChain(bits) {
    const aig = new Aig();
    let carry = aig.addInput();
    for (let bit = 0; bit < bits; bit++) {
      const [a, b] = inputsOf(aig, 2);
      carry = aig.or(aig.and(a, b), aig.and(carry, aig.or(a, b)));
    }
    aig.addOutput(carry);
    return aig;
  }

  test("speed shortens a ripple of carries, unless the floor makes that worthless", async () => {
    const aig = carryChain(6);
    const small = await map(aig, { goal: "area" });
    expect(depthOf(await map(aig, { goal: "speed" }))).toBeLessThan(depthOf(small));
    const relaxed = await map(aig, { goal: "speed", timing: timingFor(aig, { floor: 10 }) });
    expect(relaxed.luts).toHaveLength(small.luts.length);
  });

  describe("the balanced goal weighs the last levels against their area", () => {
    /** Every carry is an output, so a shallow form is much larger than a ripple. `start` is when the inputs come. */
    async function mapCarries(start) {
      const aig = new Aig();
      let carry = aig.addInput();
      for (let bit = 0; bit < 6; bit++) {
        const [a, b] = inputsOf(aig, 2);
        carry = aig.or(aig.and(a, b), aig.and(carry, aig.or(a, b)));
        aig.addOutput(carry);
      }
      const arrival = new Float64Array(aig.inputCount).fill(start);
      return { fastest: await map(aig), weighed: await map(aig, { timing: timingFor(aig, { arrival }) }) };
    }

    test("they are given back where they are a small share of the period", async () => {
      const { fastest, weighed } = await mapCarries(20);
      expect(weighed.luts).toHaveLength(6);
      expect(fastest.luts.length).toBeGreaterThan(7);
    });

    test("more are shed where that is a small share of the design", async () => {
      const depthBeside = async (registers) => {
        const aig = new Aig();
        const inputs = inputsOf(aig, 14);
        for (let count = 1; count <= inputs.length; count++)
          aig.addOutput(inputs.slice(0, count).reduce((a, b) => aig.xor(a, b)));
        for (let register = 0; register < registers; register++) aig.addOutput(inputs[0]);
        const freeRoots = Uint8Array.from(aig.outputs, (_, output) => output >= inputs.length);
        return depthOf(await map(aig, { timing: timingFor(aig), freeRoots }));
      };
      expect(await depthBeside(100)).toBe(2);
      expect(await depthBeside(0)).toBeGreaterThan(2);
    });

    test("they stay where they are a large share", async () => {
      const { fastest, weighed } = await mapCarries(0);
      expect(depthOf(weighed)).toBe(depthOf(fastest));
    });
  });

  test.each([0, 4, 9])("input %i, late through an arc, enters the last LUT", async (late) => {
    const aig = new Aig();
    const inputs = inputsOf(aig, 11);
    aig.addOutput(inputs.slice(0, 10).reduce((a, b) => aig.and(a, b)));
    const timing = timingFor(aig, {
      setup: new Float64Array(2),
      arcs: [{ output: aig.addOutput(inputs[10]), input: late, delay: 5 }],
    });
    const network = await map(aig, { timing });
    expect(arrivalOf(network, timing, network.outputs[0])).toBe(6);
  });

  test("without delays for each pin, a LUT's inputs are in the order of their arrival", async () => {
    const aig = new Aig();
    const [a, b, c, d] = inputsOf(aig, 4);
    aig.addOutput(aig.mux(a, aig.and(b, negate(c)), d));
    const { luts } = await map(aig, { timing: timingFor(aig, { arrival: Float64Array.of(2, 0, 3, 1) }) });
    expect(luts.map((lut) => lut.inputs)).toEqual([[3, 5, 2, 4]]);
  });

  test("the latest signal gets the fastest pin", async () => {
    const aig = new Aig();
    const [a, b, c, d, e] = inputsOf(aig, 5);
    aig.addOutput(aig.mux(a, aig.xor(b, c), aig.and(d, e)));
    const timing = timingFor(aig, { arrival: Float64Array.of(0, 3, 0, 0, 0) });
    const { luts } = await map(aig, { library: WIDE, goal: "speed", timing });
    expect(luts.map((lut) => lut.inputs[4])).toEqual([3]);
  });
});

describe("FlowMap", () => {
  /** Each node's least depth, over all its cuts, which are bit masks of nodes. */
  function exhaustiveDepths(aig, size) {
    const leavesOf = (cut) =>
      [...cut.toString(2)].reverse().flatMap((bit, node) => (bit === "1" ? [node] : []));
    const cuts = [[]];
    const depths = [0];
    for (let node = 1; node < aig.nodeCount; node++) {
      const unions = aig.isAnd(node)
        ? cuts[aig.fanin0[node] >> 1].flatMap((a) => cuts[aig.fanin1[node] >> 1].map((b) => a | b))
        : [];
      const feasible = [...new Set(unions)].filter((cut) => leavesOf(cut).length <= size);
      const options = feasible.map((cut) => 1 + Math.max(...leavesOf(cut).map((leaf) => depths[leaf])));
      depths.push(aig.isAnd(node) ? Math.min(...options) : 0);
      cuts.push([...feasible, 1n << BigInt(node)]);
    }
    return depths;
  }

  test.each([2, 3, 4, 5])("finds the depth that exhaustive enumeration does, for %i inputs", async (size) => {
    for (let seed = 0; seed < 10; seed++) {
      const aig = randomAig(seed, 9, 40 - 5 * size, 4);
      const depths = exhaustiveDepths(aig, size);
      const flowMap = new FlowMap(aig, size);
      for (let node = 1; node < aig.nodeCount; node++) if (aig.isAnd(node)) flowMap.cutOf(node);
      expect([...flowMap.labels]).toEqual(depths);
      const network = await map(aig, { library: uniformLibrary(size), flowmap: true });
      expect(depthOf(network)).toBeLessThanOrEqual(
        Math.max(...aig.outputs.map((output) => depths[output >> 1])),
      );
    }
  });
});

describe("deadlines", () => {
  const deadline = (time, group = 0) => ({ time, group, isOpen: false });
  const depthsOf = (network, timing) => network.outputs.map((signal) => arrivalOf(network, timing, signal));

  /** Two ripple comparators on the same inputs: the fewest LUTs form a chain, and speed takes a tree. */
  function comparators() {
    const aig = new Aig();
    const [a, b] = [inputsOf(aig, 6), inputsOf(aig, 6)];
    for (const other of [b, [...b.slice(1), b[0]]]) {
      aig.addOutput(a.reduce((less, bit, at) => aig.mux(aig.xor(bit, other[at]), other[at], less), FALSE));
    }
    return aig;
  }

  async function mapWithin(deadlines, options = {}) {
    const aig = comparators();
    const timing = timingFor(aig, { deadlines });
    const network = await map(aig, { timing, ...options });
    return { luts: network.luts.length, depths: depthsOf(network, timing) };
  }

  test("logic that has time is as small as the goal of area makes it, and the rest is fast", async () => {
    const [small, fast] = [
      await mapWithin(undefined, { goal: "area" }),
      await mapWithin(undefined, { goal: "speed" }),
    ];
    expect(fast.depths[0]).toBeLessThan(small.depths[0]);
    expect(await mapWithin([deadline(50), deadline(Number.POSITIVE_INFINITY)])).toEqual(small);
    expect((await mapWithin([deadline(1), deadline(1)])).depths).toEqual(fast.depths);
    const mixed = await mapWithin([deadline(1, 0), deadline(50, 1)]);
    expect(mixed.depths).toEqual([fast.depths[0], small.depths[1]]);
    expect(mixed.luts).toBeLessThanOrEqual(fast.luts);
    const open = { ...deadline(Number.POSITIVE_INFINITY, 1), isOpen: true };
    expect((await mapWithin([deadline(50), open])).depths).toEqual([small.depths[0], fast.depths[1]]);
  });

  test.each([1, 2, 3, 4, 5, 6])(
    "one that can be met is met, however late another group is (seed %i)",
    async (seed) => {
      const aig = randomAig(seed, 10, 120, 6);
      const plain = timingFor(aig);
      const possible = depthsOf(await map(aig, { timing: plain, flowmap: true }), plain);
      const deadlines = possible.map((depth, output) =>
        output === 0 ? deadline(-5, 1) : deadline(depth + 1),
      );
      const depths = depthsOf(await map(aig, { timing: { ...plain, deadlines } }), plain);
      expect(depths.filter((depth, output) => output > 0 && depth > deadlines[output].time)).toEqual([]);
    },
  );
});
