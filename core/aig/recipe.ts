import { FALSE, inversionMask, type Literal, NO_LITERAL, negate, TRUE, trivialAnd } from "./aig.js";
import { type Cube, literalsOf } from "./cubes.js";

/** Whatever ANDs can be added to. */
export interface GateSink {
  and(a: Literal, b: Literal): Literal;
}

/** A tiny AIG to copy into larger ones. Node 0 is the constant, the variables follow, and then the gates. */
export class Recipe implements GateSink {
  /** Two fanins per gate. */
  readonly gates: Literal[] = [];
  output: Literal = FALSE;

  constructor(readonly variables: number) {}

  get size(): number {
    return this.gates.length >> 1;
  }

  and(a: Literal, b: Literal): Literal {
    const gates = this.gates;
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    const trivial = trivialAnd(low, high);
    if (trivial !== NO_LITERAL) return trivial;
    let at = 0;
    while (at < gates.length && (gates[at] !== low || gates[at + 1] !== high)) at += 2;
    if (at === gates.length) gates.push(low, high);
    return 2 * (1 + this.variables) + at;
  }

  /** Builds it in `sink`, over the literals that stand in `images` from index 1. It uses the rest as scratch. */
  build(sink: GateSink, images: Literal[]): Literal {
    const gates = this.gates;
    images[0] = FALSE;
    for (let at = 0, node = 1 + this.variables; at < gates.length; at += 2, node++) {
      const a = images[gates[at] >> 1] ^ (gates[at] & 1);
      images[node] = sink.and(a, images[gates[at + 1] >> 1] ^ (gates[at + 1] & 1));
    }
    return images[this.output >> 1] ^ (this.output & 1);
  }
}

export const orIn = (sink: GateSink, a: Literal, b: Literal): Literal =>
  negate(sink.and(negate(a), negate(b)));

export const muxIn = (sink: GateSink, select: Literal, ifTrue: Literal, ifFalse: Literal): Literal =>
  orIn(sink, sink.and(select, ifTrue), sink.and(negate(select), ifFalse));

export const xorIn = (sink: GateSink, a: Literal, b: Literal): Literal =>
  muxIn(sink, a & ~1, b | 1, b & ~1) ^ ((a ^ b) & 1);

/** Builds a sum of products over `leaves`, and takes out the most frequent literal first. */
export function factor(sink: GateSink, cubes: readonly Cube[], leaves: readonly Literal[]): Literal {
  if (cubes.length === 0) return FALSE;
  if (cubes.includes(0)) return TRUE;
  const bit = mostFrequentBit(cubes);
  const holding = cubes.filter((cube) => cube & bit);
  const common = holding.reduce((shared, cube) => shared & cube);
  const quotient = holding.map((cube) => cube & ~common);
  let rest = cubes.filter((cube) => !(cube & bit));
  // Other products may multiply the same quotient, as in ac + ad + bc + bd.
  const divisor = [common];
  for (const cube of quotient.length > 1 ? rest : []) {
    const other = cube & ~quotient[0];
    if (!quotient.every((part) => !(part & other) && rest.includes(part | other))) continue;
    divisor.push(other);
    rest = rest.filter((candidate) => !quotient.some((part) => candidate === (part | other)));
  }
  const outer = divisor.length > 1 ? factor(sink, divisor, leaves) : product(sink, common, leaves);
  return orIn(sink, sink.and(outer, factor(sink, quotient, leaves)), factor(sink, rest, leaves));
}

function product(sink: GateSink, cube: Cube, leaves: readonly Literal[]): Literal {
  return literalsOf(cube, leaves).reduce((all, literal) => sink.and(all, literal), TRUE);
}

function mostFrequentBit(cubes: readonly Cube[]): number {
  let best = 0;
  let bestCount = 0;
  for (let rest = cubes.reduce((all, cube) => all | cube); rest !== 0; rest &= rest - 1) {
    let count = 0;
    for (const cube of cubes) if (cube & rest & -rest) count++;
    if (count <= bestCount) continue;
    best = rest & -rest;
    bestCount = count;
  }
  return best;
}

/** Simulates a recipe whose variables' rows start at `operands[1]` onwards. It needs a row per gate at `scratch`. */
export function runRecipe(
  { gates, variables, output }: Recipe,
  rows: Int32Array,
  words: number,
  operands: number[],
  scratch: number,
  target: number,
): void {
  for (let at = 0, row = scratch; at < gates.length; at += 2, row += words) {
    const rowA = operands[gates[at] >> 1];
    const rowB = operands[gates[at + 1] >> 1];
    const maskA = inversionMask(gates[at]);
    const maskB = inversionMask(gates[at + 1]);
    for (let word = 0; word < words; word++)
      rows[row + word] = (rows[rowA + word] ^ maskA) & (rows[rowB + word] ^ maskB);
    operands[1 + variables + (at >> 1)] = row;
  }
  const row = operands[output >> 1];
  const kept = output > 1 ? -1 : 0;
  for (let word = 0; word < words; word++)
    rows[target + word] = (rows[row + word] & kept) ^ inversionMask(output);
}
