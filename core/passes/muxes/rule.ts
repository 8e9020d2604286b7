import type { Builder } from "../../netlist/builder.js";
import type { Origin } from "../../netlist/netlist.js";
import type { Net, Value } from "../../netlist/value.js";

/** A bus, and the condition under which it is chosen. No two conditions of one mux hold together. */
export interface Source {
  readonly data: Value;
  readonly condition: Net;
  /** Of the mux that chose it in the source. */
  readonly origin: Origin;
}

/** What a mux gives while no source is chosen. */
export interface Rest {
  /** The condition under which it is 1. */
  readonly high: Net;
  /** Whether it is ever needed. */
  readonly matters: boolean;
}

/** How a family's LUTs best choose among many buses. */
export interface MuxRule {
  readonly lutInputs: number;
  /** The LUTs for one bit. */
  luts(sources: number): number;
  /** The LUTs on the longest path from a condition or a source. */
  levels(sources: number): number;
  /** The later a source stands in the list, the fewer LUTs it passes. */
  build(builder: Builder, sources: readonly Source[], rest: Rest): Value;
}

export const anyOf = (builder: Builder, sources: readonly Source[]): Net =>
  builder.any(sources.map(({ condition }) => condition));

/** Whether the chosen source has this bit set in its index. */
export function indexBit(builder: Builder, sources: readonly Source[], bit: number): Net {
  const having = sources.filter((_, index) => index & (1 << bit));
  return anyOf(builder, having);
}
