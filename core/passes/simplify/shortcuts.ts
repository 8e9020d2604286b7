import type { Builder } from "../../netlist/builder.js";
import { outputWidth } from "../../netlist/operands.js";
import type { Net, Value } from "../../netlist/value.js";
import { type LanedCell, laneInputs, pickLanes } from "../lanes.js";

/**
 * Takes out of a cell the lanes for which `shortcut` knows a net, and those that repeat the lane below, as
 * sign extension does. Returns the whole output, or nothing if every lane is needed.
 */
export function bypassLanes(
  cell: LanedCell,
  builder: Builder,
  shortcut: (lane: number) => Net | undefined,
): Value | undefined {
  const inputs = laneInputs(cell);
  const width = outputWidth(cell);
  const needed: number[] = [];
  // A net, or the complement of an index into `needed`.
  const sources: number[] = [];
  for (let lane = 0; lane < width; lane++) {
    if (lane > 0 && repeatsLaneBelow(inputs, lane)) sources.push(sources[lane - 1]);
    else sources.push(shortcut(lane) ?? ~(needed.push(lane) - 1));
  }
  if (needed.length === width) return undefined;
  const rest = builder.emit(pickLanes(cell, needed));
  return sources.map((source) => (source < 0 ? rest[~source] : source));
}

export function repeatsLaneBelow(inputs: readonly Value[], lane: number): boolean {
  for (const input of inputs) if (input[lane] !== input[lane - 1]) return false;
  return true;
}
