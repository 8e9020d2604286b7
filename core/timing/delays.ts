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
  };
  /** A cell that is not described is timed like a flip-flop. */
  cell(instance: Instance): CellDelays | undefined;
}
