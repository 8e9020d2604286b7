import { expect, test } from "vitest";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { validate } from "../../../core/netlist/validate.js";

test.each([
  ["y:2 = and a c", "an operand of 1 bits where 2 belong"],
  ["y:2 = select a [a] a", "one select for each arm"],
  ["y:1 = match a [[2'bz0]]", "has a pattern"],
  ["y:1 = lut c 4'b1000", "too long a table"],
  ["y:2 = flipFlop a c init=a", "starts from, a signal"],
  ["y:1 = memory m 2 4 init=2'b00", "has contents"],
  ["y:1 = memory m 2 4 writes=[c a a a overrides=[0]]", "not earlier"],
  ["y:2 = memoryRead c a", "does not read a memory"],
  ["y:0 = instance T [A=a, A=c]", "lists a pin twice"],
])("%s is invalid", (cell, fault) => {
  expect(() => validate(parseNetlist(`input a:2, c:1\n${cell}`))).toThrow(fault);
});

test("a removed cell may have readers only until the sweep", () => {
  const netlist = parseNetlist("input a:1\noutput y:1 = not a");
  netlist.remove(netlist.nodesOf("not")[0]);
  expect(() => validate(netlist)).toThrow("port y reads undriven net");
  netlist.sweep();
  expect(() => validate(netlist)).not.toThrow();
});
