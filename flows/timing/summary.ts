import type { Design } from "../../core/netlist/design.js";
import type { TimingAnalysis } from "../../core/timing/analysis.js";
import type { TimingModel } from "../../core/timing/model.js";
import type { Session } from "../session.js";
import { isMapped, timeDesign } from "./design.js";
import { nanoseconds, summaryLines } from "./text.js";

/** More than any device holds. Timing a flat copy of such a design could take more memory than its synthesis. */
const MOST_CELLS_UNASKED = 2_000_000;

/** Ends a flow's summary. With nothing to check and nobody to tell, there is no analysis. */
export function logTiming(session: Session, design: Design, model: TimingModel, cellCount: number): void {
  if ((!session.log.isRead && session.constraints.isEmpty) || !isMapped(design)) return;
  if (session.constraints.isEmpty && cellCount > MOST_CELLS_UNASKED) {
    session.log.line(
      "Timing is not estimated for a design this large, unless sta or a constraint asks for it.",
    );
    return;
  }
  const analysis = timeDesign(session, design, model);
  warnOfMiss(session, analysis);
  for (const line of summaryLines(analysis)) session.log.line(line);
}

export function warnOfMiss({ diagnostics, constraints }: Session, analysis: TimingAnalysis): void {
  const [worst] = constraints.setsGoals ? analysis.worstPaths(1) : [];
  if (worst?.slack === undefined || worst.slack >= 0) return;
  const [start, end] = [worst.steps[0], worst.steps[worst.steps.length - 1]];
  diagnostics.warn(
    "missed-timing",
    `the path to '${end.name}' is estimated to be ${nanoseconds(-worst.slack)} ns too slow`,
    end.origin.range,
    [{ message: `it starts at '${start.name}'; sta shows each step`, range: start.origin.range }],
  );
}
