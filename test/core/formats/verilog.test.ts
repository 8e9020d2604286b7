import { expect, test } from "vitest";
import { writeVerilog } from "../../../core/formats/verilog/write.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { designOf } from "./support.js";

const write = (text, options?) => writeVerilog(designOf(parseNetlist(text)), options);

test("ports keep their ranges, and a signed one is read as unsigned", () => {
  const text = write("input a:2 offset=3 upto signed, b:2\noutput y:1 = less a {a[0], b[1]}");
  expect(text).toContain("input wire signed [3:4] a,\n  input wire [1:0] b,\n  output wire y\n");
  expect(text).toContain("assign y_less = {a} < {a[4], b[1]};");
});

test("keywords and odd names are escaped", () => {
  const text = write('input logic:1, "a.b c":1\noutput "x//y":1 = and logic "a.b c"');
  expect(text).toContain("assign \\x/%2fy_and  = \\logic  & \\a.b%20c ;");
});

test("a register takes its name from the source, and an inverted reset its own edge", () => {
  const text = write(`
    input clk:1, rst_n:1, en:1, d:2
    reset:1 = not rst_n
    name count:2 = flipFlop d clk enable=en clear=reset clearValue=2'b01 init=2'bx1
    output y:2 = count`);
  expect(text).toContain("reg [1:0] count = 2'bx1;");
  expect(text).toContain(
    "always @(posedge clk, negedge rst_n)\n    if (!rst_n) count <= 2'b01;\n    else if (en) count <= d;",
  );
});

test("attributes are kept, commented or left out", () => {
  const instance = `u:0 = instance PLL [] name=u parameters=(F=2.0, S="a\\"b") attributes=(BEL="X1")`;
  expect(write(instance)).toContain(`(* BEL = "X1" *) PLL #(.F(2.0), .S("a\\"b")) u ();`);
  expect(write(instance, { attributes: "comment" })).toContain(`/* BEL = "X1" */ PLL`);
  expect(write(instance, { attributes: "omit" })).not.toContain("BEL");
});
