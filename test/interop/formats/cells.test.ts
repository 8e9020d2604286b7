// Each of Yosys's cells, in random widths and signs, against the simulation library that defines it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toJsonNetlist } from "../../../bitstream-json/write.js";
import { readRtlil } from "../../../core/formats/rtlil/read.js";
import { writeVerilog } from "../../../core/formats/verilog/write.js";
import { designOf, load } from "../../core/formats/support.js";
import { Random } from "../../support/random.js";
import { inScratchFolder, yosysData } from "../../support/tools.js";
import { compareVerilog, yosys } from "./support.js";

/** A module whose cells read slices of the input `a`, and drive an output each. */
class Specimens {
  readonly random = new Random(11);
  private readonly lines: string[] = [];
  private outputs = 0;

  width = (): number => 1 + this.random.below(6);
  bits = (width: number): string =>
    `${width}'${Array.from({ length: width }, () => this.random.below(2)).join("")}`;

  /** A number in `inputs` is a width. */
  add(type: string, parameters: object, inputs: object, outputs: Record<string, number>): void {
    const wiring = Object.entries(inputs).map(([port, given]) => {
      const low = typeof given === "number" ? this.random.below(49 - given) : 0;
      return [port, typeof given === "number" ? `\\a [${low + given - 1}:${low}]` : given];
    });
    for (const [port, width] of Object.entries(outputs)) {
      const name = `\\y${++this.outputs}_${type.slice(1)}`;
      this.lines.push(`wire width ${width} output ${this.outputs + 2} ${name}`);
      wiring.push([port, name]);
    }
    const settings = Object.entries(parameters).map(([name, value]) => `parameter \\${name} ${value}`);
    this.lines.push(
      `cell ${type} $${this.outputs}`,
      ...settings,
      ...wiring.map(([port, to]) => `connect \\${port} ${to}`),
      "end",
    );
  }

  async check(): Promise<void> {
    const text = [
      "module \\top",
      "wire input 1 \\clk",
      "wire width 48 input 2 \\a",
      ...this.lines,
      "end\n",
    ].join("\n");
    const design = designOf(...(await load(readRtlil, text)));
    expect(design.modules.get("top").nodesOf("instance")).toEqual([]);
    await inScratchFolder(async (folder) => {
      writeFileSync(join(folder, "in.il"), text);
      await yosys("read_rtlil in.il; write_verilog -noexpr cells.v", folder);
      const data = await yosysData();
      const files = [join(folder, "cells.v"), join(data, "simlib.v"), join(data, "simcells.v")];
      writeFileSync(join(folder, "source.v"), files.map((file) => readFileSync(file, "utf8")).join("\n"));
      await compareVerilog(
        writeVerilog(design),
        join(folder, "source.v"),
        toJsonNetlist(design).modules.top.ports,
        folder,
        300,
      );
    });
  }
}

const words = (list: string): string[] => list.split(/\s+/);

test("operators", async () => {
  const module = new Specimens();
  const { random, width } = module;
  for (let round = 0; round < 8; round++) {
    const signed = round % 2;
    for (const name of words(
      "not pos neg reduce_and reduce_or reduce_xor reduce_xnor reduce_bool logic_not",
    )) {
      const [A, Y] = [width(), width()];
      module.add(`$${name}`, { A_SIGNED: signed, A_WIDTH: A, Y_WIDTH: Y }, { A }, { Y });
    }
    for (const name of words(`and or xor xnor logic_and logic_or lt le gt ge eq ne eqx nex add sub mul div mod
        divfloor modfloor pow shl shr sshl sshr shift shiftx alu`)) {
      const [A, B, Y] = [width(), name.includes("sh") ? 1 + random.below(4) : width(), width()];
      const amountSigned = name.startsWith("shift") ? (round >> 1) % 2 : 0;
      const signs = {
        A_SIGNED: name === "shiftx" ? 0 : signed,
        B_SIGNED: name.includes("sh") ? amountSigned : signed,
      };
      const parameters = { ...signs, A_WIDTH: A, B_WIDTH: B, Y_WIDTH: Y };
      if (name === "alu") module.add("$alu", parameters, { A, B, CI: 1, BI: 1 }, { X: Y, Y, CO: Y });
      else module.add(`$${name}`, parameters, { A, B }, { Y });
    }
  }
  await module.check();
});

test("muxes, tables and gates", async () => {
  const module = new Specimens();
  const { bits, width } = module;
  for (let round = 0; round < 4; round++) {
    const [WIDTH, S] = [width(), 1 + (round % 3)];
    module.add("$mux", { WIDTH }, { A: WIDTH, B: WIDTH, S: 1 }, { Y: WIDTH });
    module.add(
      "$pmux",
      { WIDTH, S_WIDTH: 2 },
      { A: WIDTH, B: 2 * WIDTH, S: round % 2 ? "{ \\a [0] 1'0 }" : "{ 1'0 \\a [1] }" },
      { Y: WIDTH },
    );
    module.add("$bmux", { WIDTH, S_WIDTH: S }, { A: WIDTH << S, S }, { Y: WIDTH });
    module.add("$demux", { WIDTH, S_WIDTH: S }, { A: WIDTH, S }, { Y: WIDTH << S });
    module.add("$tribuf", { WIDTH }, { A: WIDTH, EN: 1 }, { Y: WIDTH });
    module.add("$lut", { WIDTH, LUT: bits(1 << WIDTH) }, { A: WIDTH }, { Y: 1 });
    module.add("$sop", { WIDTH: 2, DEPTH: 3, TABLE: bits(12) }, { A: 2 }, { Y: 1 });
    module.add("$fa", { WIDTH }, { A: WIDTH, B: WIDTH, C: WIDTH }, { X: WIDTH, Y: WIDTH });
    module.add("$lcu", { WIDTH }, { P: WIDTH, G: WIDTH, CI: 1 }, { CO: WIDTH });
    module.add("$slice", { OFFSET: S, A_WIDTH: 10, Y_WIDTH: WIDTH }, { A: 10 }, { Y: WIDTH });
    module.add("$concat", { A_WIDTH: S, B_WIDTH: WIDTH }, { A: S, B: WIDTH }, { Y: S + WIDTH });
  }
  const gates = `BUF:A NOT:A AND:AB NAND:AB OR:AB NOR:AB XOR:AB XNOR:AB ANDNOT:AB ORNOT:AB MUX:ABS NMUX:ABS TBUF:AE
    AOI3:ABC OAI3:ABC AOI4:ABCD OAI4:ABCD MUX4:ABCDST MUX8:ABCDEFGHSTU MUX16:ABCDEFGHIJKLMNOPSTUV`;
  for (const [name, ports] of words(gates).map((gate) => gate.split(":"))) {
    module.add(`$_${name}_`, {}, Object.fromEntries([...ports].map((port, bit) => [port, `\\a [${bit}]`])), {
      Y: 1,
    });
  }
  await module.check();
});

test("every single-bit register", async () => {
  const module = new Specimens();
  const library = readFileSync(join(await yosysData(), "simcells.v"), "utf8");
  const registers = [...library.matchAll(/^module \\(\$_\w+_[PN][PN01]*_) \((.*), Q\);/gm)];
  expect(registers.length).toBeGreaterThan(100);
  for (const [, type, ports] of registers) {
    // A latch's enable must not change together with its data.
    const clock = type.includes("LATCH") ? "E" : "C";
    const inputs = ports.split(", ").map((port, bit) => [port, port === clock ? "\\clk" : `\\a [${bit}]`]);
    module.add(type, {}, Object.fromEntries(inputs), { Q: 1 });
  }
  await module.check();
});
