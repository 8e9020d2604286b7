import type { Builder } from "../../netlist/builder.js";
import type { Mux, Select } from "../../netlist/cell.js";
import { isConstantNet, type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import { inverseOf, isUndefinedNet } from "../lanes.js";
import { bypassLanes } from "./shortcuts.js";

export function simplifyMux(cell: Mux, builder: Builder): Value | undefined {
  const { select, ifTrue, ifFalse } = cell;
  if (isConstantNet(select)) return select === ONE ? ifTrue : ifFalse;
  const inverse = inverseOf(builder.netlist, select);
  // In a loop of inverters the inverse is inverted too, and swapping would never end.
  if (inverse !== undefined && inverseOf(builder.netlist, inverse) === undefined) {
    return builder.mux(inverse, ifFalse, ifTrue);
  }
  return bypassLanes(cell, builder, (lane) => {
    const high = ifTrue[lane] === select ? ONE : ifTrue[lane];
    const low = ifFalse[lane] === select ? ZERO : ifFalse[lane];
    if (high === low || isUndefinedNet(high)) return low;
    if (isUndefinedNet(low)) return high;
    if (high === ONE && low === ZERO) return select;
    return high === ZERO && low === ONE ? builder.notBit(select) : undefined;
  });
}

export function simplifySelect(cell: Select, builder: Builder): Value | undefined {
  const { selects, arms, otherwise } = cell;
  if (selects.includes(ONE)) return arms[selects.indexOf(ONE)];
  const addsNothing = (arm: Value): boolean =>
    arm.every((net, lane) => net === otherwise[lane] || isUndefinedNet(net));
  const useful = [...arms.keys()].filter((arm) => !isConstantNet(selects[arm]) && !addsNothing(arms[arm]));
  if (useful.length === 0) return otherwise;
  if (useful.length === 1) return builder.mux(selects[useful[0]], arms[useful[0]], otherwise);
  if (useful.length < arms.length) {
    return builder.select(
      useful.map((arm) => selects[arm]),
      useful.map((arm) => arms[arm]),
      otherwise,
    );
  }
  return bypassLanes(cell, builder, (lane) => onlyChoice(cell, lane));
}

/** The net that a lane gives whichever arm is taken, if there is one. */
function onlyChoice({ arms, otherwise }: Select, lane: number): Net | undefined {
  let choice = isUndefinedNet(otherwise[lane]) ? X : otherwise[lane];
  for (const arm of arms) {
    if (arm[lane] === choice || isUndefinedNet(arm[lane])) continue;
    if (choice !== X) return undefined;
    choice = arm[lane];
  }
  return choice;
}
