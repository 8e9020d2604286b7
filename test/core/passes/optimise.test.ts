import fc from "fast-check";
import { test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { validate } from "../../../core/netlist/validate.js";
import { lowerProducts } from "../../../core/passes/arithmetic/index.js";
import { optimise } from "../../../core/passes/optimise.js";
import { randomNetlist } from "../../support/random-netlist.js";
import { expectRefines } from "../../support/simulator.js";

test.each([
  ["the word-level clean-up", (netlist) => optimise(netlist, new Diagnostics())],
  ["products with gated sums", (netlist) => lowerProducts(netlist, "sum")],
  ["products with gated operands", (netlist) => lowerProducts(netlist, "operand")],
])("random netlists behave the same after %s", (_, pass) => {
  const property = fc.property(fc.noShrink(fc.nat()), (seed) => {
    const netlist = randomNetlist(seed);
    pass(netlist);
    validate(netlist);
    expectRefines(randomNetlist(seed), netlist, 12, seed, seed % 2);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
