import { describe, expect, test } from "vitest";
import { toDigits, ZERO } from "../../../core/netlist/value.js";
import { cellCounts, elaborateText, simulate } from "./support.js";

const combinational = (body: string, declarations = "") =>
  `module top (input a, b, input [1:0] s, input [3:0] d, output reg [3:0] y); ${declarations}
   always @* begin ${body} end endmodule`;

describe("latches", () => {
  test.each([
    "if (a) y = d; else if (!a) y = 0;",
    "case (s) 0, 3: y = d; 1: y = 1; 2: y = 2; endcase",
    "casez (s) 2'b1?: y = d; 2'b?1: y = 1; 0: y = 2; endcase",
    "(* full_case *) case (s) 0: y = d; 1: y = 1; endcase",
    "unique case (s) 0: y = d; 1: y = 1; endcase",
    "for (int i = 0; i < 4; i++) if (s == i) y = d + i;",
    "y = 0; if (a) t = d; if (a && b) y = t;",
    "y = 0; if (a) begin t = d; y = t; end",
  ])("there is none in %s", (body) => {
    const { top, warnings } = elaborateText(combinational(body, "reg [3:0] t;"));
    expect([top.nodesOf("latch"), warnings]).toEqual([[], []]);
  });

  test("only the bits that a path leaves alone get one, with their initial value and a warning", () => {
    const { top, warnings } = elaborateText(
      combinational("y[3:2] = s; if (a) y[1:0] = d;", "initial y = 2;"),
    );
    expect(top.nodesOf("latch").map(({ cell }) => toDigits(cell.init))).toEqual(["10"]);
    expect(warnings).toEqual(["2: inferred-latch"]);
  });

  test("always_latch needs no warning", () => {
    const source = "module top (input a, d, output logic y); always_latch if (a) y = d; endmodule";
    expect([cellCounts(source), elaborateText(source).warnings]).toEqual([{ latch: 1 }, []]);
  });
});

describe("case", () => {
  test("constant labels make one match, and a mux only over the bits that differ", () => {
    const { top } = elaborateText(combinational("y = d; case (s) 0: y[0] = a; 1: y[1] = b; endcase"));
    expect(top.nodesOf("match")).toHaveLength(1);
    expect(top.nodesOf("select").map(({ output }) => output.length)).toEqual([2]);
  });

  test("parallel_case drops the priority", () => {
    const arms = "case (1'b1) a: y = d; b: y = 1; default: y = 0; endcase";
    expect(cellCounts(combinational(arms))).toEqual({ match: 1, select: 1 });
    expect(cellCounts(combinational(`(* parallel_case *) ${arms}`))).toEqual({ select: 1 });
  });

  test("full_case makes the unlisted values x, but unique keeps an earlier assignment", () => {
    const arms = "case (s) 0: y = d; 1: y = 1; endcase";
    expect(simulate(combinational(`y = 9; (* full_case *) ${arms}`)).set({ s: 3 }).y).toBe("xxxx");
    expect(simulate(combinational(`y = 9; unique ${arms}`)).set({ s: 3 }).y).toBe(9);
  });
});

describe("asynchronous resets", () => {
  const registersOf = (block: string) => {
    const source = `module top (input clk, r, s, d, v, output reg p, q); ${block} endmodule`;
    const { top } = elaborateText(source);
    const describeBit = (name: string) => {
      const cell = top.driver(top.ports.find((port) => port.name === name).output[0])?.cell;
      if (cell?.kind !== "flipFlop") return undefined;
      const parts = [
        cell.clear !== ZERO && `clear ${toDigits(cell.clearValue)}`,
        cell.load !== ZERO && "load",
      ];
      return (
        parts.filter(Boolean).join(", ") || (top.driver(cell.data[0]).cell.kind === "mux" ? "holds" : "plain")
      );
    };
    return [describeBit("p"), describeBit("q")];
  };

  test.each([
    ["always @(posedge clk, posedge r) if (r) p <= 1; else begin p <= d; q <= d; end", ["clear 1", "holds"]],
    ["always @(posedge r, posedge clk) begin p <= d; q <= d; if (r) p <= 0; end", ["clear 0", "plain"]],
    ["always @(posedge clk, negedge r) if (r) p <= d; else p <= v;", ["load", undefined]],
    [
      "always @(posedge clk, posedge r, posedge s) if (r) {p, q} <= 0; else if (s) {p, q} <= 1; else {p, q} <= d;",
      ["clear 0", "clear 0, load"],
    ],
    [
      "always @(posedge clk, posedge r, posedge s) begin if (r) p <= 0; else p <= d; if (s) q <= 1; else q <= d; end",
      ["clear 0", "clear 1"],
    ],
    ["wire n = !r; always @(posedge clk, negedge r) p <= n ? 1 : d;", ["clear 1", undefined]],
  ])("%s", (block, expected) => {
    expect(registersOf(block)).toEqual(expected);
  });
});

test("<= wins over = in one block, whatever their order", () => {
  const { tick } = simulate(`module top (input clk, c, output reg [3:0] q);
    always @(posedge clk) begin if (c) q <= 1; q = 2; end endmodule`);
  expect([tick({ c: 1 }).q, tick({ c: 0 }).q]).toEqual([1, 2]);
});

test("iff gates the clock event", () => {
  const { tick } = simulate(`module top (input clk, en, input [3:0] d, output logic [3:0] q);
    always_ff @(posedge clk iff en) q <= d; endmodule`);
  expect([tick({ en: 1, d: 3 }).q, tick({ en: 0, d: 4 }).q]).toEqual([3, 3]);
});

test("a break that follows a continue counts only if it is reached", () => {
  const { set } = simulate(`module top (input [3:0] skip, stop, output logic [3:0] seen);
    always_comb begin
      seen = 0;
      for (int i = 0; i < 4; i++) begin if (skip[i]) continue; if (stop[i]) break; seen[i] = 1; end
    end endmodule`);
  expect(set({ skip: 0b0010, stop: 0b1010 }).seen).toBe(0b0101);
});

test("a ref argument is written back, and one that is only read drives nothing", () => {
  const source = `module top (input [3:0] d, output logic [3:0] y);
    function automatic void add(ref logic [3:0] sum, const ref logic [3:0] term); sum += term; endfunction
    always_comb begin y = 1; add(y, d); end endmodule`;
  expect([cellCounts(source), simulate(source).set({ d: 4 }).y]).toEqual([{ add: 1 }, 5]);
});

test("initial values come from declarations, blocks, attributes, constant wires and two-state types", () => {
  const { set } =
    simulate(`module top (input clk, output reg [3:0] a = 1, b, e, output bit [3:0] f, output [3:0] c);
    (* init = 4'd3 *) reg [3:0] r; assign c = r;
    wire [3:0] w = 4'd2 + r[3] * 0; wire [3:0] v = w << 1;
    initial begin b <= a + 1; a <= 7; e = v; end
    always @(posedge clk) {a, b, r, e, f} <= 0; endmodule`);
  expect(set()).toEqual({ a: 7, b: 2, c: 3, e: 4, f: 0 });
});

test("blocks that share a loop variable do not clash", () => {
  const counts = cellCounts(`module top (input clk, input [1:0] d, output reg [1:0] p, q); integer i;
    always @* for (i = 0; i < 2; i = i + 1) p[i] = d[1 - i];
    always @(posedge clk) if (d[0]) for (i = 0; i < 2; i = i + 1) q[i] <= d[i]; endmodule`);
  expect(counts).toEqual({ flipFlop: 1, mux: 1 });
});
