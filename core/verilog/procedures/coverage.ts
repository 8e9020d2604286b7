import { ONE, type Value, X, ZERO } from "../../netlist/value.js";

/** How many patterns the search may look at before it gives up and says no. */
const BUDGET = 200_000;

/** A pattern, and the share that it fits of the values that are left. */
interface Cube {
  readonly bits: Value;
  readonly share: number;
}

/** Whether every value fits one of the patterns, in which `X` fits either level. */
export function coversEverything(patterns: readonly Value[]): boolean {
  const all = patterns.map((bits) => ({ bits, share: 2 ** -bits.filter((bit) => bit !== X).length }));
  const pending: { cubes: Cube[]; decided: number[] }[] = [{ cubes: all, decided: [] }];
  let work = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { cubes, decided } = next;
    work += cubes.length;
    if (work > BUDGET || cubes.reduce((sum, cube) => sum + cube.share, 0) < 1) return false;
    const widest = cubes.reduce((best, cube) => (cube.share > best.share ? cube : best));
    if (widest.share === 1) continue;
    // Splitting on a bit of the widest pattern settles one half soonest.
    const column = widest.bits.findIndex((bit, place) => bit !== X && !decided.includes(place));
    for (const level of [ZERO, ONE]) {
      const half = cubes.filter((cube) => cube.bits[column] !== (level ^ 1));
      const grown = half.map((cube) => (cube.bits[column] === X ? cube : { ...cube, share: 2 * cube.share }));
      pending.push({ cubes: grown, decided: [...decided, column] });
    }
  }
  return true;
}
