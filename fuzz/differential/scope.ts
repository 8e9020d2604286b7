import type { Random } from "../../test/support/random.js";
import { type Code, Definition, type Part } from "./code.js";

export interface Shape {
  readonly width: number;
  readonly signed: boolean;
  /** The lowest index. */
  readonly low: number;
  readonly ascending: boolean;
}

export interface Signal extends Shape {
  readonly name: Code;
  /** Whether it must be used whole, as a concatenation or a parameter of unknown width must. */
  readonly isOpaque?: boolean;
  /** Whether it is a word of a memory. */
  readonly isWord?: boolean;
}

export interface Memory {
  readonly name: Code;
  readonly word: Shape;
  readonly dimensions: readonly Shape[];
}

export interface Routine {
  readonly name: Code;
  readonly arity: number;
}

/** What an expression may read. */
export interface Scope {
  readonly signals: readonly Signal[];
  readonly memories: readonly Memory[];
  readonly functions: readonly Routine[];
  /** Whether only parameters are in it. Constants cost no logic, so they may be multiplied and divided freely. */
  readonly isConstant?: boolean;
  /** Whether selects may go out of range, and divisors be zero. */
  readonly allowsUnknown?: boolean;
}

export const withSignals = (scope: Scope, signals: readonly Signal[]): Scope => ({
  ...scope,
  signals: [...scope.signals, ...signals],
});

/** The state of generating one module. */
export class Workshop {
  readonly definitions: Definition[] = [];
  private names = 0;

  constructor(readonly random: Random) {}

  define(): Definition {
    const definition = new Definition();
    this.definitions.push(definition);
    return definition;
  }

  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  /** From `least` to `most` results of `make`. */
  some<Item>(least: number, most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: least + this.random.below(most - least + 1) }, (_, index) => make(index));
  }

  /** Runs one of the makers, each as often as its weight says. */
  choose<Item>(makers: readonly (readonly [number, () => Item])[]): Item {
    let rest = this.random.fraction() * makers.reduce((sum, [weight]) => sum + weight, 0);
    for (const [weight, make] of makers) {
      rest -= weight;
      if (rest < 0) return make();
    }
    throw new Error("all the weights are zero");
  }

  /** Mostly narrow, which is cheap, and now and then past the 32 and 64 bits where tools change their ways. */
  width(): number {
    const { random } = this;
    return random.chance(0.04)
      ? random.pick([16, 31, 32, 33, 40, 65])
      : 1 + random.below(random.pick([4, 8, 12]));
  }

  shape(width = this.width()): Shape {
    const { random } = this;
    const low = random.chance(0.2) ? random.below(9) - 3 : 0;
    return { width, signed: random.chance(0.4), low, ascending: random.chance(0.15) };
  }
}

/** The bounds of `width` bits from the index `low`, in the direction of `shape`. */
export function bounds(shape: Shape, low = shape.low, width = shape.width): string {
  const high = low + width - 1;
  return shape.ascending ? `[${low}:${high}]` : `[${high}:${low}]`;
}

export const typeOf = (shape: Shape): Part => `${shape.signed ? "signed " : ""}${bounds(shape)}`;

export const plain = (width: number, signed = false): Shape => ({ width, signed, low: 0, ascending: false });
