/** A seeded generator (mulberry32), so that a failure can be run again. */
export class Random {
  constructor(private state: number) {}

  /** In [0, 1). */
  fraction(): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** Levels for a bus, least significant first. Runs of one level are common, so carries and matches occur. */
  levels(width: number): number[] {
    const bias = width === 1 ? 0.5 : this.pick([0.5, 0.5, 0.5, 0.1, 0.9, 0, 1]);
    return Array.from({ length: width }, () => (this.chance(bias) ? 1 : 0));
  }
}
