import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { cosimulate } from "../../support/cosimulate.js";
import { ROOT } from "../../support/tools.js";

const folder = join(ROOT, "test", "interop", "elaboration", "designs");

test.each(readdirSync(folder))("the netlist of %s matches it", async (name) => {
  await cosimulate({ sources: [join(folder, name)], flow: "synth_ice40", cycles: 200 });
});
