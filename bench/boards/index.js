// Takes PicoRV32 with RAM and a multiplier to a bitstream for each board: `npm run bench:boards [BOARD...]`.
import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { corpus, VENV } from "../designs/corpus.js";
import { ROOT, run } from "../designs/run.js";
import { LUTSMITH } from "../designs/tools.js";
import { BOARDS } from "./boards.js";

function synthesise({ flow, parameters }, folder) {
  const { files } = corpus().find(({ name }) => name === "PicoRV32");
  const settings = Object.entries(parameters).map(([name, value]) => `chparam -set ${name} ${value} soc; `);
  const script = `${settings.join("")}${flow} -top soc -json soc.json`;
  return run(
    [...LUTSMITH, "-ql", "lutsmith.log", "-p", script, ...files, join(ROOT, "bench/boards/soc.v")],
    folder,
  );
}

function runInstalled(command, folder) {
  const [program, ...args] = command.split(" ");
  return run([join(VENV, "bin", program), ...args], folder);
}

/** Gives the board's row of the table. nextpnr fails if the design misses the board's clock. */
async function build(board) {
  const folder = join(ROOT, "build", "boards", board.name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "pins"), `${board.pins.join("\n")}\n`);
  await synthesise(board, folder);
  const flags = `--json soc.json --freq ${board.megahertz} --report report.json --log nextpnr.log`;
  await runInstalled(`${board.route} ${flags}`, folder);
  if (board.pack) await runInstalled(board.pack, folder);

  const { fmax, utilization } = JSON.parse(readFileSync(join(folder, "report.json"), "utf8"));
  const unused = board.uses.filter((name) => !utilization[name]?.used);
  if (unused.length > 0) throw new Error(`on the ${board.name}, the design uses no ${unused.join(", ")}`);
  const used = board.uses.map((name) => `${utilization[name].used} ${name}`).join(", ");
  const achieved = Math.min(...Object.values(fmax).map((clock) => clock.achieved));
  const bytes = board.pack ? statSync(join(folder, board.bitstream)).size : "not packed";
  return [board.name, used, achieved.toFixed(1), bytes];
}

function boardCalled(name) {
  const board = BOARDS.find((known) => known.name === name);
  if (!board) throw new Error(`no board '${name}': they are ${BOARDS.map((known) => known.name).join(", ")}`);
  return board;
}

try {
  const names = process.argv.slice(2);
  const boards = names.length > 0 ? names.map(boardCalled) : BOARDS;
  console.log("| Board | Uses | Fmax, MHz | Bitstream, bytes |\n| --- | --- | --- | --- |");
  for (const board of boards) console.log(`| ${(await build(board)).join(" | ")} |`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
