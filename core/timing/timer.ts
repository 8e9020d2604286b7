import { Diagnostics } from "../diagnostics/diagnostic.js";
import type { Node } from "../netlist/netlist.js";
import type { Net } from "../netlist/value.js";
import type { Clock } from "./clocks.js";
import type { PathQuery, TimingConstraints } from "./constraints.js";
import { type Arc, isEndpoint, type Sink, type Source, type TimingGraph } from "./graph.js";
import { findLoopArcs } from "./loops.js";
import { type Allowance, type Event, Rules, type Tag } from "./rules.js";

/** The latest path of one tag at a net's source. Its time counts from the launching edge. */
export interface Arrival {
  readonly tag: Tag;
  time: number;
  /** The last arc, and the arrival before it. Both are absent where the path starts. */
  arc: Arc | undefined;
  previous: Arrival | undefined;
}

/** The latest path of one tag to an endpoint, against one capturing edge. */
export interface Check {
  readonly sink: Sink;
  readonly arrival: Arrival;
  readonly capture: Event;
  readonly allowance: Allowance;
  /** From edge to edge: clock to output, logic, wires, setup and uncertainty. */
  readonly delay: number;
}

/** The times of the path through a pin that has the least slack, or else of the latest. */
export interface PinTimes {
  readonly arrival: number;
  /** Infinite, as is the slack, if no timed path passes. */
  readonly required: number;
  readonly slack: number;
}

const NEVER = Number.POSITIVE_INFINITY;
const NONE: readonly never[] = [];

/**
 * Static timing of setup paths under ideal clocks. Arrival times are kept up to date. Required times are
 * worked out when they are asked for, and then kept. After `update`, only the cones of the change are redone.
 */
export class Timer {
  rules: Rules;
  /** The arcs that are ignored because they close a loop. */
  loopArcs: ReadonlySet<Arc> = new Set();
  /** How many times a net's arrival or required times have been worked out. */
  work = 0;
  /** The three tables are by net. A net's required times match its arrivals, entry for entry. */
  private arrivals: (readonly Arrival[] | undefined)[] = [];
  private required: (readonly number[] | undefined)[] = [];
  private checks: (readonly Check[] | undefined)[] = [];
  private checkList: readonly Check[] | undefined;
  private periods: Map<Clock, Check> | undefined;

  constructor(
    readonly graph: TimingGraph,
    private readonly constraints: TimingConstraints,
    diagnostics: Diagnostics,
    private readonly only?: PathQuery,
  ) {
    this.rules = new Rules(graph, constraints, diagnostics, only);
    this.timeEverything();
  }

  allChecks(): readonly Check[] {
    this.checkList ??= [...this.graph.nets].flatMap((net) => this.checks[net] ?? NONE);
    return this.checkList;
  }

  /** For each clock, the path between its own registers that needs the longest period. */
  limitingChecks(): ReadonlyMap<Clock, Check> {
    if (this.periods) return this.periods;
    const periods = new Map<Clock, Check>();
    for (const check of this.allChecks()) {
      const clock = check.capture.edge?.clock;
      if (!clock || check.allowance.cycles === undefined) continue;
      const rival = periods.get(clock);
      if (!rival || periodFor(check) > periodFor(rival)) periods.set(clock, check);
    }
    this.periods = periods;
    return periods;
  }

  /** A clock without a constraint is taken to run as fast as it can. Infinite if the path is not timed. */
  slackOf({ allowance: { time, cycles }, capture, delay }: Check): number {
    if (time !== undefined) return Math.round(time) - delay;
    const limit = capture.edge && this.limitingChecks().get(capture.edge.clock);
    return limit && cycles !== undefined ? Math.round(cycles * periodFor(limit)) - delay : NEVER;
  }

  /** At the pin that drives a net, or with `sink` at one that reads it. Absent if no path gets there. */
  timesAt(net: Net, sink?: Sink): PinTimes | undefined {
    const required = this.requiredAt(net);
    let worst: PinTimes | undefined;
    for (const [at, arrival] of (this.arrivals[net] ?? NONE).entries()) {
      const time = arrival.time + (sink?.wire ?? 0);
      const slack = (sink ? this.requiredFor(arrival, sink) : required[at]) - arrival.time;
      const isWorse = !worst || slack < worst.slack || (slack === worst.slack && time > worst.arrival);
      if (isWorse) worst = { arrival: time, required: time + slack, slack };
    }
    return worst;
  }

  /**
   * Follows an edit of the netlist. `nodes` are the cells that were added, removed or given other inputs.
   * Constraints stay with the objects that they had matched. An edit of the clock network starts afresh, as
   * does any edit of a design with loops, because where those are cut depends on all of it.
   */
  update(nodes: readonly Node[]): void {
    const { graph, rules } = this;
    const touched = graph.update(nodes);
    const changesClocks = (node: Node): boolean =>
      node.output.some((net) => rules.clocks.runOn(net)) ||
      graph.inputsOf(node).some(({ clocking }) => clocking && !rules.clocks.runOn(clocking.net));
    if (nodes.some(changesClocks)) {
      this.rules = new Rules(graph, this.constraints, new Diagnostics(), this.only);
      this.timeEverything();
      return;
    }
    if (this.loopArcs.size > 0 || !this.retime(touched)) this.timeEverything();
  }

  /** Few designs have a loop, so none is looked for until one is met. */
  private timeEverything(): void {
    const { netLimit } = this.graph.netlist;
    const attempt = (loopArcs: ReadonlySet<Arc>): boolean => {
      this.arrivals = new Array(netLimit).fill(undefined);
      this.checks = new Array(netLimit).fill(undefined);
      this.required = new Array(netLimit).fill(undefined);
      this.forgetTotals();
      this.loopArcs = loopArcs;
      return this.arrive(this.graph.nets);
    };
    if (!attempt(new Set())) attempt(findLoopArcs(this.graph));
  }

  /** False if it meets a loop. */
  private retime(touched: ReadonlySet<Net>): boolean {
    const { graph } = this;
    const before = this.impliedPeriods();
    const later = cone(touched, (net) =>
      graph.sinksOf(net).flatMap(({ arcs }) => arcs.map(({ to }) => to.net)),
    );
    const earlier = cone(touched, (net) => (graph.sources[net]?.arcs ?? NONE).map(({ from }) => from.net));
    for (const net of later) this.arrivals[net] = undefined;
    for (const net of [...later, ...earlier]) this.required[net] = undefined;
    this.forgetTotals();
    if (!this.arrive(later)) return false;
    if (this.impliedPeriods() !== before) this.required.fill(undefined);
    return true;
  }

  private forgetTotals(): void {
    this.checkList = undefined;
    this.periods = undefined;
  }

  /** Stands for the periods of the clocks that have no constraint, on which required times depend. */
  private impliedPeriods(): string {
    const limits = this.limitingChecks();
    const free = this.rules.clocks.all.filter(({ waveform }) => !waveform);
    return free
      .map((clock) => limits.get(clock))
      .map((check) => check && periodFor(check))
      .join();
  }

  /** Times the nets that lack arrivals, each after those that it depends on. False if it meets a loop. */
  private arrive(nets: Iterable<Net>): boolean {
    const { arrivals, loopArcs } = this;
    const { sources } = this.graph;
    const isOpen = new Uint8Array(this.graph.netlist.netLimit);
    const stack: Net[] = [];
    for (const root of nets) {
      for (stack.push(root); stack.length > 0; ) {
        const net = stack[stack.length - 1];
        if (arrivals[net]) stack.pop();
        else if (isOpen[net]) this.arriveAt(net);
        else {
          isOpen[net] = 1;
          const arcs = sources[net]?.arcs ?? NONE;
          for (let at = 0; at < arcs.length; at++) {
            const arc = arcs[at];
            if (arrivals[arc.from.net] || loopArcs.has(arc)) continue;
            if (isOpen[arc.from.net]) return false;
            stack.push(arc.from.net);
          }
        }
      }
    }
    return true;
  }

  private arriveAt(net: Net): void {
    const source = this.graph.sources[net];
    const arrivals = source ? this.arrivalsAt(source) : NONE;
    this.arrivals[net] = arrivals;
    this.checks[net] = this.checksOn(net, arrivals);
    this.work++;
  }

  private arrivalsAt(source: Source): readonly Arrival[] {
    const { rules } = this;
    const launches = rules.launchesAt(source);
    let arrivals: readonly Arrival[] = NONE;
    for (let at = 0; at < launches.length; at++) {
      arrivals = withLatest(arrivals, rules.tagAt(source, launches[at].edge), launches[at].time);
    }
    for (let at = 0; at < source.arcs.length; at++) {
      const arc = source.arcs[at];
      const before = this.loopArcs.has(arc) ? NONE : (this.arrivals[arc.from.net] ?? NONE);
      for (let index = 0; index < before.length; index++) {
        const previous = before[index];
        const time = previous.time + arc.from.wire + arc.delay;
        arrivals = withLatest(arrivals, this.tagAfter(previous.tag, arc), time, arc, previous);
      }
    }
    return arrivals;
  }

  private tagAfter(tag: Tag, arc: Arc): Tag {
    return this.rules.pass(this.rules.pass(tag, arc.from), arc.to);
  }

  private checksOn(net: Net, arrivals: readonly Arrival[]): Check[] | undefined {
    const { rules } = this;
    let checks: Check[] | undefined;
    for (const sink of this.graph.sinksOf(net).filter(isEndpoint)) {
      for (const capture of rules.capturesAt(sink)) {
        const lost = sink.wire + capture.time + rules.uncertaintyOf(capture.edge);
        for (const arrival of arrivals) {
          const allowance = rules.allowance(rules.pass(arrival.tag, sink), sink, capture.edge);
          if (!allowance) continue;
          checks ??= [];
          checks.push({ sink, arrival, capture, allowance, delay: arrival.time + lost });
        }
      }
    }
    return checks;
  }

  private requiredAt(root: Net): readonly number[] {
    const { required, graph, loopArcs } = this;
    for (const stack = [root]; stack.length > 0; ) {
      const depth = stack.length;
      const net = stack[depth - 1];
      const sinks = required[net] ? NONE : graph.sinksOf(net);
      for (const { arcs } of sinks) {
        for (const arc of arcs) if (!required[arc.to.net] && !loopArcs.has(arc)) stack.push(arc.to.net);
      }
      if (stack.length > depth) continue;
      stack.pop();
      if (required[net]) continue;
      required[net] = (this.arrivals[net] ?? NONE).map((arrival) =>
        sinks.reduce((earliest, sink) => Math.min(earliest, this.requiredFor(arrival, sink)), NEVER),
      );
      this.work++;
    }
    return required[root] ?? NONE;
  }

  /** When an arrival is due at its net's source, for the sake of one sink. The nets behind that must be done. */
  private requiredFor(arrival: Arrival, sink: Sink): number {
    let earliest = NEVER;
    for (const check of isEndpoint(sink) ? (this.checks[sink.net] ?? NONE) : NONE) {
      if (check.sink !== sink || check.arrival !== arrival) continue;
      earliest = Math.min(earliest, arrival.time + this.slackOf(check));
    }
    for (const arc of sink.arcs) {
      if (this.loopArcs.has(arc)) continue;
      const tag = this.tagAfter(arrival.tag, arc);
      const at = (this.arrivals[arc.to.net] ?? NONE).findIndex((next) => next.tag === tag);
      earliest = Math.min(earliest, (this.required[arc.to.net]?.[at] ?? NEVER) - arc.delay - sink.wire);
    }
    return earliest;
  }
}

/** The shortest period of its clock that a path between registers allows. */
export const periodFor = ({ delay, allowance }: Check): number => delay / (allowance.cycles ?? 1);

/** Keeps the later of two arrivals of one tag. */
function withLatest(
  arrivals: readonly Arrival[],
  tag: Tag,
  time: number,
  arc?: Arc,
  previous?: Arrival,
): readonly Arrival[] {
  for (let at = 0; at < arrivals.length; at++) {
    const known = arrivals[at];
    if (known.tag !== tag) continue;
    if (time > known.time) {
      known.time = time;
      known.arc = arc;
      known.previous = previous;
    }
    return arrivals;
  }
  const arrival = { tag, time, arc, previous };
  return arrivals.length === 0 ? [arrival] : [...arrivals, arrival];
}

function cone(roots: Iterable<Net>, neighbours: (net: Net) => readonly Net[]): Set<Net> {
  const reached = new Set(roots);
  for (const net of reached) for (const next of neighbours(net)) reached.add(next);
  return reached;
}
