// What the constraints ask of each path.
import { type Diagnostics, fail } from "../diagnostics/diagnostic.js";
import type { SourceRange } from "../diagnostics/source.js";
import { type Clock, type ClockEdge, Clocks, timeBetween } from "./clocks.js";
import {
  evenWaveform,
  type Objects,
  type PathException,
  type PathQuery,
  type PathRule,
  type TimingConstraints,
} from "./constraints.js";
import { isPort, type Sink, type Source, type Terminal, type TimingGraph } from "./graph.js";
import { Labels } from "./labels.js";
import { ObjectFinder, type Selection } from "./objects.js";

/**
 * A class of paths that the constraints treat alike, so that only the latest of them matters at each net.
 * Equal tags are one object.
 */
export interface Tag {
  readonly id: number;
  /** Absent for an input that has no delay set. */
  readonly edge: ClockEdge | undefined;
  readonly isFromPort: boolean;
  /** For each pattern, how many of its `through` lists the paths have passed, or `UNMATCHED`. */
  readonly progress: readonly number[];
}

/** Where a path starts or ends: an edge, and the time that is lost after it or before it. */
export interface Event {
  readonly edge: ClockEdge | undefined;
  readonly time: number;
}

/** What a path has to meet. With neither a `time` nor `cycles` it is not timed. */
export interface Allowance {
  readonly time?: number;
  /** Between registers of one clock: the time in periods. Such paths decide the clock's Fmax. */
  readonly cycles?: number;
  /** Whether the user has ruled the path out. */
  readonly isWaived?: boolean;
}

interface Pattern {
  readonly from: Selection | undefined;
  readonly through: readonly Selection[];
  readonly to: Selection | undefined;
  /** Absent in the pattern that a report is narrowed to. */
  readonly rule: PathRule | undefined;
  readonly range: SourceRange | undefined;
  /** Whether a path has matched it. */
  isUsed: boolean;
}

interface BoundPortDelay extends Event {
  readonly direction: "input" | "output";
  readonly ports: Selection;
  readonly isAdded: boolean;
}

const UNMATCHED = -1;
const MOST_TAGS = 20_000;
const NO_EVENTS: readonly Event[] = [];
const UNCLOCKED: readonly Event[] = [{ edge: undefined, time: 0 }];
const NOT_TIMED: Allowance = {};
const WAIVED: Allowance = { isWaived: true };
const UNIT_WAVEFORM = evenWaveform(1);

/** As in SDC: by kind, and then pins before clocks and starts before ends. */
function precedence({ rule, from, through, to }: Pattern): number {
  const kind = rule ? ["multicycle", "maxDelay", "false"].indexOf(rule.kind) : 0;
  const traits = [from?.hasPlaces, to?.hasPlaces, through.length > 0, from, to];
  return traits.reduce((rank: number, trait) => 2 * rank + (trait ? 1 : 0), kind);
}

/** The constraints, bound to the objects of one netlist. */
export class Rules {
  readonly labels: Labels;
  readonly clocks: Clocks;
  /** The weakest first. */
  private readonly patterns: Pattern[];
  private readonly hasThroughs: boolean;
  private readonly portDelays: BoundPortDelay[];
  private readonly clockGroups: Selection[][];
  private readonly uncertainties = new Map<string, number>();
  private readonly tags = new Map<string, Tag>();
  /** Shortcuts for the many paths between registers that no exception touches. The second is by tag. */
  private readonly plainTags = new Map<ClockEdge | undefined, Tag>();
  private readonly plainAllowances: Map<ClockEdge, Allowance>[] = [];
  private readonly finder: ObjectFinder;

  /** With `only`, all other paths are left out. */
  constructor(
    graph: TimingGraph,
    constraints: TimingConstraints,
    diagnostics: Diagnostics,
    only?: PathQuery,
  ) {
    const finder = new ObjectFinder(graph, diagnostics);
    this.finder = finder;
    this.labels = new Labels(graph.netlist);
    this.clocks = new Clocks(graph, constraints, finder, this.labels, diagnostics);
    this.patterns = constraints.exceptions.map((exception) => this.bind(exception));
    this.patterns.sort((a, b) => precedence(a) - precedence(b));
    if (only) this.patterns.push(this.bind(only));
    this.hasThroughs = this.patterns.some(({ through }) => through.length > 0);
    this.clockGroups = constraints.clockGroups.map((groups) =>
      groups.map((group) => finder.find(group, ["clock"])),
    );
    this.portDelays = constraints.portDelays.flatMap(
      ({ direction, ports, clock, falling, delay, isAdded }) => {
        const selection = finder.find(ports, [direction]);
        const names = finder.find([clock], ["clock"]).clocks;
        const found = this.clocks.all.find(({ name }) => names.has(name));
        return found
          ? { direction, ports: selection, edge: this.clocks.edge(found, falling), time: delay, isAdded }
          : [];
      },
    );
    for (const { clocks, time } of constraints.uncertainties) {
      for (const name of finder.find(clocks, ["clock"]).clocks) this.uncertainties.set(name, time);
    }
  }

  launchesAt(source: Source): readonly Event[] {
    const { clocking, timing, owner } = source;
    if (clocking) return [{ edge: this.clocks.edgeOf(clocking), time: timing.clockToOutput ?? 0 }];
    return isPort(owner) ? this.portEvents(source, "input") : NO_EVENTS;
  }

  capturesAt(sink: Sink): readonly Event[] {
    const { clocking, timing, owner } = sink;
    if (clocking) return [{ edge: this.clocks.edgeOf(clocking), time: timing.setup ?? 0 }];
    return isPort(owner) ? this.portEvents(sink, "output") : NO_EVENTS;
  }

  uncertaintyOf(edge: ClockEdge | undefined): number {
    return (edge && this.uncertainties.get(edge.clock.name)) ?? 0;
  }

  /** The tag of the paths that an edge starts at a source. */
  tagAt(source: Source, edge: ClockEdge | undefined): Tag {
    const isPlain = this.patterns.length === 0 && !isPort(source.owner);
    const known = isPlain ? this.plainTags.get(edge) : undefined;
    if (known) return known;
    const starts = (from: Selection): boolean =>
      from.covers(source) ||
      (!isPort(source.owner) &&
        from.terminals.get(source.owner)?.some(({ net }) => net === source.clocking?.net)) ||
      (edge !== undefined && from.clocks.has(edge.clock.name));
    const progress = this.patterns.map(({ from }) => (!from || starts(from) ? 0 : UNMATCHED));
    const tag = this.intern(edge, isPort(source.owner), progress);
    if (isPlain) this.plainTags.set(edge, tag);
    return this.pass(tag, source);
  }

  /** What a tag becomes at a pin. */
  pass(tag: Tag, terminal: Terminal): Tag {
    if (!this.hasThroughs) return tag;
    const advances = (passed: number, at: number): boolean =>
      this.patterns[at].through[passed]?.covers(terminal) ?? false;
    if (!tag.progress.some(advances)) return tag;
    const progress = tag.progress.map((passed, at) => (advances(passed, at) ? passed + 1 : passed));
    return this.intern(tag.edge, tag.isFromPort, progress);
  }

  /** For the paths of a tag that end at a sink, which they have passed. Absent if a report leaves them out. */
  allowance(tag: Tag, sink: Sink, capture: ClockEdge | undefined): Allowance | undefined {
    let rule: PathRule | undefined;
    for (let at = 0; at < this.patterns.length; at++) {
      const pattern = this.patterns[at];
      const { to, through } = pattern;
      const ends = !to || to.covers(sink) || (capture !== undefined && to.clocks.has(capture.clock.name));
      const matches = ends && tag.progress[at] === through.length;
      if (!matches && !pattern.rule) return undefined;
      pattern.isUsed ||= matches;
      if (matches) rule = pattern.rule ?? rule;
    }
    const launch = tag.edge;
    if (rule?.kind === "false" || (launch && capture && this.areApart(launch.clock, capture.clock)))
      return WAIVED;
    if (rule?.kind === "maxDelay") return { time: rule.delay };
    if (!launch || !capture) return NOT_TIMED;
    if (rule || isPort(sink.owner))
      return timeAllowed(launch, capture, rule, !tag.isFromPort && !isPort(sink.owner));
    const known = this.plainAllowances[tag.id];
    if (!known.has(capture)) known.set(capture, timeAllowed(launch, capture, undefined, !tag.isFromPort));
    return known.get(capture);
  }

  /** Once all paths have been seen: warns of the exceptions whose objects exist, but are joined by no path. */
  warnOfUnused(diagnostics: Diagnostics): void {
    for (const { from, through, to, rule, range, isUsed } of this.patterns) {
      if (!rule || isUsed || [from, ...through, to].some((selection) => selection?.isEmpty)) continue;
      diagnostics.warn("unmatched-constraint", "no path matches this exception", range, [
        {
          message:
            "paths start at registers and inputs, and end at registers and outputs; -through takes other nets",
        },
      ]);
    }
  }

  private bind({ from, through, to, rule, range }: PathQuery & Partial<PathException>): Pattern {
    const { finder } = this;
    const end = (objects: Objects): Selection => (rule ? finder.find(objects) : finder.findAll(objects));
    return {
      from: from && end(from),
      through: through.map((objects) => finder.find(objects, ["net", "pin", "cell"])),
      to: to && end(to),
      rule,
      range,
      isUsed: false,
    };
  }

  private portEvents(terminal: Terminal, direction: "input" | "output"): readonly Event[] {
    const delays = this.portDelays.filter(
      (delay) => delay.direction === direction && delay.ports.covers(terminal),
    );
    if (delays.length === 0) return UNCLOCKED;
    return delays.slice(
      Math.max(
        0,
        delays.findLastIndex(({ isAdded }) => !isAdded),
      ),
    );
  }

  private areApart(a: Clock, b: Clock): boolean {
    return this.clockGroups.some((groups) => {
      const [first, second] = [a, b].map(({ name }) => groups.findIndex(({ clocks }) => clocks.has(name)));
      return first !== second && (groups.length === 1 || (first >= 0 && second >= 0));
    });
  }

  private intern(edge: ClockEdge | undefined, isFromPort: boolean, progress: readonly number[]): Tag {
    const key = `${edge?.falling} ${isFromPort} ${progress} ${edge?.clock.name}`;
    const known = this.tags.get(key);
    if (known) return known;
    if (this.tags.size === MOST_TAGS) {
      fail(
        "limit-exceeded",
        `the clocks and exceptions divide the paths into more than ${MOST_TAGS} classes`,
      );
    }
    const tag: Tag = { id: this.tags.size, edge, isFromPort, progress };
    this.tags.set(key, tag);
    this.plainAllowances.push(new Map());
    return tag;
  }
}

function timeAllowed(
  launch: ClockEdge,
  capture: ClockEdge,
  multicycle: (PathRule & { kind: "multicycle" }) | undefined,
  isBetweenRegisters: boolean,
): Allowance {
  const isOneClock = launch.clock === capture.clock;
  if (!isOneClock && !(launch.clock.isRelated && capture.clock.isRelated)) return NOT_TIMED;
  const from = launch.clock.waveform ?? UNIT_WAVEFORM;
  const to = capture.clock.waveform ?? UNIT_WAVEFORM;
  const extra = multicycle ? (multicycle.cycles - 1) * (multicycle.countsLaunches ? from : to).period : 0;
  const time = timeBetween(from, launch.falling, to, capture.falling) + extra;
  return {
    time: capture.clock.waveform && time,
    cycles: isOneClock && isBetweenRegisters ? time / to.period : undefined,
  };
}
