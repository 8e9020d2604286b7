// The outputs of cells that hold nothing, over the levels 0, 1, x and z.
import type { Bus, Cell } from "../../netlist/cell.js";
import { evaluate } from "../../netlist/evaluate.js";
import { pinInput } from "../../netlist/formal.js";
import { mapInputs } from "../../netlist/operands.js";
import { type Net, ONE, repeat, sameValue, type Value, X, Z, ZERO } from "../../netlist/value.js";

/** The present level of each net. */
export type Levels = Uint8Array;

export function levelsOf(levels: Levels, value: Value): Net[] {
  const result: Net[] = [];
  for (let bit = 0; bit < value.length; bit++) result.push(levels[value[bit]]);
  return result;
}

/** A mux over levels. An unknown select gives the bits on which the arms agree. */
export function choose(select: Net, ifTrue: Value, ifFalse: Value): Value {
  if (select <= ONE) return select === ONE ? ifTrue : ifFalse;
  return ifTrue.map((level, bit) => (level === ifFalse[bit] ? level : X));
}

/** The level of a wire with two drivers. */
export function joined(a: Net, b: Net, resolution: Bus["resolution"] = "exclusive"): Net {
  if (a === Z || a === b) return b;
  if (b === Z) return a;
  const dominant = resolution === "and" ? ZERO : ONE;
  return resolution !== "exclusive" && (a === dominant || b === dominant) ? dominant : X;
}

/** Nothing for a cell whose output does not follow from its inputs. */
export function logicOutput(cell: Cell, levels: Levels): Value | undefined {
  switch (cell.kind) {
    case "mux": {
      const select = levels[cell.select];
      if (select <= ONE) return levelsOf(levels, select === ONE ? cell.ifTrue : cell.ifFalse);
      return choose(select, levelsOf(levels, cell.ifTrue), levelsOf(levels, cell.ifFalse));
    }
    case "opaque":
      return levelsOf(levels, cell.a);
    case "tristate":
      return choose(levels[cell.enable], levelsOf(levels, cell.data), repeat(Z, cell.data.length));
    case "bus":
      return [cell.drivers.reduce((level, net) => joined(level, levels[net], cell.resolution), Z)];
    case "instance": {
      const pin = (name: string): Value => levelsOf(levels, pinInput(cell, name));
      if (cell.type === "$equiv") return pin("A");
      return cell.type === "$eqx" ? [sameValue(pin("A"), pin("B")) ? ONE : ZERO] : undefined;
    }
    default:
      return evaluate(mapInputs(cell, (net) => levels[net]));
  }
}
