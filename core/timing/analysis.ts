// The results of static timing, as plain data in the user's terms. All times are in picoseconds.
import type { Diagnostics } from "../diagnostics/diagnostic.js";
import type { Netlist, Node, Origin } from "../netlist/netlist.js";
import type { Net } from "../netlist/value.js";
import type { ClockEdge } from "./clocks.js";
import { type PathQuery, reciprocal, type TimingConstraints } from "./constraints.js";
import { isPort, type Sink, type Terminal, TimingGraph } from "./graph.js";
import type { TimingModel } from "./model.js";
import { type Arrival, type Check, periodFor, Timer } from "./timer.js";

/** A pin on a path. */
export interface PathPoint {
  /** The port's bit, the instance, or the net that the cell drives. */
  readonly name: string;
  /** The cell's type, or `port`. */
  readonly type: string;
  /** Empty for a port. */
  readonly pin: string;
  /** Absent for a port. */
  readonly node: Node | undefined;
  readonly origin: Origin;
}

/** The way to one cell's output: the wire into it, and then the cell. The first step has no wire. */
export interface PathStep extends PathPoint {
  readonly wireDelay: number;
  /** In the first step: clock to output, or the input delay. In the last: setup, or the output delay. */
  readonly cellDelay: number;
  /** Since the launching edge, with both delays. */
  readonly time: number;
  /** The net that the step drives, and how many pins read it. In the last step, the net that it reads. */
  readonly net: Net;
  readonly netName: string;
  readonly loads: number;
}

export interface EdgeName {
  readonly clock: string;
  readonly falling: boolean;
}

export interface TimingPath {
  /** Either is absent at a port that has no delay set. */
  readonly launch: EdgeName | undefined;
  readonly capture: EdgeName | undefined;
  readonly delay: number;
  /** Absent if the path is not timed. A clock without a constraint is taken to run at its Fmax. */
  readonly slack: number | undefined;
  /** Whether the slack is against a constraint. */
  readonly isConstrained: boolean;
  /** From the start to the end, so at least two. */
  readonly steps: readonly PathStep[];
}

export interface ClockSummary {
  readonly name: string;
  /** Absent, as is the path, if no path runs between the clock's own registers. */
  readonly fmaxMHz: number | undefined;
  readonly criticalPath: TimingPath | undefined;
  /** Absent if the clock has no constraint. */
  readonly targetMHz: number | undefined;
}

export interface EndpointSlack {
  readonly clock: string | undefined;
  readonly slack: number;
}

/** The paths from the registers of one clock to those of another. */
export interface Crossing {
  readonly from: string;
  readonly to: string;
  /** `waived` by false paths or clock groups; `untimed` if the clocks' phases are unknown. */
  readonly status: "timed" | "waived" | "untimed";
  readonly endpoints: number;
  readonly longestPath: TimingPath;
}

export interface TimingOptions {
  readonly model: TimingModel;
  readonly constraints: TimingConstraints;
  /** Gets the warnings about constraints that match nothing. */
  readonly diagnostics: Diagnostics;
  /** Leaves all other paths out. */
  readonly only?: PathQuery;
}

/** The timing of a flat netlist of a family's cells. */
export class TimingAnalysis {
  readonly timer: Timer;

  constructor(
    readonly netlist: Netlist,
    { model, constraints, diagnostics, only }: TimingOptions,
  ) {
    this.timer = new Timer(new TimingGraph(netlist, model), constraints, diagnostics, only);
    this.timer.rules.warnOfUnused(diagnostics);
  }

  /** The device and speed grade. */
  get device(): string {
    return this.timer.graph.model.title;
  }

  /** Sorted by name. */
  clocks(): ClockSummary[] {
    const limits = this.timer.limitingChecks();
    const summaries = this.timer.rules.clocks.all.map((clock): ClockSummary => {
      const limit = limits.get(clock);
      return {
        name: clock.name,
        fmaxMHz: limit && reciprocal(periodFor(limit)),
        criticalPath: limit && this.pathOf(limit),
        targetMHz: clock.waveform && reciprocal(clock.waveform.period),
      };
    });
    return summaries.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** The worst path to each of the `count` worst endpoints. Paths that are not timed come last, longest first. */
  worstPaths(count: number): TimingPath[] {
    const worst = count === 1 ? this.worstCheck() : this.worstChecks().sort(this.compare).slice(0, count);
    return worst.map((check) => this.pathOf(check));
  }

  /** One for each endpoint that is timed. */
  endpointSlacks(): EndpointSlack[] {
    return this.worstChecks()
      .map((check) => ({ clock: check.capture.edge?.clock.name, slack: this.timer.slackOf(check) }))
      .filter(({ slack }) => Number.isFinite(slack));
  }

  crossings(): Crossing[] {
    const groups = new Map<
      string,
      { readonly kind: Omit<Crossing, "endpoints" | "longestPath">; checks: Check[] }
    >();
    for (const check of this.timer.allChecks()) {
      const { arrival, capture, allowance, sink } = check;
      const [from, to] = [arrival.tag.edge?.clock.name, capture.edge?.clock.name];
      if (from === undefined || to === undefined || from === to) continue;
      if (arrival.tag.isFromPort || isPort(sink.owner)) continue;
      const status = allowance.isWaived ? "waived" : allowance.time === undefined ? "untimed" : "timed";
      const key = `${from}\n${to}\n${status}`;
      const group = groups.get(key) ?? { kind: { from, to, status }, checks: [] };
      group.checks.push(check);
      groups.set(key, group);
    }
    return [...groups]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([, { kind, checks }]) => ({
        ...kind,
        endpoints: new Set(checks.map(({ sink }) => sink)).size,
        longestPath: this.pathOf(checks.reduce((a, b) => (b.delay > a.delay ? b : a))),
      }));
  }

  /** A net on each loop of logic. No path is followed round one. */
  loops(): string[] {
    return [...new Set([...this.timer.loopArcs].map(({ to }) => this.timer.rules.labels.ofNet(to.net)))];
  }

  /** Negative if `a` is the worse. */
  private readonly compare = (a: Check, b: Check): number => {
    const [first, second] = [this.timer.slackOf(a), this.timer.slackOf(b)];
    return first === second ? b.delay - a.delay : first - second;
  };

  /** What every flow asks for, without sorting. */
  private worstCheck(): Check[] {
    const checks = this.timer.allChecks().filter(({ allowance }) => !allowance.isWaived);
    return checks.length > 0 ? [checks.reduce((a, b) => (this.compare(b, a) < 0 ? b : a))] : [];
  }

  private worstChecks(): Check[] {
    const worst = new Map<Sink, Check>();
    for (const check of this.timer.allChecks()) {
      if (check.allowance.isWaived) continue;
      const rival = worst.get(check.sink);
      if (!rival || this.compare(check, rival) < 0) worst.set(check.sink, check);
    }
    return [...worst.values()];
  }

  private pathOf(check: Check): TimingPath {
    const { sink, capture, delay } = check;
    const steps = [this.stepAt(sink, sink.wire, delay - check.arrival.time - sink.wire, delay)];
    let net = sink.net;
    for (let arrival: Arrival | undefined = check.arrival; arrival; arrival = arrival.previous) {
      const { arc, time } = arrival;
      const source = this.timer.graph.sources[net];
      if (source) steps.push(this.stepAt(source, arc?.from.wire ?? 0, arc?.delay ?? time, time));
      net = arc?.from.net ?? net;
    }
    const slack = this.timer.slackOf(check);
    return {
      launch: edgeName(check.arrival.tag.edge),
      capture: edgeName(capture.edge),
      delay,
      slack: Number.isFinite(slack) ? slack : undefined,
      isConstrained: check.allowance.time !== undefined,
      steps: steps.reverse(),
    };
  }

  private stepAt(terminal: Terminal, wireDelay: number, cellDelay: number, time: number): PathStep {
    const { graph, rules } = this.timer;
    const { owner, pin, net } = terminal;
    const node = isPort(owner) ? undefined : owner;
    return {
      name: rules.labels.ofOwner(terminal),
      type: node?.cell.kind === "instance" ? node.cell.type : "port",
      pin,
      node,
      origin: owner.origin,
      wireDelay,
      cellDelay,
      time,
      net,
      netName: rules.labels.ofNet(net),
      loads: graph.loadsOf(net),
    };
  }
}

const edgeName = (edge: ClockEdge | undefined): EdgeName | undefined =>
  edge && { clock: edge.clock.name, falling: edge.falling };
