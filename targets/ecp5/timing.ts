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
  const delays = Object.entries(DELAYS).map(([name, values]) => [name, values[SPEEDS.indexOf(speed)]]);
  return { ...Object.fromEntries(delays), wire: WIRES[speed], title: `ECP5 at speed grade ${speed}` };
}

export function ecp5Timing(grade: Grade): TimingModel {
  return timingModel(grade, { ...logic(grade), ...storage(grade), ...pads(), ...clocks() });
}

function logic(grade: Grade): CellTable {
  const { lut, operandToCarry: COUT, carryToSum } = grade;
  const detour = grade.wire.toCarry;
  const select = { to: { Z: grade.wideMuxSelect } };
  return {
    LUT4: { inputs: eachPin("A B C D", { to: { Z: lut } }), outputs: { Z: { link: "lut" } } },
    PFUMX: {
      inputs: { ...eachPin("ALUT BLUT", { to: { Z: grade.lutToWideMux }, links: { lut: 0 } }), C0: select },
      outputs: { Z: { link: "mux" } },
    },
    L6MUX21: {
      inputs: { ...eachPin("D0 D1", { to: { Z: grade.wideMux }, links: { mux: 0 } }), SD: select },
      outputs: { Z: { link: "mux" } },
    },
    CCU2C: {
      inputs: {
        ...eachPin("A0 B0 C0 D0", { to: { S0: lut, S1: grade.operandToNextSum, COUT }, detour }),
        ...eachPin("A1 B1 C1 D1", { to: { S1: lut, COUT }, detour }),
        // A signal enters a chain as the operand of one more cell, and leaves it as the sum of one.
        CIN: {
          to: { S0: carryToSum, S1: carryToSum, COUT: grade.carryPair },
          links: { carry: 0 },
          detour: detour + COUT,
        },
      },
      outputs: { ...eachPin("S0 S1", { link: "lut" }), COUT: { link: "carry", detour: carryToSum } },
    },
  };
}

function storage(grade: Grade): CellTable {
  const flipFlop = (falling: boolean): CellTiming => {
    const clock = { pin: "CLK", falling };
    return {
      inputs: {
        CE: { clock, setup: 0, isControl: true },
        LSR: { clock, setup: grade.resetSetup, isControl: true },
        M: { clock, setup: 0 },
        DI: { clock, setup: 0, links: { lut: BESIDE_LUT } },
      },
      outputs: launched(clock, "Q", grade.clockToQ),
    };
  };
  const [rising, falling] = [false, true].map(flipFlop);
  return {
    TRELLIS_FF: (settings) => (settings("CLKMUX") === "INV" ? falling : rising),
    TRELLIS_DPR16X4: (settings) => ({
      inputs: {
        ...sampled(clockAt("WCK", settings), { "DI WAD": 0, WRE: grade.lutRamWriteSetup }),
        RAD: { to: { DO: grade.lut } },
      },
      outputs: { DO: { link: "lut" } },
    }),
    DP16KD: (settings) => dualPortRam(settings, grade),
    PDPW16KD: (settings) => simpleRam(settings, grade),
    MULT18X18D: (settings) => multiplier(settings, grade),
  };
}

/** The wire from a LUT to the flip-flop in its own slice. */
const BESIDE_LUT = 130;

const clockAt = (pin: string, settings: Settings): ClockPin => ({
  pin,
  falling: settings(`${pin}MUX`) === "INV",
});

const readDelay = (mode: string, grade: Grade): number =>
  mode === "OUTREG" ? grade.ramRegisterToData : grade.ramClockToData;

/** At 36 bits, port A writes with the data pins of both ports, and port B reads with them. */
function dualPortRam(settings: Settings, grade: Grade): CellTiming {
  const { ramSetup, ramResetSetup, wire } = grade;
  const isWide = settings("DATA_WIDTH_A") === "36";
  const [a, b] = ["A", "B"].map((side): CellTiming => {
    const clock = clockAt(`CLK${side}`, settings);
    const [writer, reader] = isWide ? [clockAt("CLKA", settings), clockAt("CLKB", settings)] : [clock, clock];
    const controls = ["AD", "CE", "OCE", "WE", "CS"].map((pin) => pin + side).join(" ");
    return {
      inputs: {
        ...sampled(clock, { [controls]: ramSetup, [`RST${side}`]: ramResetSetup }, wire.atBlock),
        ...sampled(writer, { [`DI${side}`]: ramSetup }, wire.atBlock),
      },
      outputs: launched(reader, `DO${side}`, readDelay(settings(`REGMODE_${side}`), grade), wire.atBlock),
    };
  });
  return { inputs: { ...a.inputs, ...b.inputs }, outputs: { ...a.outputs, ...b.outputs } };
}

function simpleRam(settings: Settings, grade: Grade): CellTiming {
  const { ramSetup, ramResetSetup, wire } = grade;
  const reader = clockAt("CLKR", settings);
  return {
    inputs: {
      ...sampled(clockAt("CLKW", settings), { "DI ADW BE CEW CSW": ramSetup }, wire.atBlock),
      ...sampled(reader, { "ADR CER OCER CSR": ramSetup, RST: ramResetSetup }, wire.atBlock),
    },
    outputs: launched(reader, "DO", readDelay(settings("REGMODE"), grade), wire.atBlock),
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

/** The pads' own buffers count as 0. */
function pads(): CellTable {
  const clock = { pin: "SCLK" };
  return {
    TRELLIS_IO: {
      inputs: { B: { to: { O: 0 }, links: { pad: 0 } }, ...eachPin("I T", { to: { B: 0 } }) },
      outputs: { O: { follows: { pin: "B" } }, B: { link: "pad" } },
    },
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

function pll(settings: Settings): CellTiming {
  const divider = (name: string, byDefault: string): number => Number(settings(`${name}_DIV`, byDefault));
  const feedback = settings("FEEDBK_PATH", "CLKOP").replace("INT_", "CLK");
  if (!feedback.startsWith("CLK")) return clockMaker("CLKI", {});
  const oscillator = (divider("CLKFB", "1") * divider(feedback, "8")) / divider("CLKI", "1");
  const ratios = ["CLKOP", "CLKOS", "CLKOS2", "CLKOS3"].map((output, index) => {
    const isBypassed = settings(`OUTDIVIDER_MUX${"ABCD"[index]}`) === "REFCLK";
    return [output, isBypassed ? 1 : oscillator / divider(output, "8")];
  });
  return clockMaker("CLKI", Object.fromEntries(ratios));
}

const OSCILLATOR_MHZ = 310;

function clocks(): CellTable {
  return {
    DCCA: buffer("CLKI", "CLKO"),
    ECLKSYNCB: buffer("ECLKI", "ECLKO"),
    ECLKBRIDGECS: buffer("CLK0", "ECSOUT"),
    CLKDIVF: (settings) => clockMaker("CLKI", { CDIVX: 1 / Number(settings("DIV", "2")) }),
    EHXPLLL: pll,
    OSCG: (settings) => oscillator("OSC", OSCILLATOR_MHZ / Number(settings("DIV", "128"))),
  };
}
