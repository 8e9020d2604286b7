import { expect, test } from "vitest";
import { readJson } from "../../bitstream-json/read.js";
import { printNetlist } from "../../core/netlist/text/print.js";
import { errorOf, load } from "../core/formats/support.js";

const inModule = (members) => `{"modules": {"top": {\n${members}\n}}}`;

test("ports keep the file's order, nets may have any numbers, and an unknown cell keeps its directions", async () => {
  const [netlist] = await load(
    readJson,
    inModule(`"ports": {"b": {"direction": "input", "bits": [900000000]}, "0": {"direction": "output", "bits": [0, "1"]}},
      "cells": {"u": {"type": "PLL", "parameters": {"N": -1, "T": "01 "}, "port_directions": {"I": "input", "O": "output"},
        "connections": {"I": [900000000], "O": [0]}}},
      "netnames": {"b": {"bits": [900000000], "attributes": {"LOC": "A1"}}}`),
  );
  expect(printNetlist(netlist)).toBe(`input b:1 attributes=(LOC="A1")
%1:1 = instance PLL [I=b, output O:1] name=u parameters=(N=32'shffffffff, T="01")
output "0":2 = {1, %1}
`);
});

test.each([
  ["", /^1:1: this is not JSON/],
  [inModule(`"ports": {,}`), /^2:11: this is not JSON/],
  [inModule(`"ports": nil`), /^2:11: this is not JSON/],
  ["[]", /^1:1: the netlist must be object/],
  [
    inModule(`"ports": {"a/b": {"bits": [2]}}`),
    /^2:11: modules.top.ports.a\/b must have required property 'direction'/,
  ],
  [
    inModule(`"cells": {\n"c": {"type": "T", "connections": {"A": ["2"]}}}`),
    /^3:1: .*connections.A.0 must match/,
  ],
  [
    inModule(`"cells": {\n"c": {"type": "$not", "connections": {}}}`),
    /^3:1: cell c of type \$not lacks its port Y/,
  ],
])("%j is refused", async (text, message) => {
  expect(await errorOf(load(readJson, text))).toMatch(message);
});
