// Gates and muxes around an adder that each family moves to the side where its carry cells have an input to spare.
import { describe, expect, test } from "vitest";
import { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import { Builder } from "../../core/netlist/builder.js";
import { declare, Netlist } from "../../core/netlist/netlist.js";
import { constant, ONE, repeat, resize, X, ZERO } from "../../core/netlist/value.js";
import { TARGETS } from "../../targets/registry.js";
import { succeed } from "../flows/harness.js";
import { simulated } from "../support/families.js";
import { Random } from "../support/random.js";
import { expectRefines } from "../support/simulator.js";

const context = { diagnostics: new Diagnostics(), isTop: false, threads: 1, report: () => {} };

/** One of the shapes that the rules look for, or a near miss of it. */
function gatedAdder(seed) {
  const random = new Random(seed);
  const netlist = new Netlist("top");
  const builder = new Builder(netlist);
  const width = 8 + random.below(4);
  const input = (bits) => netlist.addPort(declare(`i${netlist.ports.length}`), "input", bits).input;
  const [a, b, c, [s, t]] = [width, width, width, 2].map(input);
  const control = () => random.pick([s, s, s, s, builder.notBit(s), builder.notBit(s), t]);
  const marred = (word) =>
    random.chance(0.3) ? word.with(random.below(width), random.pick([ZERO, ONE, s, t])) : word;
  const choose = (x, y) => (random.chance(0.5) ? builder.mux(control(), x, y) : builder.mux(control(), y, x));
  const carry = () => random.pick([ZERO, ZERO, ZERO, ONE, control()]);
  const flipped = () =>
    marred(random.chance(0.5) ? builder.xor(marred(a), repeat(s, width)) : choose(builder.not(a), a));
  const masked = () =>
    marred(
      random.chance(0.5)
        ? builder.and(marred(b), repeat(control(), width))
        : choose(b, marred(repeat(ZERO, width))),
    );
  const step = () => constant(random.pick([0, 1, -1, 4, random.below(256)]), width);
  const result = random.pick([
    () => builder.add(flipped(), resize([control()], width), carry()),
    () => builder.subtract(flipped(), repeat(control(), width)),
    () => builder.add(marred(a), masked(), carry()),
    () =>
      choose(
        builder.add(random.pick([a, builder.not(a)]), step(), carry()),
        marred(random.pick([a, c, c.with(0, X)])),
      ),
    () => choose(builder.add(a, random.pick([b, builder.not(b)]), carry()), marred(random.pick([a, b]))),
  ])();
  const shown = random.chance(0.2) ? result.toSpliced(2, 1) : result;
  netlist.addPort(declare("y"), "output", shown.length).output = shown;
  netlist.sweep();
  return netlist;
}

test.each(TARGETS.filter(({ name }) => !["gowin", "xilinx"].includes(name)))(
  "$name keeps their function",
  async (target) => {
    for (let seed = 1; seed <= 120; seed++) {
      const netlist = gatedAdder(seed);
      for (const stage of target.stages({ effort: "fast" })) await stage.run(netlist, context);
      expectRefines(gatedAdder(seed), simulated(netlist, target), 48, seed);
    }
  },
);

describe.each([
  ["synth_ice40", /LUTs +(\d+)/],
  ["synth_ecp5", /LUT sites +(\d+)/],
])("%s takes one LUT a bit", (flow, count) => {
  test.each([
    "(a ^ {16{s}}) + s",
    "(a ^ {16{s}}) - {16{s}}",
    "(s ? ~a : a) + s",
    "s ? -a : a",
    "a + (s ? b : 16'd0)",
    "(b & {16{s}}) + a",
    "s ? a + b : a",
    "s ? a + 16'd1 : b",
    "s ? a - 16'd1 : b",
  ])("for %s", async (expression) => {
    const source = `module top(input [15:0] a, b, input s, output [15:0] y); assign y = ${expression}; endmodule`;
    const { out } = await succeed([flow, "-verify", "a.v"], { "a.v": source });
    expect(Number(count.exec(out)[1])).toBeLessThanOrEqual(17);
  });
});
