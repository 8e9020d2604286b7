import {
  type CellTiming,
  type ClockPin,
  eachPin,
  type InputTiming,
  type TimingModel,
} from "../../core/timing/model.js";
import { expandWords } from "../common/primitive-library.js";
import {
  buffer,
  type CellTable,
  clockMaker,
  launched,
  oscillator,
  type Settings,
  sampled,
  timingModel,
} from "../common/timing.js";
import { type Grade, lutDelays } from "./grades.js";

export function gowinTiming(grade: Grade): TimingModel {
  const table = { ...logic(grade), ...registers(grade), ...blocks(grade), ...pads(grade), ...clocks() };
  const expanded = Object.entries(table).map(([types, entry]) => [expandWords(types).join(" "), entry]);
  return timingModel(grade, Object.fromEntries(expanded));
}

function logic(grade: Grade): CellTable {
  const { operandToCarry, carryToSum } = grade;
  const pins = lutDelays(grade).map((F, pin): [string, InputTiming] => [`I${pin}`, { to: { F } }]);
  return {
    "LUT{1..4}": { inputs: Object.fromEntries(pins), outputs: { F: { link: "lut" } } },
    ROM16: { inputs: { AD: { to: { DO: grade.lutI1 } } }, outputs: { DO: { link: "lut" } } },
    "MUX2_LUT{5..8}": {
      inputs: {
        ...eachPin("I0 I1", { to: { O: grade.wideMux }, links: { lut: 0, mux: 0 } }),
        S0: { to: { O: grade.wideMuxSelect } },
      },
      outputs: { O: { link: "mux" } },
    },
    ALU: {
      inputs: {
        ...eachPin("I0 I1 I3", {
          to: { SUM: grade.operandToSum, COUT: operandToCarry },
          detour: grade.wire.toCarry,
        }),
        // A signal enters a chain as the operand of one more cell, and leaves it as the sum of one.
        CIN: { to: { SUM: carryToSum, COUT: grade.carry }, links: { carry: 0 }, detour: operandToCarry },
      },
      outputs: { SUM: { link: "lut" }, COUT: { link: "carry", detour: carryToSum } },
    },
  };
}

/** A latch is timed as nextpnr times it: like the flip-flop whose clock edge opens it. */
function registers(grade: Grade): CellTable {
  const register = (clock: ClockPin): CellTiming => ({
    inputs: {
      ...eachPin("CE SET RESET", { clock, setup: grade.setup, isControl: true }),
      // nextpnr follows an asynchronous reset through the register, so it often starts the longest path.
      ...eachPin("PRESET CLEAR", { clock, setup: grade.setup, isControl: true, to: { Q: grade.clearToQ } }),
      // Data that comes from anything but a LUT has to pass one.
      D: { clock, setup: grade.dataSetup, links: { lut: 0 }, detour: grade.lutI3 },
    },
    outputs: launched(clock, "Q", grade.clockToQ),
  });
  return {
    "DFF{,S,R,P,C}{,E} DL{,P,C}{,E}": register({ pin: "CLK" }),
    "DFFN{,S,R,P,C}{,E} DLN{,P,C}{,E}": register({ pin: "CLK", falling: true }),
    "RAM16SDP{1,2,4}": {
      inputs: {
        ...sampled({ pin: "CLK" }, { "DI WAD WRE": grade.setup }),
        RAD: { to: { DO: grade.lutRamRead } },
      },
      outputs: { DO: {} },
    },
  };
}

function blocks(grade: Grade): CellTable {
  const { atBlock } = grade.wire;
  const port = (side: string, data: string, output: string, readMode: string): CellTiming => {
    const clock = { pin: `CLK${side}` };
    const setups = {
      [`${data} AD${side} WRE${side} BLKSEL${side}`]: grade.setup,
      [`CE${side} RESET${side}`]: grade.ramControlSetup,
    };
    const delay = readMode === "1" ? grade.ramRegisterToData : grade.ramClockToData;
    return {
      inputs: sampled(clock, setups, atBlock),
      outputs: output ? launched(clock, output, delay, atBlock) : {},
    };
  };
  const both = (a: CellTiming, b: CellTiming): CellTiming => ({
    inputs: { ...a.inputs, ...b.inputs },
    outputs: { ...a.outputs, ...b.outputs },
  });
  return {
    "{SP,pROM}{,X9}": (settings) => port("", "DI OCE", "DO", settings("READ_MODE")),
    "SDP{,X9}B": (settings) => both(port("A", "DI", "", ""), port("B", "OCE", "DO", settings("READ_MODE"))),
    "DP{,X9}B": (settings) =>
      both(
        port("A", "DIA OCEA", "DOA", settings("READ_MODE0")),
        port("B", "DIB OCEB", "DOB", settings("READ_MODE1")),
      ),
    "MULT9X9 MULT18X18": (settings) => multiplier(settings, grade, grade.product),
    MULT36X36: (settings) => multiplier(settings, grade, grade.wideProduct),
  };
}

/** The pipeline register is taken to stand in the middle of the product. */
function multiplier(settings: Settings, grade: Grade, product: number): CellTiming {
  const [clock, detour, half] = [{ pin: "CLK" }, grade.wire.atBlock, Math.round(product / 2)];
  const has = (register: string): boolean => settings(register) === "1";
  const [isPiped, isLatched] = [has("PIPE_REG"), has("OUT_REG") || has("OUT0_REG")];
  const factor = (register: string): InputTiming => {
    if (has(register)) return { clock, setup: grade.ramControlSetup, detour };
    return isPiped || isLatched
      ? { clock, setup: isPiped ? half : product, detour }
      : { to: { DOUT: product }, detour };
  };
  const factors = { ...eachPin("A ASIGN", factor("AREG")), ...eachPin("B BSIGN", factor("BREG")) };
  if (!isPiped && !isLatched && !has("AREG") && !has("BREG"))
    return { inputs: factors, outputs: { DOUT: { detour } } };
  const rest = isLatched ? 0 : isPiped ? half : product;
  return {
    inputs: { ...factors, ...sampled(clock, { "CE RESET": grade.ramControlSetup }, detour) },
    outputs: launched(clock, "DOUT", grade.productClockToOutput + rest, detour),
  };
}

/** The pads' own buffers count as 0, and their registers as flip-flops. */
function pads({ clockToQ, dataSetup, setup }: Grade): CellTable {
  const receiver = (pin: string): CellTiming => ({
    inputs: sampled({ pin }, { CALIB: setup }),
    outputs: launched({ pin }, "Q", clockToQ),
  });
  const sender = (pin: string): CellTiming => ({
    inputs: sampled({ pin }, { "D TX": dataSetup }),
    outputs: {},
  });
  const input: CellTiming = { ...buffer("I", "O"), inputs: { I: { to: { O: 0 }, links: { pad: 0 } } } };
  return {
    "IBUF {T,E}LVDS_IBUF": input,
    "OBUF TBUF {T,E}LVDS_{O,T}BUF": {
      inputs: eachPin("I OEN", { to: { O: 0 } }),
      outputs: { O: { link: "pad" } },
    },
    IOBUF: {
      inputs: { IO: { to: { O: 0 }, links: { pad: 0 } }, ...eachPin("I OEN", { to: { IO: 0 } }) },
      outputs: { O: { follows: { pin: "IO" } }, IO: { link: "pad" } },
    },
    IODELAY: buffer("DI", "DO"),
    "IDDR IDDRC": receiver("CLK"),
    "IDES{4,8,10,16} IVIDEO {IDDR,IDES4,IDES8}_MEM": receiver("PCLK"),
    "ODDR ODDRC": sender("CLK"),
    "OSER{4,8,10,16} OVIDEO {ODDR,OSER4,OSER8}_MEM": sender("PCLK"),
  };
}

/** A divider that the logic chooses leaves the frequency unknown. */
function pll(settings: Settings): CellTiming {
  const isSet = (name: string): boolean => settings(name).toLowerCase() === "true";
  const isDynamic = isSet("DYN_IDIV_SEL") || isSet("DYN_FBDIV_SEL");
  const ratio = isDynamic ? 0 : (Number(settings("FBDIV_SEL")) + 1) / (Number(settings("IDIV_SEL")) + 1);
  const output = (pin: string, own: number): number => (isSet(`${pin}_BYPASS`) ? 1 : own);
  return clockMaker("CLKIN", {
    CLKOUT: output("CLKOUT", ratio),
    CLKOUTP: output("CLKOUTP", ratio),
    CLKOUTD: output("CLKOUTD", ratio / Number(settings("DYN_SDIV_SEL", "2"))),
    CLKOUTD3: ratio / 3,
  });
}

function clocks(): CellTable {
  const divided =
    (megahertz: number, divider: string) =>
    (settings: Settings): CellTiming =>
      oscillator("OSCOUT", megahertz / Number(settings("FREQ_DIV", divider)));
  return {
    "BUFG BUFS": buffer("I", "O"),
    "DHCEN DHCENC DQCE DLLDLY": buffer("CLKIN", "CLKOUT"),
    DCS: buffer("CLK0", "CLKOUT"),
    CLKDIV: (settings) => clockMaker("HCLKIN", { CLKOUT: 1 / Number(settings("DIV_MODE", "2")) }),
    CLKDIV2: clockMaker("HCLKIN", { CLKOUT: 1 / 2 }),
    "rPLL PLLVR PLL": pll,
    OSC: (settings) => divided(/-4/.test(settings("DEVICE", "GW1N-4")) ? 210 : 250, "100")(settings),
    "OSCZ OSCO": divided(250, "100"),
    OSCF: divided(240, "100"),
    OSCH: divided(240, "96"),
    OSCW: divided(200, "80"),
  };
}
