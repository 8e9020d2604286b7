import type { Literal } from "../../aig/aig.js";
import type { Machine } from "../machine/machine.js";
import type { Simulator, Snapshot } from "../machine/simulator.js";

/** How many more of the registers than ever so far may be x, in a lane that is still worth following. */
const TOLERANCE = 0.2;

/** Measures how much of the source is x. Once a CPU has branched on x it all is, and no difference can show. */
export class Health {
  private readonly flags: readonly Literal[];
  /** The count for each lane: word `n` holds bit `n` of them all. */
  private readonly counts = new Int32Array(32);
  private fewest = Number.POSITIVE_INFINITY;

  constructor(private readonly machine: Machine) {
    this.flags = machine.latches.flatMap(({ role, literal }) => (role === "unknown" ? [literal] : []));
  }

  goodLanes(simulator: Simulator): number {
    const { counts, flags } = this;
    const bits = 32 - Math.clz32(flags.length);
    counts.fill(0);
    for (const flag of flags) {
      for (let [bit, carry] = [0, simulator.valueOf(flag)]; carry !== 0; bit++) {
        counts[bit] ^= carry;
        carry &= ~counts[bit];
      }
    }
    let lanes = 0;
    for (let lane = 0; lane < 32; lane++) {
      let count = 0;
      for (let bit = 0; bit < bits; bit++) count |= ((counts[bit] >> lane) & 1) << bit;
      this.fewest = Math.min(this.fewest, count);
      if (count <= this.fewest + TOLERANCE * flags.length) lanes |= 1 << lane;
    }
    return lanes;
  }

  /** In registers and memories together. */
  doubtsIn({ latches, stores }: Snapshot): number {
    let count = this.machine.latches.reduce(
      (sum, { role }, at) => sum + (role === "unknown" ? latches[at] : 0),
      0,
    );
    for (const [{ width, columns }, bits] of stores)
      for (let at = width; at < bits.length && columns > width; at += columns) count += width * bits[at];
    return count;
  }
}
