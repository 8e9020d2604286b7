import fc from "fast-check";
import { expect, test } from "vitest";
import { Solver } from "../../../core/sat/solver.js";

function solverWith(variables, clauses) {
  const solver = new Solver();
  for (let variable = 0; variable < variables; variable++) solver.addVariable();
  for (const clause of clauses) solver.addClause(clause);
  return solver;
}

function pigeonholes(holes) {
  const sits = (pigeon, hole) => 2 * (pigeon * holes + hole);
  const clauses = [];
  for (let pigeon = 0; pigeon <= holes; pigeon++) {
    clauses.push(Array.from({ length: holes }, (_, hole) => sits(pigeon, hole)));
    for (let hole = 0; hole < holes; hole++) {
      for (let other = 0; other < pigeon; other++)
        clauses.push([sits(pigeon, hole) + 1, sits(other, hole) + 1]);
    }
  }
  return solverWith(holes * (holes + 1), clauses);
}

test("answers agree with enumeration as clauses are added and assumptions change", () => {
  const literal = fc.nat(15);
  const step = fc.tuple(
    fc.array(fc.array(literal, { minLength: 1, maxLength: 4 })),
    fc.array(literal, { maxLength: 3 }),
  );
  const property = fc.property(fc.array(step), (steps) => {
    const solver = solverWith(8, []);
    const clauses = [];
    for (const [added, assumptions] of steps) {
      for (const clause of added) solver.addClause(clause);
      clauses.push(...added);
      const isModel = (holds) => assumptions.every(holds) && clauses.every((clause) => clause.some(holds));
      const exists = [...Array(256).keys()].some((bits) =>
        isModel((l) => ((bits >> (l >> 1)) & 1) !== (l & 1)),
      );
      expect(solver.solve(assumptions)).toBe(exists ? "satisfiable" : "unsatisfiable");
      if (exists) expect(isModel((l) => solver.holds(l))).toBe(true);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a search stops at its conflict limit, and a later one finishes", () => {
  const solver = pigeonholes(7);
  expect(solver.solve([], 50)).toBe("undecided");
  expect(solver.conflicts).toBeLessThan(70);
  expect(solver.solve()).toBe("unsatisfiable");
  // Enough to have dropped learnt clauses on the way.
  expect(solver.conflicts).toBeGreaterThan(2000);
});

test("a reset forgets a contradiction", () => {
  const solver = solverWith(1, [[0], [1]]);
  expect(solver.solve()).toBe("unsatisfiable");
  solver.reset();
  solver.addClause([2 * solver.addVariable()]);
  expect(solver.solve()).toBe("satisfiable");
});
