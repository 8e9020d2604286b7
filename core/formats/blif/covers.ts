// Between truth tables and the rows of a `.names` table.
import { type Net, ONE, repeat, type Value, ZERO } from "../../netlist/value.js";

/** The rows for a table that is not constant: the paths to 1 of its decision tree. */
export function coverOf(table: bigint, inputs: number): string {
  let rows = "";
  // The most significant digit comes first, so the first half is where the last input is high.
  const descend = (digits: string, remaining: number, cube: string): void => {
    if (!digits.includes("1")) return;
    if (!digits.includes("0")) {
      rows += `${"-".repeat(remaining)}${cube} 1\n`;
      return;
    }
    const high = digits.slice(0, digits.length / 2);
    const low = digits.slice(digits.length / 2);
    if (low !== high) descend(low, remaining - 1, `0${cube}`);
    descend(high, remaining - 1, (low === high ? "-" : "1") + cube);
  };
  descend(table.toString(2).padStart(2 ** inputs, "0"), inputs, "");
  return rows;
}

/** The truth table that is `level` on the cubes, and its opposite elsewhere. */
export function tableOf(cubes: readonly string[], inputs: number, level: Net): Value {
  const table = repeat(level ^ 1, 2 ** inputs);
  for (const cube of cubes) {
    let high = 0;
    let free = 0;
    for (let input = 0; input < inputs; input++) {
      if (cube[input] === "1") high |= 1 << input;
      if (cube[input] === "-") free |= 1 << input;
    }
    for (let subset = free; subset > 0; subset = (subset - 1) & free) table[high | subset] = level;
    table[high] = level;
  }
  return table;
}

/** The `TABLE` of a `$sop` cell. */
export function productsOf(cubes: readonly string[]): Value {
  return cubes.flatMap((cube) =>
    [...cube].flatMap((want) => [want === "0" ? ONE : ZERO, want === "1" ? ONE : ZERO]),
  );
}
