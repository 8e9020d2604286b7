import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toDigits } from "../../../core/netlist/value.js";
import { inScratchFolder } from "../../support/tools.js";
import { cellCounts, elaborateText, errorsOf, simulate } from "./support.js";

const ram = (range: string, body: string, addressBits = 8) =>
  `module top (input clk, rst, we, input [${addressBits - 1}:0] a, b, input [7:0] d, output [7:0] q);
   reg [7:0] mem ${range}; assign q = mem[b]; integer i;
   ${body} endmodule`;
const WRITE = "always @(posedge clk) if (we) mem[a] <= d;";

test.each(["[0:255]", "[199:0]", "[1:255]"])("a RAM %s needs no logic around its ports", (range) => {
  expect(cellCounts(ram(range, WRITE))).toEqual({ memory: 1, memoryRead: 1 });
});

test("a wide index is cut down to the address, and does not write outside the array", () => {
  const source = ram("[0:3]", WRITE);
  expect(elaborateText(source).top.nodesOf("memory")[0].cell.writes[0].address).toHaveLength(2);
  const { tick } = simulate(source);
  expect([tick({ we: 1, a: 1, b: 1, d: 5 }).q, tick({ a: 5, d: 6 }).q]).toEqual([5, 5]);
});

test("a later write overrides an earlier one, but not one in another block", () => {
  const { top } = elaborateText(
    ram("[0:255]", `${WRITE} always @(posedge clk) begin mem[a] <= 0; mem[b] <= 1; end`),
  );
  expect(top.nodesOf("memory")[0].cell.writes.map((port) => port.overrides)).toEqual([[], [], [1]]);
});

test("a memory in a block with an asynchronous reset is not written during it", () => {
  const source = ram("[0:255]", "always @(posedge clk, posedge rst) if (rst) i <= 0; else mem[a] <= d;");
  const { tick } = simulate(source);
  expect(cellCounts(source).memory).toBe(1);
  expect([tick({ rst: 0, a: 1, b: 1, d: 5 }).q, tick({ rst: 1, d: 6 }).q]).toEqual([5, 5]);
});

test("a dimension that only constants index parts an array into banks", () => {
  const source = `module top (input clk, input [1:0] we, input [2:0] a, input [7:0] d, output [7:0] q, output [3:0] one);
    reg [3:0] mem [5][2:1]; initial mem[4][2] = 9; assign q = {mem[a][2], mem[a][1]}, one = mem[3][2];
    always @(posedge clk) for (int i = 0; i < 2; i++) if (we[i]) mem[a][i + 1] <= d[4 * i +: 4]; endmodule`;
  const banks = elaborateText(source).top.nodesOf("memory");
  expect(banks.map(({ cell }) => [cell.name, cell.depth, cell.writes.length])).toEqual([
    ["mem[2]", 5, 1],
    ["mem[1]", 5, 1],
  ]);
  const { tick } = simulate(source);
  expect([tick({ we: 1, a: 4, d: 0x12 }).q, tick({ we: 2, a: 3, d: 0x34 }).one]).toEqual([0x92, 3]);
});

test("a large table of constants is a ROM", () => {
  const source = `module top (input [5:0] a, output [7:0] q);
    localparam logic [7:0] T [64] = '{3: 30, 60: 7, default: 1}; assign q = T[a]; endmodule`;
  const { set } = simulate(source);
  expect(cellCounts(source)).toEqual({ memory: 1, memoryRead: 1 });
  expect([3, 60, 4].map((a) => set({ a }).q)).toEqual([30, 7, 1]);
});

describe("arrays that cannot be memories", () => {
  const CLEARED =
    "always @(posedge clk) if (rst)\n for (i = 0; i < $size(mem); i++) mem[i] <= 0; else mem[a] <= d;";

  test("a small one that is cleared whole is registers, without a word", () => {
    const { top, warnings } = elaborateText(ram("[0:3]", CLEARED, 2));
    expect([top.nodesOf("flipFlop").length, warnings]).toEqual([4, []]);
    expect(top.names.map(({ name }) => name)).toContain("mem[3]");
  });

  test("a large one is blamed on the line that prevents it", () => {
    expect(elaborateText(ram("[0:127]", CLEARED)).warnings).toEqual(["4: memory-in-logic"]);
  });

  test("it is an error if ram_style asks for a RAM", () => {
    const source = ram("[0:3]", CLEARED).replace("reg [7:0] mem", '(* ram_style = "block" *) reg [7:0] mem');
    expect(errorsOf(source)).toEqual([expect.stringMatching(/^4: ram-style-unmet/)]);
  });
});

describe("memory files", () => {
  const load = (text: string, call: string, range = "[0:3]") =>
    inScratchFolder((folder) => {
      writeFileSync(join(folder, "data.mem"), text);
      const source = `module top (input [2:0] a, output [7:0] q); reg [7:0] m ${range};
        initial ${call}; assign q = m${range.replaceAll(/\[.*?\]/g, "[a]")}; endmodule`;
      const path = join(folder, "top.v");
      const errors = errorsOf(source, { path });
      if (errors.length > 0) return errors;
      const { top, warnings, library } = elaborateText(source, { path });
      expect(library.filesRead).toContain(join(folder, "data.mem"));
      const words = toDigits([...top.nodesOf("memory")[0].cell.init])
        .match(/.{8}/g)
        .reverse();
      return [...words.map((word) => (word.includes("x") ? word : Number.parseInt(word, 2))), ...warnings];
    });
  const UNSET = "xxxxxxxx";

  test("take comments, addresses, underscores and x, and are found beside the source", async () => {
    const words = await load("1 // 2\r\n@2 /* 3\n4 */ f_f\tx3", '$readmemh("data.mem", m)');
    expect(words).toEqual([1, UNSET, 255, "xxxx0011"]);
  });

  test("fill from the lowest address, whichever way the range runs", async () => {
    expect(await load("1 10 11 100", '$readmemb("data.mem", m)', "[7:4]")).toEqual([1, 2, 3, 4]);
    expect(await load("1 2 3 4", '$readmemh("data.mem", m)', "[1:0][0:1]")).toEqual([1, 2, 3, 4]);
  });

  test("run backwards between two addresses", async () => {
    expect(await load("1 2", '$readmemh("data.mem", m, 2, 1)')).toEqual([UNSET, 2, 1, UNSET]);
  });

  test("warn if they are short or long", async () => {
    expect(await load("1 2 3", '$readmemh("data.mem", m)')).toEqual([1, 2, 3, UNSET, "2: memory-file-size"]);
    expect(await load("1 2 3 4\n\n5", '$readmemh("data.mem", m)')).toEqual([
      1,
      2,
      3,
      4,
      "3: memory-file-size",
    ]);
  });

  test("are an error if they are missing or malformed", async () => {
    expect(await load("", '$readmemh("other.mem", m)')).toEqual([expect.stringMatching(/^2: missing-file/)]);
    expect(await load("0\n1\n2", '$readmemb("data.mem", m)')).toEqual([
      "3: bad-memory-file: '2' is not a binary digit",
    ]);
  });
});
