import { Ajv } from "ajv";
import { beforeAll, describe, expect, test } from "vitest";
import { synthesize } from "../../../flows/index.js";
import type { Report } from "../../../flows/report/format.js";
import schema from "../../../flows/report/schema.json" with { type: "json" };
import { histogramOf } from "../../../flows/report/timing.js";
import { TARGETS } from "../../../targets/registry.js";
import { failure, script, scriptFailure, succeed } from "../harness.js";
import { SYSTEM } from "./designs.js";

const WIRE = "module top(input a, b, output y); assign y = a ^ b; endmodule";
const PRODUCT = "module top(input [7:0] a, b, output [15:0] y); assign y = a * b; endmodule";

async function reportAfter(verilog: string, commands: string) {
  return JSON.parse((await script(verilog, commands)).files["r.json"]);
}

/** The schema, made to refuse any field that it does not list. */
function closed(node) {
  if (typeof node !== "object" || Array.isArray(node)) return node;
  const copy = Object.fromEntries(Object.entries(node).map(([key, value]) => [key, closed(value)]));
  return node.required ? { ...copy, additionalProperties: false } : copy;
}
const fitsSchema = new Ajv().compile(closed(schema));

describe.each([
  ["synth_ice40", "LUTs"],
  ["synth_ecp5 -noflatten", "LUT sites"],
])("the report of %s", (flow, luts) => {
  let report: Report;
  let log: string;
  beforeAll(async () => {
    const { files, out } = await script(SYSTEM, `${flow} -freq 100 -report r.json`);
    [report, log] = [JSON.parse(files["r.json"]), out];
  });

  test("fits the schema, which lists all its fields", () => {
    expect(fitsSchema(report), JSON.stringify(fitsSchema.errors)).toBe(true);
  });

  test("adds up by module and by line to what the log says", () => {
    const { total, byModule, byLine, withoutLine } = report.resources;
    expect(withoutLine).toEqual({});
    for (const name of [luts, "flip-flops", "block RAMs"]) {
      const sum = (amounts) => amounts.reduce((sum, cost) => sum + (cost[name] ?? 0), 0);
      expect(log).toMatch(new RegExp(`\\n  ${name} +${total[name]}\\n`));
      expect(sum(Object.values(byModule).map(({ own }) => own))).toBe(total[name]);
      expect(sum(byLine.map(({ cost }) => cost))).toBe(total[name]);
      expect(byModule.top.total[name]).toBe(total[name]);
    }
  });

  test("knows the hierarchy, generate blocks too", () => {
    const { byModule } = report.resources;
    const tree = Object.entries(byModule).map(([path, { module, parent }]) => [path, module, parent]);
    expect(tree.sort()).toEqual([
      ["top", "top", undefined],
      ["top.own", "counter", "top"],
      ["top.two", "pair", "top"],
      ["top.two.half[0].inner", "counter", "top.two"],
      ["top.two.half[1].inner", "counter", "top.two"],
    ]);
    expect(byModule["top.own"].own["flip-flops"]).toBe(8);
    expect(byModule["top.two"].own).toEqual({});
    expect(byModule["top.two"].total["flip-flops"]).toBe(12);
  });

  test("charges a line for all its instances", () => {
    const costOf = (number) => report.resources.byLine.find(({ line }) => line === number).cost;
    expect(costOf(2)["flip-flops"]).toBe(20);
    expect(costOf(11)["block RAMs"]).toBe(1);
    expect(Object.keys(costOf(14))).toEqual([luts]);
  });

  test("gives each clock the Fmax of the log, and finds the crossing", () => {
    expect(Object.keys(report.clocks)).toEqual(["fast", "slow"]);
    for (const [name, { fmaxMHz, targetMHz, criticalPath }] of Object.entries(report.clocks)) {
      const logged = Number(new RegExp(`Fmax of ${name} +([\\d.]+)`).exec(log)[1]);
      expect(Math.abs(fmaxMHz - logged)).toBeLessThan(0.06);
      expect(targetMHz).toBe(100);
      expect(criticalPath.steps.at(-1).arrivalNs).toBe(criticalPath.delayNs);
    }
    expect(report.crossings).toMatchObject([{ from: "slow", to: "fast" }]);
  });

  test("says what the memory became", () => {
    expect(report.memories).toMatchObject([{ subject: "memory 'words' (256 x 8)", line: 11 }]);
    expect(report.memories[0].reason).toMatch(/RAM cells are worth about \d+ LUTs, and logic \d+/);
  });
});

test("equal runs give equal reports, and asking for one does not change the netlist", async () => {
  const first = await script(PRODUCT, "synth_ecp5 -json n.json -report r.json -report r.html");
  const later = await script(PRODUCT, "synth_ecp5; report r.json; write_json n.json");
  const without = await script(PRODUCT, "synth_ecp5 -json n.json");
  expect(later.files["r.json"]).toBe(first.files["r.json"]);
  expect(first.files["n.json"]).toBe(without.files["n.json"]);
  expect(first.files["r.html"]).toMatch(/^<!doctype html>/);
});

test.each([
  ["synth_ice40 -run :map_ffs", "logic", /allow no DSP blocks/],
  ["synth_ice40 -dsp", "1 SB_MAC16", /a block is worth about \d+ LUTs, and logic would take 96/],
])("%s says why a multiplier became %s", async (flow, outcome, reason) => {
  const { multipliers } = await reportAfter(PRODUCT, `${flow} -report r.json`);
  expect(multipliers).toMatchObject([
    { subject: "multiplier 8x8", outcome, reason: expect.stringMatching(reason) },
  ]);
});

test.each([
  ["", /has no register of its own/],
  ['(* ram_style = "logic" *)', /it has ram_style/],
])("a memory %s in flip-flops has its reason", async (attribute, reason) => {
  const verilog = `module top(input clk, input [1:0] a, b, d, output [1:0] y);
    ${attribute} reg [1:0] m[0:3]; always @(posedge clk) m[a] <= d; assign y = m[b]; endmodule`;
  const { memories } = await reportAfter(verilog, "synth_ice40 -report r.json");
  expect(memories).toMatchObject([{ outcome: "flip-flops", reason: expect.stringMatching(reason) }]);
});

test.each([
  ["prep", { "logic bits": 1 }],
  ["synth -lut 4", { "generic LUTs": 1 }],
])("%s has a report without a family", async (flow, total) => {
  const report = await reportAfter(WIRE, `${flow} -report r.json -report r.html`);
  expect(fitsSchema(report)).toBe(true);
  expect(report.resources.total).toEqual(total);
  expect(report.clocks).toEqual({});
});

test("a design without logic has a page", async () => {
  const { files } = await script(
    "module top(input a, output y); assign y = a; endmodule",
    "synth_ice40 -report r.html",
  );
  expect(files["r.html"]).toContain("The design has no logic.");
});

test("the stages tell what each did", async () => {
  const { stages } = await reportAfter(
    PRODUCT,
    "synth_ecp5 -run :map_luts; synth_ecp5 -run map_luts: -report r.json",
  );
  const sizeAfter = (name) => stages.find(({ title }) => title === name).size;
  expect(sizeAfter("elaborate")).toMatchObject({ multipliers: 1, primitives: 0 });
  expect(sizeAfter("map multipliers")).toMatchObject({ multipliers: 0, primitives: 1 });
  expect(stages.at(-1).title).toBe("pack cells");
});

test("a mapped netlist that is read back shows its family, and forgets the last flow", async () => {
  const report = await reportAfter(
    PRODUCT,
    "synth_ecp5 -json n.json; design -reset; read_json n.json; report r.json",
  );
  expect(report).toMatchObject({ family: "ecp5", stages: [], resources: { total: { multipliers: 1 } } });
});

test("without a file, report prints a summary", async () => {
  const { out } = await script(WIRE, "synth_ice40; report -part up5k");
  expect(out).toMatch(/Resource +used +in up5k\nlogic cells +1 +5280\n/);
  expect(out).toMatch(/a\.v:1 +1 +module top/);
});

describe("parts", () => {
  test.each(TARGETS)("those of $name give a capacity for each resource", ({ parts, resources }) => {
    expect(parts.length).toBeGreaterThan(0);
    for (const { capacity } of parts)
      for (const { name } of resources) expect(capacity).toHaveProperty([name]);
  });

  test.each([
    ["", "hx1k", "iCE40 HX", WIRE],
    ["-device lp", "lp384", "iCE40 LP", WIRE],
    ["-dsp -device u", "up3k", "Ultra", PRODUCT],
    ["-part UP5K", "up5k", "Ultra", WIRE],
  ])("the options '%s' choose the %s", async (options, name, series, verilog) => {
    const { part, timedFor } = await reportAfter(verilog, `synth_ice40 ${options} -report r.json`);
    expect(part).toMatchObject({ name, fits: true, isNamed: options.includes("-part") });
    expect(timedFor).toContain(series);
  });

  test("one that is too small gets a warning", async () => {
    const { out, files } = await script(PRODUCT, "synth_ice40 -dsp -part hx1k -report r.json");
    expect(out).toMatch(/needs 1 DSP blocks, and the hx1k has 0 \[part-too-small\]/);
    expect(JSON.parse(files["r.json"]).part.fits).toBe(false);
  });
});

test.each([
  ["synth_ice40 -report r.txt", /must end in \.json or \.html/],
  ["synth_ice40 -part 25k", /has no part '25k'[\s\S]*hx1k/],
  ["synth_ice40 -part up5k -device hx", /means -device u, not hx/],
  ["report -part 25k", /mapped to a family/],
  ["report -max-growth 1", /needs -diff/],
  ["design -reset; report", /read a design first/],
  ["synth_ice40 -report missing/r.html", /unwritable-file/],
])("%s is refused", async (commands, message) => {
  expect(await scriptFailure(WIRE, commands)).toMatch(message);
});

test("the library writes no report", async () => {
  const sources = [{ name: "a.v", text: WIRE }];
  const { diagnostics } = await synthesize({ family: "ice40", sources, options: { report: "r.html" } });
  expect(diagnostics).toMatchObject([{ code: "bad-option" }]);
});

test("a histogram counts each endpoint once, and never mixes met with missed", () => {
  const bins = histogramOf([-1300, -1, 0, 499, 500, 9000]);
  expect(bins.filter(({ endpoints }) => endpoints > 0)).toEqual([
    { fromNs: -1.5, toNs: -1, endpoints: 1 },
    { fromNs: -0.5, toNs: 0, endpoints: 1 },
    { fromNs: 0, toNs: 0.5, endpoints: 2 },
    { fromNs: 0.5, toNs: 1, endpoints: 1 },
    { fromNs: 9, toNs: 9.5, endpoints: 1 },
  ]);
});

describe("report --diff", () => {
  const OLD = `module top(input clk, input [3:0] a, output reg [7:0] n, output y);
    assign y = ^a;
    always @(posedge clk) n <= n + 1'b1;
  endmodule`;
  let files: Record<string, string>;
  const diff = (...limits: string[]) => ["report", "--diff", "a.json", "b.json", ...limits];
  const edited = (edit) => {
    const report = JSON.parse(files["b.json"]);
    edit(report);
    return { ...files, "b.json": JSON.stringify(report) };
  };

  beforeAll(async () => {
    const write = async (path: string, verilog: string) =>
      (await succeed(["synth_ice40", "-report", "r.json", path], { [path]: verilog })).files["r.json"];
    files = {
      "a.json": await write("old/a.v", OLD),
      "b.json": await write("new/a.v", `// All lines move.\n${OLD.replace("[7:0]", "[15:0]")}`),
    };
  });

  test("shows the totals, and only the lines that changed", async () => {
    const { out } = await succeed(["-q", ...diff()], files);
    expect(out).toMatch(/flip-flops +8 +16 +\+8 +\+100\.0%/);
    expect(out).toMatch(/clk +[\d.]+ +[\d.]+ +-[\d.]+ +-[\d.]+%/);
    expect(out).toMatch(/new\/a\.v:4 +\+8 +\+8 +\+8 +always/);
    expect(out).not.toContain("assign");
  });

  test.each([
    ["--max-growth flip-flops=8"],
    ["--max-growth FlipFlops=100%"],
    ["--max-growth 8 --max-fmax-drop 50%"],
    ["--max-growth block-rams=0"],
    [
      "--max-growth 0 --max-growth luts=8 --max-growth carries=8 --max-growth flip-flops=8 --max-growth logic-cells=8",
    ],
  ])("passes %s", async (limits) => {
    await succeed(diff(...limits.split(" ")), files);
  });

  test.each([
    ["--max-growth flip-flops=7", /flip-flops grew from 8 to 16.*threshold-exceeded/],
    ["--max-growth 50%", /LUTs grew[\s\S]*flip-flops grew/],
    ["--max-fmax-drop clk=1", /Fmax of 'clk' fell/],
    ["--max-fmax-drop clock=1", /neither report has the clock 'clock'/],
    ["--max-growth lots=1", /neither report has the resource 'lots'/],
    ["--max-growth much", /takes a number or a percentage/],
  ])("fails %s", async (limits, message) => {
    expect(await failure(diff(...limits.split(" ")), files)).toMatch(message);
  });

  test("lets a design shrink and speed up", async () => {
    await succeed(
      ["report", "--diff", "b.json", "a.json", "--max-growth", "0", "--max-fmax-drop", "0"],
      files,
    );
  });

  test.each([
    [(report) => delete report.clocks.clk, /'clk' no longer has an Fmax/],
    [(report) => Object.assign(report, { version: 2 }), /of version 2, and this lutsmith reads version 1/],
    [(report) => Object.assign(report, { family: "ecp5" }), /count different things/],
    [(report) => delete report.format, /is not a report/],
    [
      (report) => Object.assign(report.resources.total, { LUTs: "9" }),
      /b\.json:1:\d+.*total\.LUTs must be integer/,
    ],
  ])("does not pass an edited report %#", async (edit, message) => {
    expect(await failure(diff("--max-fmax-drop", "99%"), edited(edit))).toMatch(message);
  });

  test("reads a report with fields that a later release has added", async () => {
    await succeed(
      diff(),
      edited((report) => Object.assign(report, { power: 1 })),
    );
  });
});
