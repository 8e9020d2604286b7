import type { FlipFlop } from "../../netlist/cell.js";
import { controlsOf, type Edge, type RetimingGraph, UNTIMED, type Vertex } from "./graph.js";

/** Per vertex: how many ranks of registers move from its outputs to its inputs. Negative is the other way. */
export type Lags = Int32Array;

/** Per vertex and for each rank that can cross it in turn, a register with that rank's controls. */
export interface Ranks {
  readonly forward: FlipFlop[][];
  readonly backward: FlipFlop[][];
}

const MOST_RANKS = 8;
const MOST_SWEEPS = 64;
/** The search for the period ends when it is known to within this share. */
const PRECISION = 0.01;

const weightOf = ({ registers, from, to }: Edge, lags: Lags): number =>
  registers.length + lags[to.id] - lags[from.id];

export const noLags = ({ vertices }: RetimingGraph): Lags => new Int32Array(vertices.length);

/** Each vertex after those that feed it through no register. What is in or after a loop is left out. */
export function orderOf({ vertices }: RetimingGraph, lags: Lags): Vertex[] {
  const waiting = new Int32Array(vertices.length);
  for (const { id, inputs } of vertices)
    for (const edge of inputs) if (weightOf(edge, lags) <= 0) waiting[id]++;
  const order = vertices.filter(({ id }) => waiting[id] === 0);
  for (const { outputs } of order)
    for (const edge of outputs)
      if (weightOf(edge, lags) <= 0 && --waiting[edge.to.id] === 0) order.push(edge.to);
  return order;
}

/** How far registers can move at all, after Eckl et al., "A Practical Approach to Multiple-Class Retiming". */
export function findRanks(graph: RetimingGraph): Ranks {
  const [forward, backward] = [0, 1].map(() => graph.vertices.map((): FlipFlop[] => []));
  const order = orderOf(graph, noLags(graph)).filter(({ logic }) => logic);
  const extend = (ranks: FlipFlop[], next: readonly (FlipFlop | undefined)[]): void => {
    const [first] = next;
    if (first && next.every((cell) => cell && controlsOf(cell) === controlsOf(first))) ranks.push(first);
  };
  for (let rank = 0; rank < MOST_RANKS; rank++) {
    const arriving = ({ registers, from }: Edge): FlipFlop | undefined =>
      registers.at(-1 - rank)?.cell ?? forward[from.id][rank - registers.length];
    const leaving = ({ registers, to }: Edge): FlipFlop | undefined =>
      registers[rank]?.cell ?? backward[to.id][rank - registers.length];
    for (const { id, inputs } of order)
      if (forward[id].length === rank) extend(forward[id], inputs.map(arriving));
    for (const { id, outputs } of order.toReversed())
      if (backward[id].length === rank) extend(backward[id], outputs.map(leaving));
  }
  return { forward, backward };
}

function arrivalsUnder(graph: RetimingGraph, lags: Lags): Float64Array {
  const { launch } = graph.delays.flipFlop;
  const arrivals = new Float64Array(graph.vertices.length).fill(UNTIMED);
  for (const vertex of orderOf(graph, lags)) {
    let latest = vertex.launch;
    for (const edge of vertex.inputs)
      latest = Math.max(latest, edge.delay + (weightOf(edge, lags) > 0 ? launch : arrivals[edge.from.id]));
    arrivals[vertex.id] = latest;
  }
  return arrivals;
}

export const periodUnder = (graph: RetimingGraph, lags: Lags): number =>
  arrivalsUnder(graph, lags).reduce((latest, arrival) => Math.max(latest, arrival), 0);

/** The lags for the shortest period, if that is no longer than `longest`, with nothing moved that need not be. */
export function findLags(graph: RetimingGraph, ranks: Ranks, longest: number): Lags | undefined {
  let best = lowestLags(graph, ranks, longest);
  if (!best) return undefined;
  let [tooShort, period] = [0, periodUnder(graph, best)];
  while (period - tooShort > PRECISION * period) {
    const middle = (tooShort + period) / 2;
    const lags = lowestLags(graph, ranks, middle);
    if (lags) [best, period] = [lags, periodUnder(graph, lags)];
    else tooShort = middle;
  }
  const lags = withFewestForward(graph, best, period);
  const isLegal = graph.vertices.every(({ inputs }) => inputs.every((edge) => weightOf(edge, lags) >= 0));
  return isLegal && periodUnder(graph, lags) <= longest ? lags : undefined;
}

/** Leiserson and Saxe's FEAS. It starts with every register as far forward as it goes, so few move backward. */
function lowestLags(graph: RetimingGraph, { forward, backward }: Ranks, period: number): Lags | undefined {
  const lags = Int32Array.from(forward, (ranks) => -ranks.length);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const arrivals = arrivalsUnder(graph, lags);
    const late = graph.vertices.filter(({ id }) => arrivals[id] > period);
    if (late.length === 0) return lags;
    if (late.some(({ id }) => lags[id] >= backward[id].length)) return undefined;
    for (const { id } of late) lags[id]++;
  }
  return undefined;
}

/** The mirror image of FEAS: it undoes all forward moves, and makes again those that the period needs. */
function withFewestForward(graph: RetimingGraph, lowest: Lags, period: number): Lags {
  const lags = lowest.map((lag) => Math.max(lag, 0));
  // Delays are added in the other order here, and so may round differently.
  const room = period - graph.delays.flipFlop.launch + 1e-6;
  for (let isSettled = false; !isSettled; ) {
    const tails = new Float64Array(lags.length);
    const order = orderOf(graph, lags).reverse();
    for (const { id, outputs } of order) {
      for (const edge of outputs)
        if (weightOf(edge, lags) <= 0) tails[id] = Math.max(tails[id], edge.delay + tails[edge.to.id]);
    }
    const early = order.filter(
      ({ id, inputs }) => lags[id] > lowest[id] && inputs[0].delay + tails[id] > room,
    );
    for (const { id } of early) lags[id]--;
    isSettled = early.length === 0;
  }
  return lags;
}
