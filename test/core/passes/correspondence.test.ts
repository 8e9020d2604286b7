import { expect, test } from "vitest";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { validate } from "../../../core/netlist/validate.js";
import { mergeEquivalentRegisters } from "../../../core/passes/registers/correspondence.js";
import { expectRefines } from "../../support/simulator.js";

const counter = (name: string, settings: string, step = "a") =>
  `${name}_next:2 = add ${name} ${step}\noutput ${name}:2 = flipFlop ${name}_next clk ${settings}\n`;

test.each([
  ["counters that start alike merge", counter("p", "init=2'h1") + counter("q", "init=2'h1"), 2],
  ["one without an initial value takes its twin's", counter("p", "") + counter("q", "init=2'h0"), 2],
  ["bits that start opposite stay opposite", counter("p", "init=2'h0") + counter("q", "init=2'h2"), 2],
  ["a bit that never leaves its value is constant", counter("p", "init=2'h1", "{s, 0}"), 1],
  ["another edge is another domain", counter("p", "init=2'h0") + counter("q", "fallingEdge init=2'h0"), 4],
  ["so is another clear", counter("p", "init=2'h0") + counter("q", "clear=s clearValue=2'h0 init=2'h0"), 4],
  [
    "an x is not taken to be what would suit",
    `m:2 = mux s a 2'bx\n${counter("p", "init=2'h0", "m")}${counter("q", "init=2'h0")}`,
    4,
  ],
])("%s", (_, body, bits) => {
  const text = `input clk:1, s:1, a:2\n${body}`;
  const netlist = parseNetlist(text);
  mergeEquivalentRegisters(netlist);
  validate(netlist);
  expect(netlist.nodesOf("flipFlop").flatMap((node) => node.output)).toHaveLength(bits);
  expectRefines(parseNetlist(text), netlist);
});
