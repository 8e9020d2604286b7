import type { Instance } from "../netlist/cell.js";

/** The logic through a primitive: from input pins to output pins, from every bit to every bit. */
export type PinDelays = Readonly<Record<string, Readonly<Record<string, number>>>>;

export interface CellDelays {
  /** From the clock to the outputs. */
  readonly launch?: number;
  /** From the inputs to the clock. */
  readonly setup?: number;
  readonly through?: PinDelays;
}

/** Delays in picoseconds. One that ends at an output includes a typical wire to the next cell. */
export interface DelayModel {
  readonly flipFlop: {
    readonly launch: number;
    readonly dataSetup: number;
    /** For the enable and the resets. */
    readonly controlSetup: number;
    /** What those take more each time that their loads double, up to `MOST_CONTROL_LOADS`. */
    readonly controlPerDoubling?: number;
  };
  /** A cell that is not described is timed like a flip-flop. */
  cell(instance: Instance): CellDelays | undefined;
}

/** A net with more loads than this is no slower: it rides a global buffer, or the longest wires. */
const MOST_CONTROL_LOADS = 64;

/** The setup of an enable or a reset that so many flip-flops share. */
export function controlSetupFor({ flipFlop }: DelayModel, loads: number): number {
  const doublings = Math.log2(Math.min(Math.max(loads, 1), MOST_CONTROL_LOADS));
  return flipFlop.controlSetup + (flipFlop.controlPerDoubling ?? 0) * doublings;
}
