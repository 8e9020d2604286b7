import type { Builder } from "../../netlist/builder.js";
import type { Bitwise, Not, Parity } from "../../netlist/cell.js";
import { isConstantNet, isKnownNet, type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import { areOpposite, defined, inverseOf, isUndefinedNet } from "../lanes.js";
import { bypassLanes } from "./shortcuts.js";

export function simplifyNot(cell: Not, builder: Builder): Value | undefined {
  return bypassLanes(cell, builder, (lane) => {
    const a = cell.a[lane];
    if (isConstantNet(a)) return isKnownNet(a) ? a ^ 1 : X;
    const inverse = inverseOf(builder.netlist, a);
    // An inverter that feeds itself is a ring oscillator, and stays.
    return inverse === a ? undefined : inverse;
  });
}

export function simplifyBitwise(cell: Bitwise, builder: Builder): Value | undefined {
  const { kind, a, b } = cell;
  const shorter = bypassLanes(cell, builder, (lane) =>
    kind === "xor" ? foldXor(builder, a[lane], b[lane]) : foldAndOr(builder, kind, a[lane], b[lane]),
  );
  return shorter ?? (isAfter(a, b) ? builder.emit({ kind, a: b, b: a }) : undefined);
}

/** An order for the operands of a commutative cell, so that twins are found. It puts constants second. */
export function isAfter(a: Value, b: Value): boolean {
  for (let bit = 0; bit < a.length; bit++) if (a[bit] !== b[bit]) return a[bit] < b[bit];
  return false;
}

function foldAndOr(builder: Builder, kind: "and" | "or", left: Net, right: Net): Net | undefined {
  const [a, b] = [defined(left), defined(right)];
  const dominant = kind === "and" ? ZERO : ONE;
  if (a === dominant || b === dominant || areOpposite(builder.netlist, a, b)) return dominant;
  if (isConstantNet(a) || a === b) return b;
  return isConstantNet(b) ? a : undefined;
}

function foldXor(builder: Builder, a: Net, b: Net): Net | undefined {
  if (isUndefinedNet(a) || isUndefinedNet(b)) return X;
  if (isConstantNet(a) || isConstantNet(b)) return builder.xorBits(a, b);
  if (a === b) return ZERO;
  return areOpposite(builder.netlist, a, b) ? ONE : undefined;
}

export function simplifyParity(cell: Parity, builder: Builder): Value | undefined {
  const odd = new Set<Net>();
  for (const net of cell.a.map(defined)) if (!odd.delete(net)) odd.add(net);
  odd.delete(ZERO);
  const isInverted = odd.delete(ONE);
  if (odd.size === cell.a.length && odd.size > 1) return undefined;
  return [builder.xorBits(builder.parity([...odd]), isInverted ? ONE : ZERO)];
}
