import { expect, test } from "vitest";
import type { InputError } from "../../../core/diagnostics/diagnostic.js";
import { elaborateText, errorsOf } from "./support.js";

/** The items go on line 3. */
const inTop = (
  items: string,
) => `module leaf #(parameter N = 1) (input [3:0] a, output [3:0] y); assign y = a; endmodule
  module top (input clk, rst, input [3:0] d, output logic [3:0] q);
  ${items}
  endmodule`;

test.each([
  ["assign q = dd;", "unknown-name"],
  ["wire w; reg w;", "duplicate-declaration"],
  ["localparam A = B, B = A; assign q = A;", "circular-definition"],
  ["localparam A = d; assign q = A;", "not-constant"],
  ["assign q = d[0:3];", "reversed-select"],
  ["assign q[d] = 1;", "not-constant"],
  ["localparam P = 1; assign P = d;", "not-assignable"],
  ["assign q = {-1{d}};", "bad-replication"],
  ["assign q = d * 1.5;", "not-constant"],
  ["assign q = $past(d);", "unsupported"],
  ["logic [3:0] a [2]; assign q = a;", "type-mismatch"],
  ["logic [3:0] a [2]; assign a = '{1, 2, 3};", "bad-pattern"],
  ["enum logic {A, B, C} e; assign q = e;", "bad-enum"],
  ["logic [3:0] r = d; assign q = r;", "not-constant"],
  ["initial if (d) q = 1;", "not-constant"],
  ["function f(input a); endfunction assign q = f(1, 2);", "bad-call"],
  ["always q = d;", "bad-sensitivity"],
  ["always @(posedge clk or rst) q <= d;", "bad-sensitivity"],
  ["always @(posedge clk or negedge clk) q <= d;", "bad-sensitivity"],
  ["always @(posedge clk or posedge rst) q <= d;", "bad-sensitivity"],
  ["always @(posedge clk) begin q <= d; @(posedge clk) q <= 0; end", "unsupported"],
  ["always_comb break;", "bad-jump"],
  ["laef u ();", "unknown-module"],
  ["leaf u (.b(d));", "unknown-port"],
  ["leaf u (d, q, d);", "unknown-port"],
  ["leaf u (.a(d), .a(d));", "duplicate-connection"],
  ["leaf u (d, ~q);", "not-assignable"],
  ["leaf #(.M(1)) u ();", "unknown-parameter"],
  ["leaf u (); defparam u.M = 1;", "unknown-parameter"],
  ["leaf u [2:0] (.a({d, d}));", "port-width"],
  ["for (genvar i = 0; i < 2; i = i) wire w;", "endless-loop"],
  ["assign q = nowhere::P;", "unknown-package"],
  ['if (1) $error("no");', "user-error"],
  ["wire [1 << 30:0] w; assign q = d;", "limit-exceeded"],
  ["reg [31:0] m [1 << 30]; assign q = d;", "limit-exceeded"],
  ["always_comb repeat (1 << 30) q = d;", "limit-exceeded"],
  ["always_comb while (clk) q = d;", "limit-exceeded"],
  ["function automatic int f(int n); return f(n + 1); endfunction assign q = f(0);", "limit-exceeded"],
])("%s is refused as %s", (items, code) => {
  expect(errorsOf(inTop(items))).toEqual([expect.stringMatching(new RegExp(`^3: ${code}`))]);
});

test.each([
  ["assign w = d[0]; assign q = w;", "implicit-net"],
  ["wire [3:0] w; assign w[0] = clk; assign q = w;", "undriven"],
  ["assign q = 17;", "truncated-constant"],
  ["leaf u (d[1:0], q);", "port-width"],
  ["assign q = d[4];", "out-of-range"],
  ["always @(clk) q = d;", "incomplete-sensitivity"],
  ["always @(posedge clk, posedge rst) begin q[0] <= d[0]; if (rst) q[3:1] <= 0; end", "partial-reset"],
  ["always @(posedge clk) begin int n = 0; n++; q <= n; end", "implicit-static"],
  ["assign q = $random;", "simulation-only"],
  ['$warning("odd"); assign q = d;', "user-warning"],
])("%s gets the warning %s", (items, code) => {
  expect(elaborateText(inTop(items)).warnings).toEqual([`3: ${code}`]);
});

test.each([
  "assign q = -1;",
  "wire [3:0] w; assign w[0] = clk; assign q = w[0];",
  "leaf u (0, q);",
  "always_comb for (int i = 0; i < 4; i++) q[i] = i > 0 && d[i - 1];",
  'always @(posedge clk) begin q <= d; $display("%d", $time); if (d) $fatal(1); end',
])("%s gets no warning", (items) => {
  expect(elaborateText(inTop(items)).warnings).toEqual([]);
});

test("a run gives several errors, each once", () => {
  const errors = errorsOf(inTop("for (genvar i = 0; i < 4; i++) assign q[i] = one;\nalways @* q = two;"));
  expect(errors).toEqual([
    "3: unknown-name: 'one' is not declared",
    "4: unknown-name: 'two' is not declared",
  ]);
});

test("an error names the instance that led there, and a likely spelling", () => {
  const source = `module inner (input value, output y); assign y = valeu; endmodule
    module outer; if (1) begin : g inner i (); end endmodule module top; outer o (); endmodule`;
  let notes: string[] = [];
  try {
    elaborateText(source);
  } catch (error) {
    notes = (error as InputError).problems[0].notes.map((note) => note.message);
  }
  expect(notes).toEqual([expect.stringContaining("'value'"), "in the instance 'o.g.i'"]);
});

test("$error formats its message", () => {
  expect(errorsOf('module top; localparam N = 9; $error("N is %0d, not %s", N, "even"); endmodule')).toEqual([
    "1: user-error: N is 9, not even",
  ]);
});

test.each([
  ["module top; top u (); endmodule", "recursive-module"],
  ["module top #(N = 0); top #(N + 1) u (); endmodule", "limit-exceeded"],
])("endless recursion in %s is refused", (source, code) => {
  expect(errorsOf(source)).toEqual([expect.stringMatching(new RegExp(`^1: ${code}`))]);
});
