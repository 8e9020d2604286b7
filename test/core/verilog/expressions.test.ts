import { describe, expect, test } from "vitest";
import { toDigits } from "../../../core/netlist/value.js";
import { cellCounts, elaborateText, simulate } from "./support.js";

/** The digits of a constant expression at its own width. */
function digitsOf(expression: string, declarations = ""): string {
  const { top } = elaborateText(`module top (y); ${declarations}
    localparam P = ${expression}; output [$bits(P)-1:0] y; assign y = P; endmodule`);
  return toDigits(top.ports[0].output);
}

const integerOf = (expression: string, declarations = "") =>
  Number.parseInt(digitsOf(`integer'(${expression})`, declarations), 2) | 0;

describe("constants", () => {
  test.each([
    ["4'd15 + 4'd1", "0000"],
    ["5'(4'd15 + 4'd1)", "10000"],
    ["4'sb1000 >>> 2", "1110"],
    ["(4'sb1000 >>> 2) + 4'd0", "0010"],
    ["4'sb1111 + 6'sd0", "111111"],
    ["4'sb1111 + 6'd0", "001111"],
    ["4'b10x1 + 4'd1", "xxxx"],
    ["4'b1xz0 & 4'b0110", "0xx0"],
    ["4'b1xz0 | 4'b0110", "1110"],
    ["1'bx ? 4'b1100 : 4'b1010", "1xx0"],
    ["{4'b1x00 == 4'b0000, 4'b1x00 == 4'b1000, 4'b1x0z === 4'b1x0z, 4'b1010 ==? 4'b1xz0}", "0x11"],
    ["4'd7 / 4'd0", "xxxx"],
    ["4'd1 << 1'bx", "xxxx"],
    ["{<<2{5'b10110}}", "10011"],
    ["3'(2'b1x)", "01x"],
    ["bit'(1'bx)", "0"],
    ["{1'b0 -> 1'bx, 1'b1 <-> 1'b0}", "10"],
  ])("%s is %s", (expression, digits) => {
    expect(digitsOf(expression)).toBe(digits);
  });

  test.each([
    ["-7 / 2", -3],
    ["-7 % 2", -1],
    ["1 ** -3", 1],
    ["(-1) ** -3", -1],
    ["(-1) ** -2", 1],
    ["2 ** -1", 0],
    ["0 ** 0", 1],
    ["(-3) ** 3", -27],
    ["2.5", 3],
    ["-2.5", -3],
    ["$rtoi(-2.9)", -2],
    ["1 / 2 + 0.75", 1],
    ["$clog2(0) + $clog2(1) + $clog2(1025)", 11],
    ["$countones(8'b1x1z0110)", 4],
    ["5 inside {[1:3], [5:$]}", 1],
    ["type(logic [3:0]) == type(logic [3:0])", 1],
  ])("%s is %i", (expression, integer) => {
    expect(integerOf(expression)).toBe(integer);
  });

  test("zero to a negative power is x", () => {
    expect(digitsOf("4'sd0 ** -1")).toBe("xxxx");
  });

  test("strings have lengths, join without padding and can be formatted", () => {
    const declarations = `localparam string A = "ab"; localparam string B = {A, $sformatf("%0d_%h", 12, 8'h3)};`;
    expect(integerOf(`B == "ab12_03" ? B.len() : -1`, declarations)).toBe(7);
  });

  test("a default descends into structs, and a field's own default is its start", () => {
    const declarations = `typedef struct packed { logic [1:0] a, b; } pair_t;
      localparam pair_t P2 [2] = '{default: 1};
      typedef struct { int x = 7; int y; } point_t;
      function int sum(); point_t p; return p.x + p.y; endfunction`;
    expect(digitsOf("{P2[0], P2[1]}", declarations)).toBe("01010101");
    expect(integerOf("sum()", declarations)).toBe(7);
  });
});

describe("selects", () => {
  test("a scaled and offset index costs only the mux", () => {
    const source = `module top (input [47:0] d, input [1:0] i, output [11:0] y);
      assign y = d[12 * i + 11 -: 12]; endmodule`;
    expect(cellCounts(source)).toEqual({ shift: 1 });
    expect(simulate(source).set({ d: 0x123456789abcn, i: 2 }).y).toBe(0x456);
  });

  test("an index above 32 bits does not wrap into range", () => {
    const { set } = simulate(`module top (input [39:0] i, output reg [3:0] y);
      always @* begin y = 0; y[i] = 1; end endmodule`);
    expect([set({ i: 2 }).y, set({ i: 2n ** 32n + 2n }).y]).toEqual([4, 0]);
  });

  test("outside a two-state array there are zeros", () => {
    const { set } = simulate(`module top (input [2:0] i, output [3:0] y, output z);
      bit [3:0] words [3] = '{5, 6, 7}; localparam bit [2:0] B = '1;
      assign y = words[i]; assign z = B[i]; endmodule`);
    expect([set({ i: 1 }), set({ i: 5 })]).toEqual([
      { y: 6, z: 1 },
      { y: 0, z: 0 },
    ]);
  });

  test("the bounds of a part-select may follow an unrolled loop's counter", () => {
    const { set } = simulate(`module top (input [3:0] d, output reg [3:0] y); integer i;
      always @* for (i = 0; i < 4; i = i + 1) y[i] = ^d[i:0]; endmodule`);
    expect(set({ d: 0b0101 }).y).toBe(0b0011);
  });
});

test("unpacked structs and unions hold arrays, and can be copied, compared and reduced", () => {
  const { set } = simulate(`module top (input [3:0] d, input [1:0] i, output [3:0] sum, low, output same);
    typedef struct { int count; logic [3:0] list [3]; } record_t;
    localparam record_t START = '{count: 5, list: '{1, 2, 3}};
    record_t r; union { logic [7:0] wide; logic [3:0] narrow; } u;
    always_comb begin r = START; r.list[i] = d; u.wide = {4'hf, d}; end
    assign sum = r.list.sum(), low = u.narrow, same = r == START; endmodule`);
  expect([set({ d: 2, i: 1 }), set({ d: 7, i: 0 }), set({ d: 7, i: 3 })]).toEqual([
    { sum: 6, low: 2, same: 1 },
    { sum: 12, low: 7, same: 0 },
    { sum: 6, low: 7, same: 1 },
  ]);
});

test("side effects take place once, and only where they are reached", () => {
  const { set } = simulate(`module top (input c, output int i, j, output logic [1:0][3:0] a);
    always_comb begin
      i = 0; j = 0; a = 0;
      a[i++] += 4'd3;
      if (c && j++ == 0) a[1] = c ? 4'(++i) : 4'(--i);
    end endmodule`);
  expect([set({ c: 0 }), set({ c: 1 })]).toEqual([
    { i: 1, j: 0, a: 0x03 },
    { i: 2, j: 1, a: 0x23 },
  ]);
});

test("chains of ten thousand operators need no deep stack", () => {
  const terms = Array.from({ length: 10_000 }, (_, term) => term);
  expect(integerOf(terms.join(" + "))).toBe(49_995_000);
  expect(integerOf(`${terms.map((term) => `${term} == 9999 ? ${term} :`).join(" ")} -1`)).toBe(9999);
});
