// Turns the options of `sim` into what the inputs do, and what the outputs should.
import { fail } from "../../core/diagnostics/diagnostic.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import { readVcd } from "../../core/formats/vcd/read.js";
import type { Trace } from "../../core/formats/vcd/waveform.js";
import type { Netlist, Port } from "../../core/netlist/netlist.js";
import { isConstant, type Net, ONE, type Value, ZERO } from "../../core/netlist/value.js";
import type { OptionValues } from "../../core/options.js";
import {
  CLOCK_PERIOD,
  type Control,
  clockedMoments,
  type Moment,
  randomLevels,
  recordedMoments,
} from "../../core/verify/simulate/stimulus.js";
import { each, flag, noEffect, refused, repeated, text, valuesOf } from "../commands/command.js";
import { moduleName } from "../commands/hierarchy.js";
import { pathOf, type Session } from "../session.js";
import { exponentOf, parseTime, tracesOfPorts } from "./recording.js";
import { count } from "./sat-options.js";
import { Signals } from "./signals.js";

const DEFAULT_CYCLES = 20;

export const SIM_OPTIONS = {
  clock: repeated("PORT", "A clock, which rises at the times 10, 20 and so on."),
  clockn: repeated("PORT", "A clock that falls at those times."),
  reset: repeated("PORT", "A reset, which is high at first."),
  resetn: repeated("PORT", "A reset that is low at first."),
  rstlen: count("Hold the resets for N edges. The default is 1."),
  n: count(`Run for N cycles. The default is ${DEFAULT_CYCLES}.`),
  set: repeated("PORT VALUE", "Hold an input at a constant."),
  random: flag("Give the other inputs new random levels in each cycle. Otherwise they are x."),
  seed: count("The seed for -random, which it implies."),
  zinit: flag("Start registers and memories that have no initial value with 0, and not x."),
  vcd: text("FILE", "Write every named signal as a waveform."),
  timescale: text("UNIT", "The unit of time, if no waveform is read. The default is 1ns."),
  a: flag("Also write the signals whose names a tool made up."),
  r: text(
    "FILE",
    "Take the inputs from this VCD file. A clock is then only what -n counts and when outputs are compared.",
  ),
  scope: text(
    "PATH",
    "The scope of that file which has the ports, such as tb.dut. The default is the one with the most.",
  ),
  start: text("TIME", "Write and compare only from this time of the file on."),
  stop: text("TIME", "Stop at this time of the file."),
  at: text("TIME", "Both."),
  sim: flag("Compare nothing with the file. This is the default."),
  "sim-cmp": flag("Fail unless the outputs are those in the file."),
  "sim-gold": flag("The same, but an x in the simulation matches any level."),
  "sim-gate": flag("The same, but an x in the file matches any level."),
  assert: flag("Fail if an assertion does. Otherwise that is a warning."),
  w: flag("Make the last state the initial state of the design, which must be flat and have no primitives."),
  ...noEffect("q d x date hdlname"),
  fst: refused("Write VCD; GTKWave's vcd2fst converts it."),
  ...each("aiw map multiclock", refused("Witness files are not supported; use VCD.")),
} as const;

export type SimOptions = OptionValues<typeof SIM_OPTIONS>;

export interface Plan {
  readonly moments: Iterable<Moment>;
  readonly timescale: string;
  readonly startTime: number;
  readonly endTime: number;
  /** The outputs to compare, and whether to at a moment. */
  readonly expected: ReadonlyMap<Port, Trace>;
  isCompared(moment: Moment): boolean;
}

export function planSimulation(session: Session, netlist: Netlist, options: SimOptions): Plan {
  const comparisons = ["sim", "sim-cmp", "sim-gold", "sim-gate"] as const;
  const misplaced = options.r
    ? (["reset", "resetn", "rstlen", "random", "seed", "timescale"] as const)
    : (["scope", "start", "stop", "at", ...comparisons] as const);
  const stray = misplaced.find((name) => options[name] !== undefined);
  if (stray) fail("bad-option", `-${stray} ${options.r ? "cannot be used with" : "needs"} -r`);
  if (comparisons.filter((name) => options[name]).length > 1)
    fail("bad-option", "there can be only one kind of comparison");
  const ports = new Ports(netlist, options);
  return options.r ? recordedPlan(session, ports, options.r, options) : clockedPlan(session, ports, options);
}

/** The inputs that the options name. */
class Ports {
  readonly clocks: readonly Control[];
  readonly resets: readonly Control[];
  readonly constants = new Map<Port, Value>();
  private readonly named = new Set<Port>();

  constructor(
    readonly netlist: Netlist,
    options: SimOptions,
  ) {
    const controls = (uses: SimOptions["clock"], active: Net): Control[] =>
      valuesOf(uses).map((name) => [this.claim(name), active]);
    this.clocks = [...controls(options.clock, ONE), ...controls(options.clockn, ZERO)];
    this.resets = [...controls(options.reset, ONE), ...controls(options.resetn, ZERO)];
    for (const [name, value] of options.set ?? []) {
      const port = this.claim(name);
      const [, levels] = new Signals(netlist, false).pair(name, value);
      if (!isConstant(levels)) fail("bad-value", `-set takes a constant, not '${value}'`);
      this.constants.set(port, levels);
    }
  }

  others(): Port[] {
    return this.netlist.ports.filter((port) => port.direction === "input" && !this.named.has(port));
  }

  private claim(given: string): Port {
    const name = moduleName(given);
    const inputs = this.netlist.ports.filter(({ direction }) => direction !== "output");
    const port = inputs.find((input) => input.name === name);
    const known = inputs.map((input) => input.name);
    if (!port)
      fail(
        "unknown-port",
        `'${this.netlist.name}' has no input '${name}'`,
        undefined,
        didYouMean(name, known),
      );
    if (this.named.has(port)) fail("bad-option", `the input '${name}' is driven twice`);
    this.named.add(port);
    return port;
  }
}

function clockedPlan({ log }: Session, ports: Ports, options: SimOptions): Plan {
  const { n: cycles = DEFAULT_CYCLES, rstlen = 1, timescale = "1ns", seed } = options;
  exponentOf(timescale);
  const isRandom = options.random || seed !== undefined;
  const others = ports.others();
  if (!isRandom && others.length > 0)
    log.line(`These inputs are x: ${others.map(({ name }) => name).join(", ")}`);
  const { clocks, resets, constants } = ports;
  const randomPorts = isRandom ? others : [];
  return {
    moments: clockedMoments({
      clocks,
      resets,
      constants,
      cycles,
      resetCycles: rstlen,
      randomPorts,
      randomLevels: randomLevels(seed ?? 1),
    }),
    timescale,
    startTime: 0,
    endTime: cycles * CLOCK_PERIOD + 2,
    expected: new Map(),
    isCompared: () => false,
  };
}

function recordedPlan(session: Session, ports: Ports, path: string, options: SimOptions): Plan {
  if (/\.(fst|aiw|wit|yw)$/.test(path)) fail("unknown-format", `sim reads only VCD, and not '${path}'`);
  const waveform = readVcd(session.readSource(pathOf(path)));
  const all = ports.netlist.ports.filter((port) => !ports.constants.has(port));
  const traces = [...tracesOfPorts(waveform, all, options.scope)];
  const compares = options["sim-cmp"] || options["sim-gold"] || options["sim-gate"];
  const inputs = new Map(traces.filter(([port]) => port.direction !== "output"));
  const expected = new Map(traces.filter(([port]) => compares && port.direction !== "input"));
  const lacking = all.find((port) =>
    port.direction === "input" ? !inputs.has(port) : compares && !expected.has(port),
  );
  if (lacking)
    fail(
      "unknown-port",
      `the waveform lacks the ${lacking.direction} '${lacking.name}'`,
      lacking.origin.range,
    );

  const [startTime, stopTime] = [options.start ?? "0", options.stop ?? "END"].map((time) =>
    parseTime(options.at ?? time, waveform),
  );
  const [clock] = ports.clocks;
  if (options.n !== undefined && !clock) fail("bad-option", "with -r, -n needs -clock");
  const edges =
    clock &&
    inputs
      .get(clock[0])
      ?.changes.slice(1)
      .filter(({ digits }) => digits.endsWith(`${clock[1]}`));
  const lastEdge = options.n === 0 ? 0 : edges?.[(options.n ?? Number.NaN) - 1]?.time;
  const endTime = Math.min(stopTime, lastEdge ?? stopTime);
  if (startTime > endTime)
    fail("bad-option", `the simulation would end at ${endTime}, before its start at ${startTime}`);
  const start = { path: [], width: 0, changes: [{ time: Math.ceil(startTime), digits: "" }] };
  const moments = recordedMoments(inputs, [...expected.values(), start], ports.constants);
  return {
    moments: moments.filter(({ time }) => time <= endTime),
    timescale: waveform.timescale,
    startTime,
    endTime: Math.floor(endTime),
    expected,
    isCompared: ({ changes }) => !clock || ports.clocks.some(([port]) => changes.has(port)),
  };
}
