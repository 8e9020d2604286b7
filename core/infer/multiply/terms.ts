import type { Builder } from "../../netlist/builder.js";
import { repeat, resize, type Value, ZERO } from "../../netlist/value.js";
import { reduceBalanced } from "../../passes/gates/gates.js";
import type { Term, Tile } from "./tiles.js";

type Range = readonly [least: bigint, most: bigint];

export function rangeOf(width: number, signed: boolean): Range {
  const size = 1n << BigInt(width);
  return signed ? [-size / 2n, size / 2n - 1n] : [0n, size - 1n];
}

/** The range of a tile's product plus an addend. */
function rangeOfSum({ a, b }: Tile, addend: Term): Range {
  const [left, right, [least, most]] = [a, b, addend].map(({ bits, signed }) => rangeOf(bits.length, signed));
  const corners = left.flatMap((x) => right.map((y) => x * y)).sort((x, y) => (x < y ? -1 : 1));
  return [corners[0] + least, corners[3] + most];
}

/** The part of a term from `low` up to `high`. Only a part with its top bit keeps the sign. */
function slice({ bits, signed, place }: Term, low: number, high = Number.POSITIVE_INFINITY): Term {
  const part = bits.slice(low - place, high - place);
  return { bits: part, signed: signed && high - place >= bits.length, place: low };
}

/** The numbers whose sum is a product of `width` bits. */
export class Terms {
  private terms: Term[] = [];

  constructor(private readonly width: number) {}

  add(term: Term): void {
    const bits = term.bits.slice(0, Math.max(0, this.width - term.place));
    if (bits.length > 0) this.terms.push({ ...term, bits });
  }

  /** Takes out part of a term that a block's adder can add to a tile without overflow. `signed` is the sum's. */
  takeAddend(
    tile: Tile,
    adderWidth: number,
  ): { readonly addend: Term; readonly signed: boolean } | undefined {
    const { place } = tile;
    const reaching = this.terms.filter(
      (term) => term.place <= place && term.place + term.bits.length > place,
    );
    for (const high of [Number.POSITIVE_INFINITY, place + adderWidth / 2]) {
      for (const term of reaching) {
        const addend = slice(term, place, high);
        const [least, most] = rangeOfSum(tile, addend);
        const signed = least < 0n;
        const [floor, ceiling] = rangeOf(adderWidth, signed);
        if (place + adderWidth < this.width && (least < floor || most > ceiling)) continue;
        this.terms = this.terms.filter((other) => other !== term);
        this.add(slice(term, term.place, place));
        this.add(slice(term, place + addend.bits.length));
        return { addend, signed };
      }
    }
    return undefined;
  }

  /** Terms that do not overlap share an operand, and need no adder. */
  total(builder: Builder): Value {
    const rows: number[][] = [];
    for (const { bits, signed, place } of this.terms.toSorted((a, b) => a.place - b.place)) {
      const row = rows.find(({ length }) => length <= place) ?? rows[rows.push([]) - 1];
      row.push(
        ...repeat(ZERO, place - row.length),
        ...(signed ? resize(bits, this.width - place, true) : bits),
      );
    }
    const operands = rows.map((row) => resize(row, this.width));
    return reduceBalanced(operands, (a, b) => builder.add(a, b), repeat(ZERO, this.width));
  }
}
