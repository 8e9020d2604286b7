import { Builder } from "../../netlist/builder.js";
import type { Bitwise, Divide } from "../../netlist/cell.js";
import {
  bitsFor,
  constant,
  isAll,
  isConstant,
  isConstantNet,
  isKnown,
  isKnownNet,
  type Net,
  ONE,
  repeat,
  resize,
  toBigInt,
  trimZeros,
  type Value,
  X,
  Z,
  ZERO,
} from "../../netlist/value.js";
import { fromNumber, smallNumber, toInteger } from "./numbers.js";

/** Stands for a bit that needs a cell. */
const UNFOLDED = -1;

export const isUnknownNet = (net: Net): boolean => net === X || net === Z;
const hasUnknown = (value: Value): boolean => value.some(isUnknownNet);

/**
 * A builder that folds bit by bit. Elaboration needs that: a loop ends, a branch is skipped and an index is
 * known to be in range only if the constants show through. Its arithmetic follows Verilog's rules for x.
 */
export class Logic extends Builder {
  override not(a: Value): Value {
    const folded = a.map((net) => (isConstantNet(net) ? (isKnownNet(net) ? net ^ 1 : X) : UNFOLDED));
    return this.complete(folded, (pick) => super.not(pick(a)));
  }

  override and(a: Value, b: Value): Value {
    return this.bitwise("and", a, b, (p, q) => foldControlled(p, q, ZERO));
  }

  override or(a: Value, b: Value): Value {
    return this.bitwise("or", a, b, (p, q) => foldControlled(p, q, ONE));
  }

  override xor(a: Value, b: Value): Value {
    return this.bitwise("xor", a, b, foldXor);
  }

  override mux(select: Net, ifTrue: Value, ifFalse: Value): Value {
    if (isKnownNet(select)) return select === ONE ? ifTrue : ifFalse;

    const folded = ifTrue.map((net, bit) => (net === ifFalse[bit] ? net : UNFOLDED));
    return this.complete(folded, (pick) => super.mux(select, pick(ifTrue), pick(ifFalse)));
  }

  /** A mux between conditions, which need not keep its shape. */
  override muxBit(select: Net, ifTrue: Net, ifFalse: Net): Net {
    if (ifTrue === ifFalse) return ifTrue;
    if (ifTrue === ONE) return this.orBits(select, ifFalse);
    if (ifFalse === ZERO) return this.andBits(select, ifTrue);
    return super.muxBit(select, ifTrue, ifFalse);
  }

  override add(a: Value, b: Value, carryIn: Net = ZERO): Value {
    const width = a.length;
    const left = smallNumber(a);
    const right = smallNumber(b);
    if (left >= 0 && right >= 0 && isKnownNet(carryIn)) return fromNumber(left + right + carryIn, width);
    if (hasUnknown(a) || hasUnknown(b)) return repeat(X, width);
    if (carryIn === ZERO && isAll(a, ZERO)) return b;
    if (carryIn === ZERO && isAll(b, ZERO)) return a;
    const needed = Math.min(width, Math.max(trimZeros(a).length, trimZeros(b).length) + 1);
    return resize(super.add(resize(a, needed), resize(b, needed), carryIn), width);
  }

  override subtract(a: Value, b: Value): Value {
    return isAll(b, ZERO) && !hasUnknown(a) ? a : super.subtract(a, b);
  }

  override multiply(a: Value, b: Value): Value {
    const width = a.length;
    const left = smallNumber(a);
    const right = smallNumber(b);
    if (left >= 0 && right >= 0) return fromNumber(Math.imul(left, right), width);
    if (hasUnknown(a) || hasUnknown(b)) return repeat(X, width);
    if (isAll(a, ZERO) || isAll(b, ZERO)) return repeat(ZERO, width);
    if (exponentOf(a) >= 0) return moved(b, -exponentOf(a), ZERO, width);
    if (exponentOf(b) >= 0) return moved(a, -exponentOf(b), ZERO, width);
    const needed = Math.min(width, trimZeros(a).length + trimZeros(b).length);
    return resize(super.multiply(resize(a, needed), resize(b, needed)), width);
  }

  override divide(result: Divide["result"], rounding: Divide["rounding"], a: Value, b: Value): Value {
    const width = a.length;
    if (hasUnknown(a) || hasUnknown(b) || isAll(b, ZERO)) return repeat(X, width);
    if (rounding !== "unsigned" && (a[width - 1] !== ZERO || b[width - 1] !== ZERO)) {
      return super.divide(result, rounding, a, b);
    }
    const left = smallNumber(a);
    const right = smallNumber(b);
    if (left >= 0 && right >= 0) {
      return fromNumber(result === "quotient" ? Math.floor(left / right) : left % right, width);
    }
    const exponent = exponentOf(b);
    if (exponent >= 0) return resize(result === "quotient" ? a.slice(exponent) : a.slice(0, exponent), width);
    const needed = Math.max(trimZeros(a).length, trimZeros(b).length);
    return resize(super.divide(result, "unsigned", resize(a, needed), resize(b, needed)), width);
  }

  override equal(a: Value, b: Value): Net {
    const left: Net[] = [];
    const right: Net[] = [];
    for (let bit = 0; bit < a.length; bit++) {
      if (a[bit] === b[bit] && !isUnknownNet(a[bit])) continue;
      if (isKnownNet(a[bit]) && isKnownNet(b[bit])) return ZERO;
      left.push(a[bit]);
      right.push(b[bit]);
    }
    if (left.length === 0) return ONE;
    if (left.length > 1 || hasUnknown([left[0], right[0]])) return super.equal(left, right);
    if (isKnownNet(left[0])) return this.xorBits(left[0] ^ 1, right[0]);
    return isKnownNet(right[0]) ? this.xorBits(left[0], right[0] ^ 1) : super.equal(left, right);
  }

  /** `===`. A signal is never x or z. */
  identical(a: Value, b: Value): Net {
    if (!hasUnknown(a) && !hasUnknown(b)) return this.equal(a, b);
    if (a.some((net, bit) => net !== b[bit] && (isUnknownNet(net) || isUnknownNet(b[bit])))) return ZERO;
    return this.equal(
      a.filter((net) => !isUnknownNet(net)),
      b.filter((net) => !isUnknownNet(net)),
    );
  }

  override less(a: Value, b: Value, signed: boolean): Net {
    if (hasUnknown(a) || hasUnknown(b)) return X;
    if (isLessAtExtreme(a, b, signed, ONE)) return ONE;
    if (!isLessAtExtreme(a, b, signed, ZERO)) return ZERO;
    const needed = Math.max(trimZeros(a).length, trimZeros(b).length);
    return super.less(resize(a, needed), resize(b, needed), signed && needed === a.length);
  }

  override shift(
    direction: "left" | "right",
    a: Value,
    amount: Value,
    fill: Net,
    width = a.length,
    stride = 1,
  ): Value {
    if (hasUnknown(amount)) return repeat(X, width);
    if (!isKnown(amount)) return super.shift(direction, a, trimZeros(amount), fill, width, stride);
    const places = toInteger(amount, false) * stride;
    return moved(a, direction === "left" ? -places : places, fill, width);
  }

  /** `base ** exponent`, by IEEE 1800-2017, table 11-4. */
  power(base: Value, baseSigned: boolean, exponent: Value, exponentSigned: boolean): Value {
    const width = base.length;
    if (hasUnknown(base) || hasUnknown(exponent)) return repeat(X, width);
    const one = constant(1, width);
    const isNegative = exponentSigned ? exponent[exponent.length - 1] : ZERO;
    const positive = this.positivePower(base, trimZeros(exponentSigned ? exponent.slice(0, -1) : exponent));
    if (isNegative === ZERO) return positive;
    let negative = this.mux(this.any(base), repeat(ZERO, width), repeat(X, width));
    negative = this.mux(this.equal(base, one), one, negative);
    if (baseSigned) {
      negative = this.mux(this.all(base), this.mux(exponent[0], repeat(ONE, width), one), negative);
    }
    return this.mux(isNegative, negative, positive);
  }

  /** Whether an unsigned value lies from `low` to `high`. */
  within(value: Value, low: number, high: number): Net {
    const most = 2 ** value.length - 1;
    if (low > most || high < Math.max(low, 0)) return ZERO;
    const [first, last] = [
      constant(Math.max(low, 0), value.length),
      constant(Math.min(high, most), value.length),
    ];
    // The high bits that both ends share need only be compared for equality.
    const shared = first.findLastIndex((bit, place) => bit !== last[place]) + 1;
    const rest = value.slice(0, shared);
    const isOutside = this.orBits(
      this.less(rest, first.slice(0, shared), false),
      this.less(last.slice(0, shared), rest, false),
    );
    return this.andBits(this.equal(value.slice(shared), first.slice(shared)), this.notBit(isOutside));
  }

  ceilingLog2(value: Value): Value {
    if (hasUnknown(value)) return repeat(X, 32);
    if (isConstant(value)) {
      const number = toBigInt(value);
      return constant(number <= 1n ? 0 : (number - 1n).toString(2).length, 32);
    }
    const width = bitsFor(value.length + 1);
    let result: Value = constant(0, width);
    for (let bit = 0; bit < value.length; bit++) {
      const exceeds = this.less(constant(1n << BigInt(bit), value.length), value, false);
      result = this.mux(exceeds, constant(bit + 1, width), result);
    }
    return result;
  }

  countOnes(bits: Value): Value {
    if (bits.length <= 1) return [isUnknownNet(bits[0] ?? ZERO) ? ZERO : (bits[0] ?? ZERO)];
    const width = bitsFor(bits.length + 1);
    const half = bits.length >> 1;
    const [low, high] = [bits.slice(0, half), bits.slice(half)].map((part) =>
      resize(this.countOnes(part), width),
    );
    return this.add(low, high);
  }

  atMostOne(bits: Value): Net {
    let seen = ZERO;
    const repeats = bits
      .filter((bit) => !isUnknownNet(bit))
      .map((bit) => {
        const again = this.andBits(seen, bit);
        seen = this.orBits(seen, bit);
        return again;
      });
    return this.notBit(this.any(repeats));
  }

  private positivePower(base: Value, exponent: Value): Value {
    const one = constant(1, base.length);
    if (exponentOf(base) > 0) return this.shift("left", one, exponent, ZERO, base.length, exponentOf(base));
    let result: Value = one;
    let square = base;
    exponent.forEach((bit, place) => {
      if (place > 0) square = this.multiply(square, square);
      if (bit !== ZERO) result = this.mux(bit, this.multiply(result, square), result);
    });
    return result;
  }

  private bitwise(kind: Bitwise["kind"], a: Value, b: Value, fold: (p: Net, q: Net) => Net): Value {
    const folded = a.map((net, bit) => fold(net, b[bit]));
    return this.complete(folded, (pick) => this.emit({ kind, a: pick(a), b: pick(b) }));
  }

  /** Fills in the bits that did not fold from one cell, whose operands `pick` narrows to those bits. */
  private complete(folded: Net[], build: (pick: (operand: Value) => Value) => Value): Value {
    if (!folded.includes(UNFOLDED)) return folded;
    const built = build((operand) => operand.filter((_, bit) => folded[bit] === UNFOLDED));
    let next = 0;
    return folded.map((net) => (net === UNFOLDED ? built[next++] : net));
  }
}

/** `and` if 0 is the level that decides the result, `or` if 1 is. */
function foldControlled(a: Net, b: Net, deciding: Net): Net {
  if (a === deciding || b === deciding) return deciding;
  if (isUnknownNet(a) || isUnknownNet(b)) return isConstantNet(a) && isConstantNet(b) ? X : UNFOLDED;
  if (isKnownNet(a) || a === b) return b;
  return isKnownNet(b) ? a : UNFOLDED;
}

function foldXor(a: Net, b: Net): Net {
  if (isUnknownNet(a) || isUnknownNet(b)) return X;
  if (isKnownNet(a) && isKnownNet(b)) return a ^ b;
  if (a === ZERO) return b;
  return b === ZERO ? a : UNFOLDED;
}

/** The `n` of a constant `2 ** n`, or -1. */
function exponentOf(value: Value): number {
  const first = value.indexOf(ONE);
  return first >= 0 && first === value.lastIndexOf(ONE) && isKnown(value) ? first : -1;
}

/** `width` bits of a value from bit `first` on, which may lie outside it. */
export function moved(value: Value, first: number, fill: Net, width: number): Value {
  const result: Net[] = [];
  for (let bit = first; result.length < width; bit++) {
    result.push(bit >= 0 && bit < value.length ? value[bit] : fill);
  }
  return result;
}

/** `a < b` with the signals set so that `a` is at its largest and `b` at its least (`level` 1), or the reverse. */
function isLessAtExtreme(a: Value, b: Value, signed: boolean, level: Net): boolean {
  for (let bit = a.length - 1; bit >= 0; bit--) {
    const flip = signed && bit === a.length - 1 ? 1 : 0;
    const left = isKnownNet(a[bit]) ? a[bit] ^ flip : level;
    const right = isKnownNet(b[bit]) ? b[bit] ^ flip : level ^ 1;
    if (left !== right) return left < right;
  }
  return false;
}
