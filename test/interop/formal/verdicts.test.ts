// Seeded random questions, which Yosys and lutsmith must answer alike.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { succeed } from "../../flows/harness.js";
import { Random } from "../../support/random.js";
import { inScratchFolder, run } from "../../support/tools.js";

const VERDICT =
  /(?:no )?model found(?: for base case)?[.:](?: SUCCESS| FAIL)?|step proven: SUCCESS|proof failed|proved base case|successfully proven|Found a total|Eval result.*/g;

function expression(random: Random, leaves: string[], depth: number): string {
  if (depth === 0) return random.chance(0.2) ? `3'd${random.below(8)}` : random.pick(leaves);
  const [a, b, c] = [0, 1, 2].map(() => expression(random, leaves, depth - 1));
  return random.pick([
    `(${a} ${random.pick([..."+-&|^*", "&", ">>"])} ${b})`,
    `(${a} ${random.pick(["<", "=="])} ${b} ? ${c} : ${a})`,
  ]);
}

/** With `isTwisted`, one of its expressions is another. */
function design(seed: number, name: string, init: string, isTwisted = false): string {
  const random = new Random(seed);
  const next = (depth: number) => expression(random, ["a", "b", "p", "q"], depth);
  const [p, q, y] = [next(2), next(1), next(1)];
  const reset = random.pick(["", ", posedge rst"]);
  const twist = isTwisted ? random.pick([`~(~(${q}) + 3'd0)`, `${q} ^ (a == 5 && p == 2)`, next(1)]) : q;
  return `module ${name}(input clk, rst, input [2:0] a, b, output reg [2:0] p, output [2:0] y, shown);
    reg [2:0] q ${init};
    initial p = 0;
    always @(posedge clk ${reset}) if (rst) p <= 0; else p <= ${p};
    always @(posedge clk) q <= ${twist};
    assign y = ${y}, shown = q;
    \`ifdef CHECKS
      always @* assume (a != ${random.below(8)} && b == ${random.below(8)});
      always @(posedge clk) if (!rst) assert (p != ${1 + random.below(7)});
    \`endif
  endmodule\n`;
}

function question(random: Random): string {
  const level = () => random.below(8);
  const some = (...options: string[]) => options.filter(() => random.chance(0.4));
  // Without -seq, Yosys's base case passes over a state that repeats after a -set-at, and so misses failures.
  const steps = random.pick([
    "-seq 1",
    "-seq 3",
    "-seq 4 -prove-skip 2",
    "-seq 1 -tempinduct -maxsteps 4",
    "-seq 1 -tempinduct-baseonly -maxsteps 3",
  ]);
  const claim = random.pick([
    "-prove-asserts",
    `-prove p[${random.below(3)}] 0`,
    `-prove y[2] q[${random.below(3)}]`,
  ]);
  const goal = steps === "-seq 3" && random.chance(0.5) ? `-set-at 3 y,p 6'd${random.below(64)}` : claim;
  const start = random.pick([
    "",
    "-set-init-zero",
    `-set-init q ${level()}`,
    "-set-init-undef -set-def-inputs",
  ]);
  return `sat ${steps} ${goal} ${start} ${some(`-set a ${level()}`, "-set-at 1 rst 1", "-set rst 0", "-set-assumes").join(" ")}`;
}

async function verdictsOn(verilog: string, commands: string[]) {
  const script = commands.join("\n");
  const theirs = await inScratchFolder((folder) => {
    writeFileSync(join(folder, "a.v"), verilog);
    return run("yosys", ["-p", script], folder);
  });
  const ours = (await succeed(["-p", script], { "a.v": verilog })).out;
  return { ours: ours.match(VERDICT), theirs: theirs.match(VERDICT), task: `${verilog}\n${script}` };
}

test("sat and eval", async () => {
  const seen = new Set<string>();
  for (let seed = 1; seed <= 25; seed++) {
    const random = new Random(~seed);
    const questions = Array.from({ length: 12 }, () => question(random));
    const evaluation = `eval -set a,b,q 9'd${random.below(512)} -set rst 0 -set p ${random.below(8)} -show y`;
    const commands = ["read_verilog -sv -DCHECKS a.v; proc", evaluation, "async2sync", ...questions];
    const { ours, theirs, task } = await verdictsOn(design(seed, "top", seed % 2 ? "= 1" : ""), commands);
    expect(ours, task).toEqual(theirs);
    for (const verdict of theirs) seen.add(verdict.split(" = ")[0]);
  }
  expect(seen.size).toBe(9);
});

test("miter and the equiv commands", async () => {
  const seen = new Set<string>();
  for (let seed = 1; seed <= 25; seed++) {
    const verilog = design(seed, "gold", "= 1") + design(seed, "gate", "= 1", true);
    const { ours, theirs, task } = await verdictsOn(verilog, [
      `read_verilog a.v; proc; ${seed % 3 === 0 ? "clk2fflogic" : "async2sync"}`,
      "miter -equiv -flatten -make_assert gold gate miter; sat -prove-asserts -seq 8 miter",
      "equiv_make gold gate equiv; equiv_simple equiv; equiv_induct equiv; equiv_status equiv",
    ]);
    expect(ours[0], task).toBe(theirs[0]);
    // Yosys's induction has no base case, and finds no invariants. So it is the measure only where its miter agrees.
    if (theirs[0].includes("FAIL")) expect(ours[1], task).toBe("Found a total");
    else if (theirs[1] === "successfully proven") expect(ours[1], task).toBe(theirs[1]);
    for (const verdict of theirs) seen.add(verdict);
  }
  expect(seen.size).toBe(4);
});
