import { constant, type Net, ONE, repeat, toBigInt, type Value, X } from "../../netlist/value.js";

/** The unsigned number in up to 32 known bits, or -1. Loops compute with these, and need no BigInt. */
export function smallNumber(value: Value): number {
  if (value.length > 32) return -1;
  let number = 0;
  for (let bit = value.length - 1; bit >= 0; bit--) {
    if (value[bit] > ONE) return -1;
    number = (number << 1) | value[bit];
  }
  return number >>> 0;
}

/** The low bits of a whole number, in two's complement. */
export function fromNumber(number: number, width: number): Net[] {
  if (width > 32) return constant(number, width);
  const value: Net[] = [];
  for (let bit = 0; bit < width; bit++) value.push((number >> bit) & 1);
  return value;
}

/** The number in a constant, rounded if it is huge. Bits other than 1 count as 0. */
export function toInteger(value: Value, signed: boolean): number {
  if (value.length > 52) return Number(toBigInt(value, signed));
  let number = 0;
  for (let bit = value.length - 1; bit >= 0; bit--) number = 2 * number + (value[bit] === ONE ? 1 : 0);
  return signed && value[value.length - 1] === ONE ? number - 2 ** value.length : number;
}

/** Rounds half away from zero, as Verilog does. */
export function realToInteger(real: number, width: number): Value {
  if (!Number.isFinite(real)) return repeat(X, width);
  return fromNumber(Math.sign(real) * Math.round(Math.abs(real)), width);
}

export function realToBits(real: number): Value {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, real);
  return fromNumber(view.getInt32(4), 32).concat(fromNumber(view.getInt32(0), 32));
}

export function bitsToReal(bits: Value): number {
  const view = new DataView(new ArrayBuffer(8));
  view.setUint32(4, toInteger(bits.slice(0, 32), false));
  view.setUint32(0, toInteger(bits.slice(32), false));
  return view.getFloat64(0);
}

/** The first byte is the most significant. */
export function bytesToBits(bytes: readonly number[]): Value {
  return bytes.toReversed().flatMap((byte) => fromNumber(byte, 8));
}

/** The characters of a vector that holds a string. Zero bytes are padding. */
export function bitsToBytes(bits: Value): number[] {
  const bytes: number[] = [];
  for (let low = 0; low < bits.length; low += 8) bytes.push(toInteger(bits.slice(low, low + 8), false));
  return bytes.filter((byte) => byte !== 0).reverse();
}

export function bitsToText(bits: Value): string {
  return new TextDecoder().decode(Uint8Array.from(bitsToBytes(bits)));
}

export function textToBits(text: string): Value {
  return bytesToBits(text === "" ? [0] : [...new TextEncoder().encode(text)]);
}

/** The values side by side, the first one least significant. */
export function joinValues(values: readonly Value[]): Net[] {
  const joined: Net[] = [];
  for (const value of values) for (let bit = 0; bit < value.length; bit++) joined.push(value[bit]);
  return joined;
}

/** Cuts a value into pieces, the least significant first. The last may be short. */
export function splitValue(value: Value, width: number): Value[] {
  const pieces: Value[] = [];
  for (let low = 0; low < value.length; low += width) pieces.push(value.slice(low, low + width));
  return pieces;
}

/** The stretches over which a list stays the same. */
export function runsOf(keys: readonly Net[]): { key: Net; low: number; high: number }[] {
  const runs: { key: Net; low: number; high: number }[] = [];
  keys.forEach((key, place) => {
    if (place > 0 && keys[place - 1] === key) runs[runs.length - 1].high++;
    else runs.push({ key, low: place, high: place + 1 });
  });
  return runs;
}
