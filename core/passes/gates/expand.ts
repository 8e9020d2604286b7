import type { Cell } from "../../netlist/cell.js";
import { constant, type Net, type Value } from "../../netlist/value.js";
import { isUndefinedNet } from "../lanes.js";
import { expandMatch, expandSelectLane, expandShift } from "./choices.js";
import { ANY, allOf, choose, type Gates, HIGH, LOW, reduceBalanced, type Signal } from "./gates.js";

/**
 * A logic cell as single-bit gates; nothing for a cell that is not plain logic. Unless `refines` is false,
 * any x is refined to what suits best, and `signalOf` is not asked about it.
 */
export function expand(
  gates: Gates,
  cell: Cell,
  signalOf: (net: Net) => Signal,
  refines = true,
): Signal[] | undefined {
  const data = (net: Net): Signal => (refines && isUndefinedNet(net) ? ANY : signalOf(net));
  const level = (net: Net): Signal => (refines && isUndefinedNet(net) ? LOW : signalOf(net));
  const levels = (value: Value): Signal[] => value.map(level);
  const settle = (signal: Signal): Signal => (signal === ANY ? LOW : signal);
  switch (cell.kind) {
    case "not":
      return cell.a.map((net) => gates.not(level(net)));
    case "and":
    case "or":
    case "xor":
      return cell.a.map((net, bit) => gates[cell.kind](level(net), level(cell.b[bit])));
    case "parity":
      return [reduceBalanced(levels(cell.a), (a, b) => gates.xor(a, b), LOW)];
    case "mux":
      return cell.ifTrue.map((net, bit) =>
        settle(choose(gates, level(cell.select), data(net), data(cell.ifFalse[bit]))),
      );
    case "select": {
      const selects = levels(cell.selects);
      const lane = (bit: number): Signal[] => cell.arms.map((arm) => data(arm[bit]));
      return cell.otherwise.map((net, bit) => settle(expandSelectLane(gates, selects, lane(bit), data(net))));
    }
    case "match":
      return expandMatch(gates, cell, levels(cell.a));
    case "shift":
      return expandShift(gates, cell, cell.a.map(data), levels(cell.amount), data(cell.fill)).map(settle);
    case "equal": {
      const same = cell.a.map((net, bit) => gates.not(gates.xor(level(net), level(cell.b[bit]))));
      return [allOf(gates, same)];
    }
    case "less":
      return [expandLess(gates, levels(cell.a), levels(cell.b), cell.signed)];
    case "add":
      return expandAdd(gates, levels(cell.a), levels(cell.b), level(cell.carryIn));
    case "lut":
      return [expandTable(gates, constant(cell.table, 1 << cell.inputs.length), levels(cell.inputs))];
    default:
      return undefined;
  }
}

function expandAdd(gates: Gates, a: readonly Signal[], b: readonly Signal[], carryIn: Signal): Signal[] {
  let carry = carryIn;
  return a.map((left, bit) => {
    const differ = gates.xor(left, b[bit]);
    const sum = gates.xor(differ, carry);
    carry = gates.or(gates.and(left, b[bit]), gates.and(differ, carry));
    return sum;
  });
}

/** The verdict of a run of bits. */
interface Comparison {
  readonly less: Signal;
  readonly notGreater: Signal;
}

function expandLess(gates: Gates, a: readonly Signal[], b: readonly Signal[], signed: boolean): Signal {
  const bits = a.map((_, bit): Comparison => {
    const [left, right] = signed && bit === a.length - 1 ? [b[bit], a[bit]] : [a[bit], b[bit]];
    return { less: gates.and(gates.not(left), right), notGreater: gates.or(gates.not(left), right) };
  });
  const join = (low: Comparison, high: Comparison): Comparison => ({
    less: gates.or(high.less, gates.and(high.notGreater, low.less)),
    notGreater: gates.or(high.less, gates.and(high.notGreater, low.notGreater)),
  });
  return reduceBalanced(bits, join, { less: LOW, notGreater: HIGH }).less;
}

export function expandTable(gates: Gates, table: readonly Signal[], inputs: readonly Signal[]): Signal {
  let rows = table;
  for (const input of inputs) {
    const from = rows;
    rows = Array.from({ length: from.length / 2 }, (_, row) =>
      choose(gates, input, from[2 * row + 1], from[2 * row]),
    );
  }
  return rows[0];
}
