import type { Fabric } from "../common/stages.js";
import { latticeFabric, type SliceDelays } from "../lattice/delays.js";

// In picoseconds, at the slowest speed grade, from Project Trellis's timing tables.
const WIRE = 700;

const SLICE: SliceDelays = {
  wire: WIRE,
  lut: 240,
  wideMux: 240,
  operandToCarry: 450,
  carryPair: 72,
  carryToSum: 450,
  clockToQ: 525,
  dataSetup: 0,
  resetSetup: 420,
};

export function ecp5Fabric(wideLuts: boolean): Fabric {
  return latticeFabric(SLICE, wideLuts ? 3 : 0, {
    DP16KD: { launch: 5700 + WIRE, setup: 340 },
    MULT18X18D: { launch: 3930 + 2 * WIRE, setup: 3930 },
  });
}
