// Cell delays are from IceStorm's timing tables, in picoseconds. Wires are fitted to routed designs by bench/timing.
import { type CellTiming, eachPin, type InputTiming, type TimingModel } from "../../core/timing/model.js";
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
} from "../common/timing.js";
import type { Device } from "./delays.js";

interface Grade extends SpeedGrade {
  /** The mean of the inputs, because the router permutes them. */
  readonly lut: number;
  readonly lastLutInput: number;
  readonly operandToCarry: number;
  readonly carry: number;
  /** The chain passes this between tiles, so once in eight bits. */
  readonly tileCrossing: number;
  readonly carryToLut: number;
  readonly clockToQ: number;
  /** How much slower the way into an enable or a reset is than that into a LUT. */
  readonly controlMux: number;
  readonly controlSetup: number;
  readonly ramClockToData: number;
  readonly ramSetup: number;
  readonly padClockToData: number;
  readonly padSetup: number;
}

export const GRADES: Readonly<Record<Device, Grade>> = {
  hx: {
    title: "iCE40 HX",
    wire: {
      base: 790,
      perDoubling: 50,
      mostLoads: 64,
      growth: 130,
      toControl: 310,
      atBlock: 200,
      toCarry: 90,
    },
    lut: 385,
    lastLutInput: 315,
    operandToCarry: 245,
    carry: 126,
    tileCrossing: 196,
    carryToLut: 259,
    clockToQ: 540,
    controlMux: 270,
    controlSetup: 100,
    ramClockToData: 2146,
    ramSetup: 100,
    padClockToData: 140,
    padSetup: 77,
  },
  lp: {
    title: "iCE40 LP",
    wire: {
      base: 1160,
      perDoubling: 70,
      mostLoads: 64,
      growth: 130,
      toControl: 460,
      atBlock: 290,
      toCarry: 130,
    },
    lut: 568,
    lastLutInput: 465,
    operandToCarry: 361,
    carry: 186,
    tileCrossing: 289,
    carryToLut: 382,
    clockToQ: 795,
    controlMux: 400,
    controlSetup: 100,
    ramClockToData: 3163,
    ramSetup: 100,
    padClockToData: 206,
    padSetup: 113,
  },
  u: {
    title: "iCE40 UltraPlus",
    wire: {
      base: 2290,
      perDoubling: 50,
      mostLoads: 64,
      growth: 90,
      toControl: 220,
      atBlock: 0,
      toCarry: 100,
    },
    lut: 1150,
    lastLutInput: 874,
    operandToCarry: 642,
    carry: 278,
    tileCrossing: 556,
    carryToLut: 662,
    clockToQ: 1390,
    controlMux: 0,
    controlSetup: 100,
    ramClockToData: 1178,
    ramSetup: 100,
    padClockToData: 1005,
    padSetup: 202,
  },
};

const TILE_CELLS = 8;

export function ice40Timing(grade: Grade): TimingModel {
  return timingModel(grade, {
    ...logic(grade),
    ...flipFlops(grade),
    ...memories(grade),
    SB_MAC16: (settings) => multiplier(settings, grade),
    "SB_IO SB_GB_IO SB_IO_I3C": (settings) => pad(settings, grade),
    ...clocks(),
  });
}

function logic(grade: Grade): CellTable {
  const crossing = Math.round(grade.tileCrossing / TILE_CELLS);
  return {
    SB_LUT4: {
      inputs: {
        ...eachPin("I0 I1 I2", { to: { O: grade.lut } }),
        I3: { to: { O: grade.lastLutInput }, links: { carry: grade.carryToLut + crossing } },
      },
      outputs: { O: { link: "lut" } },
    },
    SB_CARRY: {
      inputs: {
        ...eachPin("I0 I1", { to: { CO: grade.operandToCarry }, detour: grade.wire.toCarry, isShared: true }),
        // A signal enters a chain as the operand of one more cell.
        CI: {
          to: { CO: grade.carry },
          links: { carry: crossing },
          detour: grade.operandToCarry,
          isShared: true,
        },
      },
      // It leaves through a LUT.
      outputs: { CO: { link: "carry", detour: grade.carryToLut + grade.lastLutInput } },
    },
  };
}

/** A flip-flop sits behind a LUT, whose delay covers its setup: the LUT that feeds only it, or else a spare one. */
function flipFlops(grade: Grade): CellTable {
  const timingOn = (falling: boolean): CellTiming => {
    const clock = { pin: "C", falling };
    const D: InputTiming = { clock, setup: 0, links: { lut: 0 }, linksAlone: true, detour: grade.lut };
    return {
      inputs: {
        D,
        ...eachPin("E R S", { clock, setup: grade.controlSetup, detour: grade.controlMux, isControl: true }),
      },
      outputs: launched(clock, "Q", grade.clockToQ),
    };
  };
  const typesOf = (stem: string): string =>
    ["", "E"].flatMap((enable) => ["", "R", "S", "SR", "SS"].map((reset) => stem + enable + reset)).join(" ");
  return { [typesOf("SB_DFF")]: timingOn(false), [typesOf("SB_DFFN")]: timingOn(true) };
}

const SPRAM = { clockToData: 1821, setup: 290 };

function memories({ ramClockToData, ramSetup, wire: { atBlock } }: Grade): CellTable {
  const blockRam = (readClock: string, writeClock: string): CellTiming => {
    const [read, write] = [readClock, writeClock].map((pin) => ({ pin, falling: pin.endsWith("N") }));
    return {
      inputs: {
        ...sampled(read, { "RADDR RE RCLKE": ramSetup }, atBlock),
        ...sampled(write, { "WADDR WDATA MASK WE WCLKE": ramSetup }, atBlock),
      },
      outputs: launched(read, "RDATA", ramClockToData, atBlock),
    };
  };
  const clock = { pin: "CLOCK" };
  return {
    SB_RAM40_4K: blockRam("RCLK", "WCLK"),
    SB_RAM40_4KNR: blockRam("RCLKN", "WCLK"),
    SB_RAM40_4KNW: blockRam("RCLK", "WCLKN"),
    SB_RAM40_4KNRNW: blockRam("RCLKN", "WCLKN"),
    SB_SPRAM256KA: {
      inputs: sampled(clock, { "ADDRESS DATAIN MASKWREN WREN CHIPSELECT": SPRAM.setup }, atBlock),
      outputs: launched(clock, "DATAOUT", SPRAM.clockToData, atBlock),
    },
  };
}

/** The tables time whole modes of the block. These are the parts that those add up from. */
const MAC = { product: 4700, adder: 1800, output: 2500, clockToOutput: 2000, setup: 300 };

function multiplier(settings: Settings, { wire: { atBlock: detour } }: Grade): CellTiming {
  const clock = { pin: "CLK", falling: settings("NEG_TRIGGER") === "1" };
  const isOn = (...names: string[]): boolean => names.some((name) => settings(name) === "1");
  const selects = ["TOP", "BOT"].map((half) => settings(`${half}OUTPUT_SELECT`));
  const holdsOutput = selects.every((select) => select === "1");
  const holdsProduct = isOn("TOP_8x8_MULT_REG", "BOT_8x8_MULT_REG", "PIPELINE_16x16_MULT_REG2");
  /** An input with `delay` to the adder's end. */
  const input = (isHeld: boolean, delay: number): InputTiming => {
    if (isHeld || holdsOutput) return { clock, setup: isHeld ? MAC.setup : delay, detour };
    return { to: eachPin("O CO ACCUMCO", delay + MAC.output), detour };
  };
  const factor = (name: string): InputTiming =>
    holdsProduct && !isOn(name)
      ? { clock, setup: MAC.product, detour }
      : input(isOn(name), MAC.product + MAC.adder);
  const afterRegisters = (holdsProduct || !isOn("A_REG", "B_REG") ? 0 : MAC.product) + MAC.adder;
  const controls = ["IRST", "ORST", "OLOAD", "OHOLD"].map((name) => `${name}TOP ${name}BOT`).join(" ");
  return {
    inputs: {
      A: factor("A_REG"),
      B: factor("B_REG"),
      C: input(isOn("C_REG"), MAC.adder),
      D: input(isOn("D_REG"), MAC.adder),
      ...eachPin("ADDSUBTOP ADDSUBBOT CI ACCUMCI", input(false, MAC.adder)),
      ...sampled(clock, { [`CE AHOLD BHOLD CHOLD DHOLD ${controls}`]: MAC.setup }, detour),
    },
    outputs: launched(clock, "O CO ACCUMCO", MAC.clockToOutput + (holdsOutput ? 0 : afterRegisters), detour),
  };
}

/** `PIN_TYPE` has two bits each for the input, the output and the enable. The pad's own buffers count as 0. */
function pad(settings: Settings, { padClockToData, padSetup }: Grade): CellTiming {
  const pinType = Number(settings("PIN_TYPE"));
  const falling = settings("NEG_TRIGGER") === "1";
  const inputClock = { pin: "INPUT_CLK", falling };
  const outputClock = { pin: "OUTPUT_CLK", falling };
  const holdsInput = (pinType & 0b1) === 0;
  const toPad = (isHeld: boolean): InputTiming =>
    isHeld ? { clock: outputClock, setup: padSetup } : { to: { PACKAGE_PIN: 0 } };
  const fromPad = { follows: { pin: "PACKAGE_PIN" } };
  const links = { pad: 0 };
  return {
    inputs: {
      PACKAGE_PIN: holdsInput ? { clock: inputClock, setup: padSetup, links } : { to: { D_IN_0: 0 }, links },
      D_OUT_0: toPad((pinType & 0b1100) !== 0b1000),
      D_OUT_1: { clock: { ...outputClock, falling: !falling }, setup: padSetup },
      OUTPUT_ENABLE: toPad((pinType & 0b110000) === 0b110000),
      CLOCK_ENABLE: { clock: holdsInput ? inputClock : outputClock, setup: padSetup },
    },
    outputs: {
      D_IN_0: holdsInput ? { clock: inputClock, clockToOutput: padClockToData } : fromPad,
      D_IN_1: { clock: { ...inputClock, falling: !falling }, clockToOutput: padClockToData },
      GLOBAL_BUFFER_OUTPUT: fromPad,
      PACKAGE_PIN: { clock: outputClock, clockToOutput: padClockToData, link: "pad" },
    },
  };
}

/** With other feedback than the simple kind, the loop closes behind the output divider. */
function pll(reference: string, passesReference = false): (settings: Settings) => CellTiming {
  return (settings) => {
    const divider = settings("FEEDBACK_PATH", "SIMPLE") === "SIMPLE" ? 2 ** Number(settings("DIVQ")) : 1;
    const ratio = (Number(settings("DIVF")) + 1) / (Number(settings("DIVR")) + 1) / divider;
    const ratioAt = (port: string): number =>
      ratio / (settings(`PLLOUT_SELECT${port}`) === "GENCLK_HALF" ? 2 : 1);
    return clockMaker(reference, {
      "PLLOUTCORE PLLOUTGLOBAL": ratioAt(""),
      "PLLOUTCOREA PLLOUTGLOBALA": passesReference ? 1 : ratioAt("_PORTA"),
      "PLLOUTCOREB PLLOUTGLOBALB": ratioAt("_PORTB"),
    });
  };
}

const clocks = (): CellTable => ({
  SB_GB: buffer("USER_SIGNAL_TO_GLOBAL_BUFFER", "GLOBAL_BUFFER_OUTPUT"),
  "SB_PLL40_CORE SB_PLL40_2F_CORE": pll("REFERENCECLK"),
  "SB_PLL40_PAD SB_PLL40_2F_PAD": pll("PACKAGEPIN"),
  SB_PLL40_2_PAD: pll("PACKAGEPIN", true),
  SB_HFOSC: (settings) => oscillator("CLKHF", 48 / 2 ** Number(settings("CLKHF_DIV"))),
  SB_LFOSC: oscillator("CLKLF", 0.01),
});
