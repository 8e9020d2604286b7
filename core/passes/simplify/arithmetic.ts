import type { Builder } from "../../netlist/builder.js";
import type { Add, Divide, Multiply, Shift } from "../../netlist/cell.js";
import { shiftByConstant } from "../../netlist/evaluate.js";
import {
  isAll,
  isKnown,
  isKnownNet,
  type Net,
  ONE,
  repeat,
  resize,
  trimSign,
  trimZeros,
  type Value,
  ZERO,
} from "../../netlist/value.js";
import { commonNet, defined, isUndefinedNet } from "../lanes.js";
import { isAfter } from "./bitwise.js";

const hasUndefined = (value: Value): boolean => value.some(isUndefinedNet);

export function simplifyAdd(cell: Add, builder: Builder): Value | undefined {
  const { a, b, carryIn } = cell;
  if (hasUndefined(a) || hasUndefined(b) || isUndefinedNet(carryIn)) {
    return builder.add(a.map(defined), b.map(defined), defined(carryIn));
  }
  if (a.length === 1) return [builder.xorBits(builder.xorBits(a[0], b[0]), carryIn)];
  const smaller =
    dropSettledLowBits(cell, builder) ?? dropExtension(cell, builder) ?? splitAtGaps(cell, builder);
  return smaller ?? (isAfter(a, b) ? builder.add(b, a, carryIn) : undefined);
}

/** Where two of a bit's three inputs are one net, that net is the carry and the third input is the sum. */
function dropSettledLowBits({ a, b, carryIn }: Add, builder: Builder): Value | undefined {
  const sums: Net[] = [];
  let carry = carryIn;
  for (let bit = 0; bit < a.length; bit++) {
    if (a[bit] === b[bit]) {
      sums.push(carry);
      carry = a[bit];
    } else if (a[bit] === carry) sums.push(b[bit]);
    else if (b[bit] === carry) sums.push(a[bit]);
    else break;
  }
  if (sums.length === 0) return undefined;
  return [...sums, ...builder.add(a.slice(sums.length), b.slice(sums.length), carry)];
}

/** Once both operands only repeat their top bits, so does the sum, from one bit higher. */
function dropExtension({ a, b, carryIn }: Add, builder: Builder): Value | undefined {
  const significant = Math.max(trimSign(a).length, trimSign(b).length);
  const [signA, signB] = [a[significant - 1], b[significant - 1]];
  const carryPassesThrough = isKnownNet(signA) && signB === (signA ^ 1);
  const width = carryPassesThrough ? significant : significant + 1;
  if (width >= a.length) return undefined;
  return resize(builder.add(resize(a, width), resize(b, width), carryIn), a.length, true);
}

/** A bit at which both operands are the same constant fixes the carry, so a new adder starts above it. */
function splitAtGaps({ a, b, carryIn }: Add, builder: Builder): Value | undefined {
  const parts: Value[] = [];
  let start = 0;
  for (let bit = 0; bit < a.length; bit++) {
    const isLast = bit === a.length - 1;
    if (isLast && start === 0) return undefined;
    if (!isLast && !(isKnownNet(a[bit]) && a[bit] === b[bit])) continue;
    const carry = start === 0 ? carryIn : a[start - 1];
    parts.push(builder.add(a.slice(start, bit + 1), b.slice(start, bit + 1), carry));
    start = bit + 1;
  }
  return parts.flat();
}

export function simplifyMultiply({ a, b }: Multiply, builder: Builder): Value | undefined {
  const width = a.length;
  if (hasUndefined(a) || hasUndefined(b)) return builder.multiply(a.map(defined), b.map(defined));
  if (isAll(a, ZERO) || isAll(b, ZERO)) return repeat(ZERO, width);
  const [zerosA, zerosB] = [a, b].map((operand) => operand.findIndex((net) => net !== ZERO));
  if (zerosA + zerosB > 0) {
    const rest = Math.max(width - zerosA - zerosB, 0);
    const product = builder.multiply(a.slice(zerosA, zerosA + rest), b.slice(zerosB, zerosB + rest));
    return [...repeat(ZERO, width - rest), ...product];
  }
  const [bitsA, bitsB] = [trimZeros(a).length, trimZeros(b).length];
  if (bitsA === 1) return builder.and(b, repeat(a[0], width));
  if (bitsB === 1) return builder.and(a, repeat(b[0], width));
  const narrowed = (bits: number, signed: boolean): Value =>
    resize(builder.multiply(resize(a, bits), resize(b, bits)), width, signed);
  if (bitsA + bitsB < width) return narrowed(bitsA + bitsB, false);
  const signedBits = trimSign(a).length + trimSign(b).length;
  if (signedBits < width) return narrowed(signedBits, true);
  return isAfter(a, b) ? builder.multiply(b, a) : undefined;
}

export function simplifyDivide(cell: Divide, builder: Builder): Value | undefined {
  const { a, b, result, rounding } = cell;
  const width = a.length;
  if (hasUndefined(a) || hasUndefined(b))
    return builder.divide(result, rounding, a.map(defined), b.map(defined));
  const isSigned = rounding !== "unsigned";
  if (isSigned && a[width - 1] === ZERO && b[width - 1] === ZERO)
    return builder.divide(result, "unsigned", a, b);
  const divisor = trimZeros(b);
  const places = divisor.length - 1;
  const isPowerOfTwo = divisor[places] === ONE && isAll(divisor.slice(0, places), ZERO);
  if (isPowerOfTwo && (!isSigned || (rounding === "flooring" && divisor.length < width))) {
    return result === "quotient"
      ? resize(a.slice(places), width, isSigned)
      : resize(a.slice(0, places), width);
  }
  // The most negative number divided by -1 needs one bit more than either operand.
  const needed = isSigned
    ? Math.max(trimSign(a).length + 1, trimSign(b).length)
    : Math.max(trimZeros(a).length, divisor.length, 1);
  if (needed >= width) return undefined;
  return resize(builder.divide(result, rounding, resize(a, needed), resize(b, needed)), width, isSigned);
}

export function simplifyShift(cell: Shift, builder: Builder): Value | undefined {
  const amount = trimZeros(cell.amount.map(defined));
  if (isKnown(amount)) return shiftByConstant({ ...cell, amount });
  const uniform = commonNet([...cell.a, cell.fill]);
  if (uniform !== undefined) return repeat(uniform, cell.width);
  const zeros = amount.findIndex((net) => net !== ZERO);
  if (zeros === 0 && amount.length === cell.amount.length) return undefined;
  return builder.emit({ ...cell, amount: amount.slice(zeros), stride: cell.stride * 2 ** zeros });
}
