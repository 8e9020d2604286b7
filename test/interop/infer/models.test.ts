// Our models and our mapping could share a mistake. Yosys's netlists are the independent check of both.
import { describe, expect, test } from "vitest";
import type { JsonModule } from "../../../bitstream-json/format.js";
import { compareWithSource } from "../../support/cosimulate.js";
import { inScratchFolder } from "../../support/tools.js";
import { lanes, memory, PRODUCTS, product, simple, singlePort, wideRead, withContents } from "./designs.js";
import { cellsOf, type Family, synthesise, withOurBlocks, writeSource } from "./support.js";

/** The designs whose one block Yosys and we must set up alike. */
const ECP5_BLOCKS = {
  "16384 x 1": simple(1, 16384),
  "8192 x 2": simple(2, 8192),
  "4096 x 4": simple(4, 4096),
  "2048 x 9, read on the falling edge": simple(9, 2048, "negedge"),
  "1024 x 18 with byte enables": lanes(18, 1024, 9),
  "512 x 36 with byte enables": lanes(36, 512, 9),
  "a read twice as wide as the write": wideRead(9, 2048),
  "read-first": singlePort("if (we) mem[a] <= d; q <= mem[a];"),
  "write-first": singlePort("if (we) mem[a] <= d; q <= we ? d : mem[a];"),
  "no change": singlePort("if (we) mem[a] <= d; else q <= mem[a];"),
};

const DESIGNS: Record<Family, Record<string, string>> = {
  ecp5: {
    ...ECP5_BLOCKS,
    "two read/write ports": memory(
      9,
      2048,
      9,
      `always @(posedge clk) if (we) mem[a] <= d; else q <= mem[a];
      always @(negedge clk) if (re) mem[b] <= ~d; else r <= mem[b];`,
    ),
    "an output reset": memory(
      9,
      2048,
      9,
      `always @(posedge clk) if (we) mem[a] <= d;
      always @(posedge clk or posedge rst) if (rst) q <= 0; else if (!we) q <= mem[b];`,
    ),
    "LUT RAM": memory(4, 16, 4, "always @(negedge clk) if (we) mem[a] <= d; always @* q = mem[b];"),
    ...PRODUCTS,
  },
  ice40: {
    "2048 x 2": simple(2, 2048),
    "1024 x 4, read on the falling edge": simple(4, 1024, "negedge"),
    "512 x 8": simple(8, 512),
    "256 x 16 with a mask": lanes(16, 256, 4),
    "a read twice as wide as the write": wideRead(4, 1024),
    SPRAM: `module top(input clk, we, input [2:0] x, input [15:0] d, output [15:0] q);
      reg [15:0] mem [0:16383], held;
      reg wrote;
      wire [13:0] a = {5{x}};
      always @(posedge clk) begin if (we) mem[a] <= d; else held <= mem[a]; wrote <= we; end
      assign q = wrote ? 0 : held;
    endmodule`,
    ...PRODUCTS,
    "an accumulator": product(
      "input [15:0] a, b",
      `reg [15:0] p, q; reg [31:0] total;
      always @(posedge clk) begin if (en) {p, q} <= {a, b}; total <= rst ? c : total + p * q; end
      always @* y = total;`,
    ),
  },
};

const FLOWS = { ice40: "synth_ice40 -dsp -spram", ecp5: "synth_ecp5" };
const BLOCKS = /SB_RAM40|SB_SPRAM|SB_MAC16|DP16KD|MULT18X18D|DPR16X4/;

/** What the block's ports do and hold. Which of A and B does what is free. */
function settingsOf(module: JsonModule) {
  const [{ parameters, connections }, ...others] = cellsOf(module, /DP16KD/);
  expect(others).toEqual([]);
  const number = (value) =>
    typeof value === "number" ? BigInt(value) : BigInt(`0b${value.replace(/x/g, "0")}`);
  const ports = ["A", "B"]
    .filter((side) => connections[`CE${side}`][0] !== "0")
    .map((side) => {
      const writes = connections[`WE${side}`][0] !== "0";
      const isRead = module.ports.q.bits.includes(connections[`DO${side}0`]?.[0]);
      const mode = isRead ? (parameters[`WRITEMODE_${side}`] ?? "NORMAL") : "only";
      const edge = parameters[`CLK${side}MUX`] === "INV" ? "falling" : "rising";
      return `${writes ? `write ${mode}` : "read"} ${number(parameters[`DATA_WIDTH_${side}`])} ${edge}`;
    });
  const contents = Object.keys(parameters)
    .filter((name) => name.startsWith("INITVAL"))
    .sort();
  return { ports: ports.sort(), contents: contents.map((name) => number(parameters[name])) };
}

describe.each(["ice40", "ecp5"] as const)("our %s models run Yosys's netlist", (family) => {
  test.each(Object.entries(DESIGNS[family]))("of %s", (name, verilog) =>
    inScratchFolder(async (folder) => {
      const [flow, source] = [FLOWS[family], writeSource(folder, withContents(verilog, folder))];
      const theirs = await synthesise("yosys", flow, source, folder);
      expect(cellsOf(theirs, BLOCKS)).not.toHaveLength(0);
      await compareWithSource(theirs, {
        sources: [source],
        flow,
        models: await withOurBlocks(family, folder),
      });
      if (family !== "ecp5" || !(name in ECP5_BLOCKS)) return;
      const ours = await synthesise("lutsmith", flow, source, folder);
      expect(settingsOf(ours)).toEqual(settingsOf(theirs));
    }),
  );
});
