import { type Value, X, ZERO } from "../../core/netlist/value.js";

const pinNames = (bus: string, width: number): string[] =>
  Array.from({ length: width }, (_, bit) => `${bus}${bit}`);

/** A bus on the pins `<bus>0`, `<bus>1` and so on. Pins that it leaves undefined, or does not reach, are low. */
export function scalarInputs(bus: string, width: number, value: Value): Record<string, Value> {
  return Object.fromEntries(
    pinNames(bus, width).map((pin, bit) => [pin, [(value[bit] ?? X) === X ? ZERO : value[bit]]]),
  );
}

export function scalarOutputs(bus: string, width: number): Record<string, number> {
  return Object.fromEntries(pinNames(bus, width).map((pin) => [pin, 1]));
}

export function gatherOutputs(bus: string, width: number, outputs: Readonly<Record<string, Value>>): Value {
  return pinNames(bus, width).flatMap((pin) => outputs[pin]);
}
