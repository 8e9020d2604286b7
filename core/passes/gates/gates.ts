/** An AIG literal or a net. In both, 0 is false and 1 is true. */
export type Signal = number;

export const LOW: Signal = 0;
export const HIGH: Signal = 1;
/** An x. Only the data inputs of cells that choose may be given it. */
export const ANY: Signal = -1;

/** Where expanded cells go. An implementation folds constants. */
export interface Gates {
  not(a: Signal): Signal;
  and(a: Signal, b: Signal): Signal;
  or(a: Signal, b: Signal): Signal;
  xor(a: Signal, b: Signal): Signal;
  mux(select: Signal, ifTrue: Signal, ifFalse: Signal): Signal;
}

/** Combines neighbours level by level, so that lists which begin alike share their gates. */
export function reduceBalanced<Item>(
  items: readonly Item[],
  combine: (a: Item, b: Item) => Item,
  empty: Item,
): Item {
  const level = [...items];
  for (let count = level.length; count > 1; count = (count + 1) >> 1) {
    for (let at = 0; at < count; at += 2) {
      level[at >> 1] = at + 1 < count ? combine(level[at], level[at + 1]) : level[at];
    }
  }
  return level[0] ?? empty;
}

export function allOf(gates: Gates, signals: readonly Signal[]): Signal {
  return reduceBalanced(signals, (a, b) => gates.and(a, b), HIGH);
}

export function anyOf(gates: Gates, signals: readonly Signal[]): Signal {
  return reduceBalanced(signals, (a, b) => gates.or(a, b), LOW);
}

/** A mux whose arms may be `ANY`. */
export function choose(gates: Gates, select: Signal, ifTrue: Signal, ifFalse: Signal): Signal {
  if (ifTrue === ANY || ifTrue === ifFalse) return ifFalse;
  return ifFalse === ANY ? ifTrue : gates.mux(select, ifTrue, ifFalse);
}
