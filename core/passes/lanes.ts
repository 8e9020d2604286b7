import type { Cell, FlipFlop, Latch } from "../netlist/cell.js";
import type { Netlist } from "../netlist/netlist.js";
import { isConstantNet, isKnownNet, type Net, type Value, X, ZERO } from "../netlist/value.js";

/** The cells in which output bit `i`, a lane, depends on bit `i` of the data inputs and on shared controls. */
export type LanedCell = Cell & {
  readonly kind:
    | "not"
    | "and"
    | "or"
    | "xor"
    | "mux"
    | "select"
    | "flipFlop"
    | "latch"
    | "opaque"
    | "tristate";
};

const LANED_KINDS: ReadonlySet<Cell["kind"]> = new Set([
  "not",
  "and",
  "or",
  "xor",
  "mux",
  "select",
  "flipFlop",
  "latch",
  "opaque",
  "tristate",
]);

export const isLaned = (cell: Cell): cell is LanedCell => LANED_KINDS.has(cell.kind);

export const pick = (value: Value, lanes: readonly number[]): Value => lanes.map((lane) => value[lane]);

/** The inputs that have a bit for each lane. */
export function laneInputs(cell: LanedCell): readonly Value[] {
  switch (cell.kind) {
    case "not":
    case "opaque":
      return [cell.a];
    case "mux":
      return [cell.ifTrue, cell.ifFalse];
    case "select":
      return [...cell.arms, cell.otherwise];
    case "flipFlop":
      return [cell.data, cell.loadData];
    case "latch":
    case "tristate":
      return [cell.data];
    default:
      return [cell.a, cell.b];
  }
}

/** The inputs that all lanes share. */
export function sharedInputs(cell: LanedCell): Value {
  switch (cell.kind) {
    case "mux":
      return [cell.select];
    case "select":
      return cell.selects;
    case "flipFlop":
      return [cell.clock, cell.enable, cell.reset, cell.clear, cell.load];
    case "latch":
    case "tristate":
      return [cell.enable];
    default:
      return [];
  }
}

/** The cell with only the given lanes. */
export function pickLanes(cell: FlipFlop, lanes: readonly number[]): FlipFlop;
export function pickLanes(cell: Latch, lanes: readonly number[]): Latch;
export function pickLanes(cell: LanedCell, lanes: readonly number[]): LanedCell;
export function pickLanes(cell: LanedCell, lanes: readonly number[]): LanedCell {
  const of = (value: Value): Value => pick(value, lanes);
  switch (cell.kind) {
    case "not":
    case "opaque":
      return { kind: cell.kind, a: of(cell.a) };
    case "mux":
      return { kind: "mux", select: cell.select, ifTrue: of(cell.ifTrue), ifFalse: of(cell.ifFalse) };
    case "select":
      return {
        kind: "select",
        selects: cell.selects,
        arms: cell.arms.map(of),
        otherwise: of(cell.otherwise),
      };
    case "flipFlop":
      return {
        ...cell,
        data: of(cell.data),
        resetValue: of(cell.resetValue),
        clearValue: of(cell.clearValue),
        loadData: of(cell.loadData),
        init: of(cell.init),
      };
    case "latch":
      return { ...cell, data: of(cell.data), init: of(cell.init) };
    case "tristate":
      return { ...cell, data: of(cell.data) };
    default:
      return { kind: cell.kind, a: of(cell.a), b: of(cell.b) };
  }
}

export const isUndefinedNet = (net: Net): boolean => isConstantNet(net) && !isKnownNet(net);

/** Refines x to 0, which is what a designer who left a wire open most likely expects. */
export const defined = (net: Net): Net => (isUndefinedNet(net) ? ZERO : net);

/** The net of which `net` is the inverse, if a `not` cell drives it. */
export function inverseOf(netlist: Netlist, net: Net): Net | undefined {
  const driver = netlist.driver(net);
  return driver?.cell.kind === "not" ? driver.cell.a[net - driver.output[0]] : undefined;
}

export function areOpposite(netlist: Netlist, a: Net, b: Net): boolean {
  return inverseOf(netlist, a) === b || inverseOf(netlist, b) === a;
}

/** The one net that all of `nets` are, taking x for anything: `X` if all are x, nothing if two differ. */
export function commonNet(nets: Value): Net | undefined {
  let common = X;
  for (const net of nets) {
    if (isUndefinedNet(net) || net === common) continue;
    if (common !== X) return undefined;
    common = net;
  }
  return common;
}
