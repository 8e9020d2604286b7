import { type Net, type Value, Z } from "../../netlist/value.js";

export interface GatheredBus {
  readonly name: string;
  /** The lowest index. */
  readonly offset: number;
  readonly bits: Value;
}

/** Puts `a[0]`, `a[1]` and so on together as `a`, where the first of them stood. Gaps are not connected. */
export function gatherBuses(named: readonly (readonly [string, Net])[], fromZero: boolean): GatheredBus[] {
  const scalars = new Set(named.map(([name]) => name));
  const buses = new Map<string, Map<number, Net>>();
  for (const [name, net] of named) {
    const match = /^(.+)\[(-?\d{1,6})\]$/.exec(name);
    const [bus, index] = match && !scalars.has(match[1]) ? [match[1], Number(match[2])] : [name, 0];
    buses.set(bus, (buses.get(bus) ?? new Map<number, Net>()).set(index, net));
  }
  return Array.from(buses, ([name, nets]) => {
    const indices = [...nets.keys()].sort((a, b) => a - b);
    const offset = fromZero ? Math.min(0, indices[0]) : indices[0];
    const length = indices[indices.length - 1] - offset + 1;
    return { name, offset, bits: Array.from({ length }, (_, bit) => nets.get(offset + bit) ?? Z) };
  });
}
