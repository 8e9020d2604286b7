import { type Diagnostics, fail } from "../diagnostics/diagnostic.js";
import { NameScope } from "../formats/naming.js";
import { isKind } from "../netlist/netlist.js";
import type { Net } from "../netlist/value.js";
import {
  type ClockConstraint,
  evenWaveform,
  reciprocal,
  type TimingConstraints,
  type Waveform,
} from "./constraints.js";
import { type Clocking, netAt, type TimingGraph } from "./graph.js";
import type { Labels } from "./labels.js";
import type { ObjectFinder } from "./objects.js";

export interface Clock {
  readonly name: string;
  /** Absent for a clock outside the device. */
  readonly net: Net | undefined;
  /** Absent if nothing says how fast it is to be. */
  readonly waveform: Waveform | undefined;
  /** Whether its phase is known, so that paths to other such clocks are timed. */
  readonly isRelated: boolean;
}

export interface ClockEdge {
  readonly clock: Clock;
  readonly falling: boolean;
}

/**
 * The clocks of a design. A clock reaches registers through pads, buffers and the inverters that pins absorb. Any other cell, a gate too,
 * starts a clock of its own, as it does in nextpnr.
 */
export class Clocks {
  readonly all: Clock[] = [];
  /** Every net on the way from a clock's source to a register. */
  private readonly byNet = new Map<Net, Clock>();
  /** Those of them that fall when their clock rises. */
  private readonly inverted = new Set<Net>();
  private readonly declared = new Map<Net, ClockConstraint>();
  /** The clocks that have only the default period, from which no other is derived. */
  private readonly defaulted = new Set<Clock>();
  /** A named clock is one clock, however many sources it has. */
  private readonly named = new Map<ClockConstraint, Clock>();
  private readonly names = new NameScope();
  private readonly edges = new Map<Clock, readonly ClockEdge[]>();
  private readonly underWay = new Set<Net>();

  constructor(
    private readonly graph: TimingGraph,
    private readonly constraints: TimingConstraints,
    private readonly finder: ObjectFinder,
    private readonly labels: Labels,
    diagnostics: Diagnostics,
  ) {
    const latest = constraints.clocks.filter(
      ({ name }, at, all) => name === undefined || all.findLastIndex((other) => other.name === name) === at,
    );
    const outside = latest.filter((constraint) => !this.attach(constraint));
    for (const constraint of outside) this.declare(constraint, undefined);
    for (const net of graph.clockNets) if (graph.sinksOf(net).length > 0) this.at(net);
    this.warnOfIdle(diagnostics);
    finder.clockNames = this.all.map(({ name }) => name);
  }

  /** Whether a clock is known to run on the net. */
  runOn(net: Net): boolean {
    return this.byNet.has(net);
  }

  edgeOf({ net, falling }: Clocking): ClockEdge {
    const clock = this.at(net);
    return this.edge(clock, falling !== this.inverted.has(net));
  }

  /** Equal edges are one object. */
  edge(clock: Clock, falling: boolean): ClockEdge {
    const edges = this.edges.get(clock) ?? [false, true].map((falling) => ({ clock, falling }));
    this.edges.set(clock, edges);
    return edges[falling ? 1 : 0];
  }

  /** Puts a clock on its sources. False if it runs only outside: it has no source, or leaves by an output. */
  private attach(constraint: ClockConstraint): boolean {
    const sources = this.finder.find(constraint.sources, ["port", "pin", "net"]);
    const outputs = this.graph.netlist.ports.filter(
      (port) => port.direction === "output" && sources.terminals.has(port),
    );
    if (outputs.length > 0 && "master" in constraint.waveform) return false;
    for (const net of sources.allNets()) this.declared.set(net, constraint);
    return constraint.sources.length > 0;
  }

  private warnOfIdle(diagnostics: Diagnostics): void {
    for (const [net, { range }] of this.declared) {
      if (this.byNet.has(net)) continue;
      const { name } = this.at(net);
      diagnostics.warn("unmatched-constraint", `the clock '${name}' reaches no register`, range, [
        { message: "a gate or a divider starts a new clock: use create_generated_clock on its output" },
      ]);
    }
  }

  private at(net: Net): Clock {
    const known = this.byNet.get(net);
    if (known) return known;
    const isLoop = this.underWay.has(net);
    this.underWay.add(net);
    const clock = isLoop ? this.looped(net) : this.trace(net);
    this.byNet.set(net, clock);
    return clock;
  }

  private looped(net: Net): Clock {
    const constraint = this.declared.get(net);
    if (constraint) fail("bad-constraint", "this clock is generated from itself", constraint.range);
    return this.infer(net, undefined);
  }

  private trace(net: Net): Clock {
    const constraint = this.declared.get(net);
    if (constraint) return this.declare(constraint, net);
    const { follows, oscillates } = this.graph.sources[net]?.timing ?? {};
    const driver = this.graph.netlist.driver(net);
    const input = follows && isKind(driver, "instance") ? netAt(driver.cell, follows.pin) : undefined;
    if (input === undefined) return this.infer(net, oscillates && reciprocal(oscillates));
    const master = this.at(input);
    if (follows?.ratio === undefined) {
      if (this.inverted.has(input) !== (follows?.inverts ?? false)) this.inverted.add(net);
      return master;
    }
    const isKnown = master.waveform && !this.defaulted.has(master);
    return this.infer(net, isKnown ? master.waveform.period / follows.ratio : undefined);
  }

  private infer(net: Net, ownPeriod: number | undefined): Clock {
    const period = ownPeriod ?? this.constraints.defaultPeriod;
    const waveform = period === undefined ? undefined : evenWaveform(period);
    const clock = this.add({ name: this.labels.ofNet(net), net, waveform, isRelated: false });
    if (ownPeriod === undefined) this.defaulted.add(clock);
    return clock;
  }

  private declare(constraint: ClockConstraint, net: Net | undefined): Clock {
    const name =
      constraint.name ?? (net === undefined ? constraint.sources[0].pattern : this.labels.ofNet(net));
    const twin = constraint.name === undefined ? undefined : this.named.get(constraint);
    if (twin) return twin;
    const waveform = this.waveformOf(constraint);
    const clock = this.add({
      name,
      net,
      waveform,
      isRelated: constraint.isRelated && waveform !== undefined,
    });
    this.named.set(constraint, clock);
    return clock;
  }

  private waveformOf({ waveform }: ClockConstraint): Waveform | undefined {
    if ("period" in waveform) return waveform;
    const [net] = this.finder.find(waveform.master, ["port", "pin", "net"]).allNets();
    const master = net === undefined ? undefined : this.at(net).waveform;
    if (!master) return undefined;
    const period = master.period / waveform.ratio;
    return waveform.ratio === 1 ? master : { period, rise: master.rise, fall: master.rise + period / 2 };
  }

  private add(wanted: Clock): Clock {
    const clock = { ...wanted, name: this.names.claim(wanted.name) };
    this.all.push(clock);
    return clock;
  }
}

/** Periods that share no multiple within this many cycles are taken at their closest within them. */
const MOST_CYCLES = 1000;
/** Edges this close, in picoseconds, are the same edge: 3 periods of 3.333 ns are to be one of 10 ns. */
const SAME_TIME = 5;

const timeOf = (waveform: Waveform, falling: boolean): number => (falling ? waveform.fall : waveform.rise);

/** The shortest time from an edge of one clock to the next such edge of another, or of the same. */
export function timeBetween(from: Waveform, fromFalling: boolean, to: Waveform, toFalling: boolean): number {
  const tolerance = Math.min(SAME_TIME, to.period / MOST_CYCLES);
  const first = timeOf(to, toFalling) - timeOf(from, fromFalling);
  let shortest = to.period;
  for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
    const elapsed = cycle * from.period;
    const drift = Math.abs(elapsed - to.period * Math.round(elapsed / to.period));
    if (cycle > 0 && drift <= tolerance) break;
    const gap = (((first - elapsed) % to.period) + to.period) % to.period;
    if (gap > tolerance) shortest = Math.min(shortest, gap);
  }
  return shortest;
}
