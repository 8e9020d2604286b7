import { type PrimitiveEntry, type PrimitiveLibrary, primitiveLibrary } from "../common/primitive-library.js";

/** Every iCE40 primitive that a design may instantiate. */
export const ice40Primitives: PrimitiveLibrary = /* @__PURE__ */ primitiveLibrary(() => ({
  ...logic(),
  ...hardBlocks(),
  ...pads(),
  ...clocks(),
  ...peripherals(),
}));

type Entries = Record<string, PrimitiveEntry>;

function logic(): Entries {
  const flipFlop = (controls: string): PrimitiveEntry => ({
    ports: `output Q input C ${controls} D=0`,
    removable: true,
  });
  return {
    SB_LUT4: { ports: "output O input I{0..3}=0", parameters: "LUT_INIT=16'h0", removable: true },
    SB_CARRY: { ports: "output CO input I0=0 I1=0 CI=0", removable: true },
    "SB_DFF{,N}": flipFlop(""),
    "SB_DFF{,N}{SR,R}": flipFlop("R=0"),
    "SB_DFF{,N}{SS,S}": flipFlop("S=0"),
    "SB_DFF{,N}E": flipFlop("E=1"),
    "SB_DFF{,N}E{SR,R}": flipFlop("E=1 R=0"),
    "SB_DFF{,N}E{SS,S}": flipFlop("E=1 S=0"),
    ICESTORM_LC: {
      ports: "input I{0..3} CIN CLK CEN SR output LO O COUT",
      parameters:
        "LUT_INIT=16'h0 {NEG_CLK,CARRY_ENABLE,DFF_ENABLE,SET_NORESET,ASYNC_SR,CIN_CONST,CIN_SET}=1'h0",
      removable: true,
    },
  };
}

function hardBlocks(): Entries {
  const blockRam = (readClock: string, writeClock: string): PrimitiveEntry => ({
    ports: `output RDATA:16
      input ${readClock} RCLKE=1 RE=0 RADDR:11=0 ${writeClock} WCLKE=1 WE=0 WADDR:11=0 MASK:16=0 WDATA:16=0`,
    parameters: `{WRITE,READ}_MODE=0 INIT_{0..F}=256'h0 INIT_FILE=""`,
    initFile: { rows: "INIT_{0..F}", wordWidth: 16 },
    removable: true,
  });
  const adder = (half: string): string =>
    `${half}{OUTPUT_SELECT=2'h0,ADDSUB_LOWERINPUT=2'h0,ADDSUB_UPPERINPUT=1'h0,ADDSUB_CARRYSELECT=2'h0}`;
  return {
    SB_RAM40_4K: blockRam("RCLK", "WCLK"),
    SB_RAM40_4KNR: blockRam("RCLKN", "WCLK"),
    SB_RAM40_4KNW: blockRam("RCLK", "WCLKN"),
    SB_RAM40_4KNRNW: blockRam("RCLKN", "WCLKN"),
    ICESTORM_RAM: {
      ports: `output RDATA_{15..0}
        input RCLK RCLKE RE RADDR_{10..0} WCLK WCLKE WE WADDR_{10..0} MASK_{15..0} WDATA_{15..0}`,
      parameters: "{WRITE,READ}_MODE=0 NEG_CLK_{R,W}=1'h0 INIT_{0..F}=256'h0",
      removable: true,
    },
    SB_SPRAM256KA: {
      ports: `input ADDRESS:14 DATAIN:16 MASKWREN:4 WREN CHIPSELECT CLOCK STANDBY SLEEP POWEROFF
        output DATAOUT:16`,
      removable: true,
    },
    SB_MAC16: {
      ports: `input CLK CE {C,A,B,D}:16 {A,B,C,D}HOLD {IRST,ORST,OLOAD,ADDSUB,OHOLD}{TOP,BOT} CI ACCUMCI SIGNEXTIN
        output O:32 CO ACCUMCO SIGNEXTOUT`,
      parameters: `NEG_TRIGGER=1'h0 {C,A,B,D}_REG=1'h0 {TOP,BOT}_8x8_MULT_REG=1'h0
        PIPELINE_16x16_MULT_REG{1,2}=1'h0 ${adder("TOP")} ${adder("BOT")} MODE_8x8=1'h0 {A,B}_SIGNED=1'h0`,
      removable: true,
    },
  };
}

function pads(): Entries {
  const pins =
    "input LATCH_INPUT_VALUE CLOCK_ENABLE {INPUT,OUTPUT}_CLK OUTPUT_ENABLE D_OUT_{0,1} output D_IN_{0,1}";
  const settings = (pullUps: string): string =>
    `PIN_TYPE=6'h0 ${pullUps}=1'h0 NEG_TRIGGER=1'h0 IO_STANDARD="SB_LVCMOS"`;
  return {
    SB_IO: { ports: `inout PACKAGE_PIN ${pins}`, parameters: settings("PULLUP") },
    SB_GB_IO: {
      ports: `inout PACKAGE_PIN output GLOBAL_BUFFER_OUTPUT ${pins}`,
      parameters: settings("PULLUP"),
    },
    SB_IO_I3C: {
      ports: `inout PACKAGE_PIN ${pins} input {,WEAK_}PU_ENB`,
      parameters: settings("{,WEAK_}PULLUP"),
    },
    SB_IO_OD: {
      ports: `inout PACKAGEPIN
        input LATCHINPUTVALUE CLOCKENABLE {INPUT,OUTPUT}CLK OUTPUTENABLE DOUT{1,0} output DIN{1,0}`,
      parameters: "PIN_TYPE=6'h0 NEG_TRIGGER=1'h0",
    },
  };
}

function clocks(): Entries {
  const pll = (
    reference: string,
    isDual: boolean,
    selectable = isDual ? "_PORT{A,B}" : "",
  ): PrimitiveEntry => ({
    ports: `input ${reference} output ${isDual ? "PLLOUT{CORE,GLOBAL}A PLLOUT{CORE,GLOBAL}B" : "PLLOUT{CORE,GLOBAL}"}
      input EXTFEEDBACK DYNAMICDELAY:8 output LOCK input BYPASS RESETB LATCHINPUTVALUE output SDO input SDI SCLK`,
    parameters: `FEEDBACK_PATH="SIMPLE" DELAY_ADJUSTMENT_MODE_{FEEDBACK,RELATIVE}="FIXED" SHIFTREG_DIV_MODE=2'h0
      FDA_{FEEDBACK,RELATIVE}=4'h0 PLLOUT_SELECT${selectable}="GENCLK" DIVR=4'h0 DIVF=7'h0 DIVQ=3'h0
      FILTER_RANGE=3'h0 ENABLE_ICEGATE${isDual ? "_PORT{A,B}" : ""}=1'h0 TEST_MODE=1'h0 EXTERNAL_DIVIDE_FACTOR=1`,
  });
  return {
    SB_GB: { ports: "input USER_SIGNAL_TO_GLOBAL_BUFFER output GLOBAL_BUFFER_OUTPUT", removable: true },
    SB_PLL40_CORE: pll("REFERENCECLK", false),
    SB_PLL40_PAD: pll("PACKAGEPIN", false),
    SB_PLL40_2_PAD: pll("PACKAGEPIN", true, "_PORTB"),
    SB_PLL40_2F_CORE: pll("REFERENCECLK", true),
    SB_PLL40_2F_PAD: pll("PACKAGEPIN", true),
    SB_HFOSC: {
      ports: "input TRIM{0..9} CLKHFPU CLKHFEN output CLKHF",
      parameters: `TRIM_EN="0b0" CLKHF_DIV="0b00"`,
    },
    SB_LFOSC: { ports: "input CLKLFPU CLKLFEN output CLKLF" },
  };
}

function peripherals(): Entries {
  const busInputs = "input SBCLKI SBRWI SBSTBI SBADRI{7..0} SBDATI{7..0}";
  const busOutputs = "output SBDATO{7..0} SBACKO";
  const currents = `CURRENT_MODE="0b0" RGB{0..2}_CURRENT="0b000000"`;
  return {
    SB_WARMBOOT: { ports: "input BOOT S1 S0" },
    SB_FILTER_50NS: { ports: "input FILTERIN output FILTEROUT" },
    SB_I2C: {
      ports: `${busInputs} SCLI SDAI ${busOutputs} I2CIRQ I2CWKUP {SCL,SDA}{O,OE}`,
      parameters: `I2C_SLAVE_INIT_ADDR="0b1111100001" BUS_ADDR74="0b0001"`,
    },
    SB_SPI: {
      ports: `${busInputs} MI SI SCKI SCSNI ${busOutputs} SPIIRQ SPIWKUP {S,M,SCK}{O,OE} MCSN{O,OE}{3..0}`,
      parameters: `BUS_ADDR74="0b0000"`,
    },
    SB_LEDDA_IP: {
      ports: "input LEDD{CS,CLK} LEDDDAT{7..0} LEDDADDR{3..0} LEDD{DEN,EXE,RST} output PWMOUT{0..2} LEDDON",
    },
    SB_LED_DRV_CUR: { ports: "input EN output LEDPU" },
    SB_RGB_DRV: { ports: "input RGBLEDEN RGB{0..2}PWM RGBPU output RGB{0..2}", parameters: currents },
    SB_RGBA_DRV: { ports: "input CURREN RGBLEDEN RGB{0..2}PWM output RGB{0..2}", parameters: currents },
  };
}
