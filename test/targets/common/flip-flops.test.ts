import { expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { ONE, X, ZERO } from "../../../core/netlist/value.js";
import { legaliseFlipFlops } from "../../../targets/common/flip-flops.js";
import { expectRefines } from "../../support/simulator.js";

const INPUTS = "input clk:1, rst:1, en:1, d:2\n";

/** Legalises for a family whose latch is the netlist's own, and checks that the behaviour stays. */
function legalise(text, rule = {}) {
  const netlist = parseNetlist(INPUTS + text);
  const diagnostics = new Diagnostics();
  const latches = [];
  const placeLatch = (builder, bit) => {
    latches.push(bit);
    const data = builder.mux(bit.clear, [bit.clearLevel], [bit.data]);
    return builder.emit({
      kind: "latch",
      data,
      enable: builder.orBits(bit.enable, bit.clear),
      init: [bit.init],
    })[0];
  };
  const family = { resetOverEnable: true, powerUp: "resetLevel", fewestControlLoads: 1, placeLatch, ...rule };
  legaliseFlipFlops(netlist, family, { fewestEnableLoads: 0, latches: "error", diagnostics });
  expectRefines(parseNetlist(INPUTS + text), netlist, 100);
  const nets = Object.fromEntries(netlist.ports.map(({ name, input }) => [name, input[0]]));
  return { netlist, nets, latches, warnings: diagnostics.warnings };
}

const LATCH_WITH_RESET = "m:2 = mux rst 2'b01 d\no:1 = or en rst\noutput q:2 = latch m o";

test("the reset of a latch goes to its own pin", () => {
  const { nets, latches, warnings } = legalise(LATCH_WITH_RESET);
  expect(latches).toMatchObject([
    { data: nets.d, enable: nets.en, clear: nets.rst, clearLevel: ONE },
    { data: nets.d + 1, enable: nets.en, clear: nets.rst, clearLevel: ZERO },
  ]);
  expect(warnings).toEqual([]);
});

test("it stays in logic where it would change the initial value", () => {
  const levels = (rule) =>
    legalise(`${LATCH_WITH_RESET} init=2'b00`, rule).latches.map((bit) => bit.clearLevel);
  expect(levels({})).toEqual([X, ZERO]);
  expect(levels({ powerUp: "any" })).toEqual([ONE, ZERO]);
});

test("a family that can power up at either level needs no logic for it", () => {
  const text = "output q:2 = flipFlop d clk clear=rst clearValue=2'b01 init=2'b10";
  const { netlist, warnings } = legalise(text, { powerUp: "any" });
  expect(new Set(netlist.nodes().map(({ cell }) => cell.kind))).toEqual(new Set(["input", "flipFlop"]));
  expect(warnings).toEqual([]);
});

test("a family without falling edges gets one inverter for each clock", () => {
  const { netlist } = legalise("output q:2 = flipFlop d clk fallingEdge", { risingEdgeOnly: true });
  expect(netlist.nodesOf("flipFlop").map(({ cell }) => cell.fallingEdge)).toEqual([false, false]);
  expect(netlist.nodesOf("not")).toHaveLength(1);
});

test("a real latch chooses between the two flip-flops of an asynchronous load", () => {
  const { latches, warnings } = legalise("output q:1 = flipFlop d[0] clk load=rst loadData=d[1]");
  expect(latches).toHaveLength(1);
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/two and a latch$/)]);
});
