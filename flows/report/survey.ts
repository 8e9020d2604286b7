// Gathers all that a report tells.
import { fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile } from "../../core/diagnostics/source.js";
import type { Decision } from "../../core/infer/decision.js";
import type { Design } from "../../core/netlist/design.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import type { TimingAnalysis } from "../../core/timing/analysis.js";
import { version } from "../installation.js";
import type { Session } from "../session.js";
import { type Counts, countLeafCells, sortedCounts } from "../statistics.js";
import { isMapped, timeDesign } from "../timing/design.js";
import { familyOf } from "../verify/models.js";
import { instantiatedIn, isBlackbox, topModule } from "../workspace/modules.js";
import { Costs, placeOf, type SourceLine } from "./costs.js";
import { type Amounts, FORMAT, FORMAT_VERSION, type Mapping, type Report, type Resources } from "./format.js";
import { type Destination, Journal, type StageRecord } from "./journal.js";
import { choosePart, countDemand, destinationOf } from "./parts.js";
import { timingSections } from "./timing.js";

/** A report, and what only the page shows. */
export interface Survey {
  readonly report: Report;
  readonly familyTitle: string | undefined;
  readonly costs: Costs;
  readonly stages: readonly StageRecord[];
  /** The files that the design came from, sorted by path. */
  readonly files: readonly SourceFile[];
}

const LONGEST_TEXT = 120;

/** `partName` overrides the choice of an earlier flow. */
export async function surveyDesign(session: Session, partName?: string): Promise<Survey> {
  const design = await session.workspace.view();
  const top = rootOf(design);
  const journal = Journal.of(session, design);
  const destination = findDestination(journal, design, partName);
  const target = destination?.target;
  const costs = new Costs(design, top, target?.resources ?? []);
  const demand = target ? countDemand(design, top, target) : new Map();
  const report: Report = {
    format: FORMAT,
    version: FORMAT_VERSION,
    creator: `lutsmith ${version()}`,
    top: top.name,
    family: target?.name,
    part: destination && choosePart(destination, demand),
    resources: resourcesOf(costs, demand),
    cells: Object.fromEntries(sortedCounts(countLeafCells(design, top))),
    ...timingSections(destination && timeIfMapped(session, { ...design, top: top.name }, destination)),
    memories: mappingsOf(journal, "memory"),
    multipliers: mappingsOf(journal, "multiplier"),
    stages: journal.stages.map(({ title, size }) => ({ title, size })),
  };
  return {
    report,
    familyTitle: target?.title,
    costs,
    stages: journal.stages,
    files: filesOf(design, journal),
  };
}

/** The top module, or else the only one that no other holds. */
function rootOf(design: Design): Netlist {
  const modules = [...design.modules.values()].filter((module) => !isBlackbox(module));
  const inner = new Set(modules.flatMap(instantiatedIn));
  const roots = modules.filter(({ name }) => !inner.has(name));
  const root = topModule(design) ?? (roots.length === 1 ? roots[0] : undefined);
  if (root) return root;
  const advice =
    modules.length === 0 ? "read a design first" : "name one with -top, or with 'hierarchy -top'";
  return fail("no-top", `a report needs a top module; ${advice}`);
}

/** A netlist that was read from a file shows its family by its cells. */
function findDestination(
  journal: Journal,
  design: Design,
  partName: string | undefined,
): Destination | undefined {
  if (journal.destination && partName === undefined) return journal.destination;
  const target = journal.destination?.target ?? familyOf(design);
  if (!target && partName !== undefined)
    fail("bad-option", "-part needs a design that is mapped to a family");
  return target && destinationOf(target, partName, {});
}

/** The last flow's delays hold, unless it was on another design, or another series has been named since. */
function timeIfMapped(
  session: Session,
  design: Design,
  destination: Destination,
): TimingAnalysis | undefined {
  if (!isMapped(design)) return undefined;
  const { target, parts, isPartNamed } = destination;
  const series = isPartNamed ? parts[0].options : undefined;
  const isAsMapped = session.journal?.destination !== undefined && series === undefined;
  return timeDesign(session, design, (isAsMapped && session.timingModel) || target.timing(series ?? {}));
}

function resourcesOf(costs: Costs, demand: Counts): Resources {
  const { used } = costs;
  const amounts = (counts: Counts): Amounts =>
    Object.fromEntries(used.filter((name) => counts.has(name)).map((name) => [name, counts.get(name) ?? 0]));
  return {
    total: { ...Object.fromEntries(demand), ...amounts(costs.root.total) },
    byModule: Object.fromEntries(
      costs.scopes.map(({ path, module, parent, own, total }) => [
        path,
        { module, parent: parent?.path, own: amounts(own), total: amounts(total) },
      ]),
    ),
    byLine: costs.lines.map((source) => ({
      file: source.file.path,
      line: source.line,
      text: textOf(source),
      cost: amounts(source.cost),
    })),
    withoutLine: amounts(costs.withoutLine),
  };
}

export function textOf({ file, line }: SourceLine): string {
  return file.lineText(line).trim().replace(/\s+/g, " ").slice(0, LONGEST_TEXT);
}

function mappingsOf({ decisions }: Journal, kind: Decision["kind"]): Mapping[] {
  return decisions
    .filter(({ decision }) => decision.kind === kind)
    .map(({ module, decision: { subject, outcome, reason, origin } }) => ({
      subject,
      instance: origin.scope ? `${module}.${origin.scope}` : module,
      outcome,
      reason,
      ...placeOf(origin.range),
    }));
}

function filesOf(design: Design, { decisions }: Journal): SourceFile[] {
  const modules = [...design.modules.values()].filter((module) => !isBlackbox(module));
  const objects = modules.flatMap((module) => [module, ...module.ports, ...module.nodes()]);
  const files = new Map<string, SourceFile>();
  for (const { origin } of [...objects, ...decisions.map(({ decision }) => decision)]) {
    if (origin.range) files.set(origin.range.file.path, origin.range.file);
  }
  return [...files.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}
