import { describe, expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { validate } from "../../../core/netlist/validate.js";
import { compareBySubtraction } from "../../../core/passes/arithmetic/adders.js";
import { optimise } from "../../../core/passes/optimise.js";
import { orderLogic } from "../../../core/passes/order.js";
import { arithmeticStage } from "../../../targets/common/stages.js";
import { randomArithmetic, SHAPES } from "../../support/random-arithmetic.js";
import { expectRefines } from "../../support/simulator.js";

const SEEDS = 100;

function lower(netlist) {
  optimise(netlist, new Diagnostics());
  arithmeticStage("operand").run(netlist, { report() {} });
  compareBySubtraction(netlist, () => false);
  validate(netlist);
  expect(orderLogic(netlist).cycles).toEqual([]);
  return netlist;
}

test.each(Object.keys(SHAPES))("random %s behave the same once lowered", (shape) => {
  for (let seed = 0; seed < SEEDS; seed++)
    expectRefines(randomArithmetic(shape, seed), lower(randomArithmetic(shape, seed)), 30, seed);
});

describe("sums and differences, of which a late sign chooses", () => {
  /** Sharing makes `x` wait for each sign. With `feedsBack`, the next sign then waits for `x`. */
  function addersLeft(steps, feedsBack) {
    const step = (at) => `t${at}:8 = add ${feedsBack ? "x" : "z"}${at} b
      z${at + 1}:8 = xor t${at} a
      p${at}:8 = add x${at} a
      m${at}:8 = add x${at} i carryIn=1
      x${at + 1}:8 = mux z${at + 1}[7] p${at} m${at}\n`;
    const body = Array.from({ length: steps }, (_, at) => step(at)).join("");
    const text = `input a:8, b:8, x0:8, z0:8\ni:8 = not a\n${body}output y:8 = not x${steps}`;
    const netlist = parseNetlist(text);
    optimise(netlist, new Diagnostics());
    return netlist.nodesOf("add").length;
  }

  test("stay apart where the wait is much of the period", () => {
    expect(addersLeft(1, false)).toBe(3);
  });

  test("do not all share where the waits add up", () => {
    expect(addersLeft(12, true)).toBeGreaterThanOrEqual(3 * 12 - 2);
  });

  test("share where the waits do not add up", () => {
    expect(addersLeft(12, false)).toBe(2 * 12);
  });
});

describe("the operators that are left", () => {
  const INPUTS = "input s:1, n:3, a:8, b:8, c:8\n";
  test.each([
    ["a constant is factored", "output y:16 = multiply {8'h0, a} 16'd45", { add: 2 }],
    [
      "constants share their multiples",
      "output y:16 = multiply {8'h0, a} 16'd13\noutput z:16 = multiply {8'h0, a} 16'd37",
      { add: 3 },
    ],
    [
      "equal weights are applied once",
      "p:8 = multiply a 8'd21\nq:8 = multiply b 8'd21\noutput y:8 = add p q",
      { add: 3 },
    ],
    ["constant terms are added up", "p:8 = add a 8'd3\noutput y:8 = add p 8'd9", { add: 1 }],
    ["a sum is also its low end", "output y:8 = add a b\noutput z:9 = add {0, a} {0, b}", { add: 1 }],
    ["a small divisor is a table", "output y:8 = divide quotient unsigned a 8'd10", { add: 0 }],
    ["a signed division by 4 only rounds", "output y:8 = divide quotient truncating a 8'd4", { add: 1 }],
    [
      "a trial subtraction needs no comparator",
      "l:1 = less a b\ni:8 = not b\nd:8 = add a i carryIn=1\noutput y:8 = mux l a d",
      { add: 1, less: 0 },
    ],
    [
      "a minimum and a maximum share a comparator",
      "l:1 = less a b\ng:1 = less b a\noutput y:8 = mux l a b\noutput z:8 = mux g a b",
      { less: 1 },
    ],
    [
      "a tie matters where a third word is chosen",
      "l:1 = less a b\ng:1 = less b a\noutput y:8 = mux l a c\noutput z:8 = mux g a c",
      { less: 2 },
    ],
    [
      "greater is neither less nor equal",
      "output l:1 = less a b\noutput g:1 = less b a\noutput e:1 = equal a b",
      { less: 1 },
    ],
    [
      "a rotation is one shift",
      `i:3 = not n
       m:4 = add {1, i} 4'd8 carryIn=1
       l:8 = shift left a n
       r:8 = shift right a m
       output y:8 = or l r`,
      { shift: 1, add: 0 },
    ],
    ["a mask needs no adder", "p:8 = shift left 8'd1 n\noutput y:8 = add p 8'hff", { add: 0 }],
    [
      "shifts both ways share a shifter",
      "l:8 = shift left a n\nr:8 = shift right a n\noutput y:8 = mux s l r",
      { shift: 1 },
    ],
  ])("%s", (_, text, counts) => {
    const netlist = lower(parseNetlist(INPUTS + text));
    for (const [kind, count] of Object.entries(counts))
      expect(netlist.nodesOf(kind), kind).toHaveLength(count);
    expectRefines(parseNetlist(INPUTS + text), netlist, 200);
  });
});

test("a comparison that reads the difference is not fused into a loop", () => {
  const text = `input a:4, b:4
    i:4 = not b
    d:4 = add a i carryIn=1
    l:1 = less {d[0], a} {0, b}
    output y:4 = mux l a d`;
  const netlist = lower(parseNetlist(text));
  expect(netlist.nodesOf("opaque")).toEqual([]);
  expectRefines(parseNetlist(text), netlist, 200);
});

test("the first steps of a long division are only as wide as their remainders", () => {
  const text = `input a:3, b:8
    i:8 = not b
    l:1 = less {6'h0, a[2:1]} b
    d:8 = add {6'h0, a[2:1]} i carryIn=1
    r:8 = mux l {6'h0, a[2:1]} d
    m:1 = less {r[6:0], a[0]} b
    e:8 = add {r[6:0], a[0]} i carryIn=1
    output y:8 = mux m {r[6:0], a[0]} e`;
  const netlist = lower(parseNetlist(text));
  // Each has a bit for the rest of the divisor, and one for the sign.
  expect(netlist.nodesOf("add").map(({ output }) => output.length)).toEqual([4, 5]);
  expectRefines(parseNetlist(text), netlist, 400);
});
