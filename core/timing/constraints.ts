// Timing constraints as the user wrote them. They name objects by pattern, so they outlive changes to the netlist.
// All times are in picoseconds.
import type { SourceRange } from "../diagnostics/source.js";

/** `any` is a bare name: it means the first of clock, port, cell, pin and net that has a match. */
export type ObjectKind = "any" | "clock" | "port" | "input" | "output" | "cell" | "register" | "pin" | "net";

export interface ObjectQuery {
  readonly kind: ObjectKind;
  /** With the wildcards `*` and `?`. The name of a bus means all its bits. */
  readonly pattern: string;
  readonly range?: SourceRange;
}

export type Objects = readonly ObjectQuery[];

export interface ClockConstraint {
  /** Without it, the clock goes by the name of its net. */
  readonly name?: string;
  /** Empty for a clock outside the device. */
  readonly sources: Objects;
  readonly waveform: Waveform | Derivation;
  /** Whether paths to other such clocks are timed. A bare frequency says nothing of phase. */
  readonly isRelated: boolean;
  readonly range?: SourceRange;
}

export interface Waveform {
  readonly period: number;
  readonly rise: number;
  readonly fall: number;
}

/** A clock of `ratio` times the frequency of the one at `master`. */
export interface Derivation {
  readonly master: Objects;
  readonly ratio: number;
}

/** The time that a signal spends outside the device: after the clock's edge, or before it. */
export interface PortDelay {
  readonly direction: "input" | "output";
  readonly ports: Objects;
  readonly clock: ObjectQuery;
  readonly falling: boolean;
  readonly delay: number;
  /** Whether it stands beside the port's earlier delays, and does not replace them. */
  readonly isAdded: boolean;
}

/** The paths that start at `from`, pass one object of each `through` in turn, and end at `to`. */
export interface PathQuery {
  readonly from?: Objects;
  readonly through: readonly Objects[];
  readonly to?: Objects;
}

export type PathRule =
  | { readonly kind: "false" }
  | { readonly kind: "maxDelay"; readonly delay: number }
  /** `countsLaunches` counts the periods of the launching clock, and not of the capturing one. */
  | { readonly kind: "multicycle"; readonly cycles: number; readonly countsLaunches: boolean };

export interface PathException extends PathQuery {
  readonly rule: PathRule;
  readonly range?: SourceRange;
}

export class TimingConstraints {
  /** For every clock that has no period of its own. */
  defaultPeriod: number | undefined;
  readonly clocks: ClockConstraint[] = [];
  readonly portDelays: PortDelay[] = [];
  readonly exceptions: PathException[] = [];
  /** Within an entry, no path between two groups is timed. A lone group is set against all other clocks. */
  readonly clockGroups: (readonly Objects[])[] = [];
  /** Taken from the time of every path that ends at these clocks. */
  readonly uncertainties: { readonly clocks: Objects; readonly time: number }[] = [];

  /** A copy without the exceptions that depend on what a path passes. */
  withoutThroughs(): TimingConstraints {
    const exceptions = this.exceptions.filter(({ through }) => through.length === 0);
    return Object.assign(new TimingConstraints(), this, { exceptions });
  }

  get isEmpty(): boolean {
    const lists = [this.portDelays, this.exceptions, this.clockGroups, this.uncertainties];
    return !this.setsGoals && lists.every((list) => list.length === 0);
  }

  /** Whether any path has a time to meet. */
  get setsGoals(): boolean {
    const limitsDelay = this.exceptions.some(({ rule }) => rule.kind === "maxDelay");
    return this.defaultPeriod !== undefined || this.clocks.length > 0 || limitsDelay;
  }
}

/** Turns MHz into a period, and a period into MHz. */
export const reciprocal = (value: number): number => 1e6 / value;

export const evenWaveform = (period: number): Waveform => ({ period, rise: 0, fall: period / 2 });
