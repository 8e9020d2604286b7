// What the user's timing constraints ask of the logic, before it is mapped.
import { nodeOf } from "../core/aig/aig.js";
import { Diagnostics } from "../core/diagnostics/diagnostic.js";
import type { Pin } from "../core/netlist/cell.js";
import { isKind, type Netlist, type Node } from "../core/netlist/netlist.js";
import { type Net, type Value, ZERO } from "../core/netlist/value.js";
import type { TimingConstraints } from "../core/timing/constraints.js";
import type { DelayModel } from "../core/timing/delays.js";
import {
  isEndpoint,
  isPort,
  type Sink,
  type Source,
  type TimedCell,
  TimingGraph,
} from "../core/timing/graph.js";
import { eachPin, routeDelay, stretchOf, type TimingModel } from "../core/timing/model.js";
import { Rules, type Tag } from "../core/timing/rules.js";
import { boundaryOf, sortThroughArcs } from "./boundary.js";
import type { Endpoint, Endpoints } from "./endpoints.js";
import { Library } from "./library.js";
import { type Constraints, type Deadline, type LutType, uniformLibrary } from "./options.js";

export interface TimingGoals {
  readonly constraints: TimingConstraints;
  readonly model: TimingModel;
}

/** The mapper sees no fan-out, and makes many paths critical at once. It aims at this share of the time. */
const MARGIN = 0.85;
/** Of a net on a long path. */
const TYPICAL_LOADS = 4;
const GATES_PER_LUT = 4;

/** The paths that start at an input of the AIG. Without a tag they come out of a cell that the mapper cannot time. */
type Start = Tag | undefined;
type Starts = ReadonlySet<Start>;

const NO_STARTS: Starts = new Set();

/** Adds deadlines and input delays to the delays around the logic. */
export function withDeadlines(
  timing: Constraints,
  netlist: Netlist,
  endpoints: Endpoints,
  fabric: { readonly library: readonly LutType[]; readonly delays: DelayModel },
  { constraints, model }: TimingGoals,
): Constraints {
  const requirements = new Requirements(new UnmappedGraph(netlist, model), constraints, fabric.delays);
  const { inputNets } = endpoints.logic;
  const launches = inputNets.map((net) => requirements.launchesOn(net));
  const reaching = startsAtOutputs(
    endpoints,
    timing,
    launches.map((times) => new Set(times.keys())),
  );
  const delaysOfPorts = new Map<Start, number>();
  for (const [start, time] of launches.flatMap((times) => [...times])) {
    delaysOfPorts.set(start, Math.max(time, delaysOfPorts.get(start) ?? time));
  }
  const wanted = endpoints.list.map((endpoint, at) =>
    requirements.deadlineOf(endpoint, reaching[at], delaysOfPorts),
  );
  // The mapper has one table of delays for a family, and the model has one for each speed grade.
  const scale = fabric.library[1].delay / levelDelay(endpoints, model);
  const arrival = timing.arrival.map((time, input) => {
    const counted = [...launches[input]].filter(([start]) => requirements.timed.has(start));
    return time + scale * Math.max(...counted.map(([, delay]) => delay));
  });
  return {
    ...timing,
    arrival,
    deadlines: wanted.map((deadline) => ({ ...deadline, time: scale * deadline.time })),
  };
}

/** What one more LUT will add to a long path. Each output of the AIG is about one cell's. */
function levelDelay({ logic: { aig } }: Endpoints, { lut, wire }: TimingModel): number {
  const cells = aig.outputCount + aig.andCount / GATES_PER_LUT;
  return lut + routeDelay(wire, TYPICAL_LOADS, stretchOf(wire, cells));
}

/** Which paths reach each output of the AIG, also through carry chains and the like. */
function startsAtOutputs({ logic }: Endpoints, timing: Constraints, atInputs: readonly Starts[]): Starts[] {
  const boundary = boundaryOf(logic.aig, new Library(uniformLibrary(2)), { timing });
  const aig = sortThroughArcs(logic.aig, boundary);
  const starts = new Array<Starts>(aig.nodeCount).fill(NO_STARTS);
  for (let node = 1; node < aig.nodeCount; node++) {
    if (aig.isAnd(node)) {
      starts[node] = union(starts[nodeOf(aig.fanin0[node])], starts[nodeOf(aig.fanin1[node])]);
      continue;
    }
    const input = aig.fanin1[node];
    const drivers = boundary.arcOutputs.subarray(boundary.firstArc[input], boundary.firstArc[input + 1]);
    starts[node] = drivers.reduce(
      (all, output) => union(all, starts[nodeOf(aig.outputs[output])]),
      atInputs[input],
    );
  }
  return aig.outputs.map((literal) => starts[nodeOf(literal)]);
}

/** It makes a new set only if neither will do. */
function union(a: Starts, b: Starts): Starts {
  const [larger, smaller] = a.size >= b.size ? [a, b] : [b, a];
  for (const start of smaller) if (!larger.has(start)) return new Set([...a, ...b]);
  return larger;
}

class Requirements {
  /** The starts that have a deadline somewhere. The others may come at any time. */
  readonly timed = new Set<Start>([undefined]);
  private readonly rules: Rules;
  private readonly groups = new Map<string, number>();

  constructor(
    private readonly graph: TimingGraph,
    constraints: TimingConstraints,
    private readonly delays: DelayModel,
  ) {
    // Which nets a path will pass is not known yet. What matches nothing is reported for the finished netlist.
    this.rules = new Rules(graph, constraints.withoutThroughs(), new Diagnostics());
  }

  /** The paths that start on a net, each with its input delay. */
  launchesOn(net: Net): Map<Start, number> {
    const launches = new Map<Start, number>();
    const source = this.graph.sources[net];
    if (!source) return launches.set(undefined, 0);
    const port = source.arcs.map(({ from }) => this.graph.sources[from.net]).find(isPadOf(source));
    const start = port ?? source;
    for (const { edge, time } of this.rules.launchesAt(start)) {
      launches.set(this.rules.tagAt(start, edge), isPort(start.owner) ? time : 0);
    }
    const isHidden = launches.size === 0 || (!port && source.arcs.length > 0);
    return isHidden && !this.isFollowed(source) ? launches.set(undefined, 0) : launches;
  }

  /** The tightest of the deadlines. Its group is that of the path with the least time for logic. */
  deadlineOf(endpoint: Endpoint, starts: Starts, inputDelays: ReadonlyMap<Start, number>): Deadline {
    const found = { time: Number.POSITIVE_INFINITY, group: "", isOpen: false };
    let leastRoom = Number.POSITIVE_INFINITY;
    for (const sink of this.sinksOf(endpoint)) {
      for (const start of starts) {
        for (const { time, group } of this.limitsOf(start, sink)) {
          this.timed.add(start);
          found.isOpen ||= time === undefined;
          if (time === undefined) continue;
          found.time = Math.min(found.time, time);
          const room = time - (inputDelays.get(start) ?? 0);
          if (room < leastRoom) [leastRoom, found.group] = [room, group];
        }
      }
    }
    if (!this.groups.has(found.group)) this.groups.set(found.group, this.groups.size);
    return { ...found, group: this.groups.get(found.group) ?? 0 };
  }

  /** A limit without a time leaves the path open. A path that is not timed keeps within its clock's period. */
  private limitsOf(start: Start, sink: Sink): { readonly time?: number; readonly group: string }[] {
    const { rules } = this;
    if (!isEndpoint(sink)) return this.isFollowed(sink) && sink.arcs.length > 0 ? [] : [{ group: "" }];
    return rules.capturesAt(sink).flatMap(({ edge, time: setup }) => {
      const allowance = start && rules.allowance(start, sink, edge);
      if (allowance?.isWaived) return [];
      const allowed = allowance?.time ?? (edge ?? start?.edge)?.clock.waveform?.period;
      if (!start || allowed === undefined) return { group: "" };
      const lost = (isPort(sink.owner) ? setup : 0) + rules.uncertaintyOf(edge);
      const kinds = [
        start.edge?.clock.name,
        start.isFromPort,
        edge?.clock.name,
        isPort(sink.owner),
        allowance?.time,
      ];
      return { time: MARGIN * allowed - lost, group: kinds.join("\n") };
    });
  }

  /** The pins that an endpoint stands for. A pad stands for its port. */
  private sinksOf({ net, register }: Endpoint): Sink[] {
    const isData = ({ owner, pin }: Sink): boolean =>
      !isPort(owner) && isKind(owner, "flipFlop") && pin === "D";
    if (register) return this.graph.inputsOf(register.node).filter(isData);
    return this.graph
      .sinksOf(net)
      .filter((sink) => !isData(sink))
      .flatMap((sink) => {
        const pad = sink.arcs.find(({ to }) => to.timing.link === "pad");
        return pad ? this.graph.sinksOf(pad.to.net) : sink;
      });
  }

  /** Whether the mapper follows paths through the pin's cell. */
  private isFollowed({ owner }: Sink | Source): boolean {
    if (isPort(owner) || !isKind(owner, "instance")) return false;
    return owner.cell.name === "" && this.delays.cell(owner.cell)?.through !== undefined;
  }
}

/** Tests for the port whose level an I/O cell passes on to `inner`. */
const isPadOf =
  (inner: Source) =>
  (outer: Source | undefined): boolean =>
    outer !== undefined && isPort(outer.owner) && inner.timing.follows !== undefined;

/** The graph of a netlist whose flip-flops are legal but not yet cells. Its logic is left out. */
class UnmappedGraph extends TimingGraph {
  protected override describe(node: Node): TimedCell | undefined {
    const input = (name: string, value: Value): Pin => ({
      name,
      direction: "input",
      width: value.length,
      input: value,
    });
    const { cell, output } = node;
    if (cell.kind === "opaque") return { pins: [input("A", cell.a)], timing: undefined };
    if (cell.kind !== "flipFlop") return super.describe(node);
    const clock = { pin: "C", falling: cell.fallingEdge };
    const reset = cell.clear === ZERO ? cell.reset : cell.clear;
    const controls = Object.entries({ C: cell.clock, E: cell.enable, R: reset }).map(([name, net]) =>
      input(name, [net]),
    );
    return {
      pins: [
        input("D", cell.data),
        ...controls,
        { name: "Q", direction: "output", width: output.length, input: [] },
      ],
      timing: { inputs: eachPin("D E R", { clock }), outputs: { Q: { clock } } },
    };
  }
}
