import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkEquivalence } from "../../core/aig/equivalence.js";
import { parseAiger, writeAiger } from "../../core/formats/aiger/index.js";
import { writeDimacs } from "../../core/formats/dimacs.js";
import { Solver } from "../../core/sat/solver.js";
import { multiplier, randomAig, randomFormula, truthTables } from "../support/random-logic.js";
import { inScratchFolder, lutsmith, run } from "../support/tools.js";

function cadical(formula) {
  const { status, error } = spawnSync("cadical", ["-q"], { input: formula });
  if (error) throw error;
  return { 10: "satisfiable", 20: "unsatisfiable" }[status];
}

function save(folder, aig) {
  const inputNames = aig.inputs.map((_, index) => `a${index}`);
  const outputNames = aig.outputs.map((_, index) => `y${index}`);
  const circuit = { aig, latches: [], latchNames: [], inputNames, outputNames };
  writeFileSync(join(folder, "in.aig"), writeAiger(circuit, "binary"));
}

test("the solver agrees with CaDiCaL on random formulas at the threshold", () => {
  const verdicts = new Set();
  for (let seed = 0; seed < 40; seed++) {
    const variables = 20 + 4 * seed;
    const clauses = randomFormula(seed, variables);
    const solver = new Solver();
    for (let variable = 0; variable < variables; variable++) solver.addVariable();
    for (const clause of clauses) solver.addClause(clause);
    const lines = clauses.map(
      (clause) => `${clause.map((l) => ((l >> 1) + 1) * (l & 1 ? -1 : 1)).join(" ")} 0\n`,
    );
    const verdict = solver.solve();
    expect(verdict).toBe(cadical(`p cnf ${variables} ${clauses.length}\n${lines.join("")}`));
    if (verdict === "satisfiable")
      expect(clauses.every((clause) => clause.some((l) => solver.holds(l)))).toBe(true);
    verdicts.add(verdict);
  }
  expect(verdicts.size).toBe(2);
});

test("CaDiCaL satisfies our DIMACS just where an output can be true", () => {
  const verdicts = Array.from({ length: 30 }, (_, seed) => {
    const aig = randomAig(seed, 3, 12, 1);
    const verdict = cadical(writeDimacs(aig));
    expect(verdict).toBe(truthTables(aig)[0][0] === 0 ? "unsatisfiable" : "satisfiable");
    return verdict;
  });
  expect(new Set(verdicts).size).toBe(2);
});

test("what ABC makes of our AIGER is read back and proven equal, until it is broken", () =>
  inScratchFolder(async (folder) => {
    const aig = multiplier(10);
    save(folder, aig);
    await run("berkeley-abc", ["-c", "read in.aig; dc2; if -g; strash; write_aiger out.aig"], folder);
    const theirs = parseAiger(readFileSync(join(folder, "out.aig")), "out.aig").aig;
    expect(theirs.andCount).not.toBe(aig.andCount);
    expect(checkEquivalence(aig, theirs).verdict).toBe("equivalent");
    theirs.outputs[9] = theirs.or(theirs.outputs[9], theirs.and(theirs.outputs[19], theirs.outputs[18]));
    expect(checkEquivalence(aig, theirs)).toMatchObject({ verdict: "different", output: 9 });
  }));

test.each([
  "abc -lut 4",
  "abc -lut 6 -effort high -goal area",
  "abc -lut 5 -goal speed",
  "abc -lut 8 -effort fast",
  "flowmap",
])("ABC proves the result of %s", (command) =>
  inScratchFolder(async (folder) => {
    for (const aig of [multiplier(8), randomAig(3, 40, 600, 30)]) {
      save(folder, aig);
      await lutsmith(["-q", "-p", `read_aiger in.aig; ${command}; write_blif out.blif`], folder);
      expect(await run("berkeley-abc", ["-c", "cec in.aig out.blif"], folder)).toContain("are equivalent");
    }
  }),
);
