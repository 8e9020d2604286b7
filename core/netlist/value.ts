/** One bit of a circuit: one of the four constants below, or a bit of some cell's output. */
export type Net = number;

/** A bus, least significant bit first. A constant is a value whose nets are all constants. */
export type Value = readonly Net[];

export const ZERO: Net = 0;
export const ONE: Net = 1;
/** Undefined: a pass may replace it with anything. */
export const X: Net = 2;
/** Not driven. It means something only where `lowerTristates` looks for it, and is `X` to every other cell. */
export const Z: Net = 3;
export const FIRST_SIGNAL: Net = 4;

export const isConstantNet = (net: Net): boolean => net < FIRST_SIGNAL;
export const isKnownNet = (net: Net): boolean => net <= ONE;
export const isConstant = (value: Value): boolean => value.every(isConstantNet);
/** Whether every bit is 0 or 1. */
export const isKnown = (value: Value): boolean => value.every(isKnownNet);
export const isAll = (value: Value, net: Net): boolean => value.every((bit) => bit === net);

export function repeat(net: Net, width: number): Net[] {
  const value: Net[] = [];
  for (let bit = 0; bit < width; bit++) value.push(net);
  return value;
}

/** Truncates or extends to `width` bits. */
export function resize(value: Value, width: number, signed = false): Value {
  if (value.length === width) return value;
  if (value.length > width) return value.slice(0, width);
  const fill = signed && value.length > 0 ? value[value.length - 1] : ZERO;
  return value.concat(repeat(fill, width - value.length));
}

export function sameValue(a: Value, b: Value): boolean {
  if (a.length !== b.length) return false;
  for (let bit = 0; bit < a.length; bit++) if (a[bit] !== b[bit]) return false;
  return true;
}

/** The low `width` bits of an integer, in two's complement. */
export function constant(integer: bigint | number, width: number): Net[] {
  const digits = BigInt.asUintN(width, BigInt(integer)).toString(2);
  const value: Net[] = [];
  for (let bit = 0; bit < width; bit++) value.push(digits[digits.length - 1 - bit] === "1" ? ONE : ZERO);
  return value;
}

/** The integer that a constant holds. Bits other than 1 count as 0. */
export function toBigInt(value: Value, signed = false): bigint {
  let digits = "0b0";
  for (let bit = value.length - 1; bit >= 0; bit--) digits += value[bit] === ONE ? "1" : "0";
  return signed ? BigInt.asIntN(value.length, BigInt(digits)) : BigInt(digits);
}

const DIGITS = "01xz";

/** A constant as text of `0`, `1`, `x` and `z`, most significant bit first. */
export function toDigits(value: Value): string {
  let digits = "";
  for (let bit = value.length - 1; bit >= 0; bit--) digits += DIGITS[value[bit]];
  return digits;
}

export function fromDigits(digits: string): Net[] {
  return Array.from(digits, (digit) => DIGITS.indexOf(digit)).reverse();
}

/** The value without its high zeros. */
export function trimZeros(value: Value): Value {
  let width = value.length;
  while (width > 0 && value[width - 1] === ZERO) width--;
  return resize(value, width);
}

/** The value without repeats of its sign bit. */
export function trimSign(value: Value): Value {
  let width = value.length;
  while (width > 1 && value[width - 1] === value[width - 2]) width--;
  return resize(value, width);
}

/** The number of address bits that tell `count` things apart. */
export const bitsFor = (count: number): number => (count <= 1 ? 0 : 32 - Math.clz32(count - 1));
