// Timing as lines of the log.
import { describeRange } from "../../core/diagnostics/source.js";
import type {
  ClockSummary,
  Crossing,
  EdgeName,
  EndpointSlack,
  PathStep,
  TimingAnalysis,
  TimingPath,
} from "../../core/timing/analysis.js";

/** A design with more clocks has the rest counted in a flow's summary. */
const MOST_CLOCKS = 12;

export const nanoseconds = (picoseconds: number): string => (picoseconds / 1000).toFixed(2);
const megahertz = (frequency: number): string => `${frequency.toFixed(frequency < 1 ? 3 : 1)} MHz`;

/** The last lines of a flow: each clock's Fmax, and the two ends of the worst path. */
export function summaryLines(analysis: TimingAnalysis): string[] {
  const [worst] = analysis.worstPaths(1);
  const clocks = clockLines(analysis.clocks());
  const more =
    clocks.length > MOST_CLOCKS ? [`  and ${clocks.length - MOST_CLOCKS} more clocks; sta lists them`] : [];
  const ends = worst && [
    `  worst path: ${verdictOn(worst)}`,
    `    from ${endOf(worst.steps[0])}`,
    `    to   ${endOf(worst.steps[worst.steps.length - 1])}`,
  ];
  return [
    headingOf(analysis),
    ...clocks.slice(0, MOST_CLOCKS),
    ...more,
    ...(ends ?? ["  there are no paths"]),
  ];
}

export const headingOf = ({ device }: TimingAnalysis): string => `Estimated timing on ${device}`;

/** The slowest first. */
export function clockLines(clocks: readonly ClockSummary[]): string[] {
  const speedOf = ({ fmaxMHz }: ClockSummary): number => fmaxMHz ?? Number.MAX_VALUE;
  return clocks
    .toSorted((a, b) => speedOf(a) - speedOf(b))
    .map(({ name, fmaxMHz, targetMHz }) => {
      const label = `Fmax of ${name}`.padEnd(30);
      if (fmaxMHz === undefined) return `  ${label} no path between its registers`;
      const goal = targetMHz && `, ${fmaxMHz < targetMHz ? "MISSES" : "meets"} ${megahertz(targetMHz)}`;
      return `  ${label} ${megahertz(fmaxMHz).padStart(11)}${goal ?? ""}`;
    });
}

export function slackLines(endpoints: readonly EndpointSlack[]): string[] {
  const late = endpoints.filter(({ slack }) => slack < 0);
  const total = late.reduce((sum, { slack }) => sum - slack, 0);
  return late.length > 0
    ? [`  ${late.length} of ${endpoints.length} endpoints are late, by ${nanoseconds(total)} ns in all`]
    : [];
}

export function crossingLines(crossings: readonly Crossing[]): string[] {
  const verdicts = { timed: "timed", waived: "waived by a constraint", untimed: "not timed" };
  return crossings.map(({ from, to, endpoints, status }) => {
    return `  from ${from} to ${to}: ${endpoints} endpoint${endpoints === 1 ? "" : "s"}, ${verdicts[status]}`;
  });
}

export function pathLines(path: TimingPath, number: number): string[] {
  const { launch, capture, steps } = path;
  const rows = steps.map((step, index) => {
    const isLast = index === steps.length - 1;
    const times = [step.wireDelay, step.cellDelay, step.time].map(nanoseconds);
    const cell = step.pin ? `${step.type}.${step.pin}` : step.type;
    return rowOf(
      times,
      isLast ? "" : String(step.loads),
      cell,
      placed(isLast ? step.name : step.netName, step),
    );
  });
  return [
    `Path ${number}: ${verdictOn(path)}, from ${edgeText(launch, "an input")} to ${edgeText(capture, "an output")}`,
    rowOf(["wire", "cell", "total"], "loads", "pin", "signal"),
    ...rows,
  ];
}

function rowOf(times: readonly string[], loads: string, cell: string, signal: string): string {
  return `${[...times, loads].map((column) => column.padStart(7)).join("")}  ${cell.padEnd(20)} ${signal}`;
}

function verdictOn({ delay, slack, isConstrained }: TimingPath): string {
  return `${nanoseconds(delay)} ns${isConstrained && slack !== undefined ? `, slack ${nanoseconds(slack)} ns` : ""}`;
}

const edgeText = (edge: EdgeName | undefined, otherwise: string): string =>
  edge ? `${edge.falling ? "negedge" : "posedge"} ${edge.clock}` : otherwise;

const placed = (name: string, { origin }: PathStep): string =>
  origin.range ? `${name}  (${describeRange(origin.range)})` : name;

const endOf = (step: PathStep): string => placed(step.name, step);
