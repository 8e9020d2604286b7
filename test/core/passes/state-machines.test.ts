import { expect, test } from "vitest";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { validate } from "../../../core/netlist/validate.js";
import { recodeStateMachines } from "../../../core/passes/registers/state-machines.js";
import { expectRefines } from "../../support/simulator.js";

/** Steps through 0, 1, 2, 5 and 7 while `go` is high. */
const machine = (declaration = "", init = "", more = "") => `
  input clk:1, go:1, a:3
  rst:1 = equal a 3'h0
  m:4 = match state [[3'h0], [3'h1], [3'h2], [3'h5]]
  stepped:3 = select m [3'h1, 3'h2, 3'h5, 3'h7] 3'h0
  held:3 = mux go stepped state
  next:3 = mux rst 3'h1 held
  name state:3 ${declaration} = flipFlop next clk ${init}
  output last:1 = equal state 3'h7
  output early:1 = match state [[3'b0xx, 3'h5]]
  ${more}`;

test.each([
  ["a machine gets one flip-flop per state", machine(), 5],
  ["an initial value keeps the encoding", machine("", "init=3'h2"), 3],
  ["unless fsm_encoding asks", machine('attributes=(fsm_encoding="one-hot")', "init=3'h2"), 5],
  ["fsm_encoding can forbid it", machine('attributes=(fsm_encoding="none")'), 3],
  ["a state that is shown keeps its encoding", machine("", "", "output shown:1 = state[0]"), 3],
  ["so does a next state that is used", machine("", "", "output soon:1 = equal held 3'h7"), 3],
])("%s", (_, text, width) => {
  const netlist = parseNetlist(text);
  recodeStateMachines(netlist);
  validate(netlist);
  expect(netlist.nodesOf("flipFlop").map((node) => node.output.length)).toEqual([width]);
  expectRefines(parseNetlist(text), netlist, 100);
});
