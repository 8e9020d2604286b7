import { bitsFor, constant, type Net, repeat, resize, type Value, X, ZERO } from "../../netlist/value.js";
import { type Linear, valuesWithin } from "../evaluation/linear.js";
import type { Logic } from "../evaluation/logic.js";
import type { Step } from "../evaluation/selection.js";
import {
  type ArrayType,
  highOf,
  isAscending,
  lengthOf,
  lowOf,
  type Type,
  unpackedDimensions,
} from "../symbols/type.js";

/** Numbers the words of an array from 0, by rising index, the last dimension changing fastest. */
export class AddressMap {
  readonly dimensions: readonly ArrayType[];
  /** How many words the array has. */
  readonly words: number;
  /** How many the memory has, which may be a few more. */
  readonly depth: number;
  /** Unused words at the start. For `[1:31]` one of them is cheaper than subtracting 1 from each index. */
  private readonly padding: number;

  constructor(type: Type) {
    this.dimensions = unpackedDimensions(type);
    this.words = this.dimensions.reduce((words, dimension) => words * lengthOf(dimension), 1);
    const low = this.dimensions.length === 1 ? lowOf(this.dimensions[0]) : 0;
    this.padding = low > 0 && bitsFor(this.words + low) === bitsFor(this.words) ? low : 0;
    this.depth = this.words + this.padding;
  }

  /** The address that the first steps of a selection pick, if their indices are in range. */
  address(logic: Logic, steps: readonly Step[]): Value {
    const width = bitsFor(this.depth);
    let address: Value = repeat(ZERO, width);
    this.dimensions.forEach((dimension, place) => {
      const { variable, scale, offset } = indexOf(steps[place]);
      const bits = place === 0 && this.padding > 0 ? width : bitsFor(lengthOf(dimension));
      if (bits === 0) return;
      const scaled = logic.multiply(resize(variable, bits), constant(scale, bits));
      const position = resize(
        logic.add(scaled, constant(offset - lowOf(dimension) + this.padding, bits)),
        width,
      );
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
      const length = lengthOf(dimension);
      const position = Math.floor(offset / dimension.element.width) % length;
      return address * length + (isAscending(dimension) ? length - 1 - position : position);
    }, 0);
    return number + this.padding;
  }

  /** The array's bits in the order of their addresses. */
  arrange(bits: ArrayLike<Net>): Uint8Array {
    const width = bits.length / this.words;
    const arranged = new Uint8Array(this.depth * width).fill(X);
    for (let offset = 0; offset < bits.length; offset += width) {
      const start = this.addressAt(offset) * width;
      for (let bit = 0; bit < width; bit++) arranged[start + bit] = Math.min(bits[offset + bit], X);
    }
    return arranged;
  }
}

function indexOf(step: Step): Linear {
  return step.kind === "moving" ? step.first : { variable: [], scale: 1, offset: step.first };
}

function liesFrom(logic: Logic, step: Step, low: number, high: number): Net {
  const index = indexOf(step);
  return logic.within(index.variable, ...valuesWithin(index, low, high));
}
