import { basename } from "node:path";
import { describe, test } from "vitest";
import { cosimulate } from "../support/cosimulate.js";
import { casesIn } from "../support/tools.js";

const named = (paths: string[]) => paths.map((path) => [basename(path), path]);

describe.each(["synth_ice40 -dsp", "synth_ecp5"])("%s", (flow) => {
  test.each(named(casesIn("verilog")))("the netlist of %s matches it in Icarus", async (_, path) => {
    await cosimulate({ sources: [path], flow });
  });
});
