import { Diagnostics, fail } from "../../core/diagnostics/diagnostic.js";
import type { Memory } from "../../core/netlist/cell.js";
import type { Design } from "../../core/netlist/design.js";
import { FREE_TYPES, formalCells } from "../../core/netlist/formal.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { cloneDesign, cloneNetlist } from "../../core/passes/clone.js";
import { dropFormalCells } from "../../core/passes/formal-cells.js";
import { cutLoops } from "../../core/passes/loops.js";
import { compare } from "../../core/verify/compare.js";
import { sampleClocks } from "../../core/verify/formal/clocking.js";
import { resolveWires } from "../../core/verify/formal/lower.js";
import { hasOneClock } from "../../core/verify/formal/memories.js";
import { isInner, isProven, joinDesigns, markProven, pointsOf } from "../../core/verify/formal/points.js";
import { boxMismatches, portMismatches, prepareSide } from "../../core/verify/prepare.js";
import { restoreWitnesses } from "../../core/verify/witnesses.js";
import { flatCopy } from "../formal/subject.js";
import { stepsInSpan } from "../run-flow.js";
import { execute } from "../script/execute.js";
import { statementOf } from "../script/statements.js";
import type { Session } from "../session.js";
import { familyOf, loadCellModels } from "../verify/models.js";
import { isBlackbox, mainModule, requireModule } from "../workspace/modules.js";
import { command, flag, noEffect, repeated, text, valuesOf } from "./command.js";
import { BLACKLIST, INDUCTION_DEPTH, matcherFor, prove, reportStatus } from "./equivalence.js";

/** Libraries whose cells every proof knows without being told. */
const isBuiltInLibrary = (path: string): boolean => /^\+\/(simcells|simlib|\w+\/cells_sim\w*)\.v$/.test(path);

async function stageHalves({ workspace, savedDesigns }: Session): Promise<void> {
  const design = await workspace.settle();
  for (const [name, savedAs] of Object.entries({ gold: "preopt", gate: "postopt" })) {
    const saved = savedDesigns.get(savedAs) ?? fail("unknown-design", `no design is saved as '${savedAs}'`);
    const copy = cloneDesign(saved);
    for (const module of copy.modules.values()) restoreWitnesses(module);
    const half = flatCopy(copy, mainModule(copy), "kept");
    half.name = name;
    for (const module of copy.modules.values())
      if (isBlackbox(module)) design.modules.set(module.name, module);
    design.modules.set(name, half);
  }
}

/** Past this many bits, memories make too many registers to pair one by one. */
const MOST_PAIRED_BITS = 2048;

const memoriesOf = (halves: readonly Netlist[]): Memory[] =>
  halves.flatMap((half) => half.nodesOf("memory").map(({ cell }) => cell));

/**
 * Asks the engine of `-verify` about designs with RAMs or loops, which pairs of registers do not explain. Says
 * whether they are equivalent, or nothing if the pairs are still worth a try.
 */
function verifyHalves({ log, diagnostics }: Session, design: Design): boolean | undefined {
  const models = loadCellModels(familyOf(design));
  const [source, netlist] = ["gold", "gate"].map((top) =>
    prepareSide({ modules: design.modules, top }, models),
  );
  const halves = [source, netlist];
  const hasLoops = halves.some(hasLoop);
  const bits = memoriesOf(halves).reduce(
    (sum, { width, depth, writes }) => sum + (writes.length > 0 ? width * depth : 0),
    0,
  );
  if (!hasLoops && bits <= MOST_PAIRED_BITS) return undefined;
  if (halves.some((half) => formalCells(half, "$global_clock", ...FREE_TYPES).length > 0)) return undefined;
  for (const half of halves) dropFormalCells(half, diagnostics);
  if (portMismatches(source, netlist).length + boxMismatches(source, netlist).length > 0) return false;
  const verdict = compare({ source, netlist, ignoresCollisions: false });
  if (verdict.kind === "different") {
    const { signal, cycle, expected, actual } = verdict.difference;
    log.line(`In cycle ${cycle}, ${signal} is ${actual} and was ${expected}.`);
  }
  return verdict.kind === "proven";
}

/** An `opaque` cell on a memory's address is only a wire. */
function hasLoop(half: Netlist): boolean {
  const copy = cloneNetlist(half);
  resolveWires(copy);
  cutLoops(copy, new Diagnostics());
  return copy.nodesOf("opaque").length > 0;
}

async function proveHalves(
  session: Session,
  isMatched: (name: string) => boolean,
  samplesClocks: boolean,
): Promise<Netlist> {
  const design = await session.workspace.settle();
  const halves = ["gold", "gate"].map((name) => flatCopy(design, requireModule(design, name)));
  const isEquivalent = verifyHalves(session, design);
  const isPaired = isEquivalent === undefined;
  if (isPaired && (samplesClocks || !memoriesOf(halves).every(hasOneClock)))
    for (const half of halves) sampleClocks(half);
  const joined = joinDesigns(halves[0], halves[1], "equiv", isPaired ? isMatched : undefined);
  design.modules.set(joined.name, joined);
  // Every pass here may refine x, and may change an inner signal wherever no output shows it.
  if (isPaired) prove(session, design, joined, INDUCTION_DEPTH, { modelsX: true });
  if (isEquivalent) for (const point of pointsOf(joined)) markProven(point);
  const open = pointsOf(joined).filter((point) => !isProven(point));
  if (open.every(isInner)) for (const point of open) joined.remove(point);
  return joined;
}

export const equivOptCommand = command({
  name: "equiv_opt",
  summary: "Run a command, and prove that it keeps the design's function",
  details: `The design before and after is saved as preopt and postopt, and preopt is loaded at the end. The steps have the labels run_pass, prepare, techmap, prove and restore. After prepare, the design holds the modules gold and gate.
An x in the design before matches any level. Inner signals that differ are no failure if all outputs are proven.`,
  options: {
    assert: flag("Fail unless the proof succeeds."),
    map: repeated("FILE", "Replace cells by the modules of this file. The families' primitives need none."),
    multiclock: flag("Run clk2fflogic first. A design with several clocks or edges gets that anyway."),
    blacklist: BLACKLIST,
    nocheck: flag("Do not run check -assert before and after the command."),
    run: text("FROM:TO", "Run the steps from the first label up to the second."),
    ...noEffect("async2sync undef", "this is always done"),
  },
  operands: "COMMAND...",
  optionsFirst: true,
  async run(session, { options, operands }) {
    if (operands.length === 0) fail("bad-argument", "equiv_opt needs a command to run");
    const run = (...words: string[]): Promise<void> => execute(session, statementOf(words));
    const check = async (): Promise<unknown> => options.nocheck || run("check", "-assert");
    const maps = valuesOf(options.map).filter((path) => !isBuiltInLibrary(path));
    const isMatched = matcherFor(session, valuesOf(options.blacklist));
    const steps = {
      async run_pass() {
        await run("hierarchy", "-auto-top");
        await run("design", "-save", "preopt");
        await check();
        await execute(session, { words: operands });
        await check();
        await run("design", "-stash", "postopt");
      },
      prepare: () => stageHalves(session),
      techmap: () =>
        maps.length > 0 && run("techmap", "-D", "EQUIV", ...maps.flatMap((path) => ["-map", path])),
      async prove() {
        const joined = await proveHalves(session, isMatched, options.multiclock === true);
        reportStatus(session, [joined], options.assert === true);
      },
      restore: () => run("design", "-load", "preopt"),
    };
    const labelled = Object.entries(steps).map(([label, run]) => ({ label, run }));
    for (const step of stepsInSpan(labelled, options.run)) {
      session.activity = `equiv_opt, at the step '${step.label}'`;
      await step.run(() => {});
    }
  },
});
