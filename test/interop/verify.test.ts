import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { corpus } from "../../bench/designs/corpus.js";
import {
  differsInIcarus,
  FAULTS,
  netlistOf,
  plantFault,
  traceHoldsInIcarus,
  verdictOn,
} from "../support/faults.js";
import { Random } from "../support/random.js";
import { inScratchFolder, lutsmith, ROOT, run } from "../support/tools.js";

const subjectOf = (family, name: string) => ({
  family,
  top: "top",
  files: [join(ROOT, "test/cases/verilog", `${name}.v`)],
});

describe.each(["ice40", "ecp5"])("on %s", (family) => {
  test("Icarus bears out the verdict on seeded faults of each kind", () =>
    inScratchFolder(async (folder) => {
      const subject = subjectOf(family, "mem_accesses_in_branches");
      const good = await netlistOf(subject, folder);
      expect(await verdictOn(good, subject, folder)).toBe(0);
      let traces = 0;
      for (const [seed, kind] of Object.keys(FAULTS).entries()) {
        const { module, description } = plantFault(good, kind, new Random(seed));
        const code = await verdictOn(module, subject, folder);
        if (code === 2) expect(await traceHoldsInIcarus(module, subject, folder), description).toBe(true);
        else expect(await differsInIcarus(module, subject, 400), description).toBe(false);
        traces += Number(code === 2);
      }
      expect(traces).toBeGreaterThanOrEqual(3);
    }));

  test.each(["ff_lookalike_registers", "ff_both_edges"])("Yosys's netlist of %s is proven", (name) =>
    inScratchFolder(async (folder) => {
      const subject = subjectOf(family, name);
      await run("yosys", ["-q", "-p", `synth_${family} -top top -json out.json`, ...subject.files], folder);
      expect(await lutsmith(["verify", "-netlist", "out.json", ...subject.files], folder)).toMatch(
        /^Proven/m,
      );
      expect(readFileSync(join(folder, "out.json"), "utf8")).toMatch(/"creator": "Yosys/);
    }),
  );
});

test.each([
  ["SERV", "ecp5"],
  ["spimemio", "ice40"],
  ["PicoRV32", "ice40"],
])("-verify proves %s on %s", (cpu, family) =>
  inScratchFolder(async (folder) => {
    const { top, files } = corpus().find(({ name }) => name === cpu);
    expect(await lutsmith([`synth_${family}`, "-verify", "-top", top, ...files], folder)).toMatch(/^Proven/m);
  }),
);
