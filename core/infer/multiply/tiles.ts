import type { Multiply } from "../../netlist/cell.js";
import { isKnown, ONE, toBigInt, type Value, ZERO } from "../../netlist/value.js";
import { significantBits } from "../../passes/arithmetic/multiply.js";
import type { DspRule } from "./rule.js";

/** LUTs for each bit of a partial product: its AND, and its share of the adders. */
const PARTIAL_BIT_COST = 1.5;

/** A number times `2 ** place`. */
export interface Term {
  readonly bits: Value;
  readonly signed: boolean;
  readonly place: number;
}

/** A piece of one operand times a piece of the other. */
export interface Tile {
  readonly a: Term;
  readonly b: Term;
  readonly place: number;
  /** How many of its bits reach the product. */
  readonly width: number;
  /** Whether a block is cheaper for it than logic. */
  readonly inBlock: boolean;
}

/** Cuts a product into tiles, lowest first. Gives none if logic is cheaper for all of it. */
export function cutIntoTiles({ a, b }: Multiply, rule: DspRule): Tile[] {
  const [left, right] = [a, b].map(termOf);
  const [narrower, wider] = [left.bits.length, right.bits.length].sort((one, other) => one - other);
  if (rule.suits?.(narrower, wider) === false) return [];
  const costOf = (tiles: readonly Tile[]): number =>
    tiles.reduce((sum, tile) => sum + (tile.inBlock ? rule.cost : logicCost(tile.a, tile.b, tile.width)), 0);
  const [straight, swapped] = [tilesOf(left, right, a.length, rule), tilesOf(right, left, a.length, rule)];
  const tiles = costOf(swapped) < costOf(straight) ? swapped : straight;
  return tiles.some(({ inBlock }) => inBlock) && costOf(tiles) <= logicCost(left, right, a.length)
    ? tiles
    : [];
}

export function productCostInLogic({ a, b }: Multiply): number {
  return logicCost(termOf(a), termOf(b), a.length);
}

export const termOf = (operand: Value): Term => ({ ...significantBits(operand), place: 0 });

function tilesOf(left: Term, right: Term, productWidth: number, rule: DspRule): Tile[] {
  const [piecesA, piecesB] = [left, right].map((term, side) =>
    cutOperand(term, rule.inputWidths[side], rule),
  );
  const tiles = piecesA.flatMap((a) =>
    piecesB.map((b): Tile => {
      const place = a.place + b.place;
      const width = Math.min(a.bits.length + b.bits.length, productWidth - place);
      return { a, b, place, width, inBlock: logicCost(a, b, width) >= rule.cost };
    }),
  );
  return tiles.filter(({ width }) => width > 0).sort((one, other) => one.place - other.place);
}

/** Only the top piece keeps the sign. */
function cutOperand({ bits, signed }: Term, inputWidth: number, { hasUnsignedInputs }: DspRule): Term[] {
  const step = hasUnsignedInputs ? inputWidth : inputWidth - 1;
  const pieces: Term[] = [];
  let place = 0;
  for (; bits.length - place > (signed ? inputWidth : step); place += step) {
    pieces.push({ bits: bits.slice(place, place + step), signed: false, place });
  }
  return [...pieces, { bits: bits.slice(place), signed, place }];
}

/** The LUTs of the low `width` bits of a product. */
function logicCost(a: Term, b: Term, width: number): number {
  const [factor, other] = isKnown(a.bits) ? [a, b] : [b, a];
  const rowWidth = (place: number): number => Math.max(0, Math.min(other.bits.length, width - place));
  const sumOfRows = (places: readonly number[]): number =>
    places.reduce((sum, place) => sum + rowWidth(place), 0);
  if (isKnown(factor.bits)) return sumOfRows(signedDigitPlaces(factor).slice(1));
  // A single row is an AND, with no adder.
  if (Math.min(a.bits.length, b.bits.length) === 1) return 0;
  return PARTIAL_BIT_COST * sumOfRows([...factor.bits.keys()].filter((place) => factor.bits[place] !== ZERO));
}

/** The places of the digits of a constant's non-adjacent form: they are where `3n` and `n` differ, less one. */
function signedDigitPlaces({ bits, signed }: Term): number[] {
  const factor = toBigInt(bits, signed);
  const magnitude = factor < 0n ? -factor : factor;
  const digits = [...(((3n * magnitude) ^ magnitude) >> 1n).toString(2)].reverse();
  return [...digits.keys()].filter((place) => Number(digits[place]) === ONE);
}
