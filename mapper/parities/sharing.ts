// Greedy sharing among sums, after Paar, "Optimized Arithmetic for Reed-Solomon Encoders". It takes a LUT's worth of
// terms where he takes two, and only terms of one depth, so that the trees stay shallow.

/** A signal, by its number, or a sum that is made once for all its uses. */
export type Term = number | Sum;
type Sum = readonly Term[];

interface Group {
  readonly terms: Sum;
  readonly rows: readonly Set<Term>[];
}

/** Replaces terms that several rows have in common by one that stands for their sum. Returns those sums. */
export function shareTerms(rows: readonly Set<Term>[], lutSize: number): Sum[] {
  const sums: Sum[] = [];
  for (let layer = rows.flatMap((row) => [...row]); layer.length > 1; ) {
    const made = shareInLayer(rows, new Set(layer), lutSize);
    sums.push(...made);
    layer = made;
  }
  return sums;
}

function shareInLayer(rows: readonly Set<Term>[], layer: ReadonlySet<Term>, lutSize: number): Sum[] {
  const made: Sum[] = [];
  const counts = countTerms(rows, layer);
  for (let pivot = commonest(counts); pivot !== undefined; pivot = commonest(counts)) {
    const group = bestGroup(pivot, rows, layer, lutSize);
    if (!group) {
      counts.delete(pivot);
      continue;
    }
    made.push(group.terms);
    for (const row of group.rows) row.add(group.terms);
    for (const term of group.terms) {
      for (const row of group.rows) row.delete(term);
      const count = counts.get(term);
      if (count !== undefined) counts.set(term, count - group.rows.length);
    }
  }
  return made;
}

/** Grows a group by the term that most of its rows have. It takes one LUT, and must save the inputs of more. */
function bestGroup(
  pivot: Term,
  rows: readonly Set<Term>[],
  layer: ReadonlySet<Term>,
  lutSize: number,
): Group | undefined {
  let group: Group = { terms: [pivot], rows: rows.filter((row) => row.has(pivot)) };
  let best: Group | undefined;
  while (group.terms.length < lutSize) {
    const counts = countTerms(group.rows, layer);
    for (const term of group.terms) counts.delete(term);
    const next = commonest(counts);
    if (next === undefined) break;
    group = { terms: [...group.terms, next], rows: group.rows.filter((row) => row.has(next)) };
    if (inputsSaved(group) > (best ? inputsSaved(best) : lutSize - 1)) best = group;
  }
  return best;
}

const inputsSaved = ({ terms, rows }: Group): number => (terms.length - 1) * rows.length;

function countTerms(rows: readonly Set<Term>[], layer: ReadonlySet<Term>): Map<Term, number> {
  const counts = new Map<Term, number>();
  for (const row of rows)
    for (const term of row) if (layer.has(term)) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

/** Nothing if no term occurs twice. */
function commonest(counts: ReadonlyMap<Term, number>): Term | undefined {
  let [best, most]: [Term | undefined, number] = [undefined, 1];
  for (const [term, count] of counts) if (count > most) [best, most] = [term, count];
  return best;
}
