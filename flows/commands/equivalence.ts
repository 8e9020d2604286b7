// Equivalence checking by pairs of signals, as Yosys's equiv_ commands do it.

import { fail } from "../../core/diagnostics/diagnostic.js";
import { Builder } from "../../core/netlist/builder.js";
import type { Design } from "../../core/netlist/design.js";
import { addCheck, identical } from "../../core/netlist/formal.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { ONE } from "../../core/netlist/value.js";
import { cloneDesign } from "../../core/passes/clone.js";
import { sampleClocks } from "../../core/verify/formal/clocking.js";
import { Comparison, type ComparisonOptions } from "../../core/verify/formal/correspondence.js";
import { hasOneClock } from "../../core/verify/formal/memories.js";
import {
  gateOf,
  goldOf,
  isInner,
  isProven,
  joinDesigns,
  markProven,
  pointsOf,
  subjectOf,
} from "../../core/verify/formal/points.js";
import { count } from "../formal/sat-options.js";
import { flatCopy, requireAllAssertions } from "../formal/subject.js";
import { stepsInSpan } from "../run-flow.js";
import { execute } from "../script/execute.js";
import { statementOf, type Word } from "../script/statements.js";
import { pathOf, type Session } from "../session.js";
import { isBlackbox, mainModule, requireModule } from "../workspace/modules.js";
import { command, flag, noEffect, refused, repeated, text, valuesOf } from "./command.js";
import { comparedModules } from "./miter.js";
import { SELECTION, selectedParts, viewSelected, wholeModuleOf } from "./selected.js";

const INDUCTION_DEPTH = 4;
const MOST_LISTED = 100;

const BLACKLIST = repeated("FILE", "Pair no inner signal whose name is in this file.");
const PROOF_OPTIONS = {
  undef: flag("Let an x in the gold design match any level. Without it, x is 0."),
  "set-assumes": flag("Take the assumptions of both designs to hold."),
  ...noEffect("ignore-unknown-cells", "the outputs of a black box may always be anything"),
};

function matcherFor(session: Session, blacklists: readonly string[]): (name: string) => boolean {
  const words = blacklists.flatMap((path) => session.readSource(pathOf(path)).text.split(/\s+/));
  const barred = new Set(words.map((word) => word.replace(/^\\/, "")));
  return (name) => !barred.has(name);
}

function prove(
  session: Session,
  design: Design,
  module: Netlist,
  depth: number,
  options: ComparisonOptions,
): void {
  const points = pointsOf(module);
  const open = points.filter((point) => !isProven(point)).length;
  if (open === 0) return;
  if (options.usesAssumptions) requireAllAssertions(session);
  session.log.line(`Found ${open} unproven $equiv cells in ${module.name}.`);
  const comparison = new Comparison(flatCopy(design, module), options);
  const proven = comparison.provable(depth);
  // A copy has the module's own points first, and in their order.
  const fresh = points.filter((point, index) => proven.has(comparison.points[index]) && !isProven(point));
  for (const point of fresh) markProven(point);
  session.log.line(`Proved ${fresh.length} previously unproven $equiv cells.`);
}

async function proveSelected(
  session: Session,
  selection: readonly Word[],
  depth: number,
  options: ComparisonOptions,
): Promise<void> {
  const design = await session.workspace.settle();
  for (const part of selectedParts(session, design, selection))
    prove(session, design, wholeModuleOf(part, session.activity), depth, options);
}

function reportStatus({ log }: Session, modules: readonly Netlist[], mustHold: boolean): void {
  const compared = modules.filter((module) => pointsOf(module).length > 0);
  if (compared.length === 0 && mustHold)
    fail("no-assertion", "there are no $equiv cells; run equiv_make first");
  if (compared.length === 0) log.line("No $equiv cells found.");
  let total = 0;
  for (const module of compared) {
    const points = pointsOf(module);
    const open = points.filter((point) => !isProven(point));
    log.line(`Found ${points.length} $equiv cells in ${module.name}:`);
    log.line(`  Of those cells ${points.length - open.length} are proven and ${open.length} are unproven.`);
    if (open.length === 0) log.line("  Equivalence successfully proven!");
    for (const point of open.slice(0, MOST_LISTED)) log.line(`  Unproven $equiv ${subjectOf(point)}`);
    if (open.length > MOST_LISTED) log.line(`  ... and ${open.length - MOST_LISTED} more`);
    total += open.length;
  }
  if (total === 0) return;
  log.line(`Found a total of ${total} unproven $equiv cells.`);
  if (mustHold) fail("assertion-failed", `Found ${total} unproven $equiv cells in 'equiv_status -assert'.`);
}

const equivMake = command({
  name: "equiv_make",
  summary: "Join two modules, and pair the signals that should be equal",
  details:
    "Both are flattened, with primitives read by their models. An $equiv cell is made for each bit of the outputs, of the inner signals that share a name, and of the inputs of black boxes.",
  options: {
    blacklist: BLACKLIST,
    make_assert: flag("Make assertions instead, for sat."),
    ...noEffect("inames", "made-up names never match"),
    encfile: refused("Use miter and sat for a recoded state machine, or the flow's -verify."),
  },
  operands: "GOLD GATE NAME",
  async run(session, { options, operands }) {
    const design = await session.workspace.settle();
    const [gold, gate, name] = comparedModules(design, operands);
    const isMatched = matcherFor(session, valuesOf(options.blacklist));
    const joined = joinDesigns(flatCopy(design, gold), flatCopy(design, gate), name, isMatched);
    const builder = new Builder(joined, joined.origin);
    for (const point of options.make_assert ? pointsOf(joined) : []) {
      addCheck(
        builder,
        "$assert",
        identical(builder, [goldOf(point)], [gateOf(point)]),
        ONE,
        subjectOf(point),
      );
      joined.remove(point);
    }
    design.modules.set(name, joined);
  },
});

const equivSimple = command({
  name: "equiv_simple",
  summary: "Prove the pairs that follow from the step before",
  details: "This is equiv_induct with a depth of 1.",
  options: {
    seq: count("Look back up to N steps. The default is 1."),
    ...PROOF_OPTIONS,
    ...noEffect("v short nogroup"),
  },
  operands: SELECTION,
  run: (session, { options, operands }) =>
    proveSelected(session, operands, options.seq ?? 1, {
      modelsX: options.undef === true,
      usesAssumptions: options["set-assumes"],
    }),
});

const equivInduct = command({
  name: "equiv_induct",
  summary: "Prove pairs by induction",
  details:
    "It shows that pairs which have been equal for N steps stay equal. Pairs that are found to differ in the first N steps after power-up stay unproven.",
  options: { seq: count(`Look back up to N steps. The default is ${INDUCTION_DEPTH}.`), ...PROOF_OPTIONS },
  operands: SELECTION,
  run: (session, { options, operands }) =>
    proveSelected(session, operands, options.seq ?? INDUCTION_DEPTH, {
      modelsX: options.undef === true,
      usesAssumptions: options["set-assumes"],
    }),
});

const equivStatus = command({
  name: "equiv_status",
  summary: "List the pairs that are not proven",
  options: { assert: flag("Fail if there are any, or if there are no pairs at all.") },
  operands: SELECTION,
  async run(session, { options, operands }) {
    const modules = (await viewSelected(session, operands)).map((part) =>
      wholeModuleOf(part, "equiv_status"),
    );
    reportStatus(session, modules, options.assert === true);
  },
});

/** Libraries whose cells every proof knows without being told. */
const isBuiltInLibrary = (path: string): boolean => /^\+\/(simcells|simlib|\w+\/cells_sim\w*)\.v$/.test(path);

async function stageHalves({ workspace, savedDesigns }: Session): Promise<void> {
  const design = await workspace.settle();
  for (const [name, savedAs] of Object.entries({ gold: "preopt", gate: "postopt" })) {
    const saved = savedDesigns.get(savedAs) ?? fail("unknown-design", `no design is saved as '${savedAs}'`);
    const half = flatCopy(saved, mainModule(saved), "kept");
    half.name = name;
    for (const module of cloneDesign(saved).modules.values())
      if (isBlackbox(module)) design.modules.set(module.name, module);
    design.modules.set(name, half);
  }
}

async function proveHalves(
  session: Session,
  isMatched: (name: string) => boolean,
  samplesClocks: boolean,
): Promise<Netlist> {
  const design = await session.workspace.settle();
  const [gold, gate] = ["gold", "gate"].map((name) => flatCopy(design, requireModule(design, name)));
  if (samplesClocks || [gold, gate].some(hasMemoryOnSeveralClocks))
    for (const half of [gold, gate]) sampleClocks(half);
  const joined = joinDesigns(gold, gate, "equiv", isMatched);
  design.modules.set(joined.name, joined);
  // Every pass here may refine x, and may change an inner signal wherever no output shows it.
  prove(session, design, joined, INDUCTION_DEPTH, { modelsX: true });
  const open = pointsOf(joined).filter((point) => !isProven(point));
  if (open.every(isInner)) for (const point of open) joined.remove(point);
  return joined;
}

const hasMemoryOnSeveralClocks = (half: Netlist): boolean =>
  half.nodesOf("memory").some(({ cell }) => !hasOneClock(cell));

const equivOpt = command({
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
    const steps: [label: string, run: () => unknown][] = [
      ["run_pass", () => run("hierarchy", "-auto-top")],
      ["run_pass", () => run("design", "-save", "preopt")],
      ["run_pass", check],
      ["run_pass", () => execute(session, { words: operands })],
      ["run_pass", check],
      ["run_pass", () => run("design", "-stash", "postopt")],
      ["prepare", () => stageHalves(session)],
      [
        "techmap",
        () => maps.length > 0 && run("techmap", "-D", "EQUIV", ...maps.flatMap((path) => ["-map", path])),
      ],
      [
        "prove",
        async () =>
          reportStatus(
            session,
            [await proveHalves(session, isMatched, options.multiclock === true)],
            options.assert === true,
          ),
      ],
      ["restore", () => run("design", "-load", "preopt")],
    ];
    for (const step of stepsInSpan(
      steps.map(([label, run]) => ({ label, run })),
      options.run,
    )) {
      session.activity = `equiv_opt, at the step '${step.label}'`;
      await step.run(() => {});
    }
  },
});

export const equivalenceCommands = [equivMake, equivSimple, equivInduct, equivStatus, equivOpt];
