import type { Builder } from "../../../netlist/builder.js";
import { ZERO } from "../../../netlist/value.js";
import { rangeOf, scale, total, widthFor } from "./linear.js";
import type { Term } from "./terms.js";

/**
 * The sum of positive one-bit terms, right below the bit `limit`. It is a compressor tree of full adders, each of
 * which takes the earliest bits of its column, after Oklobdzija, Villeger and Liu, "A Method for Speed Optimized
 * Partial Product Reduction".
 */
export function countBits(builder: Builder, terms: readonly Term[], limit: number): Term {
  const value = total(terms.map(({ word, place }) => scale(word.value, 1n << BigInt(place))));
  const columns = Array.from({ length: Math.min(limit, widthFor(rangeOf(value))) }, (_, column) =>
    terms
      .filter(({ place }) => place === column)
      .map(({ word }) => ({ net: word.bits[0], arrival: word.arrival })),
  );
  for (const [place, column] of columns.entries()) {
    while (column.length > 1) {
      column.sort((a, b) => a.arrival - b.arrival);
      // A column that needs a half adder has it first, where it delays least.
      const taken = column.splice(0, column.length % 2 === 0 ? 2 : 3);
      const [a, b, c = ZERO] = taken.map(({ net }) => net);
      const [sum, carry] = builder.add([a, ZERO], [b, ZERO], c);
      const arrival = taken[taken.length - 1].arrival + 1;
      column.push({ net: sum, arrival });
      columns[place + 1]?.push({ net: carry, arrival });
    }
  }
  const bits = columns.map(([bit]) => bit?.net ?? ZERO);
  const arrival = Math.max(...columns.map(([bit]) => bit?.arrival ?? 0));
  return { word: { bits, signed: false, value, arrival, isAdded: true }, place: 0, isNegative: false };
}
