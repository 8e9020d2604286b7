import { expect, test } from "vitest";
import { Builder } from "../../../core/netlist/builder.js";
import { Netlist } from "../../../core/netlist/netlist.js";
import { ZERO } from "../../../core/netlist/value.js";
import { netsOnPins, PinChooser } from "../../../targets/ice40/pins.js";

const netlist = new Netlist("top");
const [a, b, c, d, carryIn, left, right] = netlist.placeholder(7);
for (const CI of [carryIn, ZERO])
  new Builder(netlist).primitive("SB_CARRY", {
    inputs: { I0: [left], I1: [right], CI: [CI] },
    outputs: { CO: 1 },
  });

test.each([
  ["the latest signal is on I3", [a, b, c, d], [a, b, c, d]],
  ["a small LUT leaves the slow pins open", [a, b], [ZERO, ZERO, a, b]],
  ["what enters a chain is not on I3", [a, b, carryIn], [ZERO, a, carryIn, b]],
  ["nor if it is the only input", [carryIn], [ZERO, ZERO, carryIn, ZERO]],
  ["a chain's first operands are not on I1 and I2", [left, right, a], [ZERO, left, a, right]],
])("%s", (_, inputs, pins) => {
  expect(netsOnPins(inputs, new PinChooser(netlist).choose(inputs))).toEqual(pins);
});
