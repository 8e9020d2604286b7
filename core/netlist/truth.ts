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

/** The same function of other pins. `pinOf[input]` is the pin that takes each input; the rest are ignored. */
export function moveInputs(table: bigint, pinOf: readonly number[], pinCount: number): bigint {
  let moved = 0n;
  for (let row = (1 << pinCount) - 1; row >= 0; row--) {
    let oldRow = 0;
    for (let input = 0; input < pinOf.length; input++) oldRow |= ((row >> pinOf[input]) & 1) << input;
    moved = (moved << 1n) | ((table >> BigInt(oldRow)) & 1n);
  }
  return moved;
}
