import { expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { Builder } from "../../../core/netlist/builder.js";
import { declare, Netlist } from "../../../core/netlist/netlist.js";
import { ZERO } from "../../../core/netlist/value.js";
import { ice40 } from "../../../targets/ice40/flow.js";
import { inferredCells, inputsOf } from "../../../targets/ice40/lut.js";
import { Random } from "../../support/random.js";
import { expectRefines } from "../../support/simulator.js";

const context = { diagnostics: new Diagnostics(), isTop: true, threads: 1, report: () => {} };

/** A sum with columns whose two bits are equal: as one net, or in a way that only the mapper sees. */
function sumWithEqualBits(seed) {
  const random = new Random(seed);
  const netlist = new Netlist("top");
  const builder = new Builder(netlist);
  const input = () => netlist.addPort(declare(`i${netlist.ports.length}`), "input", 1).input;
  const disguised = (bit, other) => builder.or(builder.and(bit, other), builder.and(bit, builder.not(other)));
  const columns = Array.from({ length: 8 }, input).map((bit) => [
    bit,
    random.pick([() => bit, () => disguised(bit, input()), input, input])(),
  ]);
  const [a, b] = [0, 1].map((side) => columns.flatMap((column) => column[side]));
  const carryIn = random.pick([() => [ZERO], input, () => disguised([a[0]], input())])();
  const sum = builder.add(a, b, carryIn[0]);
  const mask = sum.flatMap((_, bit) => disguised([a[bit]], input()));
  netlist.addPort(declare("y"), "output", 8).output = random.chance(0.5) ? sum : builder.and(sum, mask);
  return netlist;
}

test("no net is on two pins of a logic cell, which can keep nextpnr's router from finishing", async () => {
  let carries = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const netlist = sumWithEqualBits(seed);
    for (const stage of ice40.stages({})) await stage.run(netlist, context);
    for (const { cell } of ["SB_LUT4", "SB_CARRY"].flatMap((type) => inferredCells(netlist, type))) {
      const routed = inputsOf(cell).filter((net) => net !== ZERO);
      expect(routed, `seed ${seed}`).toEqual([...new Set(routed)]);
    }
    carries += inferredCells(netlist, "SB_CARRY").length;
    expectRefines(sumWithEqualBits(seed), netlist, 64, seed);
  }
  expect(carries).toBeGreaterThan(100);
});
