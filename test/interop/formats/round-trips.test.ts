// The full set of cases and routes takes minutes, so each run takes a fixed sample that covers every route.
// ALL_ROUND_TRIPS=1 runs them all.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { compareWithSource } from "../../support/cosimulate.js";
import { casesIn, inScratchFolder, lutsmith } from "../../support/tools.js";
import { compareVerilog, currentYosys, yosys } from "./support.js";

const CYCLES = 100;
const COARSE = "proc; opt; wreduce; alumacc; opt; memory -nomap; opt";

/** What Yosys does before it writes a file for us. */
const FROM_YOSYS = [
  { route: "processes", file: "in.il", script: "write_rtlil in.il", run: currentYosys },
  { route: "coarse cells", file: "in.json", script: `${COARSE}; write_json in.json`, run: currentYosys },
  {
    route: "gates of an old release",
    file: "in.il",
    script: `${COARSE}; techmap; write_rtlil in.il`,
    run: yosys,
  },
];

const WORDS = "hierarchy -top top";
const MAPPED = "synth_ice40 -top top";

/** What we do before we write a file, and how Yosys reads it. */
const TO_YOSYS = [
  { route: "word-level Verilog", script: `${WORDS}; write_verilog out.v`, read: "read_verilog out.v" },
  { route: "word-level RTLIL", script: `${WORDS}; write_rtlil out.il`, read: "read_rtlil out.il" },
  { route: "word-level JSON", script: `${WORDS}; write_json out.json`, read: "read_json out.json" },
  { route: "mapped Verilog", script: `${MAPPED}; write_verilog out.v`, read: "read_verilog out.v" },
  { route: "mapped BLIF", script: `${MAPPED} -blif out.blif`, read: "read_blif -wideports out.blif" },
];

function sample<Route>(
  routes: readonly Route[],
  stride: number,
): (Route & { name: string; source: string })[] {
  const all = casesIn("verilog").flatMap((source) =>
    routes.map((route) => ({ ...route, name: basename(source), source })),
  );
  return all.filter((_, index) => process.env.ALL_ROUND_TRIPS || index % stride === 0);
}

const topOf = (folder: string, file: string) =>
  JSON.parse(readFileSync(join(folder, file), "utf8")).modules.top;

/** Yosys cannot read these. */
const UNREADABLE = ["hier_port_extension.v", "proc_disable_early_exit.v", "proc_while_repeat.v"];

/** Nothing if the netlist that `synthesise` writes matches the source. Else the step at which it differs, or the error. */
async function faultOf(synthesise: (script: string) => Promise<string>, source: string, folder: string) {
  try {
    await synthesise(`${MAPPED}; delete t:$scopeinfo; write_json out.json`);
    await compareWithSource(topOf(folder, "out.json"), { sources: [source], flow: MAPPED, cycles: CYCLES });
    return undefined;
  } catch (error) {
    return /^at step \d+/.exec(error.message)?.[0] ?? error.message;
  }
}

test.each(sample(FROM_YOSYS, 10).filter(({ name }) => !UNREADABLE.includes(name)))(
  "$name matches after Yosys writes its $route",
  ({ source, file, script, run }) =>
    inScratchFolder(async (folder) => {
      await run(`read_verilog ${source}; hierarchy -top top; ${script}`, folder);
      const read = `read_${file.endsWith(".il") ? "rtlil" : "json"} ${file}`;
      const ours = await faultOf(
        (flow) => lutsmith(["-q", "-p", `${read}; ${flow}`], folder),
        source,
        folder,
      );
      if (!ours) return;
      // Where Yosys misreads the source, its own netlist goes wrong too. We refuse the shorted nets that it may make.
      const theirs = await faultOf((flow) => run(`${read}; ${flow}`, folder), source, folder);
      expect(theirs, ours).toMatch(/^at step/);
      if (!ours.includes("[multiple-drivers]")) expect(ours).toBe(theirs);
    }),
);

/** BLIF keeps the index of each port bit, but not the range that it was declared in. */
function inDeclaredOrder(module, declared) {
  const indexOf = ({ bits, offset = 0, upto }, bit) => offset + (upto ? bits.length - 1 - bit : bit);
  for (const [name, port] of Object.entries(module.ports)) {
    const byIndex = new Map(port.bits.map((net, bit) => [indexOf(port, bit), net]));
    port.bits = declared[name].bits.map((_, bit) => byIndex.get(indexOf(declared[name], bit)));
  }
  return module;
}

test("Yosys reads a signed wire on the port of an instance", () =>
  inScratchFolder(async (folder) => {
    const source = casesIn("verilog").find((path) => path.endsWith("hier_port_extension.v"));
    await lutsmith(["-q", "-p", `${WORDS}; write_verilog out.v`, source], folder);
    expect(readFileSync(join(folder, "out.v"), "utf8")).toContain(".a(s)");
    await yosys("read_verilog out.v; hierarchy -check -top top", folder);
  }));

test.each(sample(TO_YOSYS, 16))("$name matches after Yosys reads our $route", ({ source, script, read }) =>
  inScratchFolder(async (folder) => {
    await lutsmith(["-q", "-p", `${script}; write_json ports.json`, source], folder);
    if (script.startsWith(MAPPED)) {
      await yosys(`${read}; hierarchy -top top; write_json back.json`, folder);
      const back = inDeclaredOrder(topOf(folder, "back.json"), topOf(folder, "ports.json").ports);
      await compareWithSource(back, { sources: [source], flow: MAPPED, cycles: CYCLES });
    } else {
      await yosys(
        `${read}; hierarchy -check -top top; proc; flatten; opt_clean; write_verilog back.v`,
        folder,
      );
      const back = readFileSync(join(folder, "back.v"), "utf8");
      await compareVerilog(back, source, topOf(folder, "ports.json").ports, folder, CYCLES);
    }
  }),
);
