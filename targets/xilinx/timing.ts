// Cell delays are Project X-Ray's for an Artix-7, in picoseconds. Wires follow nextpnr's own estimate of a short
// route, and are not fitted to routed designs.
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
  type Settings,
  sampled,
  timingModel,
  type Wires,
} from "../common/timing.js";

export const WIRES: Wires = {
  base: 550,
  perDoubling: 50,
  mostLoads: 256,
  growth: 70,
  toControl: 0,
  atBlock: 300,
  toCarry: 0,
};

export const DELAYS = {
  /** The mean of its six pins. */
  lut: 420,
  mux7: 220,
  mux8: 100,
  muxSelect: 290,
  operandToCarry: 520,
  operandToSum: 600,
  carryCell: 114,
  carryToSum: 330,
  clockToQ: 303,
  enableSetup: 109,
  resetSetup: 404,
  lutRamSetup: 450,
  lutRamWriteSetup: 654,
  lutRamClockToData: 1160,
  shifterSetup: 173,
  shifterClockToData: 1472,
  ramClockToData: 2454,
  ramRegisterToData: 882,
  ramSetup: 566,
  ramDataSetup: 737,
} as const;

/** The parts of a `DSP48E1`. They add up to the delays between its pins and registers to within 0.2 ns. */
const DSP = { setup: 260, clockToOutput: 330, preAdder: 980, multiplier: 1400, adder: 1330 };

/** The tables lack the pads' registers, so they are timed as flip-flops. */
const GEARBOX = { clockToOutput: DELAYS.clockToQ, setup: DELAYS.enableSetup };

export function xilinxTiming(): TimingModel {
  const grade = { title: "Artix-7", wire: WIRES, lut: DELAYS.lut };
  return timingModel(grade, {
    ...logic(),
    ...registers(),
    ...lutMemories(),
    ...blocks(),
    ...pads(),
    ...clocks(),
  });
}

const words = (list: string): string => expandWords(list).join(" ");

const clockAt = (pin: string, settings: Settings): ClockPin => ({
  pin,
  falling: settings(`IS_${pin}_INVERTED`) === "1",
});

function logic(): CellTable {
  const { lut, operandToCarry, operandToSum, carryToSum } = DELAYS;
  const mux = (delay: number, link: string): CellTiming => ({
    inputs: { I: { to: { O: delay }, links: { [link]: 0 } }, S: { to: { O: DELAYS.muxSelect } } },
    outputs: { O: { link: "mux" } },
  });
  const operand = { to: { O: operandToSum, CO: operandToCarry } };
  return {
    [words("INV LUT{1..6} ROM{32,64,128,256}X1")]: {
      inputs: eachPin("I A", { to: { O: lut } }),
      outputs: { O: { link: "lut" } },
    },
    LUT6_2: { inputs: { I: { to: { O5: lut, O6: lut } } }, outputs: { O: { link: "lut" } } },
    MUXF7: mux(DELAYS.mux7, "lut"),
    MUXF8: mux(DELAYS.mux8, "mux"),
    CARRY4: {
      inputs: {
        // Any other signal reaches the chain through a LUT.
        ...eachPin("S DI", { ...operand, links: { lut: 0 }, linksAlone: true, detour: lut }),
        CYINIT: operand,
        CI: { to: { O: carryToSum, CO: DELAYS.carryCell }, links: { carry: 0 } },
      },
      outputs: { O: { link: "lut" }, CO: { link: "carry", detour: carryToSum } },
    },
  };
}

function registers(): CellTable {
  const register = (clock: ClockPin): CellTiming => ({
    inputs: {
      D: { clock, setup: 0, links: { lut: 0, mux: 0 } },
      ...eachPin("CE GE", { clock, setup: DELAYS.enableSetup, isControl: true }),
      ...eachPin("R S CLR PRE", { clock, setup: DELAYS.resetSetup, isControl: true }),
    },
    outputs: launched(clock, "Q", DELAYS.clockToQ),
  });
  const [rising, falling] = [false, true].map((falling) => register({ pin: "C", falling }));
  return {
    [words("FD{R,S,C,P}E")]: (settings) => (clockAt("C", settings).falling ? falling : rising),
    [words("FD{R,S,C,P}E_1")]: falling,
    "LDCE LDPE": register({ pin: "G", falling: true }),
  };
}

function lutMemories(): CellTable {
  const { lut, mux7, mux8 } = DELAYS;
  /** `reads` gives the output of each address. The first address is also the one that writes. */
  const ram =
    (reads: Record<string, string>, delay: number) =>
    (settings: Settings): CellTiming => {
      const clock = clockAt("WCLK", settings);
      const addresses = Object.entries(reads).map(([address, output], port): [string, InputTiming] => [
        address,
        { to: { [output]: delay }, ...(port === 0 && { clock, setup: DELAYS.lutRamSetup }) },
      ]);
      const setups = { [words("D DI{A..D}")]: DELAYS.lutRamSetup, WE: DELAYS.lutRamWriteSetup };
      return {
        inputs: { ...sampled(clock, setups), ...Object.fromEntries(addresses) },
        outputs: launched(clock, Object.values(reads).join(" "), DELAYS.lutRamClockToData + delay - lut),
      };
    };
  return {
    "RAM32X1S RAM64X1S": ram({ A: "O" }, lut),
    RAM128X1S: ram({ A: "O" }, lut + mux7),
    RAM256X1S: ram({ A: "O" }, lut + mux7 + mux8),
    "RAM32X1D RAM64X1D": ram({ A: "SPO", DPRA: "DPO" }, lut),
    RAM128X1D: ram({ A: "SPO", DPRA: "DPO" }, lut + mux7),
    "RAM32M RAM64M": ram({ ADDRD: "DOD", ADDRA: "DOA", ADDRB: "DOB", ADDRC: "DOC" }, lut),
    "SRL16E SRLC16E SRLC32E": (settings) => {
      const clock = clockAt("CLK", settings);
      return {
        inputs: {
          ...sampled(clock, { D: DELAYS.shifterSetup, CE: DELAYS.enableSetup }),
          A: { to: { Q: lut } },
        },
        outputs: launched(clock, "Q", DELAYS.shifterClockToData),
      };
    },
  };
}

const blocks = (): CellTable => ({ "RAMB18E1 RAMB36E1": blockRam, DSP48E1: dsp });

/** In the mode `SDP`, port A reads on the data pins of both ports, and port B writes with them. */
function blockRam(settings: Settings): CellTiming {
  const { ramSetup, ramDataSetup } = DELAYS;
  const detour = WIRES.atBlock;
  const [a, b] = [clockAt("CLKARDCLK", settings), clockAt("CLKBWRCLK", settings)];
  const isSimple = settings("RAM_MODE") === "SDP";
  const read = (side: string): number =>
    settings(`DO${side}_REG`) === "0" ? DELAYS.ramClockToData : DELAYS.ramRegisterToData;
  return {
    inputs: {
      ...sampled(a, { "ADDRARDADDR ENARDEN WEA REGCEAREGCE RSTRAMARSTRAM RSTREGARSTREG": ramSetup }, detour),
      ...sampled(b, { "ADDRBWRADDR ENBWREN WEBWE REGCEB RSTRAMB RSTREGB": ramSetup }, detour),
      ...sampled(isSimple ? b : a, { "DIADI DIPADIP": ramDataSetup }, detour),
      ...sampled(b, { "DIBDI DIPBDIP": ramDataSetup }, detour),
    },
    outputs: {
      ...launched(a, "DOADO DOPADOP", read("A"), detour),
      ...launched(isSimple ? a : b, "DOBDO DOPBDOP", read(isSimple ? "A" : "B"), detour),
    },
  };
}

/** The way from a pin to the output: the registers that may be on it, and the delays between them. */
type Way = readonly (string | number)[];

function waysThroughDsp(settings: Settings): Record<string, Way> {
  const fromAdder = [DSP.adder, "P"];
  const fromMultiplier = settings("USE_MULT") === "NONE" ? fromAdder : [DSP.multiplier, "M", ...fromAdder];
  const hasPreAdder = settings("USE_DPORT") === "TRUE";
  const fromPreAdder = hasPreAdder ? [DSP.preAdder, "AD", ...fromMultiplier] : fromMultiplier;
  return {
    "A ACIN": ["A", ...fromPreAdder],
    "B BCIN": ["B", ...fromMultiplier],
    ...(hasPreAdder && { D: ["D", ...fromPreAdder] }),
    INMODE: ["INMODE", ...fromPreAdder],
    ...Object.fromEntries(["C", "OPMODE", "ALUMODE", "CARRYIN"].map((pin) => [pin, [pin, ...fromAdder]])),
    PCIN: fromAdder,
  };
}

function dsp(settings: Settings): CellTiming {
  const [clock, detour] = [clockAt("CLK", settings), WIRES.atBlock];
  const isRegister = (step: Way[number]): boolean =>
    typeof step === "string" && settings(`${step}REG`, "1") !== "0";
  const delayOf = (way: Way): number =>
    way.reduce((sum: number, step) => (typeof step === "number" ? sum + step : sum), 0);
  const ways = waysThroughDsp(settings);
  const inputs = Object.entries(ways).map(([pins, way]) => {
    const first = way.findIndex(isRegister);
    const timing: InputTiming =
      first < 0
        ? { to: eachPin("P PCOUT", delayOf(way)) }
        : { clock, setup: DSP.setup + delayOf(way.slice(0, first)) };
    return eachPin(pins, { ...timing, detour });
  });
  const tails = Object.values(ways)
    .filter((way) => way.some(isRegister))
    .map((way) => delayOf(way.slice(way.findLastIndex(isRegister))));
  if (tails.length === 0)
    return { inputs: Object.assign({}, ...inputs), outputs: eachPin("P PCOUT", { detour }) };
  const controls = sampled(clock, { [words("CE{A,B,C,D,AD,M,P} RST{A,B,C,D,M,P}")]: DSP.setup }, detour);
  return {
    inputs: Object.assign(controls, ...inputs),
    outputs: launched(clock, "P PCOUT", DSP.clockToOutput + Math.max(...tails), detour),
  };
}

/** The pads' own buffers count as 0. */
function pads(): CellTable {
  const driver = (pad: string): CellTiming["inputs"] => eachPin("I T", { to: { [pad]: 0 } });
  const bothWays = {
    inputs: { ...driver("IO"), IO: { to: { O: 0 }, links: { pad: 0 } } },
    outputs: { O: { follows: { pin: "IO" } }, IO: { link: "pad" } },
  };
  const gearbox = (pin: string, inputs: string, outputs?: string): CellTiming => ({
    inputs: sampled({ pin }, { [inputs]: GEARBOX.setup }),
    outputs: outputs ? launched({ pin }, outputs, GEARBOX.clockToOutput) : {},
  });
  return {
    "IBUF IBUFG IBUFDS IBUFGDS": { ...buffer("I", "O"), inputs: { I: { to: { O: 0 }, links: { pad: 0 } } } },
    "OBUF OBUFT OBUFDS OBUFTDS": { inputs: driver("O"), outputs: { O: { link: "pad" } } },
    "IOBUF IOBUFDS": bothWays,
    IDELAYE2: buffer("IDATAIN", "DATAOUT"),
    ODELAYE2: buffer("ODATAIN", "DATAOUT"),
    "IDDR IDDR_2CLK": gearbox("C", "CE R S", "Q"),
    ODDR: gearbox("C", "D CE R S"),
    ISERDESE2: gearbox("CLKDIV", "BITSLIP CE", "Q"),
    OSERDESE2: gearbox("CLKDIV", "D T"),
  };
}

function clockManager(settings: Settings): CellTiming {
  const setting = (name: string, byDefault: string): number =>
    Number(settings(`${name}_F`, settings(name, byDefault)));
  const feedback = 1 / setting("DIVCLK_DIVIDE", "1");
  const oscillator = feedback * setting("CLKFBOUT_MULT", "5");
  const ratios = expandWords("CLKOUT{0..6}").map((output) => [
    `${output} ${output}B`,
    oscillator / setting(`${output}_DIVIDE`, "1"),
  ]);
  return clockMaker("CLKIN1", { CLKFBOUT: feedback, ...Object.fromEntries(ratios) });
}

function clocks(): CellTable {
  return {
    [words("BUF{G,GCE,GCE_1,H,HCE,IO,MR,MRCE}")]: buffer("I", "O"),
    [words("BUFGCTRL BUFGMUX{,_1,_CTRL}")]: buffer("I0", "O"),
    BUFR: (settings) => clockMaker("I", { O: 1 / (Number(settings("BUFR_DIVIDE")) || 1) }),
    [words("{PLLE2,MMCME2}_{BASE,ADV}")]: clockManager,
  };
}
