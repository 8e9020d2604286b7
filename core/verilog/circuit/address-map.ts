import { bitsFor, constant, type Net, repeat, resize, type Value, X, ZERO } from "../../netlist/value.js";
import { type Linear, valuesWithin } from "../evaluation/linear.js";
import type { Logic } from "../evaluation/logic.js";
import type { Step } from "../evaluation/selection.js";
import { type ArrayType, highOf, isAscending, lengthOf, lowOf } from "../symbols/type.js";

/**
 * Numbers words from 0 along some dimensions of an array, by rising index, the last dimension changing fastest.
 * Its methods take one step of a selection for each of those dimensions.
 */
export class AddressMap {
  /** How many words there are. */
  readonly words: number;
  /** How many the memory has, which may be a few more. */
  readonly depth: number;
  /** Unused words at the start. For `[1:31]` one of them is cheaper than subtracting 1 from each index. */
  private readonly padding: number;

  constructor(readonly dimensions: readonly ArrayType[]) {
    this.words = dimensions.reduce((words, dimension) => words * lengthOf(dimension), 1);
    const low = dimensions.length === 1 ? lowOf(dimensions[0]) : 0;
    this.padding = low > 0 && bitsFor(this.words + low) === bitsFor(this.words) ? low : 0;
    this.depth = this.words + this.padding;
  }

  /** The address that the steps pick, if their indices are in range. */
  address(logic: Logic, steps: readonly Step[]): Value {
    const width = bitsFor(this.depth);
    let address: Value = repeat(ZERO, width);
    this.dimensions.forEach((dimension, place) => {
      const { variable, scale, offset } = indexOf(steps[place]);
      const bits = bitsFor(lengthOf(dimension));
      if (bits === 0) return;
      const scaled = logic.multiply(resize(variable, bits), constant(scale, bits));
      const first = constant(offset - lowOf(dimension) + this.padding, bits);
      const position = resize(logic.add(scaled, first), width);
      const row = logic.multiply(address, constant(lengthOf(dimension), width));
      address = lengthOf(dimension) === 2 ** bits ? logic.or(row, position) : logic.add(row, position);
    });
    return address;
  }

  isInRange(logic: Logic, steps: readonly Step[]): Net {
    const checks = this.dimensions.map((dimension, place) => {
      return liesFrom(logic, steps[place], lowOf(dimension), highOf(dimension));
    });
    return logic.all(checks);
  }

  /** Whether a write to that address may go ahead. One beyond the last word does no harm by itself. */
  isSafe(logic: Logic, steps: readonly Step[]): Net {
    if (this.dimensions.length > 1) return this.isInRange(logic, steps);
    const low = lowOf(this.dimensions[0]) - this.padding;
    return liesFrom(logic, steps[0], low, low + 2 ** bitsFor(this.depth) - 1);
  }

  /** The address of the word whose first bit is at this offset in the array's value. */
  addressAt(offset: number): number {
    const number = this.dimensions.reduce((address, dimension) => {
      const position = Math.floor(offset / dimension.element.width) % lengthOf(dimension);
      return address * lengthOf(dimension) + mirror(dimension, position);
    }, 0);
    return number + this.padding;
  }

  /** The reverse of `addressAt`, with the other dimensions at their rightmost elements. */
  offsetAt(address: number): number {
    let rest = address - this.padding;
    return this.dimensions.reduceRight((offset, dimension) => {
      const rank = rest % lengthOf(dimension);
      rest = Math.floor(rest / lengthOf(dimension));
      return offset + mirror(dimension, rank) * dimension.element.width;
    }, 0);
  }

  /** Words of an array's value, from the offset `base` on, as the contents of a memory. */
  arrange(bits: ArrayLike<Net>, width: number, base = 0): Uint8Array {
    const arranged = new Uint8Array(this.depth * width).fill(X);
    for (let address = this.padding; address < this.depth; address++) {
      const offset = base + this.offsetAt(address);
      for (let bit = 0; bit < width; bit++) arranged[address * width + bit] = Math.min(bits[offset + bit], X);
    }
    return arranged;
  }
}

/** Turns an element's distance from the lowest index into its distance from the right end, and back. */
function mirror(dimension: ArrayType, distance: number): number {
  return isAscending(dimension) ? lengthOf(dimension) - 1 - distance : distance;
}

function indexOf(step: Step): Linear {
  return step.kind === "moving" ? step.first : { variable: [], scale: 1, offset: step.first };
}

function liesFrom(logic: Logic, step: Step, low: number, high: number): Net {
  const index = indexOf(step);
  return logic.within(index.variable, ...valuesWithin(index, low, high));
}
