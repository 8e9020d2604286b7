import { describe, expect, test } from "vitest";
import { cosimulate } from "../../support/cosimulate.js";
import { inScratchFolder } from "../../support/tools.js";
import { cellsOf, writeSource } from "./support.js";

const WRITE = "always @(negedge clk) if (we) mem[a] <= d;";

/** Only the corners of the memory are used, so that reads find what was written. */
const design = (depth: number, width: number, write: string) => `
  module top(input clk, we, re, input [1:0] rst, x, y, input [${width - 1}:0] d, output reg [${width - 1}:0] q = 0);
    (* ram_style = "block" *) reg [${width - 1}:0] mem [0:${depth - 1}];
    wire [15:0] a = x * ${Math.floor((depth - 1) / 3)}, b = y * ${Math.floor((depth - 1) / 3)};
    integer i;
    initial for (i = 0; i < ${depth}; i = i + 1) mem[i] = (i * i + 64'd12345) * 64'h9e3779b97f4a7c15 >> 20;
    ${write}
    always @(posedge clk) if (&rst) q <= 0; else if (re) q <= mem[b];
  endmodule`;

describe.each(["ecp5", "machxo2", "nexus", "gowin", "xilinx"])("%s", (family) => {
  test.each([
    ["a RAM of the widest words", design(512, 36, WRITE)],
    ["a RAM of several rows", design(3000, 18, WRITE)],
    ["a ROM", design(512, 32, "")],
  ])("the read register of %s is reset by the blocks' own pins", async (_, verilog) => {
    const module = await inScratchFolder((folder) =>
      cosimulate({ sources: [writeSource(folder, verilog)], flow: `synth_${family} -verify`, cycles: 300 }),
    );
    const blocks = cellsOf(module, /^(DP16K|DP8KC|PDP|SDP|DP|SP|pROM|RAMB)/);
    expect(blocks).not.toHaveLength(0);
    for (const { connections } of blocks) {
      const resets = Object.keys(connections).filter((pin) => /^(RST|RESET)/.test(pin));
      expect(resets.filter((pin) => typeof connections[pin][0] === "number")).toHaveLength(1);
    }
  });
});
