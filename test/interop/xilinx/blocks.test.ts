// Our models and our mapping could share a mistake. Yosys's netlists are the independent check of both.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { randomMemory, toVerilog } from "../../core/infer/random-memory.js";
import { randomProduct } from "../../core/infer/random-product.js";
import { compareWithSource, cosimulate } from "../../support/cosimulate.js";
import { inScratchFolder, ROOT } from "../../support/tools.js";
import { brokenRules } from "../../targets/xilinx/packer.js";
import { currentYosys } from "../formats/support.js";
import { lanes, memory, simple, singlePort, wideRead, withContents } from "../infer/designs.js";
import { cellsOf, synthesise, writeSource } from "../infer/support.js";

const flow = "synth_xilinx";
const OUR_MODELS = [join(ROOT, "share", "xilinx", "cells_sim.v")];

const checked = (verilog: string) => verilog.replace("(* no_rw_check *)", "");

/** Each design, and the one block that both tools make of it. */
const MEMORIES = [
  [simple(1, 16384), "RAMB18E1"],
  [simple(4, 8192, "negedge"), "RAMB36E1"],
  [lanes(36, 512, 9), "RAMB18E1"],
  [lanes(36, 1024, 9), "RAMB36E1"],
  [wideRead(9, 2048), "RAMB18E1"],
  [singlePort("if (we) mem[a] <= d; q <= mem[a];"), "RAMB18E1"],
  [singlePort("if (we) mem[a] <= d; q <= we ? d : mem[a];"), "RAMB18E1"],
  [singlePort("if (we) mem[a] <= d; else q <= mem[a];"), "RAMB18E1"],
  [
    checked(memory(2, 8192, 2, "always @(posedge clk) begin if (we) mem[a] <= d; q <= mem[b]; end")),
    "RAMB18E1",
  ],
  [
    memory(
      18,
      1024,
      18,
      `always @(posedge clk) if (we) mem[a] <= d; else q <= mem[a];
      always @(negedge clk) if (re) mem[b] <= ~d; else r <= mem[b];`,
    ),
    "RAMB18E1",
  ],
  [
    memory(
      72,
      512,
      72,
      "always @(posedge clk) begin if (we) mem[a] <= {d, ~d}; else q <= rst ? 72'hf0_0000_0005 : mem[b]; end",
    ),
    "RAMB36E1",
  ],
];

/** All in one design, as Yosys takes seconds to start this flow. */
function together(designs: string[]): string {
  const renamed = designs.map((verilog, index) => verilog.replace("module top", `module memory${index}`));
  const ports = designs.map(
    (verilog, index) => `output ${/output reg (\S+)/.exec(verilog)[1]} q${index}, r${index}`,
  );
  const instances = designs.map((verilog, index) => {
    const range = /input (\S+) x, y/.exec(verilog)[1];
    return `memory${index} u${index}(clk, we, re, rst, roam, be, x${range}, y${range}, d, q${index}, r${index});`;
  });
  return `${renamed.join("\n")}
    module top(input clk, we, re, rst, roam, input [3:0] be, input [13:0] x, y, input [35:0] d, ${ports});
      ${instances.join("\n")}
    endmodule`;
}

test("our models run Yosys's netlist of every shape and mode of block RAM, and ours", () =>
  inScratchFolder(async (folder) => {
    const source = writeSource(folder, together(MEMORIES.map(([verilog]) => withContents(verilog, folder))));
    await currentYosys(`read_verilog ${source}; ${flow} -flatten -top top -json yosys.json`, folder);
    const theirs = JSON.parse(readFileSync(join(folder, "yosys.json"), "utf8")).modules.top;
    theirs.cells = Object.fromEntries(
      Object.entries(theirs.cells).filter(([, { type }]) => type !== "$scopeinfo"),
    );
    const ours = await synthesise("lutsmith", flow, source, folder);
    for (const netlist of [theirs, ours]) {
      const blocks = cellsOf(netlist, /^RAM/).map(({ type }) => type);
      expect(blocks.sort()).toEqual(MEMORIES.map(([, block]) => block).sort());
      await compareWithSource(netlist, { sources: [source], flow, models: OUR_MODELS });
    }
    expect(brokenRules(ours)).toEqual([]);
  }));

/** On Yosys's models, but for the block RAM. */
const matchesSource = (verilog: string) =>
  inScratchFolder(async (folder) => {
    const module = await cosimulate({ sources: [writeSource(folder, verilog)], flow, cycles: 200 });
    expect(brokenRules(module)).toEqual([]);
    return module;
  });

const seeds = (count: number) => [...Array(count).keys()];

test.each(seeds(4))("random memory %i matches its source", async (seed) => {
  const limits = { depths: [24, 64], widths: [4, 9, 16], otherEdges: ["negedge clk", "posedge slow"] };
  await matchesSource(toVerilog(randomMemory(seed, limits)));
});

test.each(seeds(4))("random product %i matches its source", async (seed) => {
  expect(cellsOf(await matchesSource(randomProduct(seed)), /DSP48E1/)).not.toHaveLength(0);
});

test.each([
  ["a difference of registers", "p - q", "if (rst) {p, q, sum} <= 0; else if (en)"],
  ["a sum of inputs", "a + b", "if (en)"],
])("a pre-adder takes %s", async (_, sum, controls) => {
  const module =
    await matchesSource(`module top(input clk, rst, en, input signed [15:0] a, b, c, output reg signed [39:0] y);
    reg signed [15:0] p = 0, q = 0, early = 0, late = 0;
    reg signed [16:0] sum = 0;
    always @(posedge clk) ${controls} begin {p, q} <= {a, b}; sum <= ${sum}; end
    always @(posedge clk) begin early <= c; if (en) late <= early; y <= rst ? 0 : y - sum * late; end
  endmodule`);
  expect(cellsOf(module, /DSP48E1|^FD|CARRY4/).map(({ parameters }) => parameters.USE_DPORT)).toEqual([
    "TRUE",
  ]);
});

test("a design with every kind of cell matches its source, within the packer's rules", async () => {
  const module = await matchesSource(
    readFileSync(join(ROOT, "test/interop/designs/xilinx_blocks.v"), "utf8"),
  );
  for (const type of "MUXF7 CARRY4 FDRE FDSE FDCE_1 FDPE_1 SRLC32E RAM32M RAMB18E1 DSP48E1 BUFG".split(" "))
    expect(cellsOf(module, new RegExp(`^${type}$`)), type).not.toHaveLength(0);
});
