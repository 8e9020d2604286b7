import { basename } from "node:path";
import { test } from "vitest";
import { cosimulate } from "../support/cosimulate.js";
import { casesIn } from "../support/tools.js";

const cases = casesIn("systemverilog").map((path) => [basename(path), path]);

test.each(cases)("the netlist of %s matches it in Verilator", async (_, path) => {
  await cosimulate({ sources: [path], flow: "synth_ice40" });
});
