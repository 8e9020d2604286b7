import {
  isConstantNet,
  isKnown,
  isKnownNet,
  ONE,
  sameValue,
  trimSign,
  type Value,
  ZERO,
} from "../../netlist/value.js";
import type { Logic } from "./logic.js";
import { toInteger } from "./numbers.js";

/**
 * An index as `scale * variable + offset`, with `variable` unsigned and `scale` positive. Seen this way,
 * `data[12 * i + 11 -: 12]` is a plain mux on `i`, and needs neither a multiplier nor an adder.
 */
export interface Linear {
  readonly variable: Value;
  readonly scale: number;
  readonly offset: number;
}

/** How many cells deep the search for constant terms and factors goes. */
const SEARCH_DEPTH = 8;

/** An index that has no x or z bits. */
export function toLinear(logic: Logic, index: Value, signed: boolean): Linear {
  const value = index.length > 33 ? saturate(logic, index, signed) : index;
  // In 32 bits, an unsigned index that wraps below zero is out of range just as a negative one is.
  const { variable, scale, offset } = exact(
    logic,
    value,
    signed,
    SEARCH_DEPTH,
    signed || index.length === 32,
  );
  if (scale > 0) return { variable, scale, offset };
  if (scale === 0) return { variable: [], scale: 1, offset };
  return { variable: logic.not(variable), scale: -scale, offset: offset + scale * largest(variable) };
}

/** The first and last values of the variable for which the index lies from `low` to `high`. */
export function valuesWithin(index: Linear, low: number, high: number): [number, number] {
  const first = Math.max(0, Math.ceil((low - index.offset) / index.scale));
  return [first, Math.min(largest(index.variable), Math.floor((high - index.offset) / index.scale))];
}

const largest = (variable: Value): number => 2 ** variable.length - 1;

/** 33 bits that hold the same number, or one that is as surely out of range. */
function saturate(logic: Logic, value: Value, signed: boolean): Value {
  const sign = signed ? value[value.length - 1] : ZERO;
  const others = value.slice(31).filter((bit) => bit !== sign);
  const isFar = logic.any(others.map((bit) => logic.xorBits(bit, sign)));
  return [...value.slice(0, 31), logic.xorBits(isFar, sign), sign];
}

/** A form that equals the value. Its scale may be negative. */
function exact(logic: Logic, value: Value, signed: boolean, depth: number, mayBeNegative = signed): Linear {
  const form = modular(logic, value, depth);
  const modulus = 2 ** value.length;
  const floor = mayBeNegative ? -modulus / 2 : 0;
  const reach = form.scale * largest(form.variable);
  const wraps = Math.floor((form.offset + Math.min(reach, 0) - floor) / modulus);
  const offset = form.offset - wraps * modulus;
  if (offset + Math.max(reach, 0) < floor + modulus) return { ...form, offset };
  if (!signed) return { variable: value, scale: 1, offset: 0 };
  const variable = [...value.slice(0, -1), logic.notBit(value[value.length - 1])];
  return { variable, scale: 1, offset: -modulus / 2 };
}

/** A form that equals the value but for a multiple of `2 ** value.length`. */
function modular(logic: Logic, value: Value, depth: number): Linear {
  const low = value.findIndex((net) => !isConstantNet(net));
  if (low < 0) return { variable: [], scale: 1, offset: toInteger(value, false) };
  const high = value.findLastIndex((net) => !isConstantNet(net)) + 1;
  const run = value.slice(low, high);
  const core = trimSign(run);
  let inner: Linear;
  if (high < value.length) inner = exact(logic, run, false, depth);
  else if (core.length < run.length) inner = exact(logic, core, true, depth);
  else inner = (depth > 0 && throughDriver(logic, run, depth - 1)) || { variable: run, scale: 1, offset: 0 };
  const rest = toInteger(
    value.map((net, bit) => (bit >= low && bit < high ? ZERO : net)),
    false,
  );
  return { variable: inner.variable, scale: inner.scale * 2 ** low, offset: inner.offset * 2 ** low + rest };
}

/** The form of a value that is the low bits of an inverter, or of a sum or a product with a constant. */
function throughDriver(logic: Logic, value: Value, depth: number): Linear | undefined {
  const node = logic.netlist.driver(value[0]);
  if (!node || !sameValue(node.output.slice(0, value.length), value)) return undefined;
  const { cell } = node;
  if (cell.kind === "not") {
    const { variable, scale, offset } = modular(logic, cell.a.slice(0, value.length), depth);
    return { variable, scale: -scale, offset: -offset - 1 };
  }
  if (cell.kind !== "multiply" && !(cell.kind === "add" && isKnownNet(cell.carryIn))) return undefined;
  const [known, other] = isKnown(cell.a) ? [cell.a, cell.b] : [cell.b, cell.a];
  if (!isKnown(known)) return undefined;
  const { variable, scale, offset } = modular(logic, other.slice(0, value.length), depth);
  const number = toInteger(known.slice(0, value.length), value.length >= 32);
  if (cell.kind === "add") {
    return { variable, scale, offset: offset + number + (cell.carryIn === ONE ? 1 : 0) };
  }
  return Number.isSafeInteger(offset * number)
    ? { variable, scale: scale * number, offset: offset * number }
    : undefined;
}
