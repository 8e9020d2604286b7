import { describe, expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { printNetlist } from "../../../core/netlist/text/print.js";
import { validate } from "../../../core/netlist/validate.js";
import { compareBySubtraction } from "../../../core/passes/arithmetic/adders.js";
import { shortenSums } from "../../../core/passes/arithmetic/sums/index.js";
import { pruneMuxTrees } from "../../../core/passes/muxes/prune.js";
import { tabulateCases } from "../../../core/passes/muxes/tables.js";
import { optimise } from "../../../core/passes/optimise.js";
import { simplify } from "../../../core/passes/simplify/index.js";
import { expectRefines } from "../../support/simulator.js";

const INPUTS = "input clk:1, s:1, t:1, a:4, b:4, c:4\n";
const structureOf = (netlist) => printNetlist(netlist, { names: false });

function expectRewrite(pass, before, after) {
  const netlist = parseNetlist(INPUTS + before);
  pass(netlist, new Diagnostics());
  validate(netlist);
  expect(structureOf(netlist)).toBe(structureOf(parseNetlist(INPUTS + after)));
  expectRefines(parseNetlist(INPUTS + before), netlist);
}

describe("simplify", () => {
  test.each([
    ["constants fold bit by bit", "output y:4 = and a 4'b1100", "output y:4 = {a[3:2], 2'b00}"],
    ["an x arm gives way", "output y:4 = mux s 4'bx b", "output y:4 = b"],
    ["an x condition takes the else branch", "output y:4 = mux 1'bx a b", "output y:4 = b"],
    ["twins merge", "p:4 = add a b\nq:4 = add b a\noutput y:4 = xor p q", "output y:4 = 4'h0"],
    ["unread bits go", "p:4 = add b a\noutput y:2 = p[1:0]", "output y:2 = add b[1:0] a[1:0]"],
    [
      "a sum is no wider than its operands need",
      "output y:8 = add {4'h0, b} {4'h0, a}",
      "p:5 = add {0, b} {0, a}\noutput y:8 = {3'h0, p}",
    ],
    ["a comparison beyond the range is constant", "output y:1 = less {0, a} 5'h10", "output y:1 = 1"],
    [
      "a register that only stores its initial value is constant",
      "output y:2 = flipFlop {0, s} clk init=2'b00",
      "q:1 = flipFlop s clk init=0\noutput y:2 = {0, q}",
    ],
    [
      "registers merge only if they power up alike",
      "output y:3 = flipFlop {s, s, s} clk init=3'b100",
      "q:2 = flipFlop {s, s} clk init=2'b10\noutput y:3 = {q, q[0]}",
    ],
    [
      "an inverted clock becomes the other edge",
      "n:1 = not clk\noutput y:4 = flipFlop a n",
      "output y:4 = flipFlop a clk fallingEdge",
    ],
  ])("%s", (_, before, after) => expectRewrite(simplify, before, after));

  test("kept registers are not merged", () => {
    const netlist = parseNetlist(`${INPUTS}
      output p:1 = flipFlop s clk
      output q:1 = flipFlop s clk
      name copy:1 attributes=(keep=1'b1) = q`);
    simplify(netlist);
    expect(netlist.nodesOf("flipFlop")).toHaveLength(2);
  });
});

test("a mux skips an inner one whose condition it has settled", () => {
  expectRewrite(
    pruneMuxTrees,
    "p:4 = mux s a b\nq:4 = mux t p c\noutput y:4 = mux s q b",
    "q:4 = mux t a c\noutput y:4 = mux s q b",
  );
});

describe("register controls", () => {
  test.each([
    [
      "a reset outside an enable",
      "p:4 = mux t a y\nd:4 = mux s 4'h5 p\noutput y:4 = flipFlop d clk",
      "output y:4 = flipFlop a clk enable=t reset=s resetValue=4'h5",
    ],
    [
      "a reset inside an enable",
      "p:4 = mux s 4'h5 a\nd:4 = mux t p y\noutput y:4 = flipFlop d clk",
      "output y:4 = flipFlop a clk enable=t reset=s resetValue=4'h5 resetOverEnable=false",
    ],
    [
      "a mux that others read is left alone",
      "output d:4 = mux t a y\noutput y:4 = flipFlop d clk",
      "output d:4 = mux t a y\noutput y:4 = flipFlop d clk",
    ],
  ])("%s", (_, before, after) => expectRewrite(optimise, before, after));
});

test("a one-bit term becomes the carry", () => {
  expectRewrite(shortenSums, "p:4 = add a b\noutput y:4 = add p {3'h0, s}", "output y:4 = add b a carryIn=s");
});

test("signed and unsigned comparisons share the design's subtractor", () => {
  const text = `${INPUTS}
    n:4 = not b
    output d:4 = add a n carryIn=1
    output below:1 = less a b
    output negative:1 = less a b signed`;
  const netlist = parseNetlist(text);
  compareBySubtraction(netlist, () => false);
  expect([netlist.nodesOf("add").length, netlist.nodesOf("less").length]).toEqual([1, 0]);
  expectRefines(parseNetlist(text), netlist);
});

test("the constant bits of a case become a table, and the others stay", () => {
  expectRewrite(
    tabulateCases,
    "m:2 = match a[1:0] [[2'b00], [2'b1x]]\noutput y:2 = select m [{s, 1}, {t, 0}] 2'b01",
    `m:2 = match a[1:0] [[2'b00], [2'b1x]]
     p:1 = select m [s, t] 0
     q:1 = shift right 4'b0011 a[1:0] fill=1'bx
     output y:2 = {p, q}`,
  );
});
