import { expect, test } from "vitest";
import { Pacer } from "../../../core/aig/optimise/pacer.js";

/** How many of the next `count` nodes are tried. */
function triesIn(pacer, count, succeeds) {
  let tries = 0;
  for (let node = 0; node < count; node++) {
    if (pacer.skips()) continue;
    pacer.record(succeeds);
    tries++;
  }
  return tries;
}

test("a barren stretch of a large graph is sampled, and the rest is tried in full", () => {
  const pacer = new Pacer();
  expect(triesIn(pacer, 16_000, false)).toBe(16_000);
  expect(triesIn(pacer, 80_000, false)).toBeLessThan(12_000);
  expect(triesIn(pacer, 20_000, true)).toBeGreaterThan(18_000);
});
