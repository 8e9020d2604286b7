// Designs that fill one RAM or DSP block.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../support/random.js";

const log2 = Math.log2;
const range = (width: number) => `[${width - 1}:0]`;

/** One block's worth of words with random contents. Reads mostly meet recent writes. */
export function memory(width: number, depth: number, outputWidth: number, body: string): string {
  return `module top(input clk, we, re, rst, roam, input [3:0] be, input ${range(log2(depth))} x, y,
      input [35:0] d, output reg ${range(outputWidth)} q, r);
    (* no_rw_check *) reg ${range(width)} mem [0:${depth - 1}];
    wire ${range(log2(depth))} a = roam ? x : x & ${depth / 2 + 5}, b = roam ? y : y & ${depth / 2 + 5};
    integer i;
    initial $readmemh("CONTENTS/${depth}x${width}.hex", mem);
    ${body}
  endmodule`;
}

export const simple = (width: number, depth: number, readEdge = "posedge") =>
  memory(
    width,
    depth,
    width,
    `always @(posedge clk) if (we) mem[a] <= d; always @(${readEdge} clk) if (!we) q <= mem[b];`,
  );

export const singlePort = (statements: string, depth = 2048) =>
  memory(9, depth, 9, `always @(posedge clk) if (re) begin ${statements} end`).replace(
    "(* no_rw_check *)",
    "",
  );

export const lanes = (width: number, depth: number, lane: number) =>
  memory(
    width,
    depth,
    width,
    `always @(posedge clk) if (we) begin
      for (i = 0; i < ${width / lane}; i = i + 1) if (be[i]) mem[a][${lane} * i +: ${lane}] <= d[${lane} * i +: ${lane}];
    end else q <= mem[b];`,
  );

export const wideRead = (width: number, depth: number) =>
  memory(
    width,
    depth,
    2 * width,
    `wire ${range(log2(depth) - 1)} pair = b >> 1;
    always @(negedge clk) if (we) mem[a] <= d;
    always @(posedge clk) q <= {mem[{pair, 1'b1}], mem[{pair, 1'b0}]};`,
  );

export const product = (declarations: string, body: string) =>
  `module top(input clk, rst, en, ${declarations}, input [31:0] c, output reg [35:0] y); ${body} endmodule`;

export const PRODUCTS = {
  "an unsigned product": product("input [15:0] a, b", "always @* y = a * b;"),
  "a signed product": product("input signed [15:0] a, b", "always @* y = a * b;"),
  "a product of several blocks": product("input signed [23:0] a, b", "always @* y = a * b;"),
};

/** Writes the file of contents that a design reads, if any. Yosys takes minutes over an initial loop. */
export function withContents(verilog: string, folder: string): string {
  return verilog.replace(/CONTENTS\/((\d+)x(\d+)\.hex)/, (_, name, depth, width) => {
    const random = new Random(1);
    const word = () => Math.floor(random.fraction() * 2 ** 18 + random.below(2 ** 18) * 2 ** 18) % 2 ** width;
    writeFileSync(join(folder, name), Array.from({ length: depth }, () => word().toString(16)).join("\n"));
    return join(folder, name);
  });
}
