// The cases on which families differ most: registers, memories and arithmetic.
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { cosimulate } from "../../support/cosimulate.js";
import { casesIn, ROOT } from "../../support/tools.js";

const CASES = casesIn("verilog").filter((path) =>
  /^(ff_|arith_(counters|multiply_signed)|mem_(byte|negedge|read_first|write_first))/.test(basename(path)),
);

test.each(CASES.map((path) => [basename(path), path]))(
  "the Gowin netlist of %s matches it in Icarus",
  async (_, path) => {
    await cosimulate({ sources: [path], flow: "synth_gowin" });
  },
);

test("Gowin's tristate pads float as the source's do", async () => {
  const sources = [join(ROOT, "test", "interop", "designs", "pads.v")];
  // Yosys's model of IOBUF drives its input in place of its output.
  const models = [join(ROOT, "share", "gowin", "cells_sim.v")];
  const { cells } = await cosimulate({ sources, flow: "synth_gowin", models, seconds: 60 });
  expect(Object.values(cells).filter(({ type }) => type === "IOBUF")).toHaveLength(4);
});
