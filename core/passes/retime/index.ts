import type { Netlist } from "../../netlist/netlist.js";
import { trimUnusedBits } from "../trim.js";
import { type Clock, Domain } from "./domain.js";
import { type RetimingDelays, RetimingGraph } from "./graph.js";
import { findLags, findRanks, noLags, periodUnder } from "./lags.js";
import { MovedLevels, mayGiveX } from "./levels.js";
import { RegisterMover } from "./move.js";

export interface RetimingOptions {
  readonly delays: RetimingDelays;
  /** The share of its period that a clock must gain for anything to move. */
  readonly leastGain: number;
  /** Whether a register without an initial value starts at its reset level, or else at 0. */
  readonly powersUpReset: boolean;
}

/** A clock's estimated period, in picoseconds. */
export interface Gain {
  readonly before: number;
  readonly after: number;
}

/** After so many sets of backward moves that no initial values allow, only forward moves are tried. */
const MOST_ATTEMPTS = 8;
/** Each clock takes a pass over the whole netlist, so only those with the most registers have one. */
const MOST_CLOCKS = 8;

/**
 * Moves the registers of a swept netlist across its logic, so as to shorten the longest path of each clock. Every
 * port and block sees the same signals as before, in every cycle from power-up.
 */
export function retime(netlist: Netlist, options: RetimingOptions): Gain[] {
  return clocksOf(netlist).flatMap((clock) => retimeDomain(netlist, clock, options) ?? []);
}

function clocksOf(netlist: Netlist): Clock[] {
  const clocks = new Map<string, Clock & { readonly bits: number }>();
  for (const { clock, fallingEdge, data } of netlist.nodesOf("flipFlop").map(({ cell }) => cell)) {
    const key = `${clock} ${fallingEdge}`;
    clocks.set(key, { clock, fallingEdge, bits: data.length + (clocks.get(key)?.bits ?? 0) });
  }
  return [...clocks.values()].sort((a, b) => b.bits - a.bits).slice(0, MOST_CLOCKS);
}

function retimeDomain(netlist: Netlist, clock: Clock, options: RetimingOptions): Gain | undefined {
  const domain = new Domain(netlist, { ...clock, clock: netlist.resolve(clock.clock) }, options.delays);
  if (domain.movable.size === 0) return undefined;
  const graph = new RetimingGraph(netlist, domain, options.delays);
  const before = periodUnder(graph, noLags(graph));
  const ranks = findRanks(graph);
  for (const { id, logic } of graph.vertices) if (logic && mayGiveX(logic.cell)) ranks.backward[id] = [];
  for (let attempt = 0; attempt <= MOST_ATTEMPTS && before > 0; attempt++) {
    if (attempt === MOST_ATTEMPTS) ranks.backward.fill([]);
    const lags = findLags(graph, ranks, before * (1 - options.leastGain));
    if (!lags) break;
    const levels = new MovedLevels(graph, ranks, lags, options.powersUpReset);
    for (const { vertex, rank } of levels.obstacles)
      ranks.backward[vertex.id] = ranks.backward[vertex.id].slice(0, rank);
    if (levels.obstacles.length > 0) continue;
    new RegisterMover(netlist, ranks, lags, levels).run(graph);
    trimUnusedBits(netlist);
    return { before, after: periodUnder(graph, lags) };
  }
  return undefined;
}
