import type { SmallFunction } from "../../core/aig/functions.js";
import { popCount, swapVariables, wordsFor } from "../../core/aig/truth-table.js";

/**
 * A function as two LUTs. Sets of variables are bit masks, and a LUT reads its variables in rising order; the
 * upper reads the lower after them.
 */
export interface Split {
  readonly lower: number;
  readonly upper: number;
}

/** The lower LUT's variables pick a column of the table, and a column must fit in a word. */
const MAX_FREE_VARIABLES = 5;

/** The next larger mask with as many bits (Gosper's hack). */
function nextSubset(mask: number): number {
  const raised = mask + (mask & -mask);
  return raised | (((mask ^ raised) >> 2) >> (31 - Math.clz32(mask & -mask)));
}

/**
 * Ashenhurst's decomposition with shared variables (Tempia Calvino et al., "Practical Boolean Decomposition for
 * Delay-driven LUT Mapping"). It finds what no AIG suggests, such as a 4-to-1 mux in two 4-input LUTs.
 */
export class Splitter {
  private readonly known = new Map<SmallFunction, Split[]>();
  private readonly moved: Int32Array;
  /** For each value of the lower LUT's variables: the function of the others. */
  private readonly columns: Int32Array;
  /** For each value of the shared variables: its first column, and the other one. */
  private readonly firstColumns: Int32Array;
  private readonly secondColumns: Int32Array;

  constructor(
    private readonly lutSize: number,
    maxVariables: number,
  ) {
    this.moved = new Int32Array(wordsFor(maxVariables));
    this.columns = new Int32Array(1 << lutSize);
    this.firstColumns = new Int32Array(1 << lutSize);
    this.secondColumns = new Int32Array(1 << lutSize);
  }

  splitsOf(logic: SmallFunction): Split[] {
    const splits = this.known.get(logic) ?? this.findAll(logic);
    this.known.set(logic, splits);
    return splits;
  }

  /** For each set of free variables: the split that shares the fewest others. */
  private findAll({ table, variables }: SmallFunction): Split[] {
    const splits: Split[] = [];
    const all = (1 << variables) - 1;
    const mostFree = Math.min(this.lutSize - 1, MAX_FREE_VARIABLES, variables - 2);
    // A split with more free variables is also one with fewer, where the rest are shared.
    for (let count = variables - this.lutSize; count <= mostFree; count++) {
      const known = splits.length;
      for (let free = (1 << count) - 1; free < all; free = nextSubset(free)) {
        this.readColumns(table, variables, free);
        const shared = this.findShared(variables - count, this.lutSize - 1 - count);
        if (shared >= 0) splits.push({ lower: all & ~free, upper: free | deposit(shared, all & ~free) });
      }
      if (splits.length === known) break;
    }
    return splits;
  }

  /** The tables of the lower and the upper LUT, of `words` words each. */
  tablesOf({ table, variables }: SmallFunction, { lower, upper }: Split, words: number): Int32Array[] {
    const { columns, firstColumns, secondColumns } = this;
    const free = upper & ~lower;
    const shared = extract(upper, lower);
    this.readColumns(table, variables, free);
    this.fits(popCount(lower), shared);
    const lowerMask = (1 << popCount(lower)) - 1;
    const upperSize = popCount(upper);
    return [
      tabulate(words, (index) => (columns[index & lowerMask] === firstColumns[index & shared] ? 0 : 1)),
      tabulate(words, (index) => {
        const values = deposit(index, upper);
        const column = ((index >> upperSize) & 1 ? secondColumns : firstColumns)[extract(values, lower)];
        return (column >> extract(values, free)) & 1;
      }),
    ];
  }

  private readColumns(table: Int32Array, variables: number, free: number): void {
    const { moved, columns } = this;
    const words = wordsFor(variables);
    for (let word = 0; word < words; word++) moved[word] = table[word];
    let freeCount = 0;
    for (let variable = 0; variable < variables; variable++) {
      if (((free >> variable) & 1) === 0) continue;
      for (let place = variable; place > freeCount; place--) swapVariables(moved, 0, words, place - 1, place);
      freeCount++;
    }
    const mask = -1 >>> (32 - (1 << freeCount));
    for (let column = 0; column < 1 << (variables - freeCount); column++) {
      columns[column] = (moved[(column << freeCount) >> 5] >> (column << freeCount)) & mask;
    }
  }

  /** The fewest of the lower LUT's variables under each value of which only two columns occur, or -1. */
  private findShared(size: number, most: number): number {
    if (this.fits(size, 0)) return 0;
    for (let count = 1; count <= most && count < size - 1; count++) {
      for (let shared = (1 << count) - 1; shared < 1 << size; shared = nextSubset(shared)) {
        if (this.fits(size, shared)) return shared;
      }
    }
    return -1;
  }

  private fits(size: number, shared: number): boolean {
    const { columns, firstColumns, secondColumns } = this;
    for (let index = 0; index < 1 << size; index++) {
      const group = index & shared;
      const column = columns[index];
      if (group === index) {
        firstColumns[group] = column;
        secondColumns[group] = column;
      } else if (column !== firstColumns[group] && column !== secondColumns[group]) {
        if (secondColumns[group] !== firstColumns[group]) return false;
        secondColumns[group] = column;
      }
    }
    return true;
  }
}

/** Spreads the low bits of `bits` over the places that `mask` has set. */
function deposit(bits: number, mask: number): number {
  let result = 0;
  for (let rest = mask, index = 0; rest !== 0; rest &= rest - 1, index++) {
    if ((bits >> index) & 1) result |= rest & -rest;
  }
  return result;
}

/** Gathers the bits at the places that `mask` has set. */
function extract(bits: number, mask: number): number {
  let result = 0;
  for (let rest = mask, index = 0; rest !== 0; rest &= rest - 1, index++) {
    if (bits & rest & -rest) result |= 1 << index;
  }
  return result;
}

function tabulate(words: number, bitOf: (index: number) => number): Int32Array {
  const table = new Int32Array(words);
  for (let index = 0; index < 32 * words; index++) table[index >> 5] |= bitOf(index) << index;
  return table;
}
