import { inversionMask, type Literal } from "./aig.js";
import { cofactor, HIGH_POSITIONS, lowestBit, variableWord, wordsFor } from "./truth-table.js";

/** A product of up to 15 variables: bit `2v` stands for variable `v`, and bit `2v + 1` for its inverse. */
export type Cube = number;

/** A cube's factors, given the literal of each variable. */
export function literalsOf(cube: Cube, variables: readonly Literal[]): Literal[] {
  const literals: Literal[] = [];
  for (let rest = cube; rest !== 0; rest &= rest - 1)
    literals.push(variables[lowestBit(rest) >> 1] ^ (lowestBit(rest) & 1));
  return literals;
}

/** One word of the truth table of a sum of products. */
export function wordOfSum(cubes: readonly Cube[], word: number): number {
  let sum = 0;
  for (const cube of cubes) {
    let product = -1;
    for (let rest = cube; rest !== 0; rest &= rest - 1) {
      product &= variableWord(lowestBit(rest) >> 1, word) ^ inversionMask(lowestBit(rest));
    }
    sum |= product;
  }
  return sum;
}

const MAX_VARIABLES = 12;
/** Each level of the recursion takes three tables, of half the size of those above. */
const SCRATCH_WORDS = 6 * wordsFor(MAX_VARIABLES);
let scratch = new Int32Array(0);

/**
 * An irredundant sum of products that is true on `on` and false on `off`, which must not overlap (Minato,
 * "Fast Generation of Prime-Irredundant Covers from Binary Decision Diagrams").
 */
export function coverOf(on: Int32Array, off: Int32Array, variables: number): Cube[] {
  if (scratch.length === 0) scratch = new Int32Array(SCRATCH_WORDS);
  const words = wordsFor(variables);
  for (let word = 0; word < words; word++) {
    scratch[word] = on[word];
    scratch[words + word] = off[word];
  }
  const cubes: Cube[] = [];
  coverWords(0, variables, 0, cubes);
  return cubes;
}

/** Covers the `on` and `off` tables that stand at `at` in `scratch`, and writes the cover's table after them. */
function coverWords(at: number, variables: number, cube: Cube, cubes: Cube[]): void {
  const tables = scratch;
  if (variables <= 5) {
    tables[at + 2] = coverWord(tables[at], tables[at + 1], variables, cube, cubes);
    return;
  }
  const half = wordsFor(variables - 1);
  const [on, off, result, inner] = [at, at + 2 * half, at + 4 * half, at + 6 * half];
  for (let side = 0; side < 2; side++) {
    for (let word = 0; word < half; word++) {
      tables[inner + word] = tables[on + side * half + word] & tables[off + (1 - side) * half + word];
      tables[inner + half + word] = tables[off + side * half + word];
    }
    coverWords(inner, variables - 1, cube | (1 << (2 * variables - 1 - side)), cubes);
    for (let word = 0; word < half; word++)
      tables[result + side * half + word] = tables[inner + 2 * half + word];
  }
  for (let word = 0; word < half; word++) {
    const low = tables[on + word] & ~tables[result + word];
    tables[inner + word] = low | (tables[on + half + word] & ~tables[result + half + word]);
    tables[inner + half + word] = tables[off + word] | tables[off + half + word];
  }
  coverWords(inner, variables - 1, cube, cubes);
  for (let word = 0; word < 2 * half; word++)
    tables[result + word] |= tables[inner + 2 * half + (word % half)];
}

function coverWord(on: number, off: number, variables: number, cube: Cube, cubes: Cube[]): number {
  if (on === 0) return 0;
  if (off === 0) {
    cubes.push(cube);
    return -1;
  }
  const top = variables - 1;
  const onLow = cofactor(on, top, 0);
  const onHigh = cofactor(on, top, 1);
  const offLow = cofactor(off, top, 0);
  const offHigh = cofactor(off, top, 1);
  const low = coverWord(onLow & offHigh, offLow, top, cube | (2 << (2 * top)), cubes);
  const high = coverWord(onHigh & offLow, offHigh, top, cube | (1 << (2 * top)), cubes);
  const both = coverWord((onLow & ~low) | (onHigh & ~high), offLow | offHigh, top, cube, cubes);
  return (low & ~HIGH_POSITIONS[top]) | (high & HIGH_POSITIONS[top]) | both;
}
