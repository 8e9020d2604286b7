// Equivalence checking by pairs of signals, as Yosys's equiv_ commands do it.

import { fail } from "../../core/diagnostics/diagnostic.js";
import { Builder } from "../../core/netlist/builder.js";
import type { Design } from "../../core/netlist/design.js";
import { addCheck, identical } from "../../core/netlist/formal.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { ONE } from "../../core/netlist/value.js";
import { Comparison, type ComparisonOptions } from "../../core/verify/formal/correspondence.js";
import {
  gateOf,
  goldOf,
  isProven,
  joinDesigns,
  markProven,
  pointsOf,
  subjectOf,
} from "../../core/verify/formal/points.js";
import { count } from "../formal/sat-options.js";
import { flatCopy, requireAllAssertions } from "../formal/subject.js";
import type { Word } from "../script/statements.js";
import { pathOf, type Session } from "../session.js";
import { command, flag, noEffect, refused, repeated, valuesOf } from "./command.js";
import { comparedModules } from "./miter.js";
import { SELECTION, selectedParts, viewSelected, wholeModuleOf } from "./selected.js";

export const INDUCTION_DEPTH = 4;
const MOST_LISTED = 100;

export const BLACKLIST = repeated("FILE", "Pair no inner signal whose name is in this file.");
const PROOF_OPTIONS = {
  undef: flag("Let an x in the gold design match any level. Without it, x is 0."),
  "set-assumes": flag("Take the assumptions of both designs to hold."),
  ...noEffect("ignore-unknown-cells", "the outputs of a black box may always be anything"),
};

export function matcherFor(session: Session, blacklists: readonly string[]): (name: string) => boolean {
  const words = blacklists.flatMap((path) => session.readSource(pathOf(path)).text.split(/\s+/));
  const barred = new Set(words.map((word) => word.replace(/^\\/, "")));
  return (name) => !barred.has(name);
}

export function prove(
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

export function reportStatus({ log }: Session, modules: readonly Netlist[], mustHold: boolean): void {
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

export const equivalenceCommands = [equivMake, equivSimple, equivInduct, equivStatus];
