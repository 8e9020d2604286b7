import { ONE, type Value, X, ZERO } from "../../netlist/value.js";

/** How many patterns the search may look at before it gives up and says no. */
const BUDGET = 2_000_000;

/** Whether every value fits one of the patterns, in which `X` fits either level. */
export function coversEverything(patterns: readonly Value[]): boolean {
  const shares = patterns.map((bits) => ({
    bits,
    share: bits.reduce((share, bit) => (bit === X ? share : share / 2), 1),
  }));
  const pending = [{ column: 0, cubes: shares }];
  let work = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { column, cubes } = next;
    if (cubes.some((cube) => cube.share === 1)) continue;
    work += cubes.length;
    if (work > BUDGET || cubes.reduce((sum, cube) => sum + cube.share, 0) < 1) return false;
    const levels = cubes.every((cube) => cube.bits[column] === X) ? [ZERO] : [ZERO, ONE];
    for (const level of levels) {
      const half = cubes.flatMap((cube) => {
        if (cube.bits[column] === X) return [cube];
        return cube.bits[column] === level ? [{ bits: cube.bits, share: 2 * cube.share }] : [];
      });
      pending.push({ column: column + 1, cubes: half });
    }
  }
  return true;
}
