import { type Aig, FALSE, type Literal, negate, TRUE } from "../../aig/aig.js";
import type { Cell, Match, Select, Shift } from "../../netlist/cell.js";
import { constant, type Net, ONE, toDigits, type Value, X } from "../../netlist/value.js";
import { reduceBalanced } from "../../passes/gates/gates.js";
import { type Bit, HIGH, known, LOW, type Machine, type Side, UNKNOWN, valuesOf } from "./machine.js";
import { divide, isLess, multiply, some } from "./words.js";

/**
 * Gates of three-valued logic. In the source an x is tracked, since it excuses the netlist. In the netlist it
 * excuses nothing: it becomes an input that may take either level.
 */
export class Logic {
  readonly aig: Aig;

  constructor(
    private readonly machine: Machine,
    private readonly side: Side,
  ) {
    this.aig = machine.aig;
  }

  /** The bit, but x while `condition` is high. */
  blur(bit: Bit, condition: Literal): Bit {
    if (condition === FALSE) return bit;
    if (this.side === "netlist") return known(this.aig.mux(condition, this.machine.addNoise(), bit.value));
    return { value: bit.value, unknown: this.aig.or(bit.unknown, condition) };
  }

  undefinedBit(): Bit {
    return this.side === "source" ? UNKNOWN : known(this.machine.addNoise());
  }

  mayBeHigh({ value, unknown }: Bit): Literal {
    return this.aig.or(value, unknown);
  }

  anyUnknown(bits: readonly Bit[]): Literal {
    return bits.reduce((any, bit) => this.aig.or(any, bit.unknown), FALSE);
  }

  not({ value, unknown }: Bit): Bit {
    return { value: negate(value), unknown };
  }

  and(a: Bit, b: Bit): Bit {
    const { aig } = this;
    const either = aig.or(a.unknown, b.unknown);
    const unknown = either === FALSE ? FALSE : aig.and(either, aig.and(this.mayBeHigh(a), this.mayBeHigh(b)));
    return { value: aig.and(a.value, b.value), unknown };
  }

  or(a: Bit, b: Bit): Bit {
    return this.not(this.and(this.not(a), this.not(b)));
  }

  xor(a: Bit, b: Bit): Bit {
    return { value: this.aig.xor(a.value, b.value), unknown: this.aig.or(a.unknown, b.unknown) };
  }

  /** An arm that is always x reads as the other, which is what synthesis makes of it. */
  mux(select: Bit, ifTrue: Bit, ifFalse: Bit): Bit {
    const { aig } = this;
    const high = ifTrue.unknown === TRUE ? ifFalse.value : ifTrue.value;
    const low = ifFalse.unknown === TRUE ? high : ifFalse.value;
    const value = aig.mux(select.value, high, low);
    const chosen = aig.mux(select.value, ifTrue.unknown, ifFalse.unknown);
    if (select.unknown === FALSE) return { value, unknown: chosen };
    const armsDiffer = aig.or(aig.or(ifTrue.unknown, ifFalse.unknown), aig.xor(high, low));
    return { value, unknown: aig.or(chosen, aig.and(select.unknown, armsDiffer)) };
  }

  all(bits: readonly Bit[]): Bit {
    return reduceBalanced(bits, (a, b) => this.and(a, b), HIGH);
  }

  any(bits: readonly Bit[]): Bit {
    return reduceBalanced(bits, (a, b) => this.or(a, b), LOW);
  }

  equal(a: readonly Bit[], b: readonly Bit[]): Bit {
    return this.all(a.map((bit, at) => this.not(this.xor(bit, b[at]))));
  }

  /** The entry that `address` numbers; x past the last. */
  choose(address: readonly Bit[], entries: readonly Bit[]): Bit {
    let level = entries;
    for (const select of address) {
      const from = level;
      level = Array.from({ length: Math.ceil(from.length / 2) }, (_, at) =>
        this.mux(select, from[2 * at + 1] ?? this.undefinedBit(), from[2 * at]),
      );
    }
    return level[0];
  }

  /** The output of a logic cell, with x passing as `core/netlist/cell.ts` says. */
  cell(cell: Cell, bitOf: (net: Net) => Bit): readonly Bit[] {
    const bits = (value: Value): Bit[] => value.map((net) => bitOf(net));
    switch (cell.kind) {
      case "opaque":
        return bits(cell.a);
      case "not":
        return cell.a.map((net) => this.not(bitOf(net)));
      case "and":
      case "or":
      case "xor":
        return cell.a.map((net, at) => this[cell.kind](bitOf(net), bitOf(cell.b[at])));
      case "parity":
        return [reduceBalanced(bits(cell.a), (a, b) => this.xor(a, b), LOW)];
      case "mux":
        return cell.ifTrue.map((net, at) =>
          this.mux(bitOf(cell.select), bitOf(net), bitOf(cell.ifFalse[at])),
        );
      case "select":
        return this.select(cell, bitOf);
      case "match":
        return this.match(cell, bits(cell.a));
      case "shift":
        return this.shift(cell, bits(cell.a), bits(cell.amount), bitOf(cell.fill));
      case "equal":
        return [this.equal(bits(cell.a), bits(cell.b))];
      case "add":
        return this.add(bits(cell.a), bits(cell.b), bitOf(cell.carryIn));
      case "lut":
        return [this.choose(bits(cell.inputs), constant(cell.table, 1 << cell.inputs.length).map(known))];
      case "less":
      case "multiply":
      case "divide":
        return this.arithmetic(cell, bits(cell.a), bits(cell.b));
      default:
        throw new Error(`a ${cell.kind} cell is not logic`);
    }
  }

  private select({ selects, arms, otherwise }: Select, bitOf: (net: Net) => Bit): Bit[] {
    const { aig } = this;
    const conditions = selects.map((net) => bitOf(net));
    conditions.push(this.not(this.any(conditions)));
    const possible = conditions.map((condition) => this.mayBeHigh(condition));
    const sumOf = (factors: readonly Literal[], lane: readonly Bit[], term: (bit: Bit) => Literal): Literal =>
      some(
        aig,
        lane.map((bit, arm) => aig.and(factors[arm], term(bit))),
      );
    return otherwise.map((_, at) => {
      const lane = [...arms, otherwise].map((arm) => bitOf(arm[at]));
      const value = sumOf(valuesOf(conditions), lane, (bit) => bit.value);
      const mayBeHigh = sumOf(possible, lane, (bit) => this.mayBeHigh(bit));
      const mayBeLow = sumOf(possible, lane, (bit) => this.mayBeHigh(this.not(bit)));
      return this.blur(known(value), aig.and(mayBeHigh, mayBeLow));
    });
  }

  private match({ patterns }: Match, a: readonly Bit[]): Bit[] {
    const fits = (pattern: Value): Bit =>
      this.all(pattern.map((want, at) => (want === X ? HIGH : want === ONE ? a[at] : this.not(a[at]))));
    const all = patterns.flat();
    const areApart = new Set(all.map(toDigits)).size === all.length && !all.some((each) => each.includes(X));
    let taken = LOW;
    return patterns.map((alternatives) => {
      const hit = this.any(alternatives.map(fits));
      if (areApart) return hit;
      const first = this.and(hit, this.not(taken));
      taken = this.or(taken, hit);
      return first;
    });
  }

  private shift(cell: Shift, a: readonly Bit[], amount: readonly Bit[], fill: Bit): Bit[] {
    const isLeft = cell.direction === "left";
    const reach = isLeft ? cell.width : a.length;
    const steps = amount.filter((_, step) => cell.stride * 2 ** step < reach).length;
    let stage = a;
    for (let done = 0; done < steps; done++) {
      // This order keeps the stages narrow where a word is spread over a bus, or picked from one.
      const step = isLeft ? done : steps - 1 - done;
      const [from, distance] = [stage, cell.stride * 2 ** step];
      const needed = isLeft ? Math.min(cell.width, from.length + distance) : cell.width + distance;
      stage = Array.from({ length: isLeft ? needed : Math.min(from.length, needed) }, (_, at) =>
        this.mux(
          known(amount[step].value),
          from[isLeft ? at - distance : at + distance] ?? fill,
          from[at] ?? fill,
        ),
      );
    }
    const overflows = known(some(this.aig, valuesOf(amount.slice(steps))));
    const isUnknown = this.anyUnknown(amount);
    return Array.from({ length: cell.width }, (_, at) =>
      this.blur(this.mux(overflows, fill, stage[at] ?? fill), isUnknown),
    );
  }

  private add(a: readonly Bit[], b: readonly Bit[], carryIn: Bit): Bit[] {
    let carry = carryIn;
    return a.map((left, at) => {
      const sum = this.xor(this.xor(left, b[at]), carry);
      carry = this.or(this.and(left, b[at]), this.and(carry, this.or(left, b[at])));
      return sum;
    });
  }

  private arithmetic(cell: Cell, a: readonly Bit[], b: readonly Bit[]): Bit[] {
    const { aig } = this;
    const [left, right] = [valuesOf(a), valuesOf(b)];
    const result = (values: readonly Literal[], isUndefined = FALSE): Bit[] => {
      const isUnknown = aig.or(isUndefined, this.anyUnknown([...a, ...b]));
      return values.map((value) => this.blur(known(value), isUnknown));
    };
    if (cell.kind === "divide") return result(divide(aig, cell, left, right), negate(some(aig, right)));
    if (cell.kind !== "less") return result(multiply(aig, left, right));
    const biased = (word: Literal[]): Literal[] =>
      word.map((bit, at) => (cell.signed && at === word.length - 1 ? negate(bit) : bit));
    return result([isLess(aig, biased(left), biased(right))]);
  }
}
