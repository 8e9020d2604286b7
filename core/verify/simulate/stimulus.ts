// What a simulation's inputs do.
import { Random } from "../../aig/random.js";
import type { Trace } from "../../formats/vcd/waveform.js";
import type { Port } from "../../netlist/netlist.js";
import { fromDigits, type Net, ONE, repeat, type Value, ZERO } from "../../netlist/value.js";

/** The inputs that change at one time. */
export interface Moment {
  readonly time: number;
  readonly changes: ReadonlyMap<Port, Value>;
}

export const CLOCK_PERIOD = 10;
/** Random inputs change this long after a rising edge, and so well away from both edges. */
const INPUT_DELAY = 2;

/** A port, and the level at which it is active. A clock's active level is the one after its first edge. */
export type Control = readonly [port: Port, active: Net];

export interface ClockedRun {
  readonly clocks: readonly Control[];
  readonly resets: readonly Control[];
  /** How many edges the resets are active for. */
  readonly resetCycles: number;
  readonly cycles: number;
  readonly constants: ReadonlyMap<Port, Value>;
  readonly randomPorts: readonly Port[];
  randomLevels(width: number): Value;
}

export function randomLevels(seed: number): (width: number) => Value {
  const random = new Random(seed);
  return (width) => Array.from({ length: width }, () => (random.word() < 0 ? ONE : ZERO));
}

/** As in Yosys, the clocks have their active edges at 10, 20 and so on, and resets are released with an edge. */
export function* clockedMoments(run: ClockedRun): Generator<Moment> {
  const { clocks, resets, resetCycles, cycles } = run;
  const at = (controls: readonly Control[], isActive: boolean): [Port, Value][] =>
    controls.map(([port, active]) => [port, repeat(isActive ? active : active ^ 1, port.input.length)]);
  const random = (): [Port, Value][] =>
    run.randomPorts.map((port) => [port, run.randomLevels(port.input.length)]);
  yield {
    time: 0,
    changes: new Map([...run.constants, ...random(), ...at(clocks, false), ...at(resets, resetCycles > 0)]),
  };
  for (let cycle = 1; cycle <= cycles; cycle++) {
    const time = cycle * CLOCK_PERIOD;
    yield {
      time,
      changes: new Map([...at(clocks, true), ...(cycle === resetCycles ? at(resets, false) : [])]),
    };
    if (cycle === cycles) break;
    if (run.randomPorts.length > 0) yield { time: time + INPUT_DELAY, changes: new Map(random()) };
    yield { time: time + CLOCK_PERIOD / 2, changes: new Map(at(clocks, false)) };
  }
}

/** Has a moment at 0, and whenever one of the `inputs` or of the `watched` traces changes. */
export function recordedMoments(
  inputs: ReadonlyMap<Port, Trace>,
  watched: readonly Trace[],
  constants: ReadonlyMap<Port, Value>,
): Moment[] {
  const changesAt = new Map([[0, new Map(constants)]]);
  const at = (time: number): Map<Port, Value> => {
    const changes = changesAt.get(time) ?? new Map<Port, Value>();
    changesAt.set(time, changes);
    return changes;
  };
  for (const [port, { changes }] of inputs)
    for (const { time, digits } of changes) at(time).set(port, fromDigits(digits));
  for (const { changes } of watched) for (const { time } of changes) at(time);
  return Array.from(changesAt, ([time, changes]) => ({ time, changes })).sort((a, b) => a.time - b.time);
}
