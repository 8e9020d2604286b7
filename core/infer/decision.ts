import { describeRange } from "../diagnostics/source.js";
import type { Origin } from "../netlist/netlist.js";

/** What a memory or a product became, and why. */
export interface Decision {
  readonly kind: "memory" | "multiplier";
  /** Such as `memory 'fifo.words' (512 x 8)`. */
  readonly subject: string;
  readonly outcome: string;
  readonly reason: string;
  readonly origin: Origin;
}

/** Puts a line in the log. A decision that it tells of also goes in reports. */
export type Reporter = (line: string, decision?: Decision) => void;

/** A product has no name, so its line gives its place. */
export function reportProduct(report: Reporter, decision: Decision): void {
  const { subject, outcome, origin } = decision;
  report(`${subject}${origin.range ? ` at ${describeRange(origin.range)}` : ""}: ${outcome}`, decision);
}
