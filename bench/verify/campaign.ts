// The table of seeded faults in docs/verification.md.
import { basename } from "node:path";
import {
  differsInIcarus,
  FAULTS,
  netlistOf,
  plantFault,
  type Subject,
  traceHoldsInIcarus,
  verdictOn,
} from "../../test/support/faults.js";
import { Random } from "../../test/support/random.js";
import { casesIn, inScratchFolder } from "../../test/support/tools.js";
import { corpus } from "../designs/corpus.js";

const USAGE = "usage: npm run bench:faults -- cases|cpus [COUNT] [FIRST_SEED]";
const CPUS = ["SERV", "PicoRV32", "VexRiscv_Min"];
const CYCLES = 400;
const OUTCOMES = [
  "trace",
  "trace, not replayed",
  "proven",
  "open",
  "open, but differs",
  "proven, but differs",
];

const [set, count = "500", firstSeed = "0"] = process.argv.slice(2);
if (set !== "cases" && set !== "cpus") throw new Error(USAGE);
const designs =
  set === "cpus"
    ? corpus().filter(({ name }) => CPUS.includes(name))
    : casesIn("verilog").map((file) => ({ top: "top", files: [file] }));
const subjects: Subject[] = designs.flatMap(({ top, files }) =>
  ["ice40", "ecp5"].map((family) => ({ family, top, files })),
);
const kinds = Object.keys(FAULTS);
const netlists = new Map();

/** Draws designs until one has a place for the fault. */
async function draw(kind: string, random: Random, folder: string) {
  for (const pool = [...subjects]; pool.length > 0; ) {
    const [subject] = pool.splice(random.below(pool.length), 1);
    if (!netlists.has(subject)) netlists.set(subject, await netlistOf(subject, folder));
    const fault = plantFault(netlists.get(subject), kind, random);
    if (fault) return { subject, ...fault };
  }
  return undefined;
}

async function judge({ module, subject }, folder: string): Promise<string> {
  const code = await verdictOn(module, subject, folder);
  if (code === 2)
    return (await traceHoldsInIcarus(module, subject, folder)) ? "trace" : "trace, not replayed";
  return (
    (code === 0 ? "proven" : "open") +
    ((await differsInIcarus(module, subject, CYCLES)) ? ", but differs" : "")
  );
}

const tallies = new Map(kinds.map((kind) => [kind, OUTCOMES.map(() => 0)]));
for (let seed = Number(firstSeed); seed < Number(firstSeed) + Number(count); seed++) {
  await inScratchFolder(async (folder) => {
    const kind = kinds[seed % kinds.length];
    const fault = await draw(kind, new Random(seed), folder);
    if (!fault) return;
    const outcome = await judge(fault, folder);
    tallies.get(kind)[OUTCOMES.indexOf(outcome)]++;
    const { family, top, files } = fault.subject;
    console.error(
      `${seed}: ${outcome}: ${family} ${set === "cpus" ? top : basename(files[0])}: ${fault.description}`,
    );
    if (outcome === "proven, but differs") process.exitCode = 1;
  });
}
for (const row of [["Fault", ...OUTCOMES], ...Array.from(tallies, (entry) => entry.flat())])
  console.log(`| ${row.join(" | ")} |`);
