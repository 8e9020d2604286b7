// The results of static timing, as the report holds them.
import { describeRange } from "../../core/diagnostics/source.js";
import { groupBy } from "../../core/infer/glue.js";
import type { ClockSummary, TimingAnalysis, TimingPath } from "../../core/timing/analysis.js";
import { placeOf } from "./costs.js";
import type { Clock, Path, Report, SlackBin } from "./format.js";

const WORST_PATHS = 10;
const CANDIDATE_PATHS = 300;
const MOST_BINS = 24;

const toNs = (picoseconds: number): number => Math.round(picoseconds) / 1000 || 0;
const toHundredths = (megahertz: number): number => Math.round(megahertz * 100) / 100;

export type TimingSections = Pick<Report, "timedFor" | "clocks" | "paths" | "crossings">;

export function timingSections(analysis: TimingAnalysis | undefined): TimingSections {
  if (!analysis) return { clocks: {}, paths: [], crossings: [] };
  const endpoints = analysis.endpointSlacks();
  const slacksOf = (name: string): number[] =>
    endpoints.filter(({ clock }) => clock === name).map(({ slack }) => slack);
  return {
    timedFor: analysis.device,
    clocks: Object.fromEntries(
      analysis.clocks().map((clock) => [clock.name, clockOf(clock, slacksOf(clock.name))]),
    ),
    paths: variedPaths(analysis).map(pathOf),
    crossings: analysis
      .crossings()
      .map((crossing) => ({ ...crossing, longestPath: pathOf(crossing.longestPath) })),
  };
}

/** The bits of a bus have much the same path, so each statement gives only its worst. */
function variedPaths(analysis: TimingAnalysis): TimingPath[] {
  const endOf = ({ steps }: TimingPath): string => {
    const { name, origin } = steps[steps.length - 1];
    return origin.range ? `${origin.scope} ${describeRange(origin.range)}` : name;
  };
  return groupBy(analysis.worstPaths(CANDIDATE_PATHS), endOf)
    .slice(0, WORST_PATHS)
    .map(([worst]) => worst);
}

function clockOf({ fmaxMHz, targetMHz, criticalPath }: ClockSummary, slacks: number[]): Clock {
  const sorted = slacks.map(Math.round).sort((a, b) => a - b);
  return {
    fmaxMHz: fmaxMHz && toHundredths(fmaxMHz),
    targetMHz: targetMHz && toHundredths(targetMHz),
    worstSlackNs: sorted.length > 0 ? toNs(sorted[0]) : undefined,
    histogram: histogramOf(sorted),
    criticalPath: criticalPath && pathOf(criticalPath),
  };
}

/** Bins of a round width, from sorted slacks. One starts at 0, so no bin holds both met and missed endpoints. */
export function histogramOf(slacks: readonly number[]): SlackBin[] {
  if (slacks.length === 0) return [];
  const [least, most] = [slacks[0], slacks[slacks.length - 1]];
  const width = roundUp(Math.max((most - least) / MOST_BINS, 100));
  const first = Math.floor(least / width);
  const counts = new Array<number>(Math.floor(most / width) - first + 1).fill(0);
  for (const slack of slacks) counts[Math.floor(slack / width) - first]++;
  return counts.map((endpoints, bin) => ({
    fromNs: toNs((first + bin) * width),
    toNs: toNs((first + bin + 1) * width),
    endpoints,
  }));
}

/** To 1, 2 or 5 times a power of ten. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((digit) => digit * power >= value) ?? 10);
}

function pathOf({ launch, capture, delay, slack, steps }: TimingPath): Path {
  return {
    from: steps[0].name,
    to: steps[steps.length - 1].name,
    launchClock: launch?.clock,
    captureClock: capture?.clock,
    delayNs: toNs(delay),
    slackNs: slack === undefined ? undefined : toNs(slack),
    steps: steps.map((step) => ({
      cell: step.type,
      pin: step.pin,
      net: step.netName,
      loads: step.loads,
      wireNs: toNs(step.wireDelay),
      cellNs: toNs(step.cellDelay),
      arrivalNs: toNs(step.time),
      ...placeOf(step.origin.range),
    })),
  };
}
