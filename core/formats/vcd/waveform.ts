/** A signal of a waveform, and the moments at which it takes a new value. */
export interface Trace {
  /** The scopes around it, outermost first, and then its own name. */
  readonly path: readonly string[];
  readonly width: number;
  /** In order of time. */
  readonly changes: Change[];
}

export interface Change {
  readonly time: number;
  /** One of `0`, `1`, `x` and `z` for each bit, most significant first. */
  readonly digits: string;
}

export interface Waveform {
  /** The unit of time, as in `1ns`. */
  readonly timescale: string;
  readonly traces: readonly Trace[];
  /** When the recording stops, if that is after the last change. */
  readonly endTime: number;
}

/** Notes a signal's value at a time that is no earlier than the last. Only a change takes room. */
export function record({ changes }: Trace, time: number, digits: string): void {
  if (changes.at(-1)?.time === time) changes.pop();
  if (changes.at(-1)?.digits !== digits) changes.push({ time, digits });
}
