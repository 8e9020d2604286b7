import {
  type PrimitiveEntry,
  type PrimitiveLibrary,
  primitiveLibrary,
  removable,
} from "../common/primitive-library.js";

/** Every primitive of GW1N and GW2A. Ports are in the vendor's order, for connections by position. */
export const gowinPrimitives: PrimitiveLibrary = /* @__PURE__ */ primitiveLibrary(() => ({
  ...removable({
    ...logic(),
    ...registers(),
    ...lutRams(),
    ...blockRams(8),
    ...blockRams(9),
    ...arithmetic(),
  }),
  ...pads(),
  ...gearboxes(),
  ...clocks(),
  ...system(),
}));

type Entries = Record<string, PrimitiveEntry>;

// An open input of a LUT reads 1 on the device.
function logic(): Entries {
  const luts = [1, 2, 3, 4, 5, 6, 7, 8].map((size) => [
    `LUT${size}`,
    { ports: `output F input I{0..${size - 1}}=1`, parameters: `INIT=${2 ** size}'h0` },
  ]);
  const muxes = [2, 3, 4, 5].map((selects) => [
    `MUX${2 ** selects}`,
    { ports: `output O input I{0..${2 ** selects - 1}}=1 S{0..${selects - 1}}=1` },
  ]);
  return {
    ...Object.fromEntries([...luts, ...muxes]),
    "MUX2 MUX2_LUT{5..8} MUX2_MUX{8,16,32}": { ports: "output O input I0=1 I1=1 S0=1" },
    INV: { ports: "output O input I=1" },
    VCC: { ports: "output V" },
    GND: { ports: "output G" },
    ALU: { ports: "output SUM COUT input I0=0 I1=0 I3=1 CIN=0", parameters: "ALU_MODE=0" },
  };
}

/** The letters of a name stand for a falling edge or a low gate (`N`), a control pin, and an enable (`E`). */
function registers(): Entries {
  const controls = { "": "", S: "SET=0", R: "RESET=0", P: "PRESET=0", C: "CLEAR=0" };
  const entries = Object.entries(controls).flatMap(([letter, pin]) =>
    ["", "E"].map((enable) => [
      `${letter === "S" || letter === "R" ? "DFF" : "{DFF,DL}"}{,N}${letter}${enable}`,
      {
        ports: `output Q input D=0 CLK=0 ${enable && "CE=1"} ${pin}`,
        parameters: `INIT=1'h${letter === "S" || letter === "P" ? 1 : 0}`,
      },
    ]),
  );
  return Object.fromEntries(entries);
}

function lutRams(): Entries {
  const entries = [1, 2, 4].flatMap((width) => {
    const parameters = `INIT_{0..${width - 1}}=16'h0`;
    const ports = (addresses: string): string =>
      `output DO:${width} input DI:${width}=0 ${addresses}:4=0 WRE=0 CLK=0`;
    return [
      [`RAM16S${width}`, { ports: ports("AD"), parameters }],
      [`RAM16SDP${width}`, { ports: ports("{WAD,RAD}"), parameters }],
    ];
  });
  return {
    ...Object.fromEntries(entries),
    ROM16: { ports: "output DO input AD:4=0", parameters: "INIT_0=16'h0" },
  };
}

/** nextpnr packs `SP`, `pROM` and the cells that end in `B`. The others are older, and for the vendor's tools. */
function blockRams(byte: number): Entries {
  const [x9, word, half] = [byte === 9 ? "X9" : "", 4 * byte, 2 * byte];
  const block = (ports: string, parameters: string): PrimitiveEntry => ({
    ports,
    parameters: `${parameters} RESET_MODE="SYNC"|"ASYNC" INIT_RAM_{0..3}{0..F}=${32 * byte}'h0`,
  });
  const semiDual = (pins: string, selects: string): PrimitiveEntry =>
    block(
      `output DO:${word} input DI:${word}=0 ${pins} CLK{A,B}=0 CE{A,B}=1 OCE=1 RESET{A,B}=0`,
      `READ_MODE=1'h0 BIT_WIDTH_{0,1}=${word} ${selects}=3'h0`,
    );
  const dual = (pins: string, selects: string): PrimitiveEntry =>
    block(
      `output DO{A,B}:${half} input DI{A,B}:${half}=0 ${pins}:3=0 AD{A,B}:14=0 WRE{A,B}=0 CLK{A,B}=0 CE{A,B}=1
        OCE{A,B}=1 RESET{A,B}=0`,
      `READ_MODE{0,1}=1'h0 WRITE_MODE{0,1}=2'h0 BIT_WIDTH_{0,1}=${half} ${selects}=3'h0`,
    );
  const controls = "CLK=0 CE=1 OCE=1 RESET=0";
  return {
    [`SP${x9}`]: block(
      `output DO:${word} input DI:${word}=0 BLKSEL:3=0 AD:14=0 WRE=0 ${controls}`,
      `READ_MODE=1'h0 WRITE_MODE=2'h0 BIT_WIDTH=${word} BLK_SEL=3'h0`,
    ),
    [`SDP${x9}B`]: semiDual("BLKSEL{A,B}:3=0 AD{A,B}:14=0", "BLK_SEL_{0,1}"),
    [`DP${x9}B`]: dual("BLKSEL{A,B}", "BLK_SEL_{0,1}"),
    [`pROM${x9}`]: block(`output DO:${word} input AD:14=0 ${controls}`, `READ_MODE=1'h0 BIT_WIDTH=${word}`),
    [`SDP${x9}`]: semiDual("BLKSEL:3=0 AD{A,B}:14=0 WRE{A,B}=0", "BLK_SEL"),
    [`DP${x9}`]: dual("BLKSEL", "BLK_SEL"),
    [`ROM${x9}`]: block(
      `output DO:${word} input BLKSEL:3=0 AD:14=0 WRE=0 ${controls}`,
      `READ_MODE=1'h0 BIT_WIDTH=${word} BLK_SEL=3'h0`,
    ),
  };
}

function arithmetic(): Entries {
  const controls = "CLK=0 CE=1 RESET=0";
  const resetMode = (cell: string): string => `${cell}_RESET_MODE="SYNC"|"ASYNC"`;
  const factors = `{A,B}REG=1'h0 {PIPE,ASIGN,BSIGN}_REG=1'h0 ${resetMode("MULT")}`;
  const sum = "output DOUT:54 CASO:55 input";
  const accumulator = "OUT_REG=1'h0 CREG=1'h0 ACCLOAD_REG{0,1}=1'h0 C_ADD_SUB=1'h0";
  const narrow = [9, 18].flatMap((width) => [
    [
      `MULT${width}X${width}`,
      {
        ports: `output DOUT:${2 * width} SO{A,B}:${width} input {A,B}:${width}=0 SI{A,B}:${width}=0 {A,B}SEL=0
          {A,B}SIGN=0 ${controls}`,
        parameters: `${factors} {OUT,SOA}_REG=1'h0`,
      },
    ],
    [
      `PADD${width}`,
      {
        ports: `output {DOUT,SO,SBO}:${width} input {A,B}:${width}=0 {SI,SBI}:${width} ASEL=0 ${controls}`,
        parameters: `{A,B,SO}REG=1'h0 ADD_SUB=1'h0 BSEL_MODE=1'h1 ${resetMode("PADD")}`,
      },
    ],
  ]);
  return {
    ...Object.fromEntries(narrow),
    MULT36X36: {
      ports: `output DOUT:72 input {A,B}:36=0 {A,B}SIGN=0 ${controls}`,
      parameters: `${factors} OUT{0,1}_REG=1'h0`,
    },
    MULTALU36X18: {
      ports: `${sum} A:18=0 B:36=0 C:54 CASI:55 ACCLOAD=0 {A,B}SIGN=0 ${controls}`,
      parameters: `${factors} ${accumulator} MULTALU36X18_MODE=0`,
    },
    MULTALU18X18: {
      ports: `${sum} {A,B}:18=0 {C,D}:54 CASI:55 ACCLOAD=0 {A,B,D}SIGN=0 ${controls}`,
      parameters: `${factors} ${accumulator} DREG=1'h0 DSIGN_REG=1'h0 B_ADD_SUB=1'h0 MULTALU18X18_MODE=0`,
    },
    MULTADDALU18X18: {
      ports: `output DOUT:54 CASO:55 SO{A,B}:18 input {A0,B0,A1,B1}:18=0 C:54 SI{A,B}:18 CASI:55 ACCLOAD=0
        {A,B}SEL:2=0 {A,B}SIGN:2=0 ${controls}`,
      parameters: `{A,B}{0,1}REG=1'h0 {PIPE,ASIGN,BSIGN}{0,1}_REG=1'h0 SOA_REG=1'h0 ${accumulator} B_ADD_SUB=1'h0
        MULTADDALU18X18_MODE=0 ${resetMode("MULT")}`,
    },
    ALU54D: {
      ports: `${sum} {A,B}:54=0 CASI:55 ACCLOAD=0 {A,B}SIGN=0 ${controls}`,
      parameters: `{A,B}REG=1'h0 {ASIGN,BSIGN,ACCLOAD,OUT}_REG=1'h0 {B,C}_ADD_SUB=1'h0 ALUD_MODE=0 ${resetMode("ALU")}`,
    },
  };
}

function pads(): Entries {
  return {
    "IBUF OBUF": { ports: "output O input I" },
    TBUF: { ports: "output O input I=0 OEN=1" },
    IOBUF: { ports: "output O inout IO input I=0 OEN=1" },
    "{T,E}LVDS_IBUF": { ports: "output O input I IB" },
    "{T,E}LVDS_OBUF": { ports: "output O OB input I" },
    "{T,E}LVDS_TBUF": { ports: "output O OB input I=0 OEN=1" },
    "{T,E}LVDS_IOBUF": { ports: "output O inout IO IOB input I=0 OEN=1" },
    IBUF_R: { ports: "output O input I RTEN" },
    IOBUF_R: { ports: "output O inout IO input I OEN RTEN" },
    ELVDS_IBUF_R: { ports: "output O input I IB RTEN" },
    ELVDS_IOBUF_R: { ports: "output O inout IO IOB input I OEN RTEN" },
    I3C_IOBUF: { ports: "output O inout IO input I MODESEL" },
    MIPI_IBUF: { ports: "output OH OL OB inout IO IOB input I IB OEN OENB HSREN" },
    MIPI_IBUF_HS: { ports: "output OH input I IB" },
    MIPI_IBUF_LP: { ports: "output OL OB input I IB" },
    ELVDS_IBUF_MIPI: { ports: "output OH OL input I IB" },
    MIPI_OBUF: { ports: "output O OB input I IB MODESEL" },
    MIPI_OBUF_A: { ports: "output O OB input I IB IL MODESEL" },
  };
}

function gearboxes(): Entries {
  const resets = `GSREN="false" LSREN="true"`;
  const turned = `${resets} HWL="false" TXCLK_POL=1'h0`;
  const queue = "{W,R}ADDR:3 PCLK";
  const deserialiser = (last: number, clocks = "PCLK FCLK"): PrimitiveEntry => ({
    ports: `output Q{0..${last}} input D CALIB ${clocks} RESET`,
    parameters: resets,
  });
  const serialiser = (last: number): PrimitiveEntry => ({
    ports: `output Q input D{0..${last}} PCLK FCLK RESET`,
    parameters: resets,
  });
  const toMemory = (pins: string, parameters = turned): PrimitiveEntry => ({
    ports: `output Q0 Q1 input ${pins} TCLK RESET`,
    parameters: `${parameters} TCLK_SOURCE="DQSW"`,
  });
  return {
    IDDR: { ports: "output Q0 Q1 input D CLK", parameters: "Q{0,1}_INIT=1'h0" },
    IDDRC: { ports: "output Q0 Q1 input D CLK CLEAR", parameters: "Q{0,1}_INIT=1'h0" },
    ODDR: { ports: "output Q0 Q1 input D0 D1 TX CLK", parameters: "TXCLK_POL=1'h0 INIT=1'h0" },
    ODDRC: { ports: "output Q0 Q1 input D0 D1 TX CLK CLEAR", parameters: "TXCLK_POL=1'h0 INIT=1'h0" },
    IDES4: deserialiser(3),
    IVIDEO: deserialiser(6),
    IDES8: deserialiser(7),
    IDES10: deserialiser(9),
    IDES16: deserialiser(15),
    OSER4: { ports: "output Q0 Q1 input D{0..3} TX{0,1} PCLK FCLK RESET", parameters: turned },
    OVIDEO: serialiser(6),
    OSER8: { ports: "output Q0 Q1 input D{0..7} TX{0..3} PCLK FCLK RESET", parameters: turned },
    OSER10: serialiser(9),
    OSER16: serialiser(15),
    IDDR_MEM: { ports: `output Q0 Q1 input D ${queue} ICLK RESET`, parameters: resets },
    IDES4_MEM: deserialiser(3, `${queue} FCLK ICLK`),
    IDES8_MEM: deserialiser(7, `${queue} FCLK ICLK`),
    ODDR_MEM: toMemory("D0 D1 TX PCLK", `${resets} TXCLK_POL=1'h0`),
    OSER4_MEM: toMemory("D{0..3} TX{0,1} PCLK FCLK"),
    OSER8_MEM: toMemory("D{0..7} TX{0..3} PCLK FCLK"),
    IODELAY: { ports: "output DO DF input DI SDTAP VALUE SETN", parameters: "C_STATIC_DLY=0" },
    IEM: { ports: "output LAG LEAD input D CLK MCLK RESET", parameters: `WINSIZE="SMALL" ${resets}` },
    DQS: {
      ports: `output DQSR90 DQSW0 DQSW270 {R,W}POINT:3 RVALID RBURST {R,W}FLAG input DQSIN {DLL,W}STEP:8 READ:4
        {R,W}{LOADN,MOVE,DIR} HOLD RCLKSEL:3 PCLK FCLK RESET`,
      parameters: `FIFO_MODE_SEL=1'h0 RD_PNTR=3'h0 DQS_MODE="X1" HWL="false" GSREN="false"`,
    },
  };
}

function clocks(): Entries {
  const pll = (device: string, more: string): PrimitiveEntry => ({
    ports: `output CLKOUT{,P,D,D3} LOCK input CLKIN CLKFB {FBD,ID,OD}SEL:6 {DUTYDA,PSDA,FDLY}:4 RESET RESET_P ${more}`,
    parameters: `FCLKIN="100.0" DYN_{I,FB,O}DIV_SEL="false" {I,FB}DIV_SEL=0 ODIV_SEL=8 PSDA_SEL="0000"
      DYN_DA_EN="false" DUTYDA_SEL="1000" CLKOUT{,P}_FT_DIR=1'h1 CLKOUT{,P}_DLY_STEP=0 CLKFB_SEL="internal"
      CLKOUT{,P,D}_BYPASS="false" DYN_SDIV_SEL=2 CLKOUTD{,3}_SRC="CLKOUT" DEVICE="${device}"`,
  });
  return {
    rPLL: pll("GW1N-1", ""),
    PLLVR: pll("GW1NS-4", "VREN"),
    PLL: pll("GW1N-4", "RESET_I RESET_S"),
    OSC: { ports: "output OSCOUT", parameters: `FREQ_DIV=100 DEVICE="GW1N-4"` },
    OSCZ: { ports: "output OSCOUT input OSCEN", parameters: `FREQ_DIV=100 S_RATE="SLOW"` },
    OSCF: { ports: "output OSCOUT OSCOUT30M input OSCEN", parameters: "FREQ_DIV=100" },
    OSCH: { ports: "output OSCOUT", parameters: "FREQ_DIV=96" },
    OSCW: { ports: "output OSCOUT", parameters: "FREQ_DIV=80" },
    OSCO: { ports: "output OSCOUT input OSCEN", parameters: "FREQ_DIV=100 REGULATOR_EN=1'h0" },
    "BUFG BUFS": { ports: "output O input I" },
    "DHCEN DQCE": { ports: "output CLKOUT input CLKIN CE" },
    DHCENC: { ports: "output CLKOUT CLKOUTN input CLKIN CE" },
    DCS: { ports: "output CLKOUT input CLK{0..3} CLKSEL:4 SELFORCE", parameters: `DCS_MODE="RISING"` },
    CLKDIV: {
      ports: "output CLKOUT input CALIB HCLKIN RESETN",
      parameters: `DIV_MODE="2"|"3.5"|"4"|"5"|"8" GSREN="false"`,
    },
    CLKDIV2: { ports: "output CLKOUT input HCLKIN RESETN", parameters: `GSREN="false"` },
    DLLDLY: {
      ports: "output CLKOUT FLAG input DLLSTEP:8 LOADN MOVE DIR CLKIN",
      parameters: "DLL_INSEL=1'h1 DLY_SIGN=1'h0 DLY_ADJ=0",
    },
  };
}

function system(): Entries {
  const flash = (rowBits: number, more = ""): PrimitiveEntry => ({
    ports: `output DOUT:32 input DIN:32 XADR:${rowBits} YADR:6 XE YE SE ERASE PROG NVSTR ${more}`,
  });
  return {
    GSR: { ports: "input GSRI" },
    BANDGAP: { ports: "input BGEN" },
    OTP: { ports: "output DOUT input CSB SCLK" },
    SAMB: { ports: "input SPIAD:24 LOADN_SPIAD" },
    FLASH64K: flash(5, "SLEEP"),
    FLASH64KZ: flash(5),
    FLASH256K: flash(7),
    FLASH608K: flash(9),
    FLASH96K: {
      ports:
        "output DOUT:32 input DIN:32 {R,C,P}A:6 MODE:4 SEQ:2 ACLK PW RESET PE OE {R,W}MODE:2 {R,W}BYTESEL:2",
    },
    EMCU: { ports: processorPorts() },
  };
}

/** The Cortex-M3 of the GW1NS. */
function processorPorts(): string {
  const request = `{HSEL,HWRITE,EXREQ,HMASTLOCK,HAUSER,HADDR:32,HWDATA:32,HTRANS:2,MEMATTR:2,HSIZE:3,HBURST:3,HPROT:4,HMASTER:4,HWUSER:4}`;
  const response = "{HRDATA:32,HRUSER:3,HRESP,EXRESP}";
  return `input FCLK PORESETN SYSRESETN RTCSRCCLK IOEXPINPUTI:16 UART{0,1}RXDI SRAM0RDATA:32 MTXREMAP:4 GPINT:5
    TARG{FLASH,EXP}0${response} TARG{FLASH,EXP}0HREADYOUT INITEXP0${request} APBTARGEXP2{PRDATA:32,PREADY,PSLVERR}
    DAP{SWDITMS,TDI,NTRST,SWCLKTCK} FLASH{ERR,INT}
    output IOEXPOUTPUT{,EN}O:16 UART{0,1}{TXDO,BAUDTICK} INTMONITOR MTXHRESETN SRAM0{ADDR:13,WREN:4,WDATA:32,CS}
    TARGFLASH0{HSEL,HADDR:29,HTRANS:2,HSIZE:3,HBURST:3} TARG{FLASH,EXP}0HREADYMUX TARGEXP0${request}
    INITEXP0${response} INITEXP0HREADY APBTARGEXP2{PSTRB:4,PPROT:3,PSEL,PENABLE,PADDR:12,PWRITE,PWDATA:32}
    DAP{TDO,JTAGNSW,NTDOEN} TPIUTRACE{DATA:4,CLK}`;
}
