import { expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { ecp5 } from "../../../targets/ecp5/flow.js";
import { ice40 } from "../../../targets/ice40/flow.js";
import { xilinx } from "../../../targets/xilinx/flow.js";
import { simulated } from "../../support/families.js";
import { expectRefines } from "../../support/simulator.js";

const WIDTH = 12;
const context = { diagnostics: new Diagnostics(), isTop: true, threads: 1, report: () => {} };

/** A `case` over `count` buses, beside a slow product that leaves it time to spare. */
function busMux(count: number, otherwise: string) {
  const sources = Array.from({ length: count }, (_, index) => `d${index}`);
  return parseNetlist(`
    input s:5, ${sources.map((name) => `${name}:${WIDTH}`).join(", ")}
    m:${count} = match s [${sources.map((_, index) => `[5'h${index.toString(16)}]`).join(", ")}]
    output y:${WIDTH} = select m [${sources.join(", ")}] ${otherwise}
    input p:64
    output slow:1 = less p[31:0] p[63:32]`);
}

async function synthesise(target, netlist) {
  for (const stage of target.stages({})) await stage.run(netlist, context);
  return netlist.nodesOf("instance").map(({ cell }) => cell.type);
}

test.each([ice40, ecp5, xilinx])(
  "bus muxes of any size and default behave the same after synth_$name",
  async (target) => {
    const defaults = [`${WIDTH}'bx`, `${WIDTH}'h0`, `${WIDTH}'hfff`, `${WIDTH}'h0f5`];
    for (const count of [3, 4, 5, 6, 7, 9, 17, 22]) {
      const otherwise = defaults[count % defaults.length];
      const netlist = busMux(count, otherwise);
      await synthesise(target, netlist);
      expectRefines(busMux(count, otherwise), simulated(netlist, target), 60);
    }
  },
);

test("selects that overlap still give the bits on which their arms agree", async () => {
  const overlapping = () =>
    parseNetlist(`
      input s:4, a:32, b:32, c:32, d:32
      output y:32 = select s [a, b, c, d] 32'h0
      output slow:1 = less a b`);
  const netlist = overlapping();
  await synthesise(ice40, netlist);
  expectRefines(overlapping(), netlist);
});

test("the gates of an ALU and the choice among them take one LUT a bit", async () => {
  const alu = () =>
    parseNetlist(`
      input s:3, a:16, b:16
      m:3 = match s [[3'h1], [3'h2], [3'h7]]
      both:16 = and a b
      either:16 = or a b
      one:16 = xor a b
      output y:16 = select m [both, either, one] 16'bx`);
  const netlist = alu();
  expect((await synthesise(ice40, netlist)).length).toBeLessThanOrEqual(16 + 3);
  expectRefines(alu(), netlist);
});

test("ECP5's wide muxes choose among eight buses in four LUTs a bit", async () => {
  const types = await synthesise(ecp5, busMux(8, `${WIDTH}'bx`));
  expect(types.filter((type) => type === "L6MUX21").length).toBeGreaterThanOrEqual(WIDTH);
  expect(types.filter((type) => type === "LUT4").length).toBeLessThan(5 * WIDTH);
});

/** A choice of one word of `bits`, beside a slow comparison that leaves it time to spare. */
const indexedRead = (bits: number, stride: number, indexBits: number, fill: string) =>
  parseNetlist(`
    input a:${bits}, i:${indexBits}, p:64
    output y:8 = shift right a i stride=${stride} fill=${fill}
    output slow:1 = less p[31:0] p[63:32]`);

test.each([
  [64, 8, 3, "1'bx"],
  [48, 8, 3, "1'bx"],
  [45, 8, 3, "1'b0"],
  [60, 11, 5, "a[59]"],
  [128, 8, 2, "1'b0"],
  [5, 8, 2, "1'b1"],
])("a word of %i bits, with stride %i and %i index bits, is read rightly", async (...shape) => {
  const netlist = indexedRead(...shape);
  await synthesise(ice40, netlist);
  expectRefines(indexedRead(...shape), netlist, 200);
});

test("an indexed read is rebuilt as a case is", async () => {
  const types = await synthesise(ecp5, indexedRead(128, 8, 4, "1'bx"));
  expect(types.filter((type) => type === "LUT4").length).toBeLessThan(10 * 8);
});
