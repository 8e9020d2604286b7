/** So many tries are always made, which is all that a small graph needs. */
const FREE_TRIES = 16_384;
const SAMPLE = 256;
/** A sample with fewer successes than this is barren. */
const LEAST_SUCCESSES = 4;
const LONGEST_PAUSE = 7 * SAMPLE;

/** Makes a pass over a large graph only sample the stretches in which it gains next to nothing. */
export class Pacer {
  private tries = 0;
  private successes = 0;
  private pause = 0;
  private skipsLeft = 0;

  skips(): boolean {
    if (this.skipsLeft === 0) return false;
    this.skipsLeft--;
    return true;
  }

  record(hasSucceeded: boolean): void {
    if (hasSucceeded) this.successes++;
    if (++this.tries % SAMPLE !== 0) return;
    const isBarren = this.tries > FREE_TRIES && this.successes < LEAST_SUCCESSES;
    this.pause = isBarren ? Math.min(2 * this.pause + SAMPLE, LONGEST_PAUSE) : 0;
    this.skipsLeft = this.pause;
    this.successes = 0;
  }
}
