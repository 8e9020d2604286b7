// What the mapper takes a family's logic to cost, and how fast it is. All delays are in picoseconds.
import type { CellDelays, PinDelays } from "../../core/timing/delays.js";
import type { LutType } from "../../mapper/index.js";
import type { Fabric } from "../common/stages.js";

export interface SliceDelays {
  /** A typical route. */
  readonly wire: number;
  readonly lut: number;
  readonly wideMux: number;
  readonly operandToCarry: number;
  readonly carryPair: number;
  readonly carryToSum: number;
  readonly clockToQ: number;
  readonly dataSetup: number;
  readonly resetSetup: number;
}

export const fromEach = (pins: string, to: PinDelays[string]): PinDelays =>
  Object.fromEntries(pins.split(" ").map((pin) => [pin, to]));

/**
 * Each of the `muxLevels` gives a LUT one more input, and doubles its cost. `ownCells` are the delays of the
 * cells that only this family has.
 */
export function latticeFabric(
  slice: SliceDelays,
  muxLevels: number,
  ownCells: Readonly<Record<string, CellDelays>>,
): Fabric {
  const { wire, lut, wideMux } = slice;
  const library = Array.from({ length: 4 + muxLevels }, (_, index): LutType => {
    const muxes = Math.max(0, index - 3);
    return { cost: 2 ** muxes, delay: lut + wire + muxes * wideMux };
  });
  const cells = { ...sliceCells(slice), ...ownCells };
  const flipFlop = {
    launch: slice.clockToQ + wire,
    dataSetup: slice.dataSetup,
    controlSetup: slice.resetSetup + wire,
  };
  return { library, delays: { flipFlop, cell: ({ type }) => cells[type] } };
}

function sliceCells(slice: SliceDelays): Record<string, CellDelays> {
  const { wire, lut, wideMux, operandToCarry: COUT, carryToSum } = slice;
  const carry = {
    through: {
      ...fromEach("A0 B0 C0", { S0: lut + wire, S1: lut + carryToSum + wire, COUT }),
      ...fromEach("A1 B1 C1", { S1: lut + wire, COUT }),
      CIN: { S0: carryToSum + wire, S1: carryToSum + wire, COUT: slice.carryPair },
    },
  };
  const lutRam = { through: { RAD: { DO: lut + wire } } };
  return {
    CCU2: carry,
    CCU2C: carry,
    CCU2D: carry,
    LUT4: { through: fromEach("A B C D", { Z: lut + wire }) },
    // The wire that follows a wide mux is counted at the LUTs before it.
    PFUMX: { through: { ...fromEach("ALUT BLUT", { Z: wideMux }), C0: { Z: wideMux + wire } } },
    L6MUX21: { through: { ...fromEach("D0 D1", { Z: wideMux }), SD: { Z: wideMux + wire } } },
    DPR16X4: lutRam,
    TRELLIS_DPR16X4: lutRam,
  };
}
