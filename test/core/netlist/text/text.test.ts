import { expect, test } from "vitest";
import { parseNetlist } from "../../../../core/netlist/text/parse.js";
import { printNetlist } from "../../../../core/netlist/text/print.js";
import { validate } from "../../../../core/netlist/validate.js";

const EVERY_KIND = `module "odd name" (top=32'h1, note="text", ratio=1.5)
input clk:1
input a:8 offset=2 upto signed attributes=(keep=1'b1)
input b:8
inout pad:1
%1:2 = instance SB_IO [inout PACKAGE_PIN=pad, D_OUT_0=a[1], output D_IN_0:1] name=io parameters=(PIN_TYPE=6'b101001)
%2:1 = parity a
%3:1 = tristate %2 b[0]
%4:1 = bus pad {%3, %1[0]}
output pad:1 = %4
%5:2 = match a[1:0] [[2'b00, 2'b11], [2'bx1]]
%6:8 = not a
name sum:8 = add %6 b carryIn=1
%7:8 = and a b
%8:8 = select %5 [sum, %7] 8'bx
%9:1 = less a b signed
output q:8 = flipFlop %8 clk fallingEdge enable=%9 reset=b[7] resetValue=8'h0 resetOverEnable=false init=8'hff
%10:1 = memory ram 2 2 init=4'b10x1 writes=[clk a[0] b[1:0] 2'b11, clk a[1] b[3:2] 2'b01 overrides=[0]]
%11:2 = memoryRead %10 b[0]
%12:4 = shift right a b[1:0] stride=2 fill=1'bx
%13:8 = divide remainder flooring a b
%14:1 = lut a[1:0] 4'b1000
%15:1 = latch %14 clk init=0
output y:10 = {%15, 0, %13[7:6], %12, %11}
name "g[0].w":2 = {a[0], a[1]}
`;

test("every kind of statement prints as it was read", () => {
  const netlist = parseNetlist(EVERY_KIND);
  validate(netlist);
  expect(printNetlist(netlist)).toBe(EVERY_KIND);
});

test("without names, labels and the order of cells do not show", () => {
  const print = (text) => printNetlist(parseNetlist(text), { names: false });
  const forwards = print(`
    input s:1, a:8, b:8
    ab:8 = add a b     # a comment
    name na:8 = not a
    output y:8 = mux s ab na`);
  const backwards = print(`
    input s:1, a:8, b:8
    output y:8 = mux s sum inverse
    inverse:8 = not a
    sum:8 = add a b`);
  expect(backwards).toBe(forwards);
  expect(forwards).toContain("%1:8 = add a b\n%2:8 = not a\noutput y:8 = mux s %1 %2\n");
});

test("a register may read itself, and a label may be called like a kind", () => {
  const netlist = parseNetlist(`
    input clk:1, select:2
    output q:1 = flipFlop q clk
    output y:1 = select[1]`);
  const [register] = netlist.nodesOf("flipFlop");
  expect(register.cell.data).toEqual(register.output);
  expect(netlist.ports[3].output).toEqual([netlist.ports[1].input[1]]);
});

test.each([
  ["output y:1 = not q", "q is not defined"],
  ["input a:2\noutput y:1 = not a", "the result has 2 bits, not 1"],
  ["input a:2\noutput y:1 = a[2]", "no such bits in a"],
  ["input a:2\noutput y:2 = mux a a a", "expected one bit"],
  ["input a:2\noutput y:2 = add a a carry=1", "unknown field 'carry'"],
  ["input a:2\na:2 = 2'b00", "defined twice"],
])("%j is refused", (text, message) => {
  expect(() => parseNetlist(text)).toThrow(message);
});
