import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { cosimulate } from "../support/cosimulate.js";
import { casesIn, inScratchFolder, lutsmith } from "../support/tools.js";

const named = (paths: string[]) => paths.map((path) => [basename(path), path]);

describe.each(["synth_ice40 -dsp", "synth_ecp5"])("%s", (flow) => {
  test.each(named(casesIn("verilog")))("the netlist of %s matches it in Icarus", async (_, path) => {
    await cosimulate({ sources: [path], flow });
  });
});

describe.each(["synth_ice40", "synth_ecp5"])("%s -verify", (flow) => {
  test.each(named([...casesIn("verilog"), ...casesIn("systemverilog")]))("proves %s", async (_, path) => {
    const log = await inScratchFolder((folder) => lutsmith([flow, "-verify", "-top", "top", path], folder));
    expect(log).toMatch(/^Proven:/m);
  });
});
