import { setImmediate } from "node:timers/promises";
import { afterEach, describe, expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { printNetlist } from "../../../core/netlist/text/print.js";
import { validate } from "../../../core/netlist/validate.js";
import { retime } from "../../../core/passes/retime/index.js";
import { TARGETS } from "../../../targets/registry.js";
import { isSimulatedDirectly, simulated } from "../../support/families.js";
import { randomPipeline } from "../../support/random-pipeline.js";
import { expectRefines } from "../../support/simulator.js";

// On a busy machine, vitest gives up on a worker that never returns to its event loop.
afterEach(() => setImmediate());

const delays = {
  flipFlop: { launch: 0, dataSetup: 0, controlSetup: 0 },
  cell: () => undefined,
  logic: () => 1,
};

function retimed(netlist) {
  const gains = retime(netlist, { delays, leastGain: 0.01, powersUpReset: false });
  validate(netlist);
  return gains;
}

test("random pipelines behave the same from power-up", () => {
  const seeds = Array.from({ length: 40 }, (_, seed) => seed);
  const moved = seeds.filter((seed) => {
    const netlist = randomPipeline(seed);
    const gains = retimed(netlist);
    expectRefines(randomPipeline(seed), netlist, 24, seed);
    return gains.length > 0;
  });
  expect(moved.length).toBeGreaterThan(seeds.length / 2);
});

test.each(TARGETS)("random pipelines behave the same after synth_$name -retime", async (target) => {
  const lines = [];
  const context = {
    diagnostics: new Diagnostics(),
    isTop: true,
    threads: 1,
    report: (line) => lines.push(line),
  };
  for (let seed = 0; seed < (isSimulatedDirectly(target) ? 8 : 4); seed++) {
    const netlist = randomPipeline(seed);
    for (const stage of target.stages({ retime: true, effort: "fast" })) {
      await stage.run(netlist, context);
      validate(netlist);
    }
    expectRefines(randomPipeline(seed), simulated(netlist, target), 12, seed);
  }
  for (const across of ["operators", "LUTs"]) expect(lines.join("\n")).toContain(`retimed across ${across}`);
});

const INPUTS = "input clk:1, other:1, e:1, a:2\nx:2 = flipFlop a clk init=2'b01\n";
const deepLogic = (input) => `p:2 = add ${input} 2'b01
  q:2 = xor p {p[0], p[1]}
  r:2 = add q ${input}
  s:2 = add r p\n`;
const SLACK_AFTER = `${deepLogic("x")}u:2 = flipFlop s clk init=2'b11\n`;
const SLACK_BEFORE = "w:2 = flipFlop x clk init=2'b10\nv:2 = flipFlop w clk init=2'b11\n";
const OUTPUT = "output y:2 = flipFlop u clk init=2'b00\n";

describe("registers move", () => {
  test.each([
    ["backward", `${SLACK_AFTER}${OUTPUT}`],
    ["forward", `${SLACK_BEFORE}${deepLogic("v")}output y:2 = flipFlop s clk init=2'b00`],
    ["with their enable", `${deepLogic("x")}u:2 = flipFlop s clk enable=e init=2'b11\n${OUTPUT}`],
  ])("%s", (_, text) => {
    const netlist = parseNetlist(INPUTS + text);
    expect(retimed(netlist)).toEqual([{ before: 4, after: 2 }]);
    expectRefines(parseNetlist(INPUTS + text), netlist);
  });
});

describe("nothing moves if the register", () => {
  test.each([
    ["drives a port", `${SLACK_AFTER}${OUTPUT}output z:2 = not u`],
    ["is kept", `${SLACK_AFTER}${OUTPUT}name u:2 attributes=(dont_touch=1'b1) = u`],
    ["is read on another clock", `${SLACK_AFTER}output y:2 = flipFlop u other`],
    ["gates a clock", `${SLACK_AFTER}g:1 = and u[0] clk\nk:1 = flipFlop e g\n${OUTPUT}output z:1 = k`],
    ["clears another", `${SLACK_AFTER}output y:2 = flipFlop x clk clear=u[0] clearValue=2'b00`],
    ["is the second of a synchroniser", `w:2 = flipFlop x clk\n${deepLogic("w")}output y:2 = flipFlop s clk`],
    [
      "holds what the logic cannot give",
      `${deepLogic("x")}u:2 = flipFlop {s[1], s[1]} clk init=2'b01\n${OUTPUT}`,
    ],
    [
      "has a twin with another enable",
      `${SLACK_AFTER}${OUTPUT}t:2 = flipFlop s clk enable=e\noutput z:2 = flipFlop t clk`,
    ],
    [
      "is in a ring",
      `v:2 = flipFlop {v[0], v[1]} clk init=2'b01\n${deepLogic("v")}output y:2 = flipFlop s clk`,
    ],
  ])("%s", (_, text) => {
    const netlist = parseNetlist(INPUTS + text);
    expect(retimed(netlist)).toEqual([]);
    expect(printNetlist(netlist)).toBe(printNetlist(parseNetlist(INPUTS + text)));
  });
});
