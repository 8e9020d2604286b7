export interface LutType {
  readonly cost: number;
  /** From any input to the next LUT, wire included. */
  readonly delay: number;
  /** Stands in for `delay`, one per input. The latest signal gets the fastest input. */
  readonly pinDelays?: readonly number[];
}

/** Through a box outside the AIG: `input` arrives no earlier than `delay` after `output`. */
export interface Arc {
  readonly output: number;
  readonly input: number;
  readonly delay: number;
}

/** When an output is due. */
export interface Deadline {
  /** It may be infinite. */
  readonly time: number;
  /** Outputs that are too slow together: none gains by being earlier than the latest of them. */
  readonly group: number;
  /** Whether a path without a deadline ends here too. Such paths are mapped as the goal says. */
  readonly isOpen: boolean;
}

/** In the unit of the library's delays. */
export interface Constraints {
  /** Per input. */
  readonly arrival: Float64Array;
  /** Per output. */
  readonly setup: Float64Array;
  /** They must form no cycle through the AIG. */
  readonly arcs: readonly Arc[];
  /** Per output. Without them, all outputs share the shortest period that can be met. */
  readonly deadlines?: readonly Deadline[];
  /** A period below which speed is worthless. */
  readonly floor?: number;
}

export type Effort = "fast" | "normal" | "high";
export type Goal = "area" | "balanced" | "speed";

export interface MapOptions {
  /** Entry `k - 1` describes a LUT of `k` inputs. It has 2 to 8 entries. */
  readonly library: readonly LutType[];
  readonly effort: Effort;
  readonly goal: Goal;
  /** Maps the structure as given, at the least depth, with FlowMap. */
  readonly flowmap?: boolean;
  readonly threads: number;
  readonly timing?: Constraints;
  /** Per output: whether it comes with a private LUT, which costs nothing if it serves that output alone. */
  readonly freeRoots?: Uint8Array;
}

/** A library of LUTs with up to `size` inputs that all cost 1 and take 1. */
export function uniformLibrary(size: number): LutType[] {
  return Array.from({ length: size }, () => ({ cost: 1, delay: 1 }));
}
