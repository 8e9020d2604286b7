import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { printNetlist } from "../../../core/netlist/text/print.js";
import { toBigInt } from "../../../core/netlist/value.js";
import { expandWords } from "../../../targets/common/primitive-library.js";
import { normalisePrimitives } from "../../../targets/common/primitives.js";
import { ecp5Primitives } from "../../../targets/ecp5/primitives.js";
import { ice40Primitives } from "../../../targets/ice40/primitives.js";

function normalised(text, diagnostics = new Diagnostics()) {
  const netlist = parseNetlist(text);
  normalisePrimitives(netlist, (type) => ice40Primitives(type) ?? ecp5Primitives(type), diagnostics);
  return netlist;
}

const kept = (type, parameters) =>
  `u:0 = instance ${type} [] name=u parameters=(${parameters}) attributes=(keep=1)`;

test("braces expand as in a shell, and count in hexadecimal when they hold a letter", () => {
  expect(expandWords("A{2..0}{,N}  B{9..B}")).toEqual([
    "A2",
    "A2N",
    "A1",
    "A1N",
    "A0",
    "A0N",
    "B9",
    "BA",
    "BB",
  ]);
});

test.each([
  ["SB_LUT4", "LUT_INIT=2", "LUT_INIT=16'h2"],
  ["SB_LUT4", "$1=4'b1x01", "LUT_INIT=16'h9"],
  ["SB_LUT4", "LUT_INIT=-1", "LUT_INIT=16'hffff"],
  ["TRELLIS_DPR16X4", `INITVAL="0x12AB"`, "INITVAL=64'h12ab"],
  ["TRELLIS_DPR16X4", "INITVAL=144'h307841", "INITVAL=64'ha"],
  ["EHXPLLL", `CLKI_DIV="5", CLKOP_DIV=3.0`, "CLKI_DIV=32'h5, CLKOP_DIV=32'h3"],
  ["SB_HFOSC", "CLKHF_DIV=1", `CLKHF_DIV="0b01"`],
  ["SB_HFOSC", "CLKHF_DIV=32'h30623130", `CLKHF_DIV="0b10"`],
  ["SB_SPI", "BUS_ADDR74=4'b0010", `BUS_ADDR74="0b0010"`],
  ["TRELLIS_FF", "REGSET=40'h534554, CEMUX=1", `REGSET="SET", CEMUX="1"`],
  ["CLKDIVF", "DIV=2.0", `DIV="2.0"`],
  ["DELAYG", `DEL_VALUE="DELAY0"`, `DEL_VALUE="DELAY0"`],
  ["SB_RAM40_4K", `INIT_FILE="", READ_MODE=2'd3`, "READ_MODE=32'h3"],
])("%s's %s becomes %s", (type, given, expected) => {
  expect(printNetlist(normalised(kept(type, given)))).toContain(`parameters=(${expected})`);
});

test.each([
  [kept("SB_LUT4", "INIT=1"), "SB_LUT4 has no parameter 'INIT'"],
  [kept("SB_LUT4", `LUT_INIT="high"`), "must be an integer, not 'high'"],
  [kept("TRELLIS_IO", `DIR="INOUT"`), "must be one of INPUT, OUTPUT, BIDIR"],
  ["u:0 = instance SB_LUT4 [I4=0] name=u", "SB_LUT4 has no port 'I4'"],
  ["u:0 = instance SB_LUT4 [O=0] name=u", "port O of SB_LUT4 is a 1-bit output"],
])("%s is refused", (text, message) => {
  expect(() => normalised(text)).toThrow(message);
});

test("a parameter that does not fit gets a warning", () => {
  const diagnostics = new Diagnostics();
  normalised(kept("SB_PLL40_CORE", "DIVQ=9"), diagnostics);
  expect(diagnostics.warnings.map((warning) => warning.code)).toEqual(["parameter-truncated"]);
});

test("open inputs are tied only where the library gives a level", () => {
  const text = printNetlist(
    normalised(`
      input c:1
      output q:1 = instance SB_DFFER [output Q:1, C=c, D=1'bz] name=ff
      io:0 = instance SB_IO [D_OUT_0=c, CLOCK_ENABLE=1'bz] name=io`),
  );
  expect(text).toContain("[output Q:1, C=c, D=0, E=1, R=0]");
  expect(text).toContain("SB_IO [D_OUT_0=c]");
});

test("unread logic goes, even in a ring, but not kept cells or those that act on the device", () => {
  const netlist = normalised(`
    input c:1
    ring:1 = instance SB_DFF [output Q:1, C=c, D=ring] name=ring
    probe:1 = instance SB_LUT4 [output O:1] name=probe attributes=(keep=1)
    go:1 = instance SB_LUT4 [output O:1] name=go
    boot:0 = instance SB_WARMBOOT [BOOT=go] name=boot`);
  expect(netlist.nodesOf("instance").map((node) => node.cell.name)).toEqual(["probe", "go", "boot"]);
});

test("INIT_FILE fills the rows that nextpnr reads", () => {
  const folder = mkdtempSync(join(tmpdir(), "init-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const load = (words) => {
    writeFileSync(join(folder, "ram.hex"), words);
    const text = kept("SB_RAM40_4K", `INIT_FILE=${JSON.stringify(join(folder, "ram.hex"))}`);
    return normalised(text).nodesOf("instance")[0].cell.parameters;
  };
  const parameters = load("1234 ab_cd // two words\n@f1 /* row 15 */ 7");
  expect(parameters.has("INIT_FILE")).toBe(false);
  expect(toBigInt(parameters.get("INIT_0").bits)).toBe(0xabcd1234n);
  expect(toBigInt(parameters.get("INIT_F").bits)).toBe(0x70000n);
  expect(() => load("@ff 1 2")).toThrow("only 256 words");
  expect(() => load("12g")).toThrow("not hexadecimal");
});
