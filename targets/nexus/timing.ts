// Cell delays are from Project Oxide's timing tables, in picoseconds. Wires are fitted to routed designs by
// bench/timing.
import type { CellDelays } from "../../core/timing/delays.js";
import { type CellTiming, eachPin, type InputTiming, type TimingModel } from "../../core/timing/model.js";
import type { Fabric } from "../common/stages.js";
import {
  buffer,
  type CellTable,
  clockMaker,
  launched,
  type Settings,
  type SpeedGrade,
  sampled,
  timingModel,
  type Wires,
} from "../common/timing.js";
import { fromEach, latticeFabric } from "../lattice/delays.js";
import {
  carryTiming,
  column,
  flipFlopTiming,
  lutRamTiming,
  lutTiming,
  scaledWires,
} from "../lattice/timing.js";

export const SPEEDS = ["7", "8", "9"] as const;

/** For each speed grade in turn, in the high-performance mode, which is the one that nextpnr times. */
const DELAYS = {
  lut: [270, 234, 213],
  wideLut: [394, 342, 311],
  wideMuxSelect: [195, 170, 156],
  operandToCarry: [400, 347, 316],
  operandToNextSum: [556, 483, 439],
  carryPair: [66, 58, 54],
  carryToSum: [310, 270, 244],
  clockToQ: [389, 338, 307],
  dataSetup: [0, 0, 0],
  enableSetup: [246, 214, 193],
  resetSetup: [261, 226, 205],
  lutRamWriteSetup: [0, 0, 0],
  ramClockToData: [4005, 3460, 3163],
  oneClockRamToData: [2287, 1994, 1840],
  ramSetup: [307, 267, 247],
  largeRamClockToData: [14732, 12681, 9108],
  largeRamSetup: [1661, 1430, 914],
  // A multiplier is a series of cores, and these are sums along its slowest way.
  product9: [1608, 1401, 1273],
  product18: [2896, 2526, 2302],
  product18x36: [3848, 3359, 3056],
  product36: [4438, 3877, 3524],
  factorSetup: [946, 814, 786],
  /** What a path gains by starting at a factor's register, or by ending at the product's. */
  factorLaunch: [575, 499, 476],
  productSetup: [544, 467, 428],
  productClockToOutput: [522, 449, 406],
  productControlSetup: [1428, 1229, 1187],
} as const;

type Grade = Readonly<Record<keyof typeof DELAYS, number>> & SpeedGrade;

/** At speed grade 7. At the others, they shrink as the LUT's delay does. */
const WIRES: Wires = {
  base: 270,
  perDoubling: 50,
  mostLoads: 256,
  growth: 40,
  toControl: 100,
  atBlock: 1340,
  toCarry: 0,
};

/** The tables lack the pads' registers. */
const GEARBOX = { clockToOutput: 500, setup: 100 };

const OSCILLATOR_MHZ = { high: 450, low: 0.032 };

const productsOf = (grade: Grade): [string, number][] =>
  Object.entries({
    MULT9X9: grade.product9,
    MULT18X18: grade.product18,
    MULT18X36: grade.product18x36,
    MULT36X36: grade.product36,
  });

export function gradeOf(speed: (typeof SPEEDS)[number]): Grade {
  const delays = column(DELAYS, SPEEDS.indexOf(speed));
  return {
    ...delays,
    wire: scaledWires(WIRES, delays.lut / DELAYS.lut[0]),
    title: `Nexus at speed grade ${speed}`,
  };
}

export function nexusTiming(grade: Grade): TimingModel {
  const multipliers = productsOf(grade).map(([type, delay]) => [
    type,
    (settings: Settings) => multiplier(settings, grade, delay),
  ]);
  return timingModel(grade, {
    ...slices(grade),
    ...rams(grade),
    ...Object.fromEntries(multipliers),
    ...periphery(),
  });
}

function slices(grade: Grade): CellTable {
  return {
    LUT4: lutTiming(grade),
    INV: {
      inputs: { A: { to: { Z: grade.lut } } },
      outputs: { Z: { link: "lut", follows: { pin: "A", inverts: true } } },
    },
    WIDEFN9: {
      inputs: {
        ...eachPin("A B C D", { to: { Z: grade.wideLut } }),
        SEL: { to: { Z: grade.wideMuxSelect } },
      },
      outputs: { Z: { link: "lut" } },
    },
    CCU2: carryTiming(grade),
    "FD1P3BX FD1P3DX FD1P3IX FD1P3JX": flipFlopTiming(grade, { pin: "CK" }, ["D", "SP", "PD CD"]),
    DPR16X4: (settings) => lutRamTiming(grade, settings),
  };
}

/** The tables have no figure for an output register, and nextpnr times a RAM that uses one as if it did not. */
function rams(grade: Grade): CellTable {
  const { ramSetup, ramClockToData, wire } = grade;
  type Port = readonly [clock: string, inputs: string, output?: string];
  const ram = (setup: number, clockToData: number, ...ports: Port[]): CellTiming => ({
    inputs: Object.assign(
      {},
      ...ports.map(([pin, inputs]) => sampled({ pin }, { [inputs]: setup }, wire.atBlock)),
    ),
    outputs: Object.assign(
      {},
      ...ports.map(([pin, , output]) => output && launched({ pin }, output, clockToData, wire.atBlock)),
    ),
  });
  const [a, b, write, read] = [
    "DIA ADA CEA WEA CSA RSTA",
    "DIB ADB CEB WEB CSB RSTB",
    "DI ADW CEW CSW",
    "ADR CER CSR RST",
  ];
  const large = (inputs: string, outputs: string): CellTiming =>
    ram(grade.largeRamSetup, grade.largeRamClockToData, ["CLK", inputs, outputs]);
  return {
    DP16K: ram(ramSetup, ramClockToData, ["CLKA", a, "DOA"], ["CLKB", b, "DOB"]),
    PDP16K: ram(ramSetup, ramClockToData, ["CLKW", write], ["CLKR", read, "DO"]),
    PDPSC16K: ram(ramSetup, grade.oneClockRamToData, ["CLK", `${write} ${read}`, "DO"]),
    DPSC512K: large(`${a} ${b} BENA_N BENB_N CEOUTA CEOUTB`, "DOA DOB"),
    "SP512K PDPSC512K": large(`${write} ${read} AD CE CS WE BYTEEN_N CEOUT RSTOUT RSTR`, "DO"),
  };
}

function multiplier(settings: Settings, grade: Grade, delay: number): CellTiming {
  const [clock, detour] = [{ pin: "CLK" }, grade.wire.atBlock];
  const [hasA, hasB, hasOutput] = ["INPUTA", "INPUTB", "OUTPUT"].map(
    (name) => settings(`REG${name}`) !== "BYPASS",
  );
  const factor = (hasOwn: boolean): InputTiming => {
    if (hasOwn) return { clock, setup: grade.factorSetup, detour };
    return hasOutput ? { clock, setup: delay + grade.productSetup, detour } : { to: { Z: delay }, detour };
  };
  const factors = { ...eachPin("A SIGNEDA", factor(hasA)), ...eachPin("B SIGNEDB", factor(hasB)) };
  if (!hasA && !hasB && !hasOutput) return { inputs: factors, outputs: { Z: { detour } } };
  return {
    inputs: {
      ...factors,
      ...sampled(clock, { "CEA CEB CEOUT RSTA RSTB RSTOUT": grade.productControlSetup }, detour),
    },
    outputs: launched(
      clock,
      "Z",
      hasOutput ? grade.productClockToOutput : delay + grade.factorLaunch,
      detour,
    ),
  };
}

/** The pads' own buffers count as 0. */
function periphery(): CellTable {
  const clock = { pin: "SCLK" };
  const toPad = (pin: string): Record<string, InputTiming> => eachPin("I T", { to: { [pin]: 0 } });
  return {
    IB: { inputs: { I: { to: { O: 0 }, links: { pad: 0 } } }, outputs: { O: { follows: { pin: "I" } } } },
    "OB OBZ": { inputs: toPad("O"), outputs: { O: { link: "pad" } } },
    BB: {
      inputs: { B: { to: { O: 0 }, links: { pad: 0 } }, ...toPad("B") },
      outputs: { O: { follows: { pin: "B" } }, B: { link: "pad" } },
    },
    "DELAYA DELAYB": buffer("A", "Z"),
    "IDDRX1 IDDRX2 IDDRX4 IDDRX5 IDDR71": {
      inputs: sampled(clock, { "RST ALIGNWD": GEARBOX.setup }),
      outputs: launched(clock, "Q", GEARBOX.clockToOutput),
    },
    "ODDRX1 ODDRX2 ODDRX4 ODDRX5 ODDR71": { inputs: sampled(clock, { "D RST": GEARBOX.setup }), outputs: {} },
    DCC: buffer("CLKI", "CLKO"),
    DCS: buffer("CLK0", "DCSOUT"),
    ECLKSYNC: buffer("ECLKIN", "ECLKOUT"),
    ECLKDIV: (settings) =>
      clockMaker("ECLKIN", { DIVOUT: 1 / Number(settings("ECLK_DIV").replace("P", ".")) }),
    OSCA: (settings) => ({
      inputs: {},
      outputs: {
        HFCLKOUT: { oscillates: OSCILLATOR_MHZ.high / (Number(settings("HF_CLK_DIV", "1")) + 1) },
        LFCLKOUT: { oscillates: OSCILLATOR_MHZ.low },
      },
    }),
    PLL: pll,
  };
}

function pll(settings: Settings): CellTiming {
  const outputs = ["CLKOP", "CLKOS", "CLKOS2", "CLKOS3", "CLKOS4", "CLKOS5"];
  const dividerOf = (output: string): number =>
    Number(settings(`DIV${"ABCDEF"[outputs.indexOf(output)]}`)) + 1;
  const feedback = settings("CLKMUX_FB", "CMUX_CLKOP").replace("CMUX_", "");
  const oscillator =
    (Number(settings("FBK_MMD_DIG", "8")) * dividerOf(feedback)) / Number(settings("REF_MMD_DIG", "8"));
  return clockMaker(
    "REFCK",
    Object.fromEntries(outputs.map((output) => [output, oscillator / dividerOf(output)])),
  );
}

const TYPICAL_ROUTE = 500;

/** The mapper works at speed grade 7. */
export function nexusFabric(wideLuts: boolean): Fabric {
  const grade = gradeOf("7");
  const wire = TYPICAL_ROUTE;
  const ram = (clockToData: number, setup: number): CellDelays => ({ launch: clockToData + wire, setup });
  const multipliers = productsOf(grade).map(([type, delay]) => [
    type,
    { launch: delay + 2 * wire, setup: delay },
  ]);
  return latticeFabric({ ...grade, wire, wideMux: grade.wideLut - grade.lut }, wideLuts ? 1 : 0, {
    WIDEFN9: {
      through: {
        ...fromEach("A0 B0 C0 D0 A1 B1 C1 D1", { Z: grade.wideLut + wire }),
        SEL: { Z: grade.wideMuxSelect + wire },
      },
    },
    DP16K: ram(grade.ramClockToData, grade.ramSetup),
    PDP16K: ram(grade.ramClockToData, grade.ramSetup),
    PDPSC16K: ram(grade.oneClockRamToData, grade.ramSetup),
    DPSC512K: ram(grade.largeRamClockToData, grade.largeRamSetup),
    ...Object.fromEntries(multipliers),
  });
}
