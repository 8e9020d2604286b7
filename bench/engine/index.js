// The figures of docs/logic-engine.md.
import { readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { inFolder, runAbc, runLutsmith } from "./measure.js";
import { multipliers } from "./multipliers.js";

const USAGE = `usage: npm run bench -- engine FOLDER [FLAGS]    the .aig files of FOLDER beside ABC, with FLAGS for "abc"
       npm run bench -- engine scaling           100,000 and 1,000,000 ANDs at -effort fast
       npm run bench -- engine threads FILE      one thread beside two`;

const ABC_SCRIPT = "strash; ifraig; dc2; dch -f; if -K 6; mfs2";
/** The full script takes minutes on this circuit. */
const ABC_SCRIPTS = { hyp: "if -K 6" };

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const figures = ({ luts, depth, wall, cpu }) => [`${luts}/${depth}`, wall.toFixed(1), cpu.toFixed(1)];
const sum = (values) => values.reduce((a, b) => a + b, 0);

function heading(...cells) {
  row(...cells);
  row(...cells.map(() => "---"));
}

function compareWithAbc(folder, flags) {
  const files = readdirSync(folder).filter((file) => file.endsWith(".aig"));
  if (files.length === 0) throw new Error(`${folder} holds no .aig file`);
  heading("Circuit", "LUTs/levels", "Wall s", "CPU s", "ABC", "Wall s", "CPU s", "Proof");
  const pairs = files.sort().map((file) => {
    const name = basename(file, ".aig");
    const ours = runLutsmith(join(folder, file), { flags, prove: true });
    const theirs = runAbc(join(folder, file), ABC_SCRIPTS[name] ?? ABC_SCRIPT);
    row(name, ...figures(ours), ...figures(theirs), ours.proven ? "proven" : "undecided");
    return [ours, theirs];
  });
  const mean = (key) =>
    Math.exp(sum(pairs.map(([ours, theirs]) => Math.log(ours[key] / theirs[key]))) / pairs.length);
  const total = (key) => sum(pairs.map(([ours]) => ours[key])) / sum(pairs.map(([, theirs]) => theirs[key]));
  const [luts, levels, wall, cpu] = [mean("luts"), mean("depth"), total("wall"), total("cpu")].map((ratio) =>
    ratio.toFixed(3),
  );
  console.log(`\nAgainst ABC: LUTs ${luts}, levels ${levels}, wall time ${wall}, CPU time ${cpu}`);
}

function scaling() {
  heading("ANDs", "LUTs/levels", "Wall s", "CPU s", "Peak MB");
  for (const andCount of [100_000, 1_000_000]) {
    inFolder((folder) => {
      writeFileSync(join(folder, "chain.aig"), multipliers(andCount));
      const run = runLutsmith(join(folder, "chain.aig"), { flags: "-effort fast" });
      row(andCount, ...figures(run), Math.round(run.megabytes));
    });
  }
}

function compareThreads(path) {
  heading("Threads", "LUTs/levels", "Wall s", "CPU s");
  const [one, two] = [1, 2].map((threads) => {
    const run = runLutsmith(path, { threads });
    row(threads, ...figures(run));
    return run;
  });
  if (one.blif !== two.blif) throw new Error("the results differ");
  console.log(`\nTwo threads are ${(one.wall / two.wall).toFixed(2)} times as fast, with the same bytes.`);
}

export function benchEngine([subject, ...rest]) {
  if (subject === undefined || (subject === "threads" && rest.length !== 1)) throw new Error(USAGE);
  if (subject === "scaling") scaling();
  else if (subject === "threads") compareThreads(rest[0]);
  else compareWithAbc(subject, rest.join(" "));
}
