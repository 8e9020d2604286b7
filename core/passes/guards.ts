import type { Netlist, Node } from "../netlist/netlist.js";
import { isBoundary } from "../netlist/operands.js";
import { type Net, ONE, type Value } from "../netlist/value.js";
import { inverseOf } from "./lanes.js";
import type { Readers } from "./readers.js";

/** A cell's output matters only while `net` has this level. */
interface Condition {
  readonly net: Net;
  readonly isHigh: boolean;
}

export interface Guard extends Condition {
  /** The outputs of that cell and of those after it, up to where the condition acts. */
  readonly hidden: readonly Value[];
}

const MOST_STEPS = 16;

/** The conditions on the one path by which a cell's output is seen, nearest first. */
export function guardsOf(netlist: Netlist, readers: Readers, start: Node): Guard[] {
  const guards: Guard[] = [];
  let nets = start.output;
  let hidden = [nets];
  for (let step = 0; step < MOST_STEPS; step++) {
    const seen = nets.filter((net) => readers.count(net) > 0);
    const reader = readers.soleReader(seen[0]);
    if (!reader || seen.some((net) => readers.soleReader(net) !== reader)) break;
    guards.push(...conditionsIn(reader, new Set(seen)).map((condition) => ({ ...condition, hidden })));
    if (isBoundary(reader.cell)) break;
    nets = reader.output;
    hidden = [...hidden, nets];
  }
  return guards.map((guard) => {
    const inverse = inverseOf(netlist, guard.net);
    return inverse === undefined ? guard : { ...guard, net: inverse, isHigh: !guard.isHigh };
  });
}

function conditionsIn({ cell }: Node, nets: ReadonlySet<Net>): Condition[] {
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
