import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { compareWithSource } from "../../support/cosimulate.js";
import { inScratchFolder, lutsmith, ROOT, run } from "../../support/tools.js";
import { compareVerilog, currentYosys } from "./support.js";

test("Amaranth's RTLIL means to us what it means to Yosys", () =>
  inScratchFolder(async (folder) => {
    await run("python", [join(ROOT, "test", "interop", "formats", "amaranth_features.py")], folder);
    await currentYosys(
      "read_rtlil features.il; delete t:$print t:$check; proc; memory_collect; write_verilog reference.v",
      folder,
    );
    const script = "hierarchy -top top; write_verilog words.v; synth_ice40 -json mapped.json";
    await lutsmith(["-q", "-p", script, "features.il"], folder);
    const read = (file) => readFileSync(join(folder, file), "utf8");
    const mapped = JSON.parse(read("mapped.json")).modules.top;
    const reference = join(folder, "reference.v");
    await compareVerilog(read("words.v"), reference, mapped.ports, folder);
    await compareWithSource(mapped, { sources: [reference], flow: "synth_ice40", cycles: 150 });
  }));
