import { expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { mapMemories } from "../../../core/infer/memory/index.js";
import { validate } from "../../../core/netlist/validate.js";
import { ecp5MemoryRules } from "../../../targets/ecp5/memory.js";
import { ice40MemoryRules } from "../../../targets/ice40/memory.js";
import { expectRefines } from "../../support/simulator.js";
import { randomMemory, toVerilog } from "./random-memory.js";
import { simulatedRule } from "./simulated-ram.js";
import { optimised } from "./support.js";

const ICE40 = ice40MemoryRules({ blockRam: true, spram: false });
const ECP5 = ecp5MemoryRules({ blockRam: true, lutRam: true });

function map(verilog: string, rules) {
  const [netlist, lines] = [optimised(verilog), []];
  mapMemories(netlist, rules, { diagnostics: new Diagnostics(), report: (line) => lines.push(line) });
  return { netlist, lines };
}

const pair = ({ tagBits = 15, style = "", validAt = "b", validDepth = 256 }) =>
  `module top(input clk, we, v, input [7:0] a, b, input [31:0] d, output reg [31:0] tag, output reg ok);
    reg [${tagBits - 1}:0] tags [0:255];
    ${style} reg valid [0:${validDepth - 1}];
    always @(posedge clk)
      if (we) begin tags[a] <= d; valid[a] <= v; end
      else begin tag <= tags[b]; ok <= valid[${validAt}]; end
  endmodule`;

test("a narrow array takes the spare columns of its sibling", () => {
  expect(map(pair({}), ICE40).lines).toEqual(["memory 'tags+valid' (256 x 16): 1 SB_RAM40_4K"]);
  expect(map(pair({}), ECP5).lines).toEqual(["memory 'tags+valid' (256 x 16): 1 DP16KD"]);
});

test.each([
  ["no column is spare", { tagBits: 16 }],
  ["they are read at different addresses", { validAt: "~b" }],
  ["their depths differ", { validDepth: 200 }],
  ["their styles differ", { style: '(* ram_style = "logic" *)' }],
])("arrays stay apart if %s", (_, shape) => {
  const names = map(pair(shape), ICE40).lines.map((line) => line.split("'")[1]);
  expect(names).toEqual(["tags", "valid"]);
});

test("a constant column stays a constant, and leaves room", () => {
  const verilog = pair({ tagBits: 16 }).replace("tags[a] <= d", "tags[a] <= d & ~32'd4");
  const { netlist, lines } = map(
    verilog,
    ICE40.map(({ table }) => simulatedRule(table)),
  );
  expect(lines).toEqual(["memory 'tags+valid' (256 x 17): 1 SB_RAM40_4K"]);
  validate(netlist);
  expectRefines(optimised(verilog), netlist, 30, 1);
});

test("many arrays of one bit fill whole cells", () => {
  const verilog = `module top(input clk, we, input [7:0] a, b, input [31:0] d, output reg [31:0] q);
    genvar i;
    for (i = 0; i < 32; i = i + 1) begin : lane
      reg bits [0:255];
      always @(posedge clk) if (we) bits[a] <= d[i]; else q[i] <= bits[b];
    end
  endmodule`;
  expect(map(verilog, ICE40).netlist.nodesOf("instance")).toHaveLength(2);
});

/** Two memories with the same ports, and their own widths, data and contents. */
function twoOf(spec, width: number): string {
  const [first, second] = [spec, { ...spec, width, contents: "some" }].map((each) => toVerilog(each));
  const renamed = second.replace(/(?<!')\b(mem|[bdhpqrw]\d)\b/g, "other_$1").split("\n");
  const own = renamed
    .filter((line) => /^ {2}(in|out)put .*other_/.test(line))
    .map((line) => line.replace(/,?$/, ","));
  const body = renamed
    .slice(renamed.indexOf(");") + 1)
    .filter((line) => !/wire .* a\d =|slow [=<]|integer/.test(line));
  return first.replace("(\n", `(\n${own.join("\n")}\n`).replace("endmodule\n", body.join("\n"));
}

test.each([
  ["iCE40", ICE40],
  ["ECP5", ECP5],
])("random siblings behave the same in the cells of %s", (_, family) => {
  const limits = { depths: [8, 13], widths: [1, 3, 6], otherEdges: ["negedge clk"] };
  let joined = 0;
  for (let seed = 0; seed < 12; seed++) {
    const verilog = twoOf(randomMemory(seed, limits), 1 + (seed % 3));
    const rules = family.map(({ table }) =>
      simulatedRule({ ...table, cost: 4, addressBits: table.widths.length + 3 }),
    );
    const { netlist, lines } = map(verilog, rules);
    if (!lines.some((line) => line.includes("+"))) continue;
    joined++;
    validate(netlist);
    expectRefines(optimised(verilog), netlist, 30, seed);
  }
  expect(joined).toBeGreaterThanOrEqual(4);
});
