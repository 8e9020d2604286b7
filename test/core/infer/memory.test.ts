import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import { Diagnostics, type InputError } from "../../../core/diagnostics/diagnostic.js";
import { mapMemories } from "../../../core/infer/memory/index.js";
import { ZERO } from "../../../core/netlist/value.js";
import { ecp5MemoryRules } from "../../../targets/ecp5/memory.js";
import { ice40MemoryRules } from "../../../targets/ice40/memory.js";
import { expectRefines } from "../../support/simulator.js";
import { casesIn } from "../../support/tools.js";
import { simulatedRule } from "./simulated-ram.js";
import { optimised, registerBits } from "./support.js";

const ICE40 = ice40MemoryRules({ blockRam: true, spram: false });
const WITH_SPRAM = ice40MemoryRules({ blockRam: true, spram: true });
const ECP5 = ecp5MemoryRules({ blockRam: true, lutRam: true });
const EMULATED = ", with logic for a read that meets a write";

/** `body` starts on line 3. */
const design = (declaration: string, body: string) =>
  `module top(input clk, other, rst, we, re, input [3:0] be, input [13:0] x, y, input [63:0] d, output reg [63:0] q, r);
  ${declaration}; wire [7:0] a = x, b = y; integer i;
  ${body}
endmodule`;
const BYTES = "reg [7:0] mem [0:255]";
const WRITE = "always @(posedge clk) if (we) mem[a] <= d;";

function map(verilog: string, rules = ICE40, noReadWriteCheck = false) {
  const [netlist, diagnostics, lines] = [optimised(verilog), new Diagnostics(), []];
  mapMemories(netlist, rules, { noReadWriteCheck, diagnostics, report: (line) => lines.push(line) });
  expect([...netlist.nodesOf("memory"), ...netlist.nodesOf("memoryRead")]).toEqual([]);
  return {
    netlist,
    warnings: diagnostics.warnings,
    outcome: lines.map((line) => line.split(": ")[1]).join("; "),
  };
}

const lineOf = ({ range }) => range.file.positionOf(range.start).line;

function errorOf(verilog: string, rules = ICE40) {
  try {
    map(verilog, rules);
  } catch (error) {
    return (error as InputError).problems[0];
  }
  throw new Error("no error");
}

describe("the built-in rules", () => {
  const schema = JSON.parse(
    readFileSync(new URL("../../../core/infer/memory/rule.schema.json", import.meta.url), "utf8"),
  );
  const isValid = new Ajv({ strict: false }).compile(schema);

  test.each([...ICE40, ...ECP5].map(({ table }) => table))("describe $cell consistently", (table) => {
    expect(isValid(table), JSON.stringify(isValid.errors)).toBe(true);
    expect(table.laneWidths).toHaveLength(table.widths.length);
    for (const [shape, width] of table.widths.entries()) {
      expect(width % table.laneWidths[shape]).toBe(0);
      expect(width).toBeGreaterThanOrEqual(2 * (table.widths[shape - 1] ?? 0));
    }
  });

  test("would not pass with a read/write port that has no write modes", () => {
    expect(isValid({ ...ICE40[0].table, ports: [{ write: true, read: "clocked" }] })).toBe(false);
  });
});

test.each(
  casesIn("verilog")
    .filter((path) => basename(path).startsWith("mem_"))
    .map((path) => [basename(path), path]),
)("every memory of %s is in RAM cells on both families", (_, path) => {
  for (const rules of [ICE40, ECP5]) {
    const { netlist, outcome } = map(readFileSync(path, "utf8"), rules);
    expect(netlist.nodesOf("instance")).not.toHaveLength(0);
    expect(outcome).not.toMatch(outcome.includes("a bank") ? /flip-flops;/ : /flip-flops|(^|; )logic/);
  }
});

describe("shapes", () => {
  const sized = (depth: number, width: number) =>
    design(
      `reg [${width - 1}:0] mem [0:${depth - 1}]`,
      "always @(posedge clk) if (we) mem[x] <= d; else q <= mem[y];",
    );

  test.each([
    [4, 8, "flip-flops", "2 TRELLIS_DPR16X4"],
    [32, 32, "2 SB_RAM40_4K", "16 TRELLIS_DPR16X4"],
    [512, 36, "5 SB_RAM40_4K", "1 DP16KD"],
    [768, 16, "3 SB_RAM40_4K", "1 DP16KD"],
    [768, 5, "1 SB_RAM40_4K", "1 DP16KD"],
    [4096, 1, "1 SB_RAM40_4K", "1 DP16KD"],
    [3000, 18, "15 SB_RAM40_4K", "3 DP16KD"],
    [16384, 16, "64 SB_RAM40_4K", "16 DP16KD"],
  ])("%i x %i", (depth, width, ice40, ecp5) => {
    expect([ICE40, ECP5].map((rules) => map(sized(depth, width), rules).outcome)).toEqual([ice40, ecp5]);
  });

  test("SPRAM takes a large single-port memory if allowed, and never one with contents", () => {
    expect(map(sized(16384, 32), WITH_SPRAM).outcome).toBe("2 SB_SPRAM256KA");
    const withContents = sized(16384, 16).replace("always", "initial mem[1] = 1; always");
    expect(map(withContents, WITH_SPRAM).outcome).toBe("64 SB_RAM40_4K");
  });

  test("neighbouring words make one wide port", () => {
    const body = `always @(posedge clk) if (we) mem[x[8:0]] <= d;
      else for (i = 0; i < 2; i = i + 1) q[8 * i +: 8] <= mem[2 * b + i];`;
    const [cell] = map(design("reg [7:0] mem [0:511]", body)).netlist.nodesOf("instance");
    expect([
      cell.cell.parameters.get("WRITE_MODE").bits[0],
      cell.cell.parameters.get("READ_MODE").bits[0],
    ]).toEqual([1, 0]);
  });

  test.each([
    ["a variable part select", "mem[a][8 * be[1:0] +: 8] <= d"],
    [
      "a word that is read, changed and written back",
      "mem[a] <= {be[0] ? d[31:16] : mem[a][31:16], be[1] ? d[15:0] : mem[a][15:0]}",
    ],
  ])("%s is a write of some lanes", (_, write) => {
    const body = `always @(posedge clk) if (we) ${write}; else q <= mem[b];`;
    expect(map(design("reg [31:0] mem [0:255]", body), ECP5).outcome).toBe("1 DP16KD");
  });

  test("columns that never change take no storage", () => {
    const body = "always @(posedge clk) if (we) mem[a] <= d[15:0]; else q <= mem[b];";
    expect(map(design("reg [31:0] mem [0:255]", body)).outcome).toBe("1 SB_RAM40_4K");
  });
});

describe("collisions", () => {
  const READ_FIRST = `${WRITE} always @(posedge clk) q <= mem[b];`;

  test.each([
    ["the read is in the other branch", `${WRITE} always @(posedge clk) if (!we) q <= mem[b];`],
    ["the clocks differ", `${WRITE} always @(posedge other) q <= mem[b];`],
    ["the addresses cannot be equal", `${WRITE} always @(posedge clk) q <= mem[a + 8'd3];`],
    ["the read is guarded by a comparison", `${WRITE} always @(posedge clk) if (b < a) q <= mem[b];`],
  ])("need no logic when %s", (_, body) => {
    const { outcome, netlist } = map(design(BYTES, body));
    expect([outcome, registerBits(netlist)]).toEqual(["1 SB_RAM40_4K", 0]);
  });

  test("need no logic under a bypass of the design's own, but do if it lapses while the data is held", () => {
    const bypassed = (enable: string) => `${WRITE} reg [7:0] held, written; reg hit;
      always @(posedge clk) if (re) {held, written} <= {mem[b], d[7:0]};
      always @(posedge clk) if (${enable}) hit <= we && a == b;
      always @* q = hit ? written : held;`;
    expect(map(design(BYTES, bypassed("re"))).outcome).toBe("1 SB_RAM40_4K");
    expect(map(design(BYTES, bypassed("1"))).outcome).toBe(`1 SB_RAM40_4K${EMULATED}`);
  });

  test("are emulated unless no_rw_check waives them", () => {
    expect(map(design(BYTES, READ_FIRST)).outcome).toBe(`1 SB_RAM40_4K${EMULATED}`);
    expect(map(design(BYTES, READ_FIRST), ICE40, true).outcome).toBe("1 SB_RAM40_4K");
    expect(map(design(`(* no_rw_check *) ${BYTES}`, READ_FIRST)).outcome).toBe("1 SB_RAM40_4K");
    expect(map(design(`(* syn_ramstyle = "Block_RAM, no_rw_check" *) ${BYTES}`, READ_FIRST)).outcome).toBe(
      "1 SB_RAM40_4K",
    );
  });

  test.each([
    ["old", "always @(posedge clk) q <= mem[a];"],
    ["new", "always @(posedge clk) q <= we ? d[7:0] : mem[a];"],
    ["new", "reg [7:0] held; always @(posedge clk) held <= a; always @* q = mem[held];"],
    ["hold", "always @(posedge clk) if (!we) q <= mem[a];"],
  ])("on one port use its %s mode", (mode, read) => {
    const rule = simulatedRule(ECP5[0].table);
    const [netlist, lines] = [optimised(design(BYTES, `${WRITE} ${read}`)), []];
    mapMemories(netlist, [rule], { diagnostics: new Diagnostics(), report: (line) => lines.push(line) });
    expect(lines).toEqual(["memory 'mem' (256 x 8): 1 DP16KD"]);
    expect(rule.placed[0].ports[0].writeMode).toBe(mode);
    expect(registerBits(netlist)).toBe(rule.placed[0].ports[0].width);
  });
});

describe("ports", () => {
  test("exclusive accesses share a port", () => {
    const body = `always @(posedge clk) case (be) 0: q <= mem[a]; 1: q <= mem[b]; 2: mem[a] <= d; 3: mem[b] <= ~d; endcase`;
    expect(map(design(BYTES, body)).outcome).toBe("1 SB_RAM40_4K");
  });

  test("a second read takes a copy, or the other port of a dual-port cell", () => {
    const body = `always @(posedge clk) if (we) mem[a] <= d; else begin q <= mem[a]; r <= mem[b]; end`;
    expect(map(design(BYTES, body)).outcome).toBe("2 SB_RAM40_4K, in 2 copies");
    expect(map(design(BYTES, body), ECP5).outcome).toBe("1 DP16KD");
  });

  test("only the copy whose read can meet the write has logic for it", () => {
    const body = `${WRITE} always @(posedge clk) q <= mem[b]; always @(posedge other) r <= mem[a];`;
    const { outcome, netlist } = map(design(BYTES, body));
    expect([outcome, registerBits(netlist)]).toEqual([
      `2 SB_RAM40_4K, in 2 copies${EMULATED}`,
      8 + 8 + 1 + 8 + 1,
    ]);
  });

  test("a second write takes a bank, or the other port of a dual-port cell", () => {
    const body = `always @(posedge clk) begin if (we) mem[a] <= d; if (re) mem[b] <= ~d; q <= mem[a]; end`;
    expect(map(design(BYTES, body)).outcome).toMatch(
      /^a bank for each of 2 .*; 1 SB_RAM40_4K.*; 1 SB_RAM40_4K.*; flip-flops$/,
    );
    expect(map(design(BYTES, body), ECP5).outcome).toBe(`1 DP16KD${EMULATED}`);
  });

  test("unclocked reads that the design never looks at together share a port", () => {
    const copies = (read: string) =>
      map(design("reg [3:0] mem [0:15]", `${WRITE} always @* ${read};`), ECP5).outcome;
    expect(copies("q = re ? mem[a] : mem[b]")).toBe("1 TRELLIS_DPR16X4");
    expect(copies("q = re ? mem[a] : mem[mem[b]]")).toMatch(/^[23] TRELLIS_DPR16X4/);
    expect(copies("{q, r} = {re ? mem[a] : mem[b], 60'd0, mem[b]}")).toBe("2 TRELLIS_DPR16X4, in 2 copies");
  });

  test("logic between a read and its register moves out of the way", () => {
    const verilog = design(
      '(* ram_style = "block" *) reg [3:0] mem [0:3]',
      `initial begin q = 5; for (i = 0; i < 4; i = i + 1) mem[i] = i; end
      always @(posedge clk) if (we) mem[a[1:0]] <= d;
      always @(posedge clk) if (&be) q[5:0] <= 1; else if (re) q[5:0] <= q + mem[b[1:0]];`,
    );
    const [netlist, rule] = [optimised(verilog), simulatedRule({ ...ICE40[0].table, addressBits: 5 })];
    mapMemories(netlist, [rule], { diagnostics: new Diagnostics(), report() {} });
    expect(rule.placed).toHaveLength(1);
    expectRefines(optimised(verilog), netlist);
    const large = design(
      "reg [31:0] mem [0:1023]",
      "always @(posedge clk) if (we) mem[x] <= d; else q <= mem[y][8 * be[1:0] +: 8];",
    );
    expect(map(large, ECP5).outcome).toMatch(/moves after the register; 2 DP16KD/);
  });

  test("accesses may sit in a block with an asynchronous reset", () => {
    const body = `always @(posedge clk or posedge rst) if (rst) r <= 0;
      else begin r <= d; if (we) mem[a] <= d; else q <= mem[b]; end`;
    expect(map(design(BYTES, body)).outcome).toBe("1 SB_RAM40_4K");
  });

  test("an address may be logic of registers with different enables", () => {
    const body = `${WRITE} reg [7:0] base, step;
      always @(posedge clk) begin if (re) base <= b; step <= be; end
      always @* q = mem[base + step] + 1'b1;`;
    expect(map(design(BYTES, body)).outcome).toBe(`1 SB_RAM40_4K${EMULATED}`);
  });

  test.each([
    ["are read into one register", "always @(posedge clk) q <= re ? mem[b] : more[b];"],
    [
      "are chained by a register",
      "reg [7:0] link; always @(posedge clk) begin link <= mem[b]; q <= more[link]; end",
    ],
  ])("two memories that %s both get cells", (_, read) => {
    const verilog = design(
      "reg [3:0] mem [0:3], more [0:3]",
      `initial for (i = 0; i < 4; i = i + 1) {mem[i], more[i]} = i * 19;
      always @(posedge clk) if (we) mem[a[1:0]] <= d; else more[a[1:0]] <= d; ${read.replaceAll("[b]", "[b[1:0]]")}`,
    );
    const [netlist, rule] = [
      optimised(verilog),
      simulatedRule({ ...ICE40[0].table, cost: -100, addressBits: 5 }),
    ];
    mapMemories(netlist, [rule], { diagnostics: new Diagnostics(), report() {} });
    expect(rule.placed.length).toBeGreaterThanOrEqual(2);
    expectRefines(optimised(verilog), netlist);
  });
});

describe("a read register that falls back to 0", () => {
  const SIMPLE = { ...ECP5[1].table, cost: -100, addressBits: 6 };
  const READ = "q[3:0] <= mem[b[2:0]];";

  /** Checks the mapping against the source, and tells whether a reset pin does the work. */
  function usesResetPin(read: string, table = SIMPLE) {
    const verilog = design(
      "reg [3:0] mem [0:7]",
      `initial for (i = 0; i < 8; i = i + 1) mem[i] = 3 * i + 1;
      always @(negedge clk) if (we) mem[a[2:0]] <= d; ${read}`,
    );
    const [netlist, rule] = [optimised(verilog), simulatedRule(table)];
    mapMemories(netlist, [rule], { diagnostics: new Diagnostics(), report() {} });
    expectRefines(optimised(verilog), netlist);
    expect(rule.placed).not.toHaveLength(0);
    return rule.placed.every(({ ports }) => ports[1].reset !== ZERO);
  }

  test.each([
    `if (rst) q[3:0] <= 0; else ${READ}`,
    `if (rst) q[3:0] <= 0; else if (re) ${READ}`,
    `if (re) if (rst) q[3:0] <= 0; else ${READ}`,
    "if (rst) q[3:0] <= 0; else if (re) q[3:0] <= be[0] ? mem[b[2:0]] : 0;",
  ])("takes the cell's reset: %s", (statement) => {
    expect(usesResetPin(`always @(posedge clk) ${statement}`)).toBe(true);
    expect(usesResetPin(`initial q = 0; always @(posedge clk) ${statement}`)).toBe(true);
  });

  test.each([
    ["is reset to another value", `always @(posedge clk) if (rst) q[3:0] <= 4; else ${READ}`],
    ["starts at another value", `initial q = 2; always @(posedge clk) if (rst) q[3:0] <= 0; else ${READ}`],
    ["is reset at once", `always @(posedge clk, posedge rst) if (rst) q[3:0] <= 0; else ${READ}`],
    ["is reset in part", `always @(posedge clk) begin ${READ} if (rst) q[1:0] <= 0; end`],
    ["has two resets", `always @(posedge clk) begin ${READ} if (rst) q[1:0] <= 0; if (re) q[3:2] <= 0; end`],
    [
      "takes other data too",
      `always @(posedge clk) if (rst) q[3:0] <= 0; else if (re) ${READ} else q[3:0] <= d;`,
    ],
    ["meets a write", `always @(negedge clk) if (rst) q[3:0] <= 0; else ${READ}`],
  ])("keeps its gates if it %s", (_, read) => {
    expect(usesResetPin(read)).toBe(false);
  });

  test("keeps its gates on a cell with no reset, or one that may start at anything", () => {
    const read = `initial q = 0; always @(posedge clk) if (rst) q[3:0] <= 0; else ${READ}`;
    expect(usesResetPin(read, { ...SIMPLE, hasOutputReset: false })).toBe(false);
    expect(usesResetPin(read, { ...SIMPLE, powerUpOutput: "undefined" })).toBe(false);
  });
});

describe("tables", () => {
  const word = (index: number) => (index * 40503 + (index >> 2) * 977) % 65536;
  const arms = Array.from({ length: 100 }, (_, index) => `${index}: q <= ${word(index)};`).join(" ");
  const vector = Array.from({ length: 128 }, (_, index) => `16'd${word(index)}`).join();

  test.each([
    ["a case", `always @(posedge clk) case (a[6:0]) ${arms} default: q <= 7; endcase`],
    ["a case on a wider address", `always @(posedge clk) case (a) ${arms} default: q <= 7; endcase`],
    [
      "a case with wildcards",
      `always @(posedge clk) casez (a[6:0]) 7'b0?1?11?: q <= 9; ${arms} 7'b111????: q <= 5; default: q <= 7; endcase`,
    ],
    [
      "a slice of a constant",
      `wire [2047:0] words = {${vector}}; always @(posedge clk) q <= words[16 * a[6:0] +: 16];`,
    ],
  ])("%s becomes a ROM", (_, body) => {
    const [netlist, rule] = [optimised(design("", body)), simulatedRule(ICE40[0].table)];
    mapMemories(netlist, [rule], { diagnostics: new Diagnostics(), report() {} });
    expect(rule.placed).toHaveLength(1);
    expectRefines(optimised(design("", body)), netlist, 60);
  });

  test("a case takes the style of its output", () => {
    const styled = (style: string, listed: string) =>
      design(
        `(* rom_style = "${style}" *) reg [15:0] word`,
        `always @(posedge clk) case (a[6:0]) ${listed.replaceAll("q <=", "word <=")} default: word <= 7; endcase always @* q = word;`,
      );
    expect(map(styled("logic", arms)).outcome).toBe("");
    expect(map(styled("block", "0: q <= 1; 1: q <= 2; 2: q <= 12;")).outcome).toBe("1 SB_RAM40_4K");
  });

  test("a case without a register stays as it is", () => {
    const { outcome, warnings } = map(design("", `always @* case (a[6:0]) ${arms} default: q <= 7; endcase`));
    expect([outcome, warnings]).toEqual(["", []]);
  });
});

describe("styles", () => {
  const styled = (style: string, declaration = BYTES) =>
    design(`(* ${style} *) ${declaration}`, "always @(posedge clk) if (we) mem[a] <= d; else q <= mem[b];");

  test("override the cost, and the flags that forbid a kind", () => {
    const none = ecp5MemoryRules({ blockRam: false, lutRam: false });
    expect(map(styled('ram_style = "block"', "reg [1:0] mem [0:3]"), none).outcome).toBe("1 DP16KD");
    expect(map(styled('ram_style = "distributed"'), none).outcome).toBe("32 TRELLIS_DPR16X4");
    expect(map(styled('ram_style = "huge"')).outcome).toBe("1 SB_SPRAM256KA");
    expect(map(styled("logic_block"))).toMatchObject({ outcome: "flip-flops", warnings: [] });
    expect(map(styled('ram_style = "auto"'), none)).toMatchObject({ outcome: "flip-flops", warnings: [] });
  });

  test("that are unknown get a warning", () => {
    expect(map(styled('ramstyle = "M9K"'))).toMatchObject({
      outcome: "1 SB_RAM40_4K",
      warnings: [{ code: "unknown-ram-style" }],
    });
  });

  test("that cannot be met are errors", () => {
    expect(errorOf(styled('ram_style = "distributed"')).message).toMatch(/the family has no such RAM/);
    const error = errorOf(
      design(`(* ram_style = "block" *) ${BYTES}`, `${WRITE}\nalways @* q = mem[b];`),
      ECP5,
    );
    expect([error.code, lineOf(error)]).toEqual(["ram-style-unmet", 4]);
  });
});

describe("a large memory in logic gets a warning at the line to change", () => {
  const READ = "always @(posedge clk) q <= mem[b];";

  test.each([
    [/no register of its own/, `${WRITE}\nalways @* q = mem[b];`],
    [
      /no register of its own/,
      `${WRITE}\nalways @(posedge clk) if (!we) mem[b] <= mem[b] + 1'b1; always @* q = mem[0];`,
    ],
    [/has 1 write port/, `${WRITE} ${READ}\nalways @(posedge other) if (re) mem[b] <= d;`],
    [
      /has 1 write port/,
      `${READ} always @(posedge clk) if (!rst) mem[a] <= d;\nelse for (i = 0; i < 70; i = i + 1) mem[b ^ i] <= 0;`,
    ],
    [/no port left/, `${WRITE} always @(posedge other) if (re) mem[b] <= d;\n${READ}`, ECP5],
  ])("%s", (reason, body, rules = ICE40) => {
    const { outcome, warnings } = map(design(BYTES, body), rules);
    expect(outcome).toBe("flip-flops");
    expect(warnings.map((warning) => [warning.code, lineOf(warning)])).toEqual([["memory-in-logic", 4]]);
    expect(warnings[0].message).toMatch(reason);
  });

  test("as does a large one in LUT RAM", () => {
    const { outcome, warnings } = map(
      design("reg [15:0] mem [0:1023]", `${WRITE}\nalways @* q = mem[y];`),
      ECP5,
    );
    expect([outcome, warnings.map(lineOf)]).toEqual(["256 TRELLIS_DPR16X4", [4]]);
  });

  test("and one that no device could hold gets an error", () => {
    const body = "always @(posedge clk) mem[{x, y}] <= d; always @* q = mem[{y, x}];";
    expect(errorOf(design("reg [63:0] mem [0:99999]", body)).code).toBe("limit-exceeded");
  });

  test("and a small one gets none", () => {
    expect(map(design("reg [7:0] mem [0:7]", `${WRITE} always @* q = mem[b];`)).warnings).toEqual([]);
  });
});
