import { fail } from "../core/diagnostics/diagnostic.js";
import { didYouMean } from "../core/diagnostics/suggest.js";
import type { Reporter } from "../core/infer/decision.js";
import type { Design } from "../core/netlist/design.js";
import { cloneDesign } from "../core/passes/clone.js";
import { flatten } from "../core/passes/flatten.js";
import { dropFormalCells, releaseNames } from "../core/passes/formal-cells.js";
import type { Stage, Target } from "../targets/target.js";
import type { FlowVerification } from "./commands/verify.js";
import { type Destination, Journal } from "./report/journal.js";
import { warnOfShortage } from "./report/parts.js";
import { checkReportNames, writeReports } from "./report/write.js";
import type { Word } from "./script/statements.js";
import type { Session } from "./session.js";
import { countLeafCells, countResources, tabulate } from "./statistics.js";
import { logTiming } from "./timing/summary.js";
import { isBlackbox, requireKnownTypes, topModule } from "./workspace/modules.js";

export interface Flow {
  readonly name: string;
  /** Absent for the flows that know no family. */
  readonly target?: Target;
  readonly top?: string;
  /** Whether to choose a top module if none was named. Otherwise all modules are synthesised. */
  readonly needsTop: boolean;
  readonly keepHierarchy: boolean;
  readonly stages: readonly Stage[];
  /** `FROM:TO`, as given to `-run`. */
  readonly span?: string;
  readonly destination?: Destination;
  /** The files for reports on what the flow, or its span, leaves. */
  readonly reports: readonly Word[];
  /** Present under `-verify`. */
  readonly verification?: FlowVerification;
  writeOutputs?(design: Design): Promise<void>;
}

interface Step {
  readonly label: string;
  /** Absent for a step that writes its own log. */
  readonly title?: string;
  run(report: (line: string) => void): unknown;
}

/** Takes the session's design through a flow, and logs each step with its time. */
export async function runFlow(session: Session, flow: Flow): Promise<void> {
  const steps = stepsInSpan(planSteps(session, flow), flow.span);
  const { log } = session;
  let source: Design | undefined;
  checkReportNames(flow.reports);
  log.heading(flow.target ? `Synthesising for ${flow.target.title}` : `Running ${flow.name}`);
  for (const [index, { title, label, run }] of steps.entries()) {
    session.activity = `${flow.name}, at the stage '${title ?? label}'`;
    if (title) log.status(`[${index + 1}/${steps.length}] ${title}`);
    const reports: string[] = [];
    const start = performance.now();
    await run((line) => reports.push(line));
    const seconds = (performance.now() - start) / 1000;
    if (title) log.heading(`  ${title.padEnd(34)} ${seconds.toFixed(2).padStart(7)} s`);
    for (const line of reports) log.line(`    ${line}`);
    if (title)
      Journal.of(session, await session.workspace.settle()).recordStage(title, seconds, flow.destination);
    session.stopOnFatalWarnings();
    if (label === "begin" && flow.verification) source = cloneDesign(await session.workspace.settle());
  }
  session.activity = `${flow.name}, writing its report`;
  await writeReports(session, flow.reports);
  if (source && flow.verification)
    await (await import("./verify/flow.js")).verifyFlow(session, source, flow.target, flow.verification);
}

function planSteps(session: Session, flow: Flow): Step[] {
  const { workspace } = session;
  const elaborate = async (): Promise<void> => {
    if (flow.top !== undefined || flow.needsTop) workspace.setTop(flow.top);
    const design = await workspace.settle(flow.target?.primitives);
    if (flow.target) {
      requireKnownTypes(design, [flow.target]);
      for (const module of design.modules.values()) dropFormalCells(module, session.diagnostics);
    }
  };
  const flattenDesign = async (): Promise<void> =>
    flatten(await workspace.settle(), { keepHierarchy: flow.keepHierarchy });
  const stages = flow.stages.map(
    (stage): Step => ({ ...stage, run: (report) => runStage(session, stage, report) }),
  );
  return [
    { label: "begin", title: "elaborate", run: elaborate },
    { label: "flatten", title: "flatten", run: flattenDesign },
    ...stages,
    { label: "check", run: async () => logSummary(session, await workspace.settle(), flow) },
    { label: "json", run: async () => flow.writeOutputs?.(await workspace.settle()) },
  ];
}

async function runStage(session: Session, stage: Stage, log: (line: string) => void): Promise<void> {
  const design = await session.workspace.settle();
  const { diagnostics, threads, constraints, timingModel: model } = session;
  const { decisions } = Journal.of(session, design);
  for (const module of design.modules.values()) {
    if (isBlackbox(module)) continue;
    releaseNames(module);
    const isTop = module.name === design.top;
    const timingGoals = isTop && model && constraints.setsGoals ? { constraints, model } : undefined;
    const report: Reporter = (line, decision) => {
      log(line);
      if (decision) decisions.push({ module: module.name, decision });
    };
    await stage.run(module, { diagnostics, threads, isTop, modules: design.modules, timingGoals, report });
  }
}

function logSummary(session: Session, design: Design, { target, destination }: Flow): void {
  const { log, timingModel } = session;
  const top = topModule(design);
  if (!top || !target) return;
  log.line(`Resources of ${top.name}`);
  const cells = countLeafCells(design, top);
  const resources = countResources(cells, target.resources);
  for (const row of tabulate(resources, "  ")) log.line(row);
  if (destination?.isPartNamed) warnOfShortage(design, top, destination, session.diagnostics);
  const cellCount = [...cells.values()].reduce((sum, count) => sum + count, 0);
  if (timingModel) logTiming(session, design, timingModel, cellCount);
}

/** Labels of Yosys whose work is part of a neighbour here, and the label that marks the same place. */
const SAME_PLACE = new Map(
  Object.entries({ coarse: "map_memory", map_ffram: "map_gates", blif: "json", edif: "json", vout: "json" }),
);

/** The steps from the first label up to the second. One label alone, or twice, means just its steps. */
export function stepsInSpan(steps: readonly Step[], span = ":"): readonly Step[] {
  const labels = steps.map((step) => step.label);
  const find = (label: string): number => {
    const index = labels.indexOf(labels.includes(label) ? label : (SAME_PLACE.get(label) ?? label));
    if (index >= 0) return index;
    return fail("bad-option", `-run: this flow has no stage '${label}'`, undefined, [
      ...didYouMean(label, labels),
      { message: `its stages are ${[...new Set(labels)].join(", ")}` },
    ]);
  };
  const [from, to = from] = span.split(":");
  const start = from ? find(from) : 0;
  if (from && from === to) return steps.filter((step) => step.label === labels[start]);
  const end = to ? find(to) : steps.length;
  if (end < start) fail("bad-option", `-run: the stage '${to}' comes before '${from}'`);
  return steps.slice(start, end);
}
