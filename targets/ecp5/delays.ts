import type { CellDelays, DelayModel, PinDelays } from "../../core/timing/delays.js";
import type { LutType } from "../../mapper/index.js";
import type { Fabric } from "../common/stages.js";

// In picoseconds, at the slowest speed grade, from Project Trellis's timing tables.
const WIRE = 700;
const LUT = 240;
const WIDE_MUX = 240;
const OPERAND_TO_CARRY = 450;
const CARRY_PAIR = 72;
const CARRY_TO_SUM = 450;

const LUT4: LutType = { cost: 1, delay: LUT + WIRE };

/** Each further input doubles the LUTs, and adds a PFUMX or an L6MUX21 behind them. */
const WIDE_LUTS = [1, 2, 3].map(
  (muxes): LutType => ({ cost: 2 ** muxes, delay: LUT4.delay + muxes * WIDE_MUX }),
);

export function ecp5Fabric(wideLuts: boolean): Fabric {
  return { library: [LUT4, LUT4, LUT4, LUT4, ...(wideLuts ? WIDE_LUTS : [])], delays: DELAYS };
}

const fromEach = (pins: readonly string[], to: PinDelays[string]): PinDelays =>
  Object.fromEntries(pins.map((pin) => [pin, to]));

const CELLS: Readonly<Record<string, CellDelays>> = {
  CCU2C: {
    through: {
      ...fromEach(["A0", "B0", "C0"], {
        S0: LUT + WIRE,
        S1: LUT + CARRY_TO_SUM + WIRE,
        COUT: OPERAND_TO_CARRY,
      }),
      ...fromEach(["A1", "B1", "C1"], { S1: LUT + WIRE, COUT: OPERAND_TO_CARRY }),
      CIN: { S0: CARRY_TO_SUM + WIRE, S1: CARRY_TO_SUM + WIRE, COUT: CARRY_PAIR },
    },
  },
  LUT4: { through: fromEach(["A", "B", "C", "D"], { Z: LUT + WIRE }) },
  // The wire that follows a wide mux is counted at the LUTs before it.
  PFUMX: { through: { ...fromEach(["ALUT", "BLUT"], { Z: WIDE_MUX }), C0: { Z: WIDE_MUX + WIRE } } },
  L6MUX21: { through: { ...fromEach(["D0", "D1"], { Z: WIDE_MUX }), SD: { Z: WIDE_MUX + WIRE } } },
  TRELLIS_DPR16X4: { through: { RAD: { DO: LUT + WIRE } } },
  DP16KD: { launch: 5700 + WIRE, setup: 340 },
};

const UNREGISTERED_PRODUCT: CellDelays = { launch: 3930 + 2 * WIRE, setup: 3930 };

const DELAYS: DelayModel = {
  flipFlop: { launch: 525 + WIRE, dataSetup: 0, controlSetup: 420 + WIRE },
  cell: ({ type }) => (type === "MULT18X18D" ? UNREGISTERED_PRODUCT : CELLS[type]),
};
