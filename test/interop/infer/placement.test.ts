import { expect, test } from "vitest";
import { inScratchFolder, run } from "../../support/tools.js";
import { synthesise, writeSource } from "./support.js";

const EVERY_BLOCK = `module top(input clk, serial, we, rst, output reg out);
  reg [31:0] in, product, total;
  reg [15:0] a, b, from_huge, huge_ram [0:16383];
  reg [3:0] from_narrow, narrow [0:1023];
  always @(posedge clk) begin
    in <= {in[30:0], serial};
    if (we) huge_ram[in[13:0]] <= in[31:16]; else from_huge <= huge_ram[in[13:0]];
    if (we) narrow[in[9:0]] <= in[13:10];
    {a, b} <= {from_huge, in[15:0]};
    product <= a * b;
    total <= rst ? 0 : total + product;
    out <= ^{total, from_narrow};
  end
  always @(negedge clk) from_narrow <= narrow[in[19:10]];
endmodule`;

test("nextpnr routes each kind of block that is inferred for iCE40", () =>
  inScratchFolder(async (folder) => {
    await synthesise("lutsmith", "synth_ice40 -dsp -spram", writeSource(folder, EVERY_BLOCK), folder);
    const device = ["--up5k", "--package", "sg48"];
    const log = await run(
      "nextpnr-ice40",
      [...device, "--json", "lutsmith.json", "--asc", "top.asc"],
      folder,
    );
    for (const block of ["RAM", "DSP", "SPRAM"]) expect(log).toMatch(new RegExp(`ICESTORM_${block}: +1/`));
    await run("icepack", ["top.asc", "top.bin"], folder);
  }));
