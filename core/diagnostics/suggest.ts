import type { Note } from "./diagnostic.js";

/** The candidate that `name` is most likely a misspelling of, if any is close. The first wins a tie. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let nearest: string | undefined;
  let limit = Math.min(3, Math.floor((name.length + 1) / 3));
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > limit) continue;
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance > limit) continue;
    nearest = candidate;
    limit = distance - 1;
  }
  return nearest;
}

/** The notes for an unknown name: a suggestion, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): Note[] {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? [] : [{ message: `did you mean '${nearest}'?` }];
}

/** Counts insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const substitution = previous[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      const swapped = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      const swap = swapped ? twoBack[column - 2] + 1 : substitution;
      current.push(Math.min(substitution, swap, previous[column] + 1, current[column - 1] + 1));
    }
    twoBack = previous;
    previous = current;
  }
  return previous[b.length];
}
