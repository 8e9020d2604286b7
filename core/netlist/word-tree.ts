import type { Builder } from "./builder.js";
import { bitsFor, ONE, type Value, ZERO } from "./value.js";

/**
 * The word at `index` among `count`, through a tree of muxes. It asks only for the words that the index can name,
 * and spends no mux on one that is absent.
 */
export function wordTree(
  builder: Builder,
  index: Value,
  count: number,
  wordAt: (place: number) => Value | undefined,
): Value | undefined {
  const among = (first: number, bits: number): Value | undefined => {
    if (first >= count) return undefined;
    if (bits === 0) return wordAt(first);
    const select = index[bits - 1] ?? ZERO;
    const low = select === ONE ? undefined : among(first, bits - 1);
    const high = select === ZERO ? undefined : among(first + 2 ** (bits - 1), bits - 1);
    return low && high ? builder.mux(select, high, low) : (low ?? high);
  };
  return among(0, bitsFor(count));
}
