import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { TARGETS } from "../../../targets/registry.js";
import { compareWithSource } from "../../support/cosimulate.js";
import { inScratchFolder, lutsmith, ROOT } from "../../support/tools.js";

// A DSP block would take the registers of the product for itself.
const flowOf = ({ name, options }) => `synth_${name} -retime${"nodsp" in options ? " -nodsp" : ""}`;

describe.each(TARGETS.map(flowOf))("%s", (flow) => {
  test.each(["product", "rounds", "lookup"])(
    "moves the registers of %s.v, which still matches in Icarus",
    (name) =>
      inScratchFolder(async (folder) => {
        const sources = [join(ROOT, "test", "interop", "retime", `${name}.v`)];
        await lutsmith(["-q", "-l", "log", "-p", `${flow} -top top -json out.json`, ...sources], folder);
        expect(readFileSync(join(folder, "log"), "utf8")).toContain("retimed across");
        const module = JSON.parse(readFileSync(join(folder, "out.json"), "utf8")).modules.top;
        await compareWithSource(module, { sources, flow, cycles: 100 });
      }),
  );
});
