import { describe, expect, test } from "vitest";
import { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import { parseNetlist } from "../../core/netlist/text/parse.js";
import { Endpoints } from "../../mapper/endpoints.js";
import { ecp5 } from "../../targets/ecp5/flow.js";
import { ice40Fabric } from "../../targets/ice40/delays.js";
import { ice40 } from "../../targets/ice40/flow.js";
import { expectRefines } from "../support/simulator.js";

const INPUTS = "input clk:1, s:1, t:1, u:1, a:8, b:8\n";

async function synthesise(target, text, options = {}) {
  const netlist = parseNetlist(INPUTS + text);
  const diagnostics = new Diagnostics();
  const context = { diagnostics, isTop: true, threads: 1, report: () => {} };
  for (const stage of target.stages(options)) await stage.run(netlist, context);
  const cells = {};
  for (const { cell } of netlist.nodesOf("instance")) cells[cell.type] = (cells[cell.type] ?? 0) + 1;
  return { netlist, cells, warnings: diagnostics.warnings.map(({ code }) => code) };
}

const SUM = "output y:8 = add a b";
const REGISTER = "output y:8 = flipFlop a clk enable=s";

test.each([
  ["ice40: a sum takes one cell a bit, and no carry out", ice40, SUM, {}, { SB_LUT4: 8, SB_CARRY: 7 }],
  [
    "ice40: a mux that bypasses a sum is free",
    ice40,
    "p:8 = add a b\noutput y:8 = mux s p a",
    {},
    { SB_LUT4: 8, SB_CARRY: 7 },
  ],
  [
    "ice40: so is the mux that loads a counter",
    ice40,
    "p:8 = add a 8'hff\noutput y:8 = mux s p b",
    {},
    { SB_LUT4: 8, SB_CARRY: 7 },
  ],
  [
    "ice40: no carry reads one signal twice",
    ice40,
    "output y:8 = add {a[7:6], s, a[4:0]} {b[7:6], s, b[4:0]}",
    {},
    { SB_LUT4: 8, SB_CARRY: 6 },
  ],
  [
    "ice40: nor does a sum, where both operands are extended by one signal",
    ice40,
    "p:8 = not {s, s, s, a[4:0]}\nq:8 = not {s, s, s, b[4:0]}\nr:8 = add p q\noutput y:8 = not r",
    {},
    { SB_LUT4: 6, SB_CARRY: 5 },
  ],
  ["ice40: an enable is used", ice40, REGISTER, {}, { SB_DFFE: 8 }],
  ["ice40: -nodffe", ice40, REGISTER, { nodffe: true }, { SB_DFF: 8, SB_LUT4: 8 }],
  ["ice40: -dffe_min_ce_use", ice40, REGISTER, { dffe_min_ce_use: 9 }, { SB_DFF: 8, SB_LUT4: 8 }],
  [
    "ice40: an initial 1 is stored inverted",
    ice40,
    "output y:1 = flipFlop s clk init=1",
    {},
    { SB_DFF: 1, SB_LUT4: 2 },
  ],
  [
    "ecp5: a difference needs no inverters",
    ecp5,
    "n:8 = not b\noutput y:8 = add a n carryIn=1",
    {},
    { CCU2C: 4 },
  ],
  [
    "ecp5: a masked operand is free",
    ecp5,
    "m:8 = and b {s,s,s,s,s,s,s,s}\noutput y:8 = add a m",
    {},
    { CCU2C: 4 },
  ],
  [
    "ecp5: inverted controls are free",
    ecp5,
    "n:1 = not s\noutput y:8 = flipFlop a clk enable=n",
    {},
    { TRELLIS_FF: 8 },
  ],
])("%s", async (_, target, text, options, expected) => {
  const { netlist, cells } = await synthesise(target, text, options);
  expect(cells).toEqual(expected);
  expectRefines(parseNetlist(INPUTS + text), netlist);
});

describe.each([
  { target: ice40, pad: "SB_IO", noCarry: { nocarry: true }, carry: "SB_CARRY" },
  { target: ecp5, pad: "TRELLIS_IO", noCarry: { noccu2: true }, carry: "CCU2C" },
])("$target.name", ({ target, pad, noCarry, carry }) => {
  test.each([
    ["a latch", "output y:8 = latch a s", "emulated-latch"],
    [
      "a flip-flop with a set and a reset",
      "output y:2 = flipFlop a[1:0] clk enable=u clear=s clearValue=2'b01 load=t loadData=2'b10",
      "emulated-flip-flop",
    ],
    ["an asynchronous load", "output y:8 = flipFlop a clk load=s loadData=b", "emulated-flip-flop"],
  ])("%s is emulated, with a warning", async (_, text, code) => {
    const { netlist, warnings } = await synthesise(target, text);
    expect(warnings).toEqual([code]);
    expectRefines(parseNetlist(INPUTS + text), netlist, 100);
  });

  test("-latches error refuses a latch", async () => {
    await expect(synthesise(target, "output y:8 = latch a s", { latches: "error" })).rejects.toThrow(/latch/);
  });

  test("carry chains can be turned off", async () => {
    const { netlist, cells } = await synthesise(target, SUM, noCarry);
    expect(cells).not.toHaveProperty(carry);
    expectRefines(parseNetlist(INPUTS + SUM), netlist);
  });

  test("a port that can float gets a pad, and so does an undriven output", async () => {
    const { cells } = await synthesise(target, "output y:2 = mux s a[1:0] 2'bzz\noutput open:1 = 1'bz");
    expect(cells[pad]).toBe(3);
  });
});

test("ice40: a comparison that needs inverters takes a chain only if it has slack", async () => {
  const comparison = "output y:1 = less {a, b[3:0]} {b[7:4], s, t, u, clk, a[3:0]}\n";
  const slowGates = Array.from(
    { length: 12 },
    (_, at) => `g${at + 1}:1 = mux g${at} a[${at % 8}] b[${at % 7}]\n`,
  );
  const beside = `g0:1 = xor s t\n${slowGates.join("")}output z:1 = not g12`;
  expect((await synthesise(ice40, comparison)).cells.SB_CARRY).toBeUndefined();
  expect((await synthesise(ice40, comparison + beside)).cells.SB_CARRY).toBe(12);
});

test("ice40: an enable that many flip-flops share is due earlier than one that few do", () => {
  const { delays } = ice40Fabric("hx");
  function setupOfEnable(bits) {
    const text = `e:1 = xor s t\noutput y:${bits} = flipFlop ${bits === 2 ? "a[1:0]" : "{a, b}"} clk enable=e`;
    const netlist = parseNetlist(INPUTS + text);
    const { enable } = netlist.nodesOf("flipFlop")[0].cell;
    return new Endpoints(netlist, delays).list.find(({ net }) => net === enable).setup;
  }
  expect(setupOfEnable(16)).toBe(setupOfEnable(2) + 3 * 330);
});
