import { describe, expect, test } from "vitest";
import { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import { INVERTED_SUFFIX } from "../../core/formats/naming.js";
import { Builder } from "../../core/netlist/builder.js";
import { declare } from "../../core/netlist/netlist.js";
import { printNetlist } from "../../core/netlist/text/print.js";
import { isConstantNet, X } from "../../core/netlist/value.js";
import { TARGETS } from "../../targets/registry.js";
import { modulesAfter } from "../flows/harness.js";
import { isSimulatedDirectly, simulated } from "../support/families.js";
import { randomNetlist } from "../support/random-netlist.js";
import { expectRefines } from "../support/simulator.js";

const context = { diagnostics: new Diagnostics(), isTop: true, threads: 1, report: () => {} };

function withNames(netlist) {
  netlist.names = netlist.nodes().map(({ output }, index) => ({ ...declare(`w${index}`), value: output }));
  return netlist;
}

async function synthesise(target, netlist) {
  for (const stage of target.stages({ nodsp: true })) await stage.run(netlist, context);
  return netlist;
}

describe.each(TARGETS)("synth_$name", (target) => {
  test("every name that is left carries the value that it did", async () => {
    const [seeds, fewestChecked] = isSimulatedDirectly(target) ? [20, 500] : [7, 125];
    let checked = 0;
    for (const seed of Array(seeds).keys()) {
      const before = withNames(randomNetlist(seed));
      const after = await synthesise(target, withNames(randomNetlist(seed)));
      const originals = new Map(before.names.map(({ name, value }) => [name, value]));
      const meaningOf = (name: string) =>
        originals.get(name) ?? new Builder(before).not(originals.get(name.slice(0, -INVERTED_SUFFIX.length)));
      for (const { name, value } of after.names) {
        const left = (nets) => nets.filter((_, bit) => value[bit] !== X);
        before.addPort(declare(`${name} of seed ${seed}`), "output", 0).output = left(meaningOf(name));
        after.addPort(declare(`${name} of seed ${seed}`), "output", 0).output = left(value);
        checked += value.filter((net) => !isConstantNet(net)).length;
      }
      expectRefines(before, simulated(after, target), 4, seed);
    }
    expect(checked).toBeGreaterThan(fewestChecked);
  });

  test("names do not change the logic", async () => {
    for (let seed = 0; seed < 6; seed++) {
      const named = await synthesise(target, withNames(randomNetlist(seed)));
      const plain = await synthesise(target, randomNetlist(seed));
      expect(printNetlist(named, { names: false })).toBe(printNetlist(plain, { names: false }));
    }
  });
});

/** The source line of each cell of a type, sorted. */
const linesOf = (module, type: string) =>
  Object.values(module.cells)
    .filter((cell) => cell.type.startsWith(type))
    .map(({ attributes }) => Number(/:(\d+)\./.exec(attributes.src)[1]))
    .sort();

test("a wire inside the logic keeps its name, and its LUT its line", async () => {
  const { top } = await modulesAfter(
    `module top(input [3:0] a, b, c, input d, output y);
       wire odd = ^a;
       wire all = &b;
       wire any = |c;
       assign y = odd ? all ^ d : any;
     endmodule`,
    "synth_ice40",
  );
  expect(linesOf(top, "SB_LUT4")).toEqual([2, 3, 4, 5]);
  expect(top.cells.all_SB_LUT4.connections.O).toEqual(top.netnames.all.bits);
  // Whichever polarity the mapper chose, the net is named after the wire.
  expect(Object.keys(top.cells).sort()).toEqual(["all", "any", "odd", "y"].map((name) => `${name}_SB_LUT4`));
});

test("LUTs that match nothing in the source go to the line that they help, not to the endpoint's", async () => {
  const { top } = await modulesAfter(
    `module top(input clk, input [15:0] a, b, c, input d, output reg y);
       wire same = a == b;
       wire odd = ^c;
       always @(posedge clk)
         y <= d ? same : odd;
     endmodule`,
    "synth_ice40 -goal area",
  );
  const lines = linesOf(top, "SB_LUT4");
  const count = (line: number) => lines.filter((other) => other === line).length;
  expect(count(2)).toBeGreaterThanOrEqual(10);
  expect(count(3)).toBeGreaterThanOrEqual(4);
  expect(count(5)).toBeLessThanOrEqual(2);
});

test("a register is charged to its assignment, and a condition to its own branch", async () => {
  const { top } = await modulesAfter(
    `module top(input clk, reset, input [3:0] a, input d, e, output reg p, q);
       always @(posedge clk) begin
         if (reset) p <= 0;
         else if (^a)
           p <= d;
         q <= e;
       end
     endmodule`,
    "synth_ecp5",
  );
  expect(linesOf(top, "TRELLIS_FF")).toEqual([5, 6]);
  expect(linesOf(top, "LUT4")).toEqual([4]);
});

test.each([
  ["feedback that becomes an enable", "wire [7:0] w = s ? a : y; always @(posedge clk) y <= w;"],
  ["a mux that is pruned", "wire [7:0] v = s ? a : b, w = t ? v : b; always @(posedge clk) y <= s ? w : c;"],
  [
    "a multiplier that is shared",
    "wire [7:0] w = a * b; always @(posedge clk) y <= s ? w : (a * c) ^ b ^ c;",
  ],
  ["a counter that is steered", "wire [7:0] w = y + 8'd1; always @(posedge clk) y <= s ? a : w;"],
])("a wire whose value changes loses its name: %s", async (_, body) => {
  const ports = "input clk, s, t, input [7:0] a, b, c, output reg [7:0] y";
  const { top } = await modulesAfter(`module top(${ports}); ${body} endmodule`, "synth_ice40 -run :map_luts");
  expect(top.netnames.w).toBeUndefined();
});
