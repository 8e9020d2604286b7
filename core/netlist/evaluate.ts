import type { Cell, Divide, Lut, Match, Select, Shift } from "./cell.js";
import { outputWidth } from "./operands.js";
import {
  constant,
  isKnown,
  isKnownNet,
  type Net,
  ONE,
  repeat,
  toBigInt,
  type Value,
  X,
  ZERO,
} from "./value.js";

const fromBoolean = (truth: boolean): Net => (truth ? ONE : ZERO);
const notBit = (a: Net): Net => (isKnownNet(a) ? a ^ 1 : X);
const xorBits = (a: Net, b: Net): Net => (isKnownNet(a) && isKnownNet(b) ? a ^ b : X);
const orBits = (a: Net, b: Net): Net => notBit(andBits(notBit(a), notBit(b)));
const agreed = (a: Net, b: Net): Net => (a === b ? a : X);

function andBits(a: Net, b: Net): Net {
  if (a === ZERO || b === ZERO) return ZERO;
  return a === ONE && b === ONE ? ONE : X;
}

/** The output of a logic cell whose inputs are all constants; nothing for a cell that is not plain logic. */
export function evaluate(cell: Cell): Value | undefined {
  switch (cell.kind) {
    case "not":
      return cell.a.map(notBit);
    case "and":
      return cell.a.map((a, bit) => andBits(a, cell.b[bit]));
    case "or":
      return cell.a.map((a, bit) => orBits(a, cell.b[bit]));
    case "xor":
      return cell.a.map((a, bit) => xorBits(a, cell.b[bit]));
    case "parity":
      return [cell.a.reduce(xorBits, ZERO)];
    case "mux":
      if (isKnownNet(cell.select)) return cell.select === ONE ? cell.ifTrue : cell.ifFalse;
      return cell.ifTrue.map((net, bit) => agreed(net, cell.ifFalse[bit]));
    case "select":
      return evaluateSelect(cell);
    case "match":
      return evaluateMatch(cell);
    case "add":
      return evaluateSum(cell.a, cell.b, cell.carryIn);
    case "equal":
      return [cell.a.reduce((all, a, bit) => andBits(all, notBit(xorBits(a, cell.b[bit]))), ONE)];
    case "less":
      if (!isKnown(cell.a) || !isKnown(cell.b)) return [X];
      return [fromBoolean(toBigInt(cell.a, cell.signed) < toBigInt(cell.b, cell.signed))];
    case "shift":
      return isKnown(cell.amount) ? shiftByConstant(cell) : repeat(X, cell.width);
    case "multiply":
      if (!isKnown(cell.a) || !isKnown(cell.b)) return repeat(X, outputWidth(cell));
      return constant(toBigInt(cell.a) * toBigInt(cell.b), outputWidth(cell));
    case "divide":
      return evaluateDivide(cell);
    case "lut":
      return [evaluateLut(cell)];
    default:
      return undefined;
  }
}

/** The output of a shift whose amount is known. Its data may be any nets. */
export function shiftByConstant(cell: Shift): Value {
  const places = Number(toBigInt(cell.amount)) * cell.stride;
  const first = cell.direction === "left" ? -places : places;
  return Array.from({ length: cell.width }, (_, bit) => cell.a[first + bit] ?? cell.fill);
}

function evaluateSelect(cell: Select): Value {
  const possible = cell.arms.filter((_, arm) => cell.selects[arm] !== ZERO);
  if (!cell.selects.includes(ONE)) possible.push(cell.otherwise);
  return possible.reduce((merged, arm) => merged.map((net, bit) => agreed(net, arm[bit])));
}

function evaluateMatch(cell: Match): Value {
  const fits = (pattern: Value): Net =>
    pattern.reduce(
      (all, want, bit) => (want === X ? all : andBits(all, notBit(xorBits(want, cell.a[bit])))),
      ONE,
    );
  let taken = ZERO;
  return cell.patterns.map((alternatives) => {
    const hit = alternatives.map(fits).reduce(orBits, ZERO);
    const first = andBits(hit, notBit(taken));
    taken = orBits(taken, hit);
    return first;
  });
}

function evaluateSum(a: Value, b: Value, carryIn: Net): Value {
  let carry = carryIn;
  return a.map((left, bit) => {
    const sum = xorBits(xorBits(left, b[bit]), carry);
    carry = orBits(andBits(left, b[bit]), andBits(carry, orBits(left, b[bit])));
    return sum;
  });
}

function evaluateDivide(cell: Divide): Value {
  const width = cell.a.length;
  const signed = cell.rounding !== "unsigned";
  const dividend = toBigInt(cell.a, signed);
  const divisor = toBigInt(cell.b, signed);
  if (!isKnown(cell.a) || !isKnown(cell.b) || divisor === 0n) return repeat(X, width);
  let quotient = dividend / divisor;
  const roundedUp = dividend % divisor !== 0n && dividend < 0n !== divisor < 0n;
  if (cell.rounding === "flooring" && roundedUp) quotient--;
  return constant(cell.result === "quotient" ? quotient : dividend - quotient * divisor, width);
}

function evaluateLut(cell: Lut): Net {
  let candidates = constant(cell.table, 1 << cell.inputs.length);
  for (const input of cell.inputs.toReversed()) {
    const low = candidates.slice(0, candidates.length / 2);
    const high = candidates.slice(candidates.length / 2);
    if (isKnownNet(input)) candidates = input === ONE ? high : low;
    else candidates = low.map((net, row) => agreed(net, high[row]));
  }
  return candidates[0];
}
