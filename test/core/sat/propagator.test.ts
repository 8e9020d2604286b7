import { expect, test } from "vitest";
import { HOLDS, NO_CLAUSE, Propagator, UNASSIGNED } from "../../../core/sat/propagator.js";

const VARIABLES = 12;

/** A propagator with one clause, which has moved down over the place of another. */
function afterFiltering(droppedSize, literals) {
  const propagator = new Propagator();
  for (let variable = 0; variable < VARIABLES; variable++) propagator.addVariable();
  const dropped = propagator.attach(Int32Array.of(1, 3, 5, 7), droppedSize, 0);
  propagator.attach(Int32Array.from(literals), literals.length, 0);
  propagator.filterClauses((clause) => clause !== dropped);
  return propagator;
}

test.each([2, 3, 4])("a clause that moves over one of %i literals implies just what it should", (dropped) => {
  for (let size = 2; size <= VARIABLES; size++) {
    const literals = Array.from({ length: size }, (_, variable) => 2 * variable);
    for (const last of literals) {
      const propagator = afterFiltering(dropped, literals);
      for (const literal of literals.filter((other) => other !== last)) {
        expect([propagator.values[literal], propagator.values[last]]).toEqual([UNASSIGNED, UNASSIGNED]);
        propagator.assign(literal ^ 1, NO_CLAUSE);
        expect(propagator.propagate()).toBe(NO_CLAUSE);
      }
      expect(propagator.values[last]).toBe(HOLDS);
      expect(propagator.trailSize).toBe(size);
    }
  }
});
