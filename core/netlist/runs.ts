/** The bits from `low` up to `high`, which is not included. */
export interface Run {
  readonly low: number;
  readonly high: number;
}

/** Cuts `width` bits into runs. `continues` says whether a bit belongs with those from `low` up to it. */
export function runsOf(width: number, continues: (bit: number, low: number) => boolean): Run[] {
  const runs: Run[] = [];
  for (let low = 0, high = 1; low < width; low = high++) {
    while (high < width && continues(high, low)) high++;
    runs.push({ low, high });
  }
  return runs;
}
