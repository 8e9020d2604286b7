import type { CellDelays, DelayModel } from "../../core/timing/delays.js";
import type { Fabric } from "../common/stages.js";

export type Device = "hx" | "lp" | "u";

/** In picoseconds, from IceStorm's timing tables. `wire` is a typical short route. */
interface Speeds {
  readonly lut: number;
  readonly wire: number;
  readonly operandToCarry: number;
  /** One bit of a chain, with its share of the crossing between tiles. */
  readonly carry: number;
  readonly carryToSum: number;
  readonly clockToQ: number;
  readonly controlSetup: number;
  readonly controlPerDoubling: number;
  readonly ramClockToData: number;
}

const SPEEDS: Readonly<Record<Device, Speeds>> = {
  hx: {
    lut: 400,
    wire: 800,
    operandToCarry: 260,
    carry: 150,
    carryToSum: 320,
    clockToQ: 540,
    controlSetup: 400,
    controlPerDoubling: 330,
    ramClockToData: 2150,
  },
  lp: {
    lut: 590,
    wire: 1200,
    operandToCarry: 380,
    carry: 220,
    carryToSum: 470,
    clockToQ: 800,
    controlSetup: 600,
    controlPerDoubling: 490,
    ramClockToData: 3160,
  },
  u: {
    lut: 1150,
    wire: 2000,
    operandToCarry: 680,
    carry: 350,
    carryToSum: 870,
    clockToQ: 1390,
    controlSetup: 1000,
    controlPerDoubling: 220,
    ramClockToData: 1180,
  },
};

export function ice40Fabric(device: Device): Fabric {
  const speeds = SPEEDS[device];
  const level = { cost: 1, delay: speeds.lut + speeds.wire };
  return { library: [level, level, level, level], delays: delayModel(speeds), registersComeWithLuts: true };
}

function delayModel(speeds: Speeds): DelayModel {
  const { wire, controlPerDoubling } = speeds;
  // A flip-flop shares its cell with the LUT before it, so the wire in that LUT's delay is not there. Every other
  // end of a path has one, and is later by as much.
  const controlSetup = speeds.controlSetup + wire;
  const toOutput = { O: speeds.lut + wire };
  const toCarry = { CO: speeds.operandToCarry };
  const ram: CellDelays = { launch: speeds.ramClockToData + wire, setup: controlSetup };
  const cells: Readonly<Record<string, CellDelays>> = {
    SB_LUT4: { through: { I0: toOutput, I1: toOutput, I2: toOutput, I3: { O: speeds.carryToSum + wire } } },
    SB_CARRY: { through: { I0: toCarry, I1: toCarry, CI: { CO: speeds.carry } } },
  };
  return {
    flipFlop: { launch: speeds.clockToQ + wire, dataSetup: 0, controlSetup, controlPerDoubling },
    cell: ({ type }) => (type.includes("RAM") ? ram : cells[type]),
  };
}
