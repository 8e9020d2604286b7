import fc from "fast-check";
import { test } from "vitest";
import { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import { validate } from "../../core/netlist/validate.js";
import { TimingConstraints } from "../../core/timing/constraints.js";
import { TARGETS } from "../../targets/registry.js";
import { isSimulatedDirectly, simulated } from "../support/families.js";
import { randomNetlist } from "../support/random-netlist.js";
import { expectRefines } from "../support/simulator.js";

const context = { diagnostics: new Diagnostics(), isTop: true, threads: 1, report: () => {} };

test.each(TARGETS)("random netlists behave the same after synth_$name", async (target) => {
  const property = fc.asyncProperty(fc.noShrink(fc.nat()), fc.boolean(), async (seed, nodffe) => {
    const netlist = randomNetlist(seed);
    // A third each: no constraint, a period that is never met, and one that always is.
    const constraints = Object.assign(new TimingConstraints(), { defaultPeriod: [0, 500, 1e6][seed % 3] });
    const timingGoals = constraints.defaultPeriod ? { constraints, model: target.timing({}) } : undefined;
    for (const stage of target.stages({ nodffe, nodsp: true })) {
      await stage.run(netlist, { ...context, timingGoals });
      validate(netlist);
    }
    expectRefines(randomNetlist(seed), simulated(netlist, target), 12, seed);
  });
  await fc.assert(property, { seed: 1, numRuns: isSimulatedDirectly(target) ? 60 : 12 });
});
