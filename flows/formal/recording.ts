// A waveform that `sim` takes its inputs from, and compares its outputs with.
import { fail } from "../../core/diagnostics/diagnostic.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import { bitName } from "../../core/formats/naming.js";
import type { Trace, Waveform } from "../../core/formats/vcd/waveform.js";
import { record } from "../../core/formats/vcd/waveform.js";
import { type Port, portWidth } from "../../core/netlist/netlist.js";

const UNITS = ["s", "ms", "us", "ns", "ps", "fs"];

/** The power of ten of a second that `1ns` or `100 ps` is. */
export function exponentOf(timescale: string): number {
  const [, zeros, unit] = /^1(0{0,2}) ?(\w+)$/.exec(timescale) ?? [];
  if (!UNITS.includes(unit)) fail("bad-value", `'${timescale}' is not a unit of time, such as 1ns or 100ps`);
  return zeros.length - 3 * UNITS.indexOf(unit);
}

/** A time in a waveform's units, given in those or with a unit of its own. */
export function parseTime(text: string, { timescale, endTime }: Waveform): number {
  if (text === "END") return endTime;
  const [, digits, unit] =
    /^(\d+)([munpf]?s)?$/.exec(text) ?? fail("bad-value", `'${text}' is not a time, such as 40 or 40ns`);
  const shift = unit ? exponentOf(`1${unit}`) - exponentOf(timescale) : 0;
  return shift >= 0 ? Number(digits) * 10 ** shift : Number(digits) / 10 ** -shift;
}

/** The digits of a trace at a time. */
export function digitsAt({ changes, width }: Trace, time: number): string {
  let [low, high] = [0, changes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (changes[middle].time <= time) low = middle + 1;
    else high = middle;
  }
  return changes[low - 1]?.digits ?? "x".repeat(width);
}

/** The traces of those ports that a scope has. Without a scope, the outermost one that has the most. */
export function tracesOfPorts(
  { traces }: Waveform,
  ports: readonly Port[],
  scope: string | undefined,
): Map<Port, Trace> {
  const scopes = new Map<string, Map<string, Trace>>();
  for (const trace of traces.toSorted((a, b) => a.path.length - b.path.length)) {
    const path = trace.path.slice(0, -1).join(".");
    scopes.set(path, (scopes.get(path) ?? new Map()).set(trace.path.at(-1), trace));
  }
  const found = (members: ReadonlyMap<string, Trace>): Map<Port, Trace> =>
    new Map(ports.flatMap((port) => traceOf(members, port).map((trace) => [port, trace] as const)));
  const chosen =
    scope === undefined
      ? [...scopes.values()]
      : [scopes.get(scope) ?? noSuchScope(scope, [...scopes.keys()])];
  const best = chosen.map(found).reduce((most, next) => (next.size > most.size ? next : most), new Map());
  for (const [port, { width }] of best) {
    if (width !== portWidth(port))
      fail(
        "port-mismatch",
        `'${port.name}' has ${portWidth(port)} bits, but ${width} in the waveform`,
        port.origin.range,
      );
  }
  return best;
}

function noSuchScope(scope: string, known: readonly string[]): never {
  return fail("unknown-name", `the waveform has no scope '${scope}'`, undefined, [
    ...didYouMean(scope, known),
    { message: `its first scopes are ${known.slice(0, 5).join(", ")}` },
  ]);
}

/** A bus may have been dumped whole, or bit by bit. */
function traceOf(members: ReadonlyMap<string, Trace>, port: Port): Trace[] {
  const whole = members.get(port.name);
  if (whole) return [whole];
  const width = portWidth(port);
  const bits = Array.from({ length: width }, (_, bit) => members.get(bitName(port, width, bit)) ?? [])
    .flat()
    .reverse();
  if (bits.length < width || bits.some((bit) => bit.width !== 1)) return [];
  const trace = { path: [port.name], width, changes: [] };
  const times = new Set(bits.flatMap(({ changes }) => changes.map(({ time }) => time)));
  for (const time of [...times].sort((a, b) => a - b))
    record(trace, time, bits.map((bit) => digitsAt(bit, time)).join(""));
  return [trace];
}
