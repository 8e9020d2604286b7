// Cell delays are from Project Trellis's timing tables, in picoseconds. Wires are fitted to routed designs by
// bench/timing.
import {
  type CellTiming,
  type ClockPin,
  eachPin,
  type InputTiming,
  type TimingModel,
} from "../../core/timing/model.js";
import {
  buffer,
  type CellTable,
  clockMaker,
  launched,
  oscillator,
  type Settings,
  type SpeedGrade,
  sampled,
  timingModel,
  type Wires,
} from "../common/timing.js";
import { column, dualPortRam, pll, simpleRam, trellisTiming } from "../lattice/timing.js";

export const SPEEDS = ["6", "7", "8"] as const;
export type Speed = (typeof SPEEDS)[number];

const WIRES: Readonly<Record<Speed, Wires>> = {
  6: { base: 760, perDoubling: 50, mostLoads: 256, growth: 70, toControl: 0, atBlock: 640, toCarry: 500 },
  7: { base: 680, perDoubling: 50, mostLoads: 256, growth: 70, toControl: 0, atBlock: 570, toCarry: 440 },
  8: { base: 590, perDoubling: 50, mostLoads: 256, growth: 70, toControl: 0, atBlock: 500, toCarry: 390 },
};

/** For each speed grade in turn. */
const DELAYS = {
  lut: [236, 208, 180],
  lutToWideMux: [165, 146, 126],
  wideMux: [240, 210, 180],
  wideMuxSelect: [254, 223, 192],
  operandToCarry: [447, 401, 355],
  operandToNextSum: [714, 607, 500],
  carryPair: [71, 63, 56],
  carryToSum: [458, 398, 338],
  clockToQ: [525, 460, 395],
  dataSetup: [0, 0, 0],
  enableSetup: [0, 0, 0],
  resetSetup: [424, 356, 287],
  lutRamWriteSetup: [392, 329, 266],
  ramClockToData: [5830, 5046, 4263],
  ramRegisterToData: [965, 846, 728],
  ramSetup: [230, 205, 190],
  ramResetSetup: [582, 515, 447],
  product: [3927, 3497, 3066],
  productAfterRegister: [3864, 3455, 3045],
  productSetup: [3486, 3061, 2635],
  productPipelineSetup: [2625, 2305, 1985],
  productAfterPipeline: [1334, 1223, 1113],
  productClockToOutput: [735, 656, 578],
  factorSetup: [84, 63, 42],
  productControlSetup: [252, 231, 210],
} as const;

type Grade = Readonly<Record<keyof typeof DELAYS, number>> & SpeedGrade;

/** The tables lack the pads' registers. These are what nextpnr assumes. */
const GEARBOX = { clockToOutput: 500, setup: 100 };

export function gradeOf(speed: Speed): Grade {
  return {
    ...column(DELAYS, SPEEDS.indexOf(speed)),
    wire: WIRES[speed],
    title: `ECP5 at speed grade ${speed}`,
  };
}

export function ecp5Timing(grade: Grade): TimingModel {
  return timingModel(grade, {
    ...trellisTiming(grade, "CCU2C"),
    ...blocks(grade),
    ...gearboxes(),
    ...clocks(),
  });
}

function blocks(grade: Grade): CellTable {
  return {
    DP16KD: (settings) => dualPortRam(settings, grade, 36),
    PDPW16KD: (settings) => simpleRam(settings, grade),
    MULT18X18D: (settings) => multiplier(settings, grade),
  };
}

function multiplier(settings: Settings, grade: Grade): CellTiming {
  const detour = grade.wire.atBlock;
  const [a, b, pipeline, output] = ["INPUTA", "INPUTB", "PIPELINE", "OUTPUT"].map((register) => {
    const pin = settings(`REG_${register}_CLK`, "NONE");
    return pin === "NONE" ? undefined : { pin };
  });
  const factor = (own: ClockPin | undefined): InputTiming => {
    if (own) return { clock: own, setup: grade.factorSetup, detour };
    if (pipeline) return { clock: pipeline, setup: grade.productPipelineSetup, detour };
    return output
      ? { clock: output, setup: grade.productSetup, detour }
      : { to: { P: grade.product }, detour };
  };
  const factors = { ...eachPin("A SIGNEDA", factor(a)), ...eachPin("B SIGNEDB", factor(b)) };
  const last = output ?? pipeline ?? a ?? b;
  if (!last) return { inputs: factors, outputs: { P: { detour } } };
  const inner = pipeline ? grade.productAfterPipeline : grade.productAfterRegister;
  return {
    inputs: { ...factors, ...sampled(last, { "CE RST": grade.productControlSetup }, detour) },
    outputs: launched(last, "P", output ? grade.productClockToOutput : inner, detour),
  };
}

function gearboxes(): CellTable {
  const clock = { pin: "SCLK" };
  return {
    "DELAYF DELAYG": buffer("A", "Z"),
    "IDDRX1F IDDRX2F IDDR71B IDDRX2DQA": {
      inputs: sampled(clock, { "RST ALIGNWD": GEARBOX.setup }),
      outputs: launched(clock, "Q", GEARBOX.clockToOutput),
    },
    "ODDRX1F ODDRX2F ODDR71B ODDRX2DQA ODDRX2DQSB OSHX2A TSHX2DQA TSHX2DQSA": {
      inputs: sampled(clock, { "D T RST": GEARBOX.setup }),
      outputs: {},
    },
  };
}

const OSCILLATOR_MHZ = 310;

function clocks(): CellTable {
  return {
    ECLKSYNCB: buffer("ECLKI", "ECLKO"),
    CLKDIVF: (settings) => clockMaker("CLKI", { CDIVX: 1 / Number(settings("DIV", "2")) }),
    EHXPLLL: (settings) => pll(settings, ""),
    OSCG: (settings) => oscillator("OSC", OSCILLATOR_MHZ / Number(settings("DIV", "128"))),
  };
}
