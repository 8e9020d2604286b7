// Our models and our mapping could share a mistake. Yosys's netlists are the independent check of both.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { compareWithSource } from "../../support/cosimulate.js";
import { inScratchFolder, ROOT } from "../../support/tools.js";
import { currentYosys } from "../formats/support.js";
import { lanes, memory, product, simple, singlePort, wideRead, withContents } from "../infer/designs.js";
import { cellsOf, synthesise, writeSource } from "../infer/support.js";

const twoPorts = (width: number, depth: number, edge: string) =>
  memory(
    width,
    depth,
    width,
    `always @(posedge clk) if (we) mem[a] <= d; else q <= mem[a];
    always @(${edge} clk) if (re && !we) mem[b] <= ~d; else if (!we) r <= mem[b];`,
  );

const withOutputReset = (depth: number) =>
  memory(
    9,
    depth,
    9,
    `always @(posedge clk) if (we) mem[a] <= d;
    always @(posedge clk or posedge rst) if (rst) q <= 0; else if (!we) q <= mem[b];`,
  );

const readsOldWord = memory(
  9,
  2048,
  9,
  "always @(posedge clk) begin if (we) mem[a] <= d; q <= mem[b]; end",
).replace("(* no_rw_check *)", "");

const LUT_RAM = memory(4, 16, 4, "always @(negedge clk) if (we) mem[a] <= d; always @* q = mem[b];");

const LARGE_RAM = lanes(32, 512, 8).replace("no_rw_check", `no_rw_check, ram_style = "huge"`);

const registered = (edges: string) =>
  product(
    "input signed [15:0] a, b",
    `reg signed [15:0] p, q;
    always @(${edges}) if (rst) {p, q, y} <= 0; else begin if (en) p <= a; q <= b; y <= p * q; end`,
  );

/** Each design, and the one block that both tools make of it. */
const DESIGNS = {
  machxo2: [
    ["8192 x 1", simple(1, 8192), "DP8KC"],
    ["4096 x 2", simple(2, 4096), "DP8KC"],
    ["2048 x 4, read on the falling edge", simple(4, 2048, "negedge"), "DP8KC"],
    ["512 x 18 with byte enables", lanes(18, 512, 9), "DP8KC"],
    ["a read twice as wide as the write", wideRead(4, 2048), "DP8KC"],
    ["read-first", singlePort("if (we) mem[a] <= d; q <= mem[a];", 1024), "DP8KC"],
    ["write-first", singlePort("if (we) mem[a] <= d; q <= we ? d : mem[a];", 1024), "DP8KC"],
    ["two read/write ports", twoPorts(2, 4096, "negedge"), "DP8KC"],
    ["an output reset", withOutputReset(1024), "DP8KC"],
    ["LUT RAM", LUT_RAM, "TRELLIS_DPR16X4"],
  ],
  nexus: [
    ["16384 x 1", simple(1, 16384), "PDPSC16K"],
    ["512 x 36, read on the falling edge", simple(36, 512, "negedge"), "PDP16K"],
    ["512 x 36 with byte enables", lanes(36, 512, 9), "PDPSC16K"],
    ["a read twice as wide as the write", wideRead(18, 1024), "PDP16K"],
    ["a read of the word that is being written", readsOldWord, "PDPSC16K"],
    ["two read/write ports", twoPorts(18, 1024, "negedge"), "DP16K"],
    ["an output reset", withOutputReset(2048), "PDPSC16K"],
    ["a large RAM with byte enables", LARGE_RAM, "DPSC512K"],
    ["LUT RAM", LUT_RAM, "DPR16X4"],
    ["a small product", product("input signed [7:0] a, b", "always @* y = a * b;"), "MULT9X9"],
    ["a product between registers", registered("posedge clk"), "MULT18X18"],
    ["the same with an asynchronous reset", registered("posedge clk, posedge rst"), "MULT18X18"],
    ["a lopsided product", product("input [11:0] a, input [23:0] b", "always @* y = a * b;"), "MULT18X36"],
    ["a large product", product("input signed [23:0] a, b", "always @* y = a * b;"), "MULT36X36"],
  ],
};

const YOSYS_FLOWS = { machxo2: "synth_lattice -family xo2", nexus: "synth_nexus" };

/** Yosys takes seconds to start a flow, so it gets all designs at once, as modules that it leaves apart. */
function synthesiseInYosys(family: string) {
  return inScratchFolder(async (folder) => {
    const modules = DESIGNS[family].map(([, verilog], index) =>
      withContents(verilog, folder).replace("module top", `module design${index}`),
    );
    const instances = modules.map((_, index) => `(* keep *) design${index} u${index} ();`);
    writeFileSync(join(folder, "all.v"), [...modules, "module top;", ...instances, "endmodule"].join("\n"));
    await currentYosys(
      `read_verilog all.v; ${YOSYS_FLOWS[family]} -noflatten -top top -json all.json`,
      folder,
    );
    return JSON.parse(readFileSync(join(folder, "all.json"), "utf8")).modules;
  });
}

describe.each(["machxo2", "nexus"])("our %s models run", (family) => {
  const [flow, models] = [`synth_${family}`, [join(ROOT, "share", family, "cells_sim.v")]];
  let theirs = {};
  beforeAll(async () => {
    theirs = await synthesiseInYosys(family);
  });

  describe.each(DESIGNS[family].map((design, index) => [...design, index]))(
    "%s",
    (_, verilog, block, index) => {
      test.each(["Yosys", "lutsmith"])("as %s maps it", (tool) =>
        inScratchFolder(async (folder) => {
          const source = writeSource(folder, withContents(verilog, folder));
          const netlist =
            tool === "Yosys" ? theirs[`design${index}`] : await synthesise("lutsmith", flow, source, folder);
          expect(cellsOf(netlist, /RAM|DPR|DP8KC|16K|512K|MULT/).map(({ type }) => type)).toEqual([block]);
          await compareWithSource(netlist, { sources: [source], flow, models });
        }),
      );
    },
  );
});
