// Our models and our mapping could share a mistake. Yosys's netlists are the independent check of both.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compareWithSource } from "../../support/cosimulate.js";
import { inScratchFolder } from "../../support/tools.js";
import { currentYosys } from "../formats/support.js";
import { lanes, memory, simple, singlePort, withContents } from "../infer/designs.js";
import { cellsOf, synthesise, writeSource } from "../infer/support.js";

const TWO_PORTS = memory(
  18,
  1024,
  18,
  `always @(posedge clk) if (we) mem[a] <= d; else q <= mem[a];
  always @(negedge clk) if (re) begin mem[b] <= ~d; r <= ~d; end else r <= mem[b];`,
);

const OUTPUT_RESET = memory(
  4,
  4096,
  4,
  `always @(posedge clk) if (we) mem[a] <= d;
  always @(posedge clk, posedge rst) if (rst) q <= 0; else if (!we) q <= mem[b];`,
);

const PRODUCTS = `module top(input signed [7:0] a, input [15:0] b, c, input signed [29:0] d, e,
      output signed [15:0] x, output [31:0] y, output signed [59:0] z);
    assign x = a * $signed(b[7:0]), y = b * c, z = d * e;
  endmodule`;

const EIGHT_AT_ONCE = memory(
  4,
  4096,
  32,
  `always @(posedge clk) if (we) mem[a] <= d;
  always @(negedge clk) for (i = 0; i < 8; i = i + 1) q[4 * i +: 4] <= mem[{b[11:3], i[2:0]}];`,
);

/** Each design, the blocks that Yosys makes of it, and ours if they differ. */
const DESIGNS = [
  ["8192 x 2, read on the falling edge", simple(2, 8192, "negedge"), "DPB", "SDPB"],
  ["512 x 36 with byte enables", lanes(36, 512, 9), "SDPX9B"],
  ["a read of eight words", EIGHT_AT_ONCE, "SDPB"],
  ["an output reset", OUTPUT_RESET, "DPB", "SDPB"],
  ["read-first", singlePort("if (we) mem[a] <= d; q <= mem[a];"), "SPX9"],
  ["two read/write ports", TWO_PORTS, "DPX9B"],
  ["products", PRODUCTS, "MULT18X18 MULT36X36 MULT9X9"],
];

const blocksOf = (netlist) =>
  cellsOf(netlist, /^(S?DP|SP|pROM|MULT)/)
    .map(({ type }) => type)
    .sort()
    .join(" ");

test.each(DESIGNS)("our Gowin models run Yosys's netlist of %s, and ours", (_, verilog, ...blocks) =>
  inScratchFolder(async (folder) => {
    const [flow, source] = ["synth_gowin", writeSource(folder, withContents(verilog, folder))];
    await currentYosys(`read_verilog ${source}; ${flow} -top top -json yosys.json`, folder);
    const theirs = JSON.parse(readFileSync(join(folder, "yosys.json"), "utf8")).modules.top;
    const ours = await synthesise("lutsmith", flow, source, folder);
    expect([blocksOf(theirs), blocksOf(ours)]).toEqual([blocks[0], blocks.at(-1)]);
    for (const netlist of [theirs, ours]) await compareWithSource(netlist, { sources: [source], flow });
  }),
);
