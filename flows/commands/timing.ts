import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Design } from "../../core/netlist/design.js";
import type { OptionTable, OptionValues } from "../../core/options.js";
import type { TimingAnalysis } from "../../core/timing/analysis.js";
import { type Objects, type PathQuery, TimingConstraints } from "../../core/timing/constraints.js";
import type { TimingModel } from "../../core/timing/model.js";
import { TARGETS } from "../../targets/registry.js";
import type { Target } from "../../targets/target.js";
import type { Use } from "../script/arguments.js";
import { unquote } from "../script/statements.js";
import { inputPaths, type Session } from "../session.js";
import { timeDesign } from "../timing/design.js";
import { addConstraints, CONSTRAINT_OPTIONS } from "../timing/options.js";
import { readSdc } from "../timing/sdc.js";
import { warnOfMiss } from "../timing/summary.js";
import { clockLines, crossingLines, headingOf, pathLines, slackLines } from "../timing/text.js";
import { familyOf } from "../verify/models.js";
import { type Command, command, flag, repeated } from "./command.js";
import { checkOptions, mergeOptions } from "./family-options.js";

const readSdcCommand = command({
  name: "read_sdc",
  summary: "Read timing constraints",
  details:
    "They steer every later flow and sta. Names are looked up then, and one that matches nothing gives a warning.",
  options: { reset: flag("First forget all constraints, also those of -freq, -pcf and -lpf.") },
  operands: "FILE...",
  async run(session, { options, operands, hereDocument }) {
    if (options.reset) session.constraints = new TimingConstraints();
    else if (operands.length === 0 && !hereDocument) fail("bad-argument", "a file is missing");
    if (hereDocument) await readSdc(session, hereDocument);
    for (const { text, range } of inputPaths(operands))
      await readSdc(session, session.readSource(text, range));
  },
});

const gradeTableOf = ({ options, gradeOption }: Target): OptionTable => ({
  [gradeOption]: options[gradeOption],
});

/** Each family's option for its speed grade. */
const GRADE_OPTIONS = mergeOptions(
  TARGETS.map(gradeTableOf),
  () => "The speed grade, as in the family's flow.",
);

const staCommand = command({
  name: "sta",
  summary: "Estimate each clock's Fmax, and show the slowest paths",
  details:
    "It needs a netlist of a family's cells, from a flow or from read_json. A NAME is a clock, port, register, instance, pin or net, with * and ? as wildcards. The speed grade is that of the last flow, unless an option names another.",
  options: {
    paths: {
      kind: "integer",
      placeholder: "N",
      help: "Show the worst path to each of the N worst endpoints. The default is 1.",
    },
    from: repeated("NAME", "Only paths that start at one of these."),
    through: repeated("NAME", "Only paths that pass each of these in turn."),
    to: repeated("NAME", "Only paths that end at one of these."),
    ...CONSTRAINT_OPTIONS,
    ...GRADE_OPTIONS,
  },
  async run(session, { options, uses }) {
    await addConstraints(session, options);
    const design = await session.workspace.view();
    const only = queryOf(uses);
    const analysis = timeDesign(session, design, modelFor(session, design, options), only);
    const paths = analysis
      .worstPaths(options.paths ?? 1)
      .flatMap((path, at) => ["", ...pathLines(path, at + 1)]);
    if (!only) warnOfMiss(session, analysis);
    const overview = only ? (paths.length > 0 ? [] : ["  no such path"]) : overviewOf(analysis);
    for (const line of [headingOf(analysis), ...overview, ...paths]) session.log.line(line);
  },
});

function overviewOf(analysis: TimingAnalysis): string[] {
  return [
    ...clockLines(analysis.clocks()),
    ...slackLines(analysis.endpointSlacks()),
    ...crossingLines(analysis.crossings()),
    ...analysis.loops().map((net) => `  a loop of logic is cut at ${net}`),
  ];
}

function queryOf(uses: readonly Use[]): PathQuery | undefined {
  const named = (option: string): Objects =>
    uses
      .filter(({ name }) => name === option)
      .map(({ values, range }) => ({ kind: "any", pattern: unquote(values[0]), range }));
  const [from, through, to] = ["from", "through", "to"].map(named);
  if (from.length + through.length + to.length === 0) return undefined;
  return {
    from: from.length > 0 ? from : undefined,
    through: through.map((object) => [object]),
    to: to.length > 0 ? to : undefined,
  };
}

function modelFor({ lastTarget, timingModel }: Session, design: Design, options: OptionValues): TimingModel {
  const target = familyOf(design, lastTarget) ?? lastTarget;
  if (!target) {
    fail("not-mapped", "the design has no cells of a family to time", undefined, [
      { message: "run a flow such as synth_ice40 first" },
    ]);
  }
  checkOptions(options, GRADE_OPTIONS, gradeTableOf(target), target);
  const isAsBefore = target === lastTarget && !(target.gradeOption in options);
  return (isAsBefore && timingModel) || target.timing(options);
}

export const timingCommands: readonly Command[] = [readSdcCommand, staCommand];
