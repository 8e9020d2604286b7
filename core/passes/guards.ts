import type { Netlist, Node } from "../netlist/netlist.js";
import { isBoundary } from "../netlist/operands.js";
import { type Net, ONE, type Value } from "../netlist/value.js";
import { inverseOf } from "./lanes.js";
import type { Readers } from "./readers.js";

/** A cell's output matters only while `net` has this level. */
export interface Guard {
  readonly net: Net;
  readonly isHigh: boolean;
}

const MOST_STEPS = 16;

/** The conditions on the one path by which a cell's output is seen, nearest first. */
export function guardsOf(netlist: Netlist, readers: Readers, start: Node): Guard[] {
  const guards: Guard[] = [];
  let nets = start.output;
  for (let step = 0; step < MOST_STEPS; step++) {
    const seen = nets.filter((net) => readers.count(net) > 0);
    const reader = readers.soleReader(seen[0]);
    if (!reader || seen.some((net) => readers.soleReader(net) !== reader)) break;
    guards.push(...guardsIn(reader, new Set(seen)));
    if (isBoundary(reader.cell)) break;
    nets = reader.output;
  }
  return guards.map(({ net, isHigh }) => {
    const inverse = inverseOf(netlist, net);
    return inverse === undefined ? { net, isHigh } : { net: inverse, isHigh: !isHigh };
  });
}

function guardsIn({ cell }: Node, nets: ReadonlySet<Net>): Guard[] {
  const reads = (value: Value): boolean => value.some((net) => nets.has(net));
  if (cell.kind === "mux") {
    if (nets.has(cell.select) || reads(cell.ifTrue) === reads(cell.ifFalse)) return [];
    return [{ net: cell.select, isHigh: reads(cell.ifTrue) }];
  }
  if (cell.kind === "select" && !reads(cell.selects)) {
    const taken = cell.selects.filter((_, arm) => reads(cell.arms[arm]));
    if (taken.length === 1 && !reads(cell.otherwise)) return [{ net: taken[0], isHigh: true }];
    return cell.selects.filter((_, arm) => !reads(cell.arms[arm])).map((net) => ({ net, isHigh: false }));
  }
  if (cell.kind === "flipFlop" && cell.enable !== ONE) {
    const isOnlyData = !reads([cell.clock, cell.enable, cell.reset, cell.clear, cell.load, ...cell.loadData]);
    return isOnlyData ? [{ net: cell.enable, isHigh: true }] : [];
  }
  return [];
}

/** Whether two guards cannot hold together: they are opposites, or two arms of one `case`. */
export function areExclusive(netlist: Netlist, a: Guard, b: Guard): boolean {
  if (a.net === b.net) return a.isHigh !== b.isHigh;
  const decoder = netlist.driver(a.net);
  return a.isHigh && b.isHigh && decoder?.cell.kind === "match" && decoder === netlist.driver(b.net);
}
