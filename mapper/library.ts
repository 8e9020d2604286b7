import type { LutType } from "./options.js";

export const MAX_LUT_SIZE = 8;
/** Times are whole numbers, so that they compare exactly. An ordinary LUT takes this many. */
export const LUT_DELAY = 96;
/** Later than any signal. */
export const NEVER = 1 << 30;
/** What an input adds to a LUT's cost. Of two equal covers, the one with fewer wires routes better. */
const WIRE_COST = 1 / 64;

/** The LUT types in the mapper's units, in which an ordinary LUT costs 1. Tables are indexed by input count. */
export class Library {
  readonly lutSize: number;
  /** The most inputs that cost no more than two do. */
  readonly ordinarySize: number;
  /** A LUT of fewer than two inputs is a wire or a constant, and is free. */
  readonly costs = new Float64Array(MAX_LUT_SIZE + 1);
  /** The delay of the slowest input. */
  readonly delays = new Int32Array(MAX_LUT_SIZE + 1);
  /** For a type whose inputs differ: their delays, in the order of the inputs. */
  readonly pinDelays: (number[] | undefined)[] = [undefined];
  private readonly sortedPinDelays: (number[] | undefined)[];
  private readonly timeScale: number;

  constructor(readonly types: readonly LutType[]) {
    if (types.length < 2 || types.length > MAX_LUT_SIZE) throw new Error("a LUT has 2 to 8 inputs");
    this.lutSize = types.length;
    this.ordinarySize = types.findLastIndex((type) => type.cost <= types[1].cost) + 1;
    const ordinary = types[this.ordinarySize - 1];
    this.timeScale = LUT_DELAY / (ordinary.delay || 1);
    // Time must pass in every LUT: that is what keeps a part of a graph from closing a loop through an arc.
    const toDelay = (delay: number): number => Math.max(1, this.toTime(delay));
    types.forEach((type, index) => {
      const size = index + 1;
      const pins = type.pinDelays?.map(toDelay);
      if (pins && pins.length !== size) throw new Error("a LUT type needs one delay per input");
      this.costs[size] = size === 1 ? 0 : type.cost / (ordinary.cost || 1) + size * WIRE_COST;
      this.delays[size] = pins ? Math.max(...pins) : toDelay(type.delay);
      this.pinDelays.push(pins);
    });
    this.sortedPinDelays = this.pinDelays.map((pins) => pins?.toSorted((a, b) => a - b));
  }

  toTime(delay: number): number {
    return Math.max(-NEVER / 4, Math.min(NEVER / 4, Math.round(delay * this.timeScale))) | 0;
  }

  /** The cost of a LUT at a free root, which comes with an ordinary LUT. */
  rootCost(size: number): number {
    return size > this.ordinarySize ? this.costs[size] - 1 : size * WIRE_COST;
  }

  /** When a LUT that reads the `size` signals at `signals[first]` settles. */
  arrivalOf(signals: Int32Array, first: number, size: number, arrivals: Int32Array): number {
    let latest = -NEVER / 4;
    if (this.sortedPinDelays[size] === undefined) {
      for (let at = first; at < first + size; at++) latest = Math.max(latest, arrivals[signals[at]]);
      return latest + this.delays[size];
    }
    for (let pin = 0; pin < size; pin++) {
      latest = Math.max(
        latest,
        arrivals[signals[first + pin]] + this.delayFrom(signals, first, size, pin, arrivals),
      );
    }
    return latest;
  }

  /** The delay from one of a LUT's signals, when later signals get faster inputs. */
  private delayFrom(
    signals: Int32Array,
    first: number,
    size: number,
    pin: number,
    arrivals: Int32Array,
  ): number {
    const delays = this.sortedPinDelays[size];
    if (delays === undefined) return this.delays[size];
    const own = arrivals[signals[first + pin]];
    let later = 0;
    for (let other = 0; other < size; other++) {
      const arrival = arrivals[signals[first + other]];
      if (arrival > own || (arrival === own && other < pin)) later++;
    }
    return delays[later];
  }

  /** Tightens the required times of a LUT's signals, so that it settles by `deadline`. */
  require(
    signals: Int32Array,
    first: number,
    size: number,
    deadline: number,
    arrivals: Int32Array,
    required: Int32Array,
  ): void {
    for (let pin = 0; pin < size; pin++) {
      const time = deadline - this.delayFrom(signals, first, size, pin, arrivals);
      if (time < required[signals[first + pin]]) required[signals[first + pin]] = time;
    }
  }
}
