import type { Builder } from "../../netlist/builder.js";
import type { Net, Value } from "../../netlist/value.js";
import type { Clocking } from "../glue.js";

/** The kinds of RAM that `ram_style` tells apart. */
export type RamStyle = "distributed" | "block" | "huge";

/** What a port's output shows after an edge at which the same port wrote. */
export type WriteMode = "hold" | "old" | "new" | "undefined";

export interface PortRule {
  /** A clocked read has an enable, and holds its output while that is low. */
  readonly read?: "clocked" | "unclocked";
  readonly write?: boolean;
  /** The choices of a port that writes and has a clocked read. */
  readonly writeModes?: readonly WriteMode[];
  /** The widths that this port can have, if not all of the cell's. */
  readonly widths?: readonly number[];
}

/** A RAM cell in one of its port arrangements. `rule.schema.json` states the same, and tests check it. */
export interface MemoryTable {
  /** The primitive, as the log names it. */
  readonly cell: string;
  readonly style: RamStyle;
  /** The number of LUTs and flip-flops that one cell is worth. */
  readonly cost: number;
  /**
   * The shapes, narrowest first. Each is half as deep as the one before: its word `a` is that one's word `2a`,
   * then word `2a + 1`, then any bits that only it can reach.
   */
  readonly widths: readonly number[];
  /** For each shape, how many neighbouring bits share a write enable. */
  readonly laneWidths: readonly number[];
  /** Of the narrowest shape. */
  readonly addressBits: number;
  readonly ports: readonly PortRule[];
  /** Whether the cell has one clock for all ports. */
  readonly commonClock: boolean;
  /** What a clocked read gives for bits that another port writes at the same edge. */
  readonly crossCollision: "old" | "undefined";
  /** `zeros` for a cell that powers up cleared, and can be given nothing else. */
  readonly hasInitialContents: boolean | "zeros";
  /** What a clocked read's output is at power-up. */
  readonly powerUpOutput: "zero" | "undefined";
  /** Whether a clocked read's output has a synchronous reset to 0. */
  readonly hasOutputReset?: boolean;
}

/** How one port of one cell is wired. A bit that nothing depends on is `X`. */
export interface PortWiring extends Clocking {
  readonly width: number;
  /** Whether the port acts at the edge, to read or to write. */
  readonly enable: Net;
  /** Whether the output becomes 0 at the edge. It implies `enable`, and is `ZERO` on a port that writes. */
  readonly reset: Net;
  readonly address: Value;
  /** Whether any lane is written. It implies `enable`. */
  readonly write: Net;
  /** Each lane's write enable. Each implies `write`. */
  readonly lanes: Value;
  readonly data: Value;
  readonly writeMode: WriteMode | undefined;
}

export interface BlockWiring {
  /** In the order of the rule's ports. One that is not used has the widest shape, and is never enabled. */
  readonly ports: readonly PortWiring[];
  /** 0 or 1 for each bit of each word of the widest shape, in turn. */
  readonly contents: Uint8Array;
}

export interface MemoryRule {
  readonly table: MemoryTable;
  /** Whether it may be chosen for a memory whose `ram_style` does not ask for it. */
  readonly automatic: boolean;
  /** Places one cell, and returns each port's read data. */
  place(builder: Builder, block: BlockWiring): Value[];
}
