// The timing of the cells that Lattice's families share. Each family has its own figures.
import { type CellTiming, type ClockPin, eachPin } from "../../core/timing/model.js";
import {
  buffer,
  type CellTable,
  clockMaker,
  launched,
  type Settings,
  type SpeedGrade,
  sampled,
  type Wires,
} from "../common/timing.js";

/** One speed grade's delays, from a table with a column for each. */
export function column<Name extends string>(
  table: Readonly<Record<Name, readonly number[]>>,
  index: number,
): Record<Name, number> {
  const delays = Object.entries<readonly number[]>(table).map(([name, values]) => [name, values[index]]);
  return Object.fromEntries(delays);
}

/** The wires of a speed grade that takes `factor` times as long. */
export function scaledWires(wires: Wires, factor: number): Wires {
  const names = ["base", "perDoubling", "toControl", "atBlock", "toCarry"] as const;
  return { ...wires, ...Object.fromEntries(names.map((name) => [name, Math.round(wires[name] * factor)])) };
}

type Delays<Names extends string> = SpeedGrade & Readonly<Record<Names, number>>;

export type CarryGrade = Delays<"operandToCarry" | "operandToNextSum" | "carryPair" | "carryToSum">;
export type FlipFlopGrade = Delays<"clockToQ" | "dataSetup" | "enableSetup" | "resetSetup">;
type LutRamGrade = Delays<"lutRamWriteSetup">;
type MuxGrade = Delays<"lutToWideMux" | "wideMux" | "wideMuxSelect">;
type RamGrade = Delays<"ramClockToData" | "ramRegisterToData" | "ramSetup" | "ramResetSetup">;

/** The wire from a LUT to the flip-flop in its own slice. */
const BESIDE_LUT = 130;

export const lutTiming = ({ lut }: SpeedGrade): CellTiming => ({
  inputs: eachPin("A B C D", { to: { Z: lut } }),
  outputs: { Z: { link: "lut" } },
});

export function carryTiming(grade: CarryGrade): CellTiming {
  const { lut, operandToCarry: COUT, carryToSum } = grade;
  const detour = grade.wire.toCarry;
  return {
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
  };
}

/** `pins` are the names of the data, the enable and the reset, or several of each. */
export function flipFlopTiming(
  grade: FlipFlopGrade,
  clock: ClockPin,
  pins: readonly [string, string, string],
): CellTiming {
  const [data, enable, reset] = pins;
  return {
    inputs: {
      ...eachPin(data, { clock, setup: grade.dataSetup, links: { lut: BESIDE_LUT } }),
      ...eachPin(enable, { clock, setup: grade.enableSetup, isControl: true }),
      ...eachPin(reset, { clock, setup: grade.resetSetup, isControl: true }),
    },
    outputs: launched(clock, "Q", grade.clockToQ),
  };
}

export function lutRamTiming(grade: LutRamGrade, settings: Settings): CellTiming {
  return {
    inputs: {
      ...sampled(clockAt("WCK", settings), { "DI WAD": 0, WRE: grade.lutRamWriteSetup }),
      RAD: { to: { DO: grade.lut } },
    },
    outputs: { DO: { link: "lut" } },
  };
}

/** The cells that the ECP5 and the MachXO2 both have. The pads' own buffers count as 0. */
export function trellisTiming(
  grade: CarryGrade & FlipFlopGrade & LutRamGrade & MuxGrade,
  carryCell: string,
): CellTable {
  const select = { to: { Z: grade.wideMuxSelect } };
  const [rising, falling] = [false, true].map((falling) =>
    flipFlopTiming(grade, { pin: "CLK", falling }, ["DI M", "CE", "LSR"]),
  );
  return {
    LUT4: lutTiming(grade),
    PFUMX: {
      inputs: { ...eachPin("ALUT BLUT", { to: { Z: grade.lutToWideMux }, links: { lut: 0 } }), C0: select },
      outputs: { Z: { link: "mux" } },
    },
    L6MUX21: {
      inputs: { ...eachPin("D0 D1", { to: { Z: grade.wideMux }, links: { mux: 0 } }), SD: select },
      outputs: { Z: { link: "mux" } },
    },
    [carryCell]: carryTiming(grade),
    TRELLIS_FF: (settings) => (settings("CLKMUX") === "INV" ? falling : rising),
    TRELLIS_DPR16X4: (settings) => lutRamTiming(grade, settings),
    TRELLIS_IO: {
      inputs: { B: { to: { O: 0 }, links: { pad: 0 } }, ...eachPin("I T", { to: { B: 0 } }) },
      outputs: { O: { follows: { pin: "B" } }, B: { link: "pad" } },
    },
    DCCA: buffer("CLKI", "CLKO"),
    ECLKBRIDGECS: buffer("CLK0", "ECSOUT"),
  };
}

const clockAt = (pin: string, settings: Settings): ClockPin => ({
  pin,
  falling: settings(`${pin}MUX`) === "INV",
});

const readDelay = (mode: string, grade: RamGrade): number =>
  mode === "OUTREG" ? grade.ramRegisterToData : grade.ramClockToData;

/** At the width of a double word, port A writes with the data pins of both ports, and port B reads with them. */
export function dualPortRam(settings: Settings, grade: RamGrade, doubleWord: number): CellTiming {
  const { ramSetup, ramResetSetup, wire } = grade;
  const isWide = settings("DATA_WIDTH_A") === String(doubleWord);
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

export function simpleRam(settings: Settings, grade: RamGrade): CellTiming {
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

/** `muxSuffix` ends the names of the parameters that let the reference clock bypass an output's divider. */
export function pll(settings: Settings, muxSuffix: string): CellTiming {
  const divider = (name: string, byDefault: string): number => Number(settings(`${name}_DIV`, byDefault));
  const outputs = ["CLKOP", "CLKOS", "CLKOS2", "CLKOS3"];
  const feedback = settings("FEEDBK_PATH", "CLKOP")
    .replace(/^INT_DIV([A-D])$/, (_, letter) => outputs["ABCD".indexOf(letter)])
    .replace("INT_", "CLK");
  if (!feedback.startsWith("CLK")) return clockMaker("CLKI", {});
  const oscillator = (divider("CLKFB", "1") * divider(feedback, "8")) / divider("CLKI", "1");
  const ratios = outputs.map((output, index) => {
    const isBypassed = settings(`OUTDIVIDER_MUX${"ABCD"[index]}${muxSuffix}`) === "REFCLK";
    return [output, isBypassed ? 1 : oscillator / divider(output, "8")];
  });
  return clockMaker("CLKI", Object.fromEntries(ratios));
}
