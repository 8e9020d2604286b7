/** The table of a function of `inputCount` inputs. `output` is given the levels of one row, input 0 first. */
export function tabulate(inputCount: number, output: (levels: readonly boolean[]) => boolean): bigint {
  let table = 0n;
  for (let row = (1 << inputCount) - 1; row >= 0; row--) {
    const levels = Array.from({ length: inputCount }, (_, input) => ((row >> input) & 1) === 1);
    table = (table << 1n) | (output(levels) ? 1n : 0n);
  }
  return table;
}

export function lookUp(table: bigint, levels: readonly boolean[]): boolean {
  const row = levels.reduce((sum, level, input) => sum + (level ? 1 << input : 0), 0);
  return ((table >> BigInt(row)) & 1n) === 1n;
}

/** The same function with further inputs that it ignores. */
export function widenTable(table: bigint, inputCount: number, widerCount: number): bigint {
  let wider = table;
  for (let count = inputCount; count < widerCount; count++) wider |= wider << BigInt(1 << count);
  return wider;
}
