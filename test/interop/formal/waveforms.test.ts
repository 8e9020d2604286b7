import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { succeed } from "../../flows/harness.js";
import { writeBench } from "../../support/cosimulate.js";
import { casesIn, inScratchFolder, run } from "../../support/tools.js";

/** What Icarus makes of a design under random inputs. */
function waveformOf(path: string) {
  return inScratchFolder(async (folder) => {
    const { files } = await succeed([path, "-p", "hierarchy -top top; write_json a.json"]);
    writeBench(JSON.parse(files["a.json"]).modules.top, "top", 60, folder);
    writeFileSync(
      join(folder, "dump.v"),
      'module dump; initial begin $dumpfile("a.vcd"); $dumpvars; end endmodule',
    );
    await run(
      "iverilog",
      ["-g2005", "-DSYNTHESIS", "-s", "bench", "-s", "dump", "bench.v", "dump.v", path],
      folder,
    );
    await run("vvp", ["-n", "a.out"], folder);
    return readFileSync(join(folder, "a.vcd"), "utf8");
  });
}

const cases = casesIn("verilog").map((path, index) => [
  basename(path),
  index % 2 ? "ice40 -dsp" : "ecp5",
  path,
]);

test.each(cases)(
  "sim repeats Icarus's waveform of %s, from the source and from synth_%s",
  async (_, flow, path) => {
    const replay = "sim -r a.vcd -scope bench.dut -sim-gate -start 5ns";
    const commands = `hierarchy -top top; ${replay}; synth_${flow} -effort fast; ${replay}`;
    const { out } = await succeed([path, "-p", commands], { "a.vcd": await waveformOf(path) });
    expect(out.match(/All \d{2,} values of outputs match/g)).toHaveLength(2);
  },
);
